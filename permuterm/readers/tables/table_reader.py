"""The one reader of tables, whether their rows come from delimited text or from a sheet."""

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

from permuterm.model.diagnostics import counted
from permuterm.readers.fields.dates import order_of
from permuterm.readers.fields.headers import TITLE_KEYS, Columns, header_key, places_named
from permuterm.readers.files.input_source import Accepted, Outcome, Source
from permuterm.readers.tables.cells import Row, TableConventions, typing_years
from permuterm.readers.tables.cut_cells import whole_values
from permuterm.readers.tables.header_finding import (
    header_score,
    not_records,
    other_than_records,
    without_form_of_address,
)
from permuterm.readers.tables.ojs_layout import report_layout
from permuterm.readers.tables.ojs_report import read_report
from permuterm.readers.tables.shifted_rows import realigned
from permuterm.readers.tables.table_summary import table_summary

Rows = Iterable[tuple[int, list[str]]]

_NOTICES = 6  # more of them than this may well be records
_SAMPLE = 2000
_DITTOS = frozenset(['"', '""', "''", "”", "“", "„", "″", "〃", "do.", "ditto", "idem"])
_DIVIDER = re.compile(r"(?:(?:vol(?:ume)?|issue|number|no|part)\.? ?[\dIVXLC]+\b[\d\W]*)+", re.IGNORECASE)
_TOTALS = re.compile(
    r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt)(?::|:? \d[\d,.]*+(?: \w+)?)?", re.IGNORECASE
)


def read_table(
    source: Source,
    header: list[str],
    rows: Rows,
    separator: str = " ",
    above: Sequence[tuple[int, list[str]]] = (),
) -> Iterator[Outcome]:
    """The records in `rows`, which follow `header`. Where exports were joined, another header takes over."""
    rows = iter(rows)
    sample = list(itertools.islice(rows, _SAMPLE))
    notices = {_opening(cells) for _, cells in above}
    if len(notices) > _NOTICES:
        source.warn(f"the {len(above)} rows above the header were not read")
    if layout := report_layout(header, sample[0][1] if sample else ()):
        yield from read_report(source, header, layout, itertools.chain(sample, rows))
        return
    header = without_form_of_address(source, header, [cells for _, cells in sample])
    if kind := other_than_records(source, header, [cells for _, cells in sample]):
        raise not_records(source, kind)
    table = _Table(source, header, [cells for _, cells in sample], separator)
    rows = itertools.chain(sample, rows)
    for line, cells in rows:
        filled = [cell for cell in cells if cell.strip().strip("-:")]  # a ruled line is blank
        if not filled or (len(filled) < 3 and _opening(cells) in notices):
            continue
        is_header = cells == table.header or _is_header(source, filled)
        if (is_header or len(cells) > len(table.header) + 1) and (layout := report_layout(cells)):
            yield from read_report(source, cells, layout, rows)
            return
        if is_header:
            table = _Table(source, cells, [cells for number, cells in sample if number > line], separator)
        else:
            yield table.outcome(cells, line)


def _opening(cells: list[str]) -> str:
    return "".join(cells).strip()[:24]


def _is_header(source: Source, filled: list[str]) -> bool:
    short = [cell for cell in filled if len(cell) < 24]
    return (
        any(not cell.isdigit() and header_key(cell) in TITLE_KEYS for cell in short)
        and header_score(source, short) > 1
    )


class _Table:
    def __init__(self, source: Source, header: list[str], sample: list[list[str]], separator: str) -> None:
        self.source, self.header, self.separator = source, header, separator
        # Web of Science, for one, ends every row but the header with a separator.
        self.trailing = all(len(cells) > len(header) and not cells[-1] for cells in sample[:20] if any(cells))
        self.columns = source.choices.match(header)
        source.choices.note_use(header)
        self.conventions = _conventions(header, self.columns, sample, source.choices.for_header(header))
        self._above: list[str] = []
        if (read := table_summary(source.place, header, self.columns, sample)) not in source.tables[-1:]:
            source.tables.append(read)
        for field, name in source.choices.given.items():
            if not places_named(header, name):
                source.warn(f"no column is headed {name!r}, which was given for the {field}")

    def outcome(self, cells: list[str], line: int) -> Outcome:
        if self.trailing and len(cells) == len(self.header) + 1 and not cells[-1]:
            cells = cells[:-1]
        if len(cells) != len(self.header):
            counts = f"the row has {counted(len(cells), 'cell')} and the header {len(self.header)}"
            is_prose = len(cells) == 1 and len(self.header) > 2
            if is_prose or not (reading := realigned(cells, self.header, self.columns, self.separator)):
                return self.source.reject(counts, line, "put quotes around any cell that holds the separator")
            if reading.change:
                self.source.warn(
                    f"{counts}, so {reading.change}", line, kind="rows shifted against their header"
                )
            cells = reading.cells
        cells = self._above = self._without_dittos(cells, line)
        cells, cut = whole_values(self.source, self.columns, cells, line)
        record = Row(self.source, self.columns, cells, line, self.conventions).record()
        if _TOTALS.fullmatch(record.title) and not record.authors and not record.venue:
            return self.source.reject("this is a row of totals, not a record", line)
        if len(cells) > 2 and _DIVIDER.fullmatch(record.title) and sum(map(bool, cells)) == 1:
            return self.source.reject(f"{record.title!r} heads the rows below it, and is not a record", line)
        outcome = self.source.accept(record, line, None if record.title or record.doi else _label(cells))
        return outcome._replace(cut=cut) if cut and isinstance(outcome, Accepted) else outcome

    def _without_dittos(self, cells: list[str], line: int) -> list[str]:
        for field, places in () if self.conventions.exported else self.columns.items():
            for place in places:
                mark = cells[place].strip().lower() if len(cells[place]) < 9 else ""
                if mark in _DITTOS and not (field == "title" and mark.isalpha()):
                    above = self._above[place] if place < len(self._above) else ""
                    message = f"the {field} {mark} was read as in the row above"
                    self.source.warn(message, line, kind="ditto marks")
                    cells = [*cells[:place], above, *cells[place + 1 :]]
        return cells


def _label(cells: list[str]) -> str:
    """The first words of a row, by which to find it."""
    words = " ".join(next((cell for cell in cells if any(map(str.isalpha, cell))), "")[:40].split())
    return words and repr(words)


def _conventions(
    header: list[str], columns: Columns, sample: list[list[str]], chosen: dict[str, str]
) -> TableConventions:
    def column(*fields: str) -> list[str]:
        places = [place for field in fields for place in columns.get(field, ())]
        return [cells[place].strip() for cells in sample for place in places if place < len(cells)]

    keys = set(map(header_key, header))
    return TableConventions(
        typed_in=typing_years(column("pages", "volume", "issue")),
        order=order_of(column("date", "year")),
        inverted=any(";" in cell and "," in cell for cell in column("authors")),
        inverted_keywords=any(";" in cell and "," in cell for cell in column("keywords")),
        run_together={"itemtitle", "itemdoi"} <= keys,
        exported={"venueabbreviation", "heading"} <= keys,
        in_print="publicationdateprint" in keys
        and "date" in columns
        and not chosen.keys() & {"year", "date"},
    )
