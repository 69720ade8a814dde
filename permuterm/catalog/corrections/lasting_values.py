"""Telling the editor what still stands after she has undone a correction."""

from collections.abc import Iterator

import msgspec
import pyarrow.compute as pc

from permuterm.catalog.corrections.provenance import record_details, versions_of
from permuterm.catalog.storage.manifest import Correction, Edit, Join
from permuterm.catalog.storage.record_versions import RecordVersions
from permuterm.model.diagnostics import Diagnostic


def lasting_values(stored: RecordVersions, undone: Correction) -> Iterator[Diagnostic]:
    """A warning for each thing that `undone` did, and that a later edit or import still says."""
    name = stored.identity.record_of(undone.record)
    if not len(versions := versions_of(stored, name)):
        return
    if isinstance(undone, Join) and (last := pc.max(versions["added_by"]).as_py()) > undone.last_import:
        message = (
            f"import {last} described {name} while it was joined, and may have given it the other's values"
        )
        yield Diagnostic(message, hint=f"`permuterm edit {name}` shows where each value came from")
    if isinstance(undone, Edit):
        details = record_details(stored, name)
        now = msgspec.to_builtins(details.record) | {"filed": details.filed}
        for field, value in undone.values.items():
            origin = details.origins.get(field)
            if origin and origin.correction and origin.correction > undone.number:
                message = f"correction {origin.correction} still gives the {field} of {name}"
                yield Diagnostic(message, hint=f"`permuterm edit {name}` shows it")
            elif origin and origin.sources and value and now.get(field) == value:
                source = details.sources[origin.sources[0] - 1]
                yield Diagnostic(f"{name} keeps its {field}, since {source.file} gives the same")
