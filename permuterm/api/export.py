"""The catalog and its indexes as rows, for other programs."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any, NamedTuple

from permuterm.api.arguments import StrPath, check_choice, open_scope
from permuterm.model.diagnostics import Reporter
from permuterm.model.field_text import record_row
from permuterm.model.record import FIELDS

if TYPE_CHECKING:
    from permuterm.catalog.scope import Scope

Rows = Iterator[dict[str, Any]]

_BATCH = 16_384
# The columns of release 1.0.0 keep their places, and later fields follow them.
_FIRST_FIELDS, _LATER_FIELDS = FIELDS[: FIELDS.index("id")], FIELDS[FIELDS.index("id") + 1 :]


class Table(NamedTuple):
    columns: list[str]
    rows: Callable[["Scope", Reporter], Rows]


def export(
    catalog: StrPath,
    table: str,
    *,
    period: str | None = None,
    reporter: Reporter | None = None,
) -> Rows:
    """A stream of the rows of records, entries, crossrefs, references, works, rpys or periodicals."""
    check_choice("table", table, TABLES)
    reporter = reporter or Reporter()
    return TABLES[table].rows(open_scope(catalog, period, reporter), reporter)


def _records(scope: "Scope", reporter: Reporter) -> Rows:
    from permuterm.names.author_headings import ANONYMOUS, heading

    for start in range(0, len(scope.rows), _BATCH):
        rows = scope.rows[start : start + _BATCH]
        for record, code in zip(scope.records(rows), scope.items["code"].take(rows).to_pylist(), strict=True):
            yield record_row(record) | {
                "heading": heading(record.authors[0], scope.name_lists) if record.authors else ANONYMOUS,
                "code": code,
            }


def _entries(scope: "Scope", reporter: Reporter) -> Rows:
    from permuterm.parts.export_rows import entry_rows

    return entry_rows(scope, reporter)


def _crossrefs(scope: "Scope", reporter: Reporter) -> Rows:
    from permuterm.parts.export_rows import crossref_rows

    return crossref_rows(scope, reporter)


def _references(scope: "Scope", reporter: Reporter) -> Rows:
    import pyarrow as pa

    from permuterm.indexes.cited_works import cited_works

    cited = cited_works(scope, reporter)
    ids, names = scope.items["id"].combine_chunks(), cited.works["work"].combine_chunks()
    for batch in cited.references.to_batches(_BATCH):
        columns = {
            "record": ids.take(batch["item"]),
            "text": batch["text"],
            "work": names.take(batch["work"]),
        }
        yield from pa.table(columns).to_pylist()


def _works(scope: "Scope", reporter: Reporter) -> Rows:
    from permuterm.indexes.cited_works import cited_works

    works = cited_works(scope, reporter).works.select(TABLES["works"].columns)
    for batch in works.sort_by([("citations", "descending"), ("text", "ascending")]).to_batches(_BATCH):
        yield from batch.to_pylist()


def _rpys(scope: "Scope", reporter: Reporter) -> Rows:
    from permuterm.indexes.cited_works import cited_works
    from permuterm.reports.spectroscopy import spectrum, spectrum_table

    return map(dict, spectrum_table(spectrum(scope, cited_works(scope, reporter), limit=0), "years")[1])


def _periodicals(scope: "Scope", reporter: Reporter) -> Rows:
    return map(asdict, scope.periodicals())


# Every table: its columns, and the function that streams its rows. Each imports what it alone needs.
TABLES = {
    "records": Table(["id", *_FIRST_FIELDS, "heading", "code", *_LATER_FIELDS], _records),
    "entries": Table(["primary", "coterm", "third", "locator", "record"], _entries),
    "crossrefs": Table(["index", "from", "to", "kind"], _crossrefs),
    "references": Table(["record", "text", "work"], _references),
    "works": Table(
        [
            "work",
            "text",
            "heading",
            "year",
            "source",
            "volume",
            "page",
            "doi",
            "title",
            "citations",
            "record",
        ],
        _works,
    ),
    "rpys": Table(["year", "count", "median", "deviation"], _rpys),
    "periodicals": Table(["number", "title", "abbreviation", "issn", "items"], _periodicals),
}
