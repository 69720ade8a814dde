"""Finding a record of a scope by its id, DOI or article code."""

import re

import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.work_decisions import RECORD
from permuterm.model.identifiers import normal_doi


def find_item(scope: Scope, name: str) -> int | None:
    """The row of the record that has this id, DOI or article code."""
    name = name.strip().removeprefix(RECORD)
    doi = normal_doi(name) if re.match(r"(?i)10\.|doi|http", name) else None
    for column, value in ("id", scope.catalog.stored.identity.record_of(name)), ("doi", doi):
        if value and (row := pc.index(scope.items[column], value).as_py()) >= 0:
            return int(row)
    return scope.row_coded(name)
