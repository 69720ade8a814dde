"""The columns of tables, shown and chosen before an import. It is not part of the public library."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import msgspec

from permuterm.api.arguments import StrPath, check_choice
from permuterm.api.catalog import new_reading
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.import_report import ColumnChoice
from permuterm.readers.fields.headers import FIELDS
from permuterm.readers.table_samples import TableSample, samples_in

__all__ = ["FIELDS", "TableSample", "table_choices", "table_samples"]


def table_samples(
    catalog: StrPath,
    files: Sequence[Path],
    columns: Mapping[str, str] | None,
    choices: Sequence[ColumnChoice],
) -> list[TableSample]:
    """The tables in `files`, as `add` would read them. Its warnings are left for it to give."""
    return samples_in(files, new_reading(Catalog.open(catalog), columns, choices, Reporter()))


def table_choices(texts: Iterable[str]) -> list[ColumnChoice]:
    """The choices in some texts of JSON."""
    try:
        choices = [msgspec.json.decode(text, type=ColumnChoice) for text in texts]
    except msgspec.DecodeError as error:
        raise UsageError(f"that is no choice of columns ({error})") from None
    for field in (field for choice in choices for field in choice.columns):
        check_choice("field", field, FIELDS)
    return choices
