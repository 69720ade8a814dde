"""Creating a catalog, adding records to it and removing them."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from permuterm.api.arguments import StrPath, Texts, listed
from permuterm.catalog.corrections.correction_list import (
    CorrectionStatus,
    correction_status,
    find_correction,
    without_corrections,
)
from permuterm.catalog.coverage import Coverage
from permuterm.catalog.folder import Catalog, holds_catalog
from permuterm.catalog.importing.record_changes import Change
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, UsageError, counted
from permuterm.model.garbage_collection import no_collection
from permuterm.model.import_report import ColumnChoice, Merge, TableRead

if TYPE_CHECKING:
    from permuterm.readers.reading import Reading


@dataclass(frozen=True, slots=True)
class Added:
    """What an `add` did. Always, read = added + duplicates + rejected."""

    number: int | None
    """The import's number, or None if it brought nothing new and so was not stored."""
    read: int
    added: int
    duplicates: int
    corrected: int
    """The records already held that those duplicates changed."""
    rejected: int
    references: int
    """The references read, those of duplicates included."""
    coverage: Coverage
    """Of the records read, as the catalog now holds them."""
    rejections: tuple[Diagnostic, ...]
    merges: tuple[Merge, ...]
    """The duplicates, less those that an earlier import read too."""
    dropped: dict[str, str]
    """The id and title of each record that only a replaced import had."""
    tables: tuple[TableRead, ...]
    changes: tuple[Change, ...] = ()
    """Each field that changed in the `corrected` records, or in the first thousand of them."""


@dataclass(frozen=True, slots=True)
class Removed:
    """What a `remove` did."""

    imports: tuple[int, ...]
    """The numbers of the imports undone."""
    titles: dict[str, str]
    """The id and title of each record withdrawn, or restored."""
    records: int
    """How many the catalog now holds."""
    corrections: tuple[CorrectionStatus, ...] = ()
    """The corrections undone."""


def init(catalog: StrPath) -> Path:
    """Make a catalog, with settings and stop lists to edit, and give its folder."""
    return Catalog.create(catalog).path


def is_vacant(folder: StrPath) -> bool:
    """Whether a folder, which need not exist yet, is still without a catalog."""
    return not Path(folder).is_file() and not holds_catalog(Path(folder))


def add(
    catalog: StrPath,
    files: StrPath | Iterable[StrPath],
    *,
    issue: str | None = None,
    replace: int | StrPath | Iterable[int | StrPath] = (),
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    reporter: Reporter | None = None,
) -> Added:
    """Read exports into the catalog as one import. Each rejected record is also a warning.

    `issue` is the quarter or year to file the records under, whatever their dates. `replace` names imports
    whose place this one takes, by number or "last", or files of imports, as "papers.csv" or "3:papers.csv".
    With `strict`, one rejected record stops the import. `columns` maps fields to the headers of a
    spreadsheet, and is remembered for that header. A large import works in `jobs` processes, by default as
    the setting `build.jobs` says, or on the Dask cluster whose address is `scheduler`.
    """
    if not (paths := listed(files)):
        raise UsageError("there are no files to add")
    if jobs is not None and jobs < 0:
        raise UsageError("the number of jobs cannot be negative")
    opened = Catalog.open(catalog)
    reading = new_reading(opened, columns, (), reporter or Reporter())
    return import_files(opened, paths, reading, issue, listed(replace), strict, jobs, scheduler)


def new_reading(
    catalog: Catalog, columns: Mapping[str, str] | None, tables: Sequence[ColumnChoice], reporter: Reporter
) -> "Reading":
    """How the catalog reads files. `columns` are for any table, and each of `tables` for one header."""
    from permuterm.readers.fields.column_choices import ColumnChoices
    from permuterm.readers.reading import Reading

    remembered = [choice for entry in catalog.manifest.in_force for choice in entry.columns]
    choices = ColumnChoices(columns or {}, [*remembered, *tables])
    return Reading(reporter, choices, [], catalog.name_lists, catalog.stoplists)


@no_collection()
def import_files(
    opened: Catalog,
    paths: list[str],
    reading: "Reading",
    issue: str | None,
    replace: Sequence[str],
    strict: bool,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Added:
    """`add`, once its arguments have been checked."""
    from permuterm.catalog.corrections.editing import issue_period
    from permuterm.catalog.importing.batch_reading import read_batch
    from permuterm.catalog.importing.import_workers import ImportWorkers
    from permuterm.catalog.importing.importer import store_import

    filed = issue_period(str(issue)) if issue is not None else None
    jobs = opened.settings.build.jobs if jobs is None else jobs
    with closing(ImportWorkers(reading.reporter, opened.store, jobs, scheduler)) as workers:
        batch, rejections = read_batch(paths, reading, workers)
        if rejections and strict:
            message = f"{counted(len(rejections), 'record')} rejected, so nothing was stored"
            raise PermutermError(message, hint="mend the files, or leave out --strict")
        if not (accepted := batch.accepted):
            raise PermutermError("no record could be read", paths[0] if len(paths) == 1 else None)
        references = batch.references  # before any records are carried over from a replaced import
        result = store_import(opened, batch, filed, replace, workers)
    return Added(
        number=result.number,
        read=accepted + len(rejections),
        added=result.added,
        duplicates=accepted - result.added,
        corrected=result.corrected,
        rejected=len(rejections),
        references=references,
        coverage=result.coverage,
        rejections=tuple(rejections),
        merges=tuple(result.merges),
        dropped=result.dropped,
        tables=tuple(reading.tables),
        changes=tuple(result.changes),
    )


def remove(
    catalog: StrPath,
    records: Texts = (),
    *,
    imports: int | str | Iterable[int | str] = (),
    corrections: int | str | Iterable[int | str] = (),
    restore: bool = False,
    reporter: Reporter | None = None,
) -> Removed:
    """Withdraw records, or with `restore` bring them back; or undo imports or corrections.

    A record is named by its id, DOI, article code or database identifier, an import by its number, one of its
    files or "last", and a correction by its number or "last". A withdrawn record stays withdrawn when it is
    added again.
    """
    from permuterm.catalog.corrections.lasting_values import lasting_values
    from permuterm.catalog.corrections.returning_records import with_returns_settled
    from permuterm.catalog.manifest_changes import commit_change, readable
    from permuterm.catalog.removal import find_import, find_records, with_withdrawn, without_imports

    names, undone, uncorrected = listed(records), listed(imports), listed(corrections)
    if sum(map(bool, (names, undone, uncorrected))) != 1:
        message = "name either records to withdraw, or an import or a correction to undo"
        raise UsageError(message, hint="as in --import last")
    if restore and not names:
        raise UsageError("only records are restored", hint="to have an import back, add its files again")
    opened, reporter = Catalog.open(catalog), reporter or Reporter()
    with opened.writing(reporter):
        numbers = sorted({find_import(opened.manifest, name) for name in undone})
        taken_back = sorted({find_correction(opened.manifest, name) for name in uncorrected})
        titles = find_records(opened, names)
        manifest = with_returns_settled(opened, without_imports(opened, numbers, reporter), reporter)
        commit_change(opened, with_withdrawn(without_corrections(manifest, taken_back), titles, restore))
    stored = readable(opened, opened.manifest)
    for damage in stored.damaged.values():
        reporter.warn(damage)
    corrected = [opened.manifest.corrections[number - 1] for number in taken_back]
    for warning in (each for correction in corrected for each in lasting_values(stored, correction)):
        reporter.warn(warning)
    remaining = set(stored.table["id"].to_pylist()).difference(opened.manifest.withdrawn)
    return Removed(tuple(numbers), titles, len(remaining), tuple(map(correction_status, corrected)))
