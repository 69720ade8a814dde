"""JOI's figures beside those of Thor et al. (2016), with the reference strings behind every difference.

python benchmarks/thor.py
"""

import sys
import tempfile
from collections import Counter
from dataclasses import dataclass

from measure import CORPORA

from permuterm.api.analysis import rpys
from permuterm.api.catalog import add, init
from permuterm.api.export import export
from permuterm.citations.parsing.parse import parse
from permuterm.model.tabular import write_rows
from permuterm.names.name_lists import load_name_lists

LISTS = load_name_lists()

# The year, the start of the heading, the first page, the citations, and their percentage of the year.
TABLE_7 = [
    (1980, "FREEMAN", "585", 4, 5.97),
    (1980, "LINDSEY", "145", 4, 5.97),
    (1981, "WHITE HD", "163", 10, 14.93),
    (1981, "HODGE", "950", 7, 10.45),
    (1982, "DOSI", "147", 3, 4.29),
    (1983, "SCHUBERT", "59", 9, 7.83),
    (1983, "CALLON", "191", 9, 7.83),
    (1983, "MARTIN", "61", 9, 7.83),
    (1984, "HAUSMAN", "909", 7, 7.87),
    (1984, "CRONIN", None, 7, 7.87),
    (1985, "MOED", "131", 9, 9.18),
    (1985, "SMALL", "391", 8, 8.16),
    (1986, "SCHUBERT", "281", 22, 18.64),
    (1986, "VINKLER", "157", 12, 10.17),
    (1987, "SCHUBERT", "267", 8, 9.09),
    (1987, "BONACICH", "1170", 7, 7.95),
    (1988, "COHEN", None, 9, 6.77),
    (1988, "GLANZEL", "123", 6, 4.51),
    (1989, "KAMADA", "7", 11, 9.24),
    (1989, "MACROBERTS", "342", 8, 6.72),
    (1990, "EGGHE", None, 24, 12.06),
]


@dataclass(frozen=True)
class String:
    """One way of writing a reference, and the work that it was taken for."""

    text: str
    uses: int
    work: str
    written_year: int | None
    year: int | None
    heading: str


def by_year(spectrum):
    return {year.year: year for year in spectrum.years}


def work_of(year, heading, page):
    return next(w for w in year.works if (w.heading or "").startswith(heading) and page in (None, w.page))


def author_share(year, heading):
    citations = sum(work.citations for work in year.works if (work.heading or "").startswith(heading))
    return f"{100 * citations / year.count:.1f}%"


def running_text(catalog, years):
    """The figures of the paper's sections 3.1 and 3.2."""
    frequent = rpys(catalog, min_citations=10)
    highest = max(frequent.years, key=lambda year: year.deviation)
    hirsch, garfield = years[2005].works[0], years[1955].works[0]
    pinski_and_price = sum(work.share_of_year for work in years[1976].works[:2])
    return [
        ("Cited years", "1781 to 2015", f"{min(years)} to {max(years)}"),
        ("1926: citations", "14 *", years[1926].count),
        ("1926: Lotka's share", "100%", author_share(years[1926], "LOTKA")),
        ("1926: works", "1, in 2 variants", years[1926].cited_works),
        ("1934: Bradford's share", "80%", author_share(years[1934], "BRADFORD")),
        ("1955: citations", "34", years[1955].count),
        ("1955: above the median", "22 *", years[1955].deviation),
        ("1955: Garfield", "25, variants apart", garfield.citations),
        ("1976: Pinski and Price", "about 40%", f"{pinski_and_price:.1f}%"),
        ("Hirsch 2005", "177", hirsch.citations),
        ("Hirsch 2005: share of all", "nearly 1% for 171", f"{hirsch.share_of_all:.2f}%"),
        ("10 citations or more: highest peak", "2006", highest.year),
        (
            "10 citations or more: Egghe in 2006",
            "nearly 20%",
            f"{by_year(frequent)[2006].works[0].share_of_year:.1f}%",
        ),
    ]


def strings_of(catalog):
    works = {work["work"]: work for work in export(catalog, "works")}
    uses = Counter((row["text"], row["work"]) for row in export(catalog, "references") if row["work"])
    return [
        String(text, count, work, parse(text, LISTS).year, works[work]["year"], works[work]["heading"] or "")
        for (text, work), count in sorted(uses.items())
    ]


def evidence(strings, year, work, citations, share):
    """The strings that account for a row's difference, in its citations or in its year's."""
    if work.citations != citations:
        yield f"{work.citations} citations, not {citations}. Joined:"
        yield from (f"  {s.uses:>2} × {s.text}" for s in strings if s.work == work.work)
        surname = work.heading.split()[0]
        apart = [
            s
            for s in strings
            if s.year == year.year and s.heading.startswith(surname) and s.work != work.work
        ]
        if work.citations < citations:
            yield "Of that author and year, but kept apart:"
            yield from (f"  {s.uses:>2} × {s.text}" for s in apart)
    if (total := round(100 * citations / share)) != year.count:
        written = sum(s.uses for s in strings if s.written_year == year.year)
        yield f"{year.year} has {year.count} citations; the paper implies {total}; {written} bear that date."
        for s in strings:
            if s.written_year != s.year and year.year in (s.written_year, s.year):
                yield f"  {s.uses:>2} × {s.text}  (a variant of a work of {s.year})"


def main():
    sys.stdout.reconfigure(encoding="utf-8")
    with tempfile.TemporaryDirectory() as catalog:
        init(catalog)
        add(catalog, sorted(CORPORA.glob("wos-plain/joi-2015-part*")))
        years, strings = by_year(rpys(catalog, limit=None)), strings_of(catalog)
        figures = running_text(catalog, years)
    write_rows(({"figure": a, "paper": b, "here": str(c)} for a, b, c in figures), sys.stdout, "table")
    print("* Not printed in the paper's text, but expected from its data.\n\nTable 7")
    rows, notes = [], []
    for number, (year, heading, page, citations, share) in enumerate(TABLE_7, 1):
        work = work_of(years[year], heading, page)
        same = (work.citations, work.share_of_year) == (citations, share)
        verdict = "same" if same else "share differs" if work.citations == citations else "count differs"
        rows.append(
            {"row": number, "work": f"{work.heading} {year}", "paper": f"{citations:>2} {share:5.2f}%"}
            | {"here": f"{work.citations:>2} {work.share_of_year:5.2f}%", "verdict": verdict}
        )
        if not same:
            lines = evidence(strings, years[year], work, citations, share)
            notes.append("\n  ".join([f"Row {number}, {work.heading} {year}", *lines]))
    write_rows(rows, sys.stdout, "table")
    print(", ".join(f"{n} {verdict}" for verdict, n in Counter(r["verdict"] for r in rows).items()))
    print("", *notes, sep="\n\n")


if __name__ == "__main__":
    main()
