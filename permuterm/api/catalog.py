"""Creating a catalog, adding records to it and removing them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from permuterm.api.arguments import StrPath, Texts, listed
from permuterm.catalog.coverage import Coverage, coverage
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, UsageError, counted
from permuterm.model.import_report import Merge, TableRead
from permuterm.model.periods import Period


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


@dataclass(frozen=True, slots=True)
class Removed:
    """What a `remove` did."""

    imports: tuple[int, ...]
    """The numbers of the imports undone."""
    titles: dict[str, str]
    """The id and title of each record withdrawn, or restored."""
    records: int
    """How many the catalog now holds."""


def init(catalog: StrPath) -> Path:
    """Make a catalog, with settings and stop lists to edit, and give its folder."""
    return Catalog.create(catalog).path


def add(
    catalog: StrPath,
    files: StrPath | Iterable[StrPath],
    *,
    issue: str | None = None,
    replace: int | StrPath | Iterable[int | StrPath] = (),
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reporter: Reporter | None = None,
) -> Added:
    """Read exports into the catalog as one import. Each rejected record is also a warning.

    `issue` is the quarter or year to file the records under, whatever their dates. `replace` names imports
    whose place this one takes, by number, file or "last". With `strict`, one rejected record stops the
    import. `columns` maps fields to the headers of a spreadsheet.
    """
    from permuterm.catalog.importing.import_batch import ImportBatch
    from permuterm.catalog.importing.importer import store_import
    from permuterm.readers import Rejected, read

    reporter = reporter or Reporter()
    paths = listed(files)
    if not paths:
        raise UsageError("there are no files to add")
    filed = _issue(str(issue)) if issue is not None else None
    opened = Catalog.open(catalog)
    batch, rejections = ImportBatch(paths), []
    tables: list[TableRead] = []
    for outcome in read(paths, reporter, columns=columns, tables=tables, name_lists=opened.name_lists):
        if isinstance(outcome, Rejected):
            rejections.append(outcome.diagnostic)
            reporter.warn(outcome.diagnostic)
        else:
            batch.accept(outcome.record, outcome.file, outcome.line)
    accepted, batch.rejected = batch.accepted, len(rejections)
    if rejections and strict:
        message = f"{counted(len(rejections), 'record')} rejected, so nothing was stored"
        raise PermutermError(message, hint="mend the files, or leave out --strict")
    if not accepted:
        raise PermutermError("no record could be read", paths[0] if len(paths) == 1 else None)
    result = store_import(opened, batch, filed, listed(replace), reporter)
    return Added(
        number=result.number,
        read=accepted + len(rejections),
        added=result.added,
        duplicates=accepted - result.added,
        corrected=result.corrected,
        rejected=len(rejections),
        references=batch.references,
        coverage=coverage(result.records),
        rejections=tuple(rejections),
        merges=tuple(result.merges),
        dropped=result.dropped,
        tables=tuple(tables),
    )


def remove(
    catalog: StrPath,
    records: Texts = (),
    *,
    imports: int | str | Iterable[int | str] = (),
    restore: bool = False,
    reporter: Reporter | None = None,
) -> Removed:
    """Withdraw records from every edition, or with `restore` bring them back; or undo imports.

    A record is named by its id, DOI, article code or database identifier, and an import by its number, one of
    its files or "last". A withdrawn record stays withdrawn when it is added again.
    """
    from permuterm.catalog.removal import find_import, find_records, with_withdrawn, without_imports
    from permuterm.catalog.scope import Scope

    names, undone = listed(records), listed(imports)
    if bool(names) == bool(undone):
        raise UsageError("name either records to withdraw or an import to undo", hint="as in --import last")
    if restore and undone:
        raise UsageError("only records are restored", hint="to have an import back, add its files again")
    opened = Catalog.open(catalog)
    with opened.writing(reporter):
        numbers = sorted({find_import(opened.manifest, name) for name in undone})
        titles = find_records(opened, names)
        manifest = with_withdrawn(without_imports(opened.manifest, numbers), titles, restore)
        remaining = len(Scope(Catalog(opened.path, manifest, opened.settings)).items)
        opened.commit(manifest)
    return Removed(tuple(numbers), titles, remaining)


def _issue(text: str) -> Period:
    period = Period.parse(text)
    if period.first != period.last:
        raise UsageError(f"an issue is one quarter or one year, not {period}", hint="write 2015Q1 or 2015")
    return period
