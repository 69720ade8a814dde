"""Imports and harvests as the workbench makes and lists them. It is not part of the public library.

Each leaves its report in the cache, so that the screen can show it again.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec

from permuterm.api.arguments import StrPath
from permuterm.api.catalog import Added, import_files, new_reading
from permuterm.api.harvest import Harvested, harvest
from permuterm.api.table_columns import table_choices
from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.import_batch import BY_HAND
from permuterm.catalog.storage.atomic_files import replacing
from permuterm.catalog.storage.manifest import Import
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter


@dataclass(frozen=True, slots=True)
class ImportReport:
    number: int
    """0 if nothing was stored."""
    names: tuple[str, ...]
    """Of the files, or of the journals at their services."""
    warnings: tuple[Diagnostic, ...]
    issue: str | None = None
    added: Added | None = None
    harvested: Harvested | None = None


@dataclass(frozen=True, slots=True)
class ListedImport:
    """What the list of imports says of one, beyond its counts."""

    number: int
    files: tuple[str, ...]
    """Empty if it read none, as a harvest or a record that was typed in."""
    journals: tuple[str, ...]
    """Those that it harvested, each with its service."""
    replaced: dict[int, tuple[str, ...]]
    """The files of each import that comes back if it is undone."""
    has_report: bool


def served_add(
    catalog: StrPath,
    files: list[str],
    issue: str | None,
    replace: Sequence[str],
    strict: bool,
    columns: Mapping[str, str] | None,
    choices: Sequence[str],
    reporter: Reporter,
) -> ImportReport:
    """`add`. Each of `choices` is for the tables that have one header."""
    opened = Catalog.open(catalog)
    reading = new_reading(opened, columns, table_choices(choices), reporter)
    added = import_files(opened, files, reading, issue, replace, strict)
    return _kept(
        opened, ImportReport(added.number or 0, tuple(files), tuple(reporter.warnings), issue, added)
    )


def served_harvest(
    catalog: StrPath,
    issn: str | None,
    source: str | None,
    references: bool,
    endpoint: str | None,
    reporter: Reporter,
) -> ImportReport:
    done = harvest(
        catalog, issn=issn, source=source, references=references, endpoint=endpoint, reporter=reporter
    )
    names = tuple(each.name for each in done.sources)
    report = ImportReport(done.number or 0, names, tuple(reporter.warnings), harvested=done)
    return _kept(Catalog.open(catalog), report)


def checked_endpoint(endpoint: str | None) -> str | None:
    if endpoint is None:
        return None
    from permuterm.harvesting.harvest_plan import Options

    return Options(endpoint=endpoint).checked().endpoint


def checked_issn(issn: str | None) -> str | None:
    from permuterm.harvesting.harvest_plan import Options

    return Options(issn=issn).checked().issn


def import_list(catalog: StrPath) -> list[ListedImport]:
    """The imports in force."""
    opened = Catalog.open(catalog)
    return [_listed(opened, entry) for entry in opened.manifest.in_force]


def kept_report(catalog: StrPath, number: int) -> ImportReport | None:
    """The report of an import in force, or for 0 of the latest that changed nothing, if the cache has it."""
    opened = Catalog.open(catalog)
    if number == 0 or any(entry.number == number for entry in opened.manifest.in_force):
        with suppress(OSError, ValueError):
            return msgspec.json.decode(_report_file(opened, number).read_bytes(), type=ImportReport)
    return None


def _listed(catalog: Catalog, entry: Import) -> ListedImport:
    return ListedImport(
        number=entry.number,
        files=() if entry.harvest or entry.files == [BY_HAND] else tuple(entry.files),
        journals=tuple(each.origin.label for each in entry.harvest.listings) if entry.harvest else (),
        replaced={number: tuple(catalog.manifest.imports[number - 1].files) for number in entry.replaces},
        has_report=_report_file(catalog, entry.number).is_file(),
    )


def _kept(catalog: Catalog, report: ImportReport) -> ImportReport:
    path = _report_file(catalog, report.number)
    with suppress(OSError, PermutermError):  # the import stands, and its report is still shown once
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(msgspec.json.encode(report))
    return report


def _report_file(catalog: Catalog, number: int) -> Path:
    """Its name has the import's digest, since a store that is restored from a backup gives numbers again."""
    content = catalog.manifest.imports[number - 1].content if number else "unchanged"
    return catalog.cache / "import-reports" / f"{number}-{content}.json"
