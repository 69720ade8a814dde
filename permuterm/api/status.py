"""What a catalog holds, and what it lacks."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

from permuterm.api.arguments import StrPath
from permuterm.catalog.corrections.correction_list import CorrectionStatus, correction_status
from permuterm.catalog.coverage import Coverage, coverage
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter

if TYPE_CHECKING:
    import pyarrow as pa

    from permuterm.reports.resolution_rates import Resolution


@dataclass(frozen=True, slots=True)
class ImportStatus:
    """An import in force, with its counts as they were when it was made."""

    number: int
    files: tuple[str, ...]
    issue: str | None
    read: int
    added: int
    duplicates: int
    rejected: int
    references: int


@dataclass(frozen=True, slots=True)
class YearStatus:
    year: int
    records: int
    quarters: tuple[int, ...]
    unplaced: int
    """Those in no quarter, for want of a month."""


@dataclass(frozen=True, slots=True)
class Status:
    format: int
    records: int
    references: int
    periodicals: int
    coverage: Coverage
    years: tuple[YearStatus, ...]
    imports: tuple[ImportStatus, ...]
    withdrawn: dict[str, str]
    """The id and title of each withdrawn record."""
    resolution: "Resolution | None"
    """How many references lead to the catalog's own records. None if there are none, or under `brief`."""
    corrections: tuple[CorrectionStatus, ...] = ()
    """The edits, joins and parts that stand, in order."""


def status(catalog: StrPath, *, brief: bool = False, reporter: Reporter | None = None) -> Status:
    """The catalog's records by year and quarter, its imports and corrections, and what it lacks.

    `brief` leaves out the resolution of references, which is slow the first time after an import.
    """
    from permuterm.catalog.scope import Scope
    from permuterm.reports.resolution_rates import resolution

    opened = Catalog.open(catalog)
    scope = Scope(opened)
    items, manifest = scope.items, opened.manifest
    references = int(items["references_held"].to_numpy().sum())
    imports = (
        ImportStatus(
            e.number, tuple(e.files), e.issue, e.read, e.added, e.duplicates, e.rejected, e.references
        )
        for e in manifest.in_force
    )
    return Status(
        format=manifest.format,
        records=len(items),
        references=references,
        periodicals=len(items["periodical"].drop_null().unique()),
        coverage=coverage(items),
        years=_years(items),
        imports=tuple(imports),
        withdrawn=dict(manifest.withdrawn),
        resolution=resolution(scope, reporter or Reporter()) if references and not brief else None,
        corrections=tuple(map(correction_status, manifest.standing)),
    )


def _years(items: "pa.Table") -> tuple[YearStatus, ...]:
    counts = Counter(zip(items["filed_year"].to_pylist(), items["filed_quarter"].to_pylist(), strict=True))
    years = []
    for year in sorted({year for year, _ in counts if year is not None}):
        quarters = tuple(counts[year, quarter] for quarter in (1, 2, 3, 4))
        years.append(YearStatus(year, sum(quarters) + counts[year, None], quarters, counts[year, None]))
    return tuple(years)
