"""Correcting records: editing their fields, joining two, and parting one. `remove` undoes a correction."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from permuterm.api.arguments import StrPath, Texts, listed
from permuterm.catalog.corrections.correction_list import with_correction
from permuterm.catalog.corrections.editing import issue_period, new_edit, new_record
from permuterm.catalog.corrections.provenance import RecordDetails, record_details
from permuterm.catalog.corrections.regrouping import new_distinction, new_join, new_part
from permuterm.catalog.folder import Catalog
from permuterm.catalog.manifest_changes import commit_change
from permuterm.catalog.removal import find_record
from permuterm.catalog.storage.manifest import Correction
from permuterm.catalog.storage.segments import rows_marked
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.field_text import record_row, value_text

__all__ = ["Corrected", "Entered", "RecordDetails", "edit", "enter", "field_texts", "join", "part"]


@dataclass(frozen=True, slots=True)
class Corrected:
    """What an `edit`, a `join` or a `part` did."""

    number: int | None
    """The correction's number, or None if there was nothing to store."""
    records: tuple[RecordDetails, ...]
    """The record as it now is. After `part`, there are two."""


@dataclass(frozen=True, slots=True)
class Entered:
    """What became of a record that was typed in."""

    number: int | None
    """The import's number, or None if it brought nothing new."""
    added: bool
    """False if it was merged with a record that the catalog had."""
    details: RecordDetails


def edit(
    catalog: StrPath,
    record: str,
    changes: Mapping[str, object] | Texts = (),
    *,
    reporter: Reporter | None = None,
) -> Corrected:
    """Change some fields of a record, for good: no later import overrides them. With no `changes`, show it.

    `record` is named as for `remove`. `changes` are as in `{"pages": "12-19"}` or `["pages=12-19"]`, and None
    or "" blanks a field. "authors.2" is one item of a list, and "filed" the quarter or year that the record
    is printed in.
    """
    pairs = list(changes.items()) if isinstance(changes, Mapping) else list(map(_assignment, listed(changes)))
    opened = Catalog.open(catalog)
    if not pairs:
        return _corrected(opened, None, _id_of(opened, record))
    with opened.writing(reporter):
        name = _id_of(opened, record)
        return _corrected(opened, new_edit(opened.stored, name, pairs, opened.name_lists), name)


def enter(catalog: StrPath, changes: Texts, *, reporter: Reporter | None = None) -> Entered:
    """Add one record, with the fields that `changes` give as for `edit`. It is an import of its own."""
    from permuterm.catalog.importing.import_batch import BY_HAND, ImportBatch
    from permuterm.catalog.importing.importer import store_import
    from permuterm.workers.runner import Workers

    opened, batch = Catalog.open(catalog), ImportBatch([BY_HAND])
    record, filed = new_record(list(map(_assignment, listed(changes))), opened.name_lists)
    batch.accept(record, BY_HAND, 1)
    issue = issue_period(filed) if filed else None
    result = store_import(opened, batch, issue, (), Workers(reporter or Reporter()))
    versions = opened.stored.versions
    (row,) = rows_marked(versions, batch.table(format_1=False)["mark"])
    return Entered(
        result.number, bool(result.added), record_details(opened.stored, versions["id"][row].as_py())
    )


def field_texts(details: RecordDetails) -> dict[str, str]:
    """Each field that `edit` takes, as it would be typed. A list has an item to a line."""
    row = record_row(details.record) | {"filed": details.filed}
    row["title"] = row.pop("title_markup") or row["title"]
    return {field: value_text(value, "\n") for field, value in row.items() if field != "id"}


def join(catalog: StrPath, record: str, other: str, *, reporter: Reporter | None = None) -> Corrected:
    """Make two records one. It has the id and the values of `record`, and `other` fills its blanks."""
    opened = Catalog.open(catalog)
    with opened.writing(reporter):
        kept = _id_in_print(opened, record)
        return _corrected(opened, new_join(opened.stored, kept, _id_in_print(opened, other)), kept)


def part(
    catalog: StrPath,
    record: str,
    other: str | None = None,
    *,
    sources: int | Iterable[int] = (),
    reporter: Reporter | None = None,
) -> Corrected:
    """Make two records of one that was merged, or with `other`, say that two records are different items.

    `sources` are the numbers, as `edit` shows them, of those that are to go. They may be left out if the
    record was merged from just two descriptions. No later import joins the two again.
    """
    numbers = [sources] if isinstance(sources, int) else list(sources)
    if other is not None and numbers:
        raise UsageError("give either a second record or the sources to take out")
    opened = Catalog.open(catalog)
    with opened.writing(reporter):
        name = _id_of(opened, record)
        if other is not None and (second := _id_of(opened, other)) != name:
            return _corrected(opened, new_distinction(opened.stored, name, second), name, second)
        parting = new_part(opened.stored, _id_in_print(opened, name), numbers, opened.name_lists)
        return _corrected(opened, parting, name, parting.other)


def _corrected(catalog: Catalog, correction: Correction | None, *names: str) -> Corrected:
    if correction:
        # The journal's line counts only once the correction is in the manifest, so it can go first.
        catalog.note_correction(correction.number)
        commit_change(catalog, with_correction(catalog.manifest, correction))
    details = (record_details(catalog.stored, catalog.stored.identity.record_of(name)) for name in names)
    return Corrected(correction.number if correction else None, tuple(details))


def _id_of(catalog: Catalog, name: str) -> str:
    return find_record(catalog.stored, str(name))[0]


def _id_in_print(catalog: Catalog, name: str) -> str:
    if (found := _id_of(catalog, name)) in catalog.manifest.withdrawn:
        raise PermutermError(f"{found} is withdrawn", hint=f"`permuterm remove --restore {found}` first")
    return found


def _assignment(text: str) -> tuple[str, object]:
    field, equals, value = text.partition("=")
    if not equals:
        raise UsageError(
            f"{text[:80]!r} is not FIELD=VALUE", hint='write title="Kelp forests", or pages= for none'
        )
    return field.strip(), value
