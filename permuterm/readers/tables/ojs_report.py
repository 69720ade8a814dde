"""The published articles in the articles report of Open Journal Systems, which lists every submission."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from permuterm.model.diagnostics import counted, shortened
from permuterm.model.record import Name
from permuterm.readers.fields.dates import order_of, parse_date
from permuterm.readers.fields.headers import Columns, header_key
from permuterm.readers.fields.multi_valued import address_proper
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tables.cells import Row, TableConventions
from permuterm.readers.tables.header_finding import no_title_column
from permuterm.readers.tables.ojs_layout import AuthorColumns, ReportLayout, report_layout
from permuterm.readers.tables.table_summary import table_summary

_Rows = list[tuple[int, list[str]]]


def _keys(words: str) -> frozenset[str]:
    return frozenset(map(header_key, words.split(",")))


_PUBLISHED = _keys(
    """Published, Publicado, Publicada, Publicado/a, Publicat, Publicada/t, Publié, Publiée, Publié-e,
    Veröffentlicht, Pubblicato, Pubblicata, Gepubliceerd, Opublikowany, Opublikowane, Opublikowano,
    Publikováno, Objavljeno, Publicerad, Publisert, Udgivet, Julkaistu, Diterbitkan, Terbit, Yayınlandı,
    Yayımlandı, Yayınlanmış, Опубликовано, Опубликован, Опубликована, Опубліковано, 已发表, 已出版, 已發表"""
)
# These are needed only to tell that a report without a published article is in a known language.
_UNPUBLISHED = _keys(
    """Declined, Scheduled, Submission, Review, Copyediting, Production, Queued, Archived, Incomplete,
    Unassigned, In Review, In Editing, Rechazado, Programado, Rejeitado, Agendado, Abgelehnt, Ditolak"""
)
_IN_ENGLISH = "download it again with OJS set to English, or replace that status with Published"


def read_report(
    source: Source, header: list[str], layout: ReportLayout, rows: Iterable[tuple[int, list[str]]]
) -> Iterator[Outcome]:
    """The outcomes of `rows`. Where reports were joined, each has columns and a language of its own."""
    held: _Rows = []
    for line, cells in rows:
        if following := report_layout(cells):
            yield from _outcomes(source, header, layout, held)
            header, layout, held = cells, following, []
        elif any(cell.strip().strip("-:") for cell in cells):
            held.append((line, cells))
    yield from _outcomes(source, header, layout, held)


def _outcomes(source: Source, header: list[str], layout: ReportLayout, rows: _Rows) -> Iterator[Outcome]:
    columns, status = _columns(source, header, layout), layout.status
    if status is None:
        message = "this is OJS's articles report without the status that tells published articles from others"
        raise source.error(message, hint="add the report with all its columns")
    whole = [cells for _, cells in rows if len(cells) >= len(header) and not any(cells[len(header) :])]
    statuses = {header_key(cells[status]) for cells in whole} | _PUBLISHED | _UNPUBLISHED
    # A row may end early or late among the editors. One that has lost its place before that has no status.
    fitting = {
        line: cells + [""] * (len(header) - len(cells))
        for line, cells in rows
        if status < len(cells) and header_key(cells[status]) in statuses
    }
    dates = columns.get("date", [])
    published = _published_statuses(source, status, dates, list(fitting.values()))
    conventions = TableConventions(order_of(cells[at] for cells in fitting.values() for at in dates))
    names = [
        place for author in layout.authors for place in (*author.names, author.orcid) if place is not None
    ]
    places = [author.affiliation for author in layout.authors if author.affiliation is not None]
    others = {"authors": names, "addresses": places, "status": [status]}
    shown = {field: at for field, at in (others | columns).items() if at}
    source.tables.append(table_summary(source.place, header, shown, whole))
    for line, cells in rows:
        if line not in fitting:
            yield source.reject(
                f"the row has {counted(len(cells), 'cell')} and the header {len(header)}", line
            )
        elif header_key(cells[status]) in published:
            yield _article(Row(source, columns, fitting[line], line, conventions), layout.authors)
        else:
            kind = cells[status].strip() or "with no status"
            source.leave_out("submission", "that the journal has declined or not yet published", kind)


def _columns(source: Source, header: list[str], layout: ReportLayout) -> Columns:
    chosen, matched = source.choices.for_header(header), source.choices.match(header)
    source.choices.note_use(header)
    keys = set(map(header_key, header))
    columns = layout.columns | {
        field: matched[field]
        for field, name in chosen.items()
        if field in matched and header_key(name) in keys
    }
    if "title" not in columns:
        raise no_title_column(source, [header])
    if not columns.keys() & {"date", "year"}:
        hint = "OJS's native XML export has them, with volumes and pages"
        source.warn("this articles report of OJS has no dates of publication", hint=hint)
    return columns


def _published_statuses(
    source: Source, status: int, dates: list[int], rows: list[list[str]]
) -> frozenset[str]:
    """The words for "published". In an unknown language, it is the one status whose rows have dates."""
    words = {header_key(cells[status]): shortened(cells[status].strip(), 30) for cells in rows}
    unknown = words.keys() - _UNPUBLISHED - {""}
    if not unknown or not _PUBLISHED.isdisjoint(words):
        return _PUBLISHED
    dated, undated = set[str](), set[str]()
    for cells in rows:
        has_date = any(parse_date(cells[place]).year for place in dates)
        (dated if has_date else undated).add(header_key(cells[status]))
    dated &= unknown
    if not dates or len(dated) > 1 or dated & undated:
        listed = ", ".join(sorted(repr(words[key]) for key in dated or unknown)[:8])
        message = f"this is OJS's articles report, and it is not clear which status means published: {listed}"
        raise source.error(message, hint=_IN_ENGLISH)
    for key in dated:
        source.warn(f"the status {words[key]!r} was taken to mean published, since it alone has dates")
    return frozenset(dated)


def _article(row: Row, authors: list[AuthorColumns]) -> Outcome:
    def cell(place: int | None) -> str:
        return "" if place is None else row.cells[place].strip()

    record = row.record()
    if "authors" not in row.columns:
        record.authors = [
            replace(_name(list(map(cell, author.names))), orcid=cell(author.orcid) or None)
            for author in authors
        ]
    record.addresses = record.addresses or [address_proper(cell(author.affiliation)) for author in authors]
    return row.source.accept(record, row.line)


def _name(parts: list[str]) -> Name:
    """OJS requires only a given name, which `tidy` takes for the whole name of a person or a body."""
    *given, family = parts
    return Name(family, " ".join(filter(None, given)) or None)
