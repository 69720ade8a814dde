"""How many records have each thing that an edition prints, and so what the edition will lack."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from permuterm.model.diagnostics import counted

if TYPE_CHECKING:
    import pyarrow as pa

    from permuterm.catalog.storage.version_merging import MergedRecords


@dataclass(frozen=True, slots=True)
class Coverage:
    """Of `records`, how many have each thing. `years` and `months` count those placed by --issue too."""

    records: int
    authors: int
    years: int
    months: int
    references: int
    addresses: int

    @property
    def gaps(self) -> list[str]:
        """What will be missing from an edition of these records, a sentence for each cause."""
        place = "in the annual but in no quarter; to place them, add each quarter's with --issue"
        gaps = [
            (self.records - self.authors, "authors", "filed as anonymous in the Source Index"),
            (self.records - self.years, "a year", "left out of every --period; date them, or use --issue"),
            (
                self.years - self.months,
                "a month",
                place if self.months else "there can be annuals, but no quarterly",
            ),
            (self.records - self.references, "references", _absent("Citation Index", self.references)),
            (self.records - self.addresses, "addresses", _absent("Corporate Index", self.addresses)),
        ]
        return [
            f"{counted(number, 'record')} without {what}: {fate}." for number, what, fate in gaps if number
        ]


def _absent(index: str, having: int) -> str:
    return f"adding nothing to the {index}" if having else f"these give no {index}"


def coverage(records: "pa.Table | MergedRecords") -> Coverage:
    """The coverage of rows of `Scope.items`."""
    import pyarrow.compute as pc

    def having(counts: "pa.ChunkedArray") -> int:
        return int(pc.sum(pc.greater(counts, 0), min_count=0).as_py())

    years = records["filed_year"]
    return Coverage(
        records=len(years),
        authors=having(pc.list_value_length(records["authors"])),
        years=len(years) - years.null_count,
        months=len(years) - records["filed_quarter"].null_count,
        references=having(records["references_held"]),
        addresses=having(pc.list_value_length(records["addresses"])),
    )
