"""Web of Science plain text, and the conventions that its other exports share."""

import re
from collections.abc import Iterator

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import fuller, parse_name
from permuterm.names.orcids import listed_orcids, with_orcids
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.multi_valued import count, split_terms, without_authors
from permuterm.readers.fields.types_and_languages import item_type
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

# Some downloads have "null" in place of the header, and joined files may run one's EF into the next line.
_TAGGING = Tagging(
    r"(?! )(?:null|EF(?=PT |FN )|)([A-Z][A-Z0-9])(?: |(?![^\n]))", "PT", ("TI",), "ER", ("FN", "VR", "EF")
)


def read(source: Source) -> Iterator[Outcome]:
    return read_tagged(source, _TAGGING, _record)


def _record(fields: Fields, lists: NameLists) -> Record:
    date = first_date(fields.text("PY"), fields.text("PD"))
    if not date.year:
        date = first_date(fields.text("EA"), fields.text("EY"))
    elif not date.month and not fields.text("VL"):  # it is in no issue yet
        date = first_date(fields.text("PY"), fields.text("EA"))
    full, short = fields.lines("AF"), fields.lines("AU")
    people = _names(full or short or fields.lines("BF", "BA"), lists)
    if len(people) == len(short) and not all("," in name for name in full):
        people = list(map(fuller, _names(short, lists), people))
    if orcids := fields.text("OI"):
        people = with_orcids(people, listed_orcids(orcids, lists))
    bodies = [Name(name) for name in fields.lines("CA")]
    identifiers = [labelled_identifier(fields.text("UT")), identifier("pmid", fields.text("PM"))]
    return Record(
        title=fields.text("TI") or "",
        authors=people + bodies
        or _names(fields.lines("BE"), lists)
        or [Name(name) for name in fields.lines("GP")],  # the body behind the whole volume
        venue=fields.text("SO"),
        venue_abbreviation=fields.text("J9", "JI"),
        issn=fields.text("SN", "EI"),
        publisher=fields.text("PU"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=fields.text("VL"),
        issue=fields.text("IS"),
        pages=join_pages(fields.text("BP"), fields.text("EP")) or fields.text("PS", "AR"),
        doi=fields.text("DI"),
        type=item_type(fields.text("DT")),
        language="en",  # Web of Science translates every title
        keywords=split_terms(fields.text("DE")),
        descriptors=split_terms(fields.text("ID")),
        addresses=_addresses(fields, (full or short)[:1]),
        identifiers=list(filter(None, identifiers)),
        references=fields.lines("CR"),
        reference_count=count(fields.text("NR")),
    )


def _names(lines: list[str], lists: NameLists) -> list[Name]:
    return [parse_name(line, lists, running=False) for line in lines]


def _addresses(fields: Fields, first_author: list[str]) -> list[str]:
    """The addresses. Each ends with a full stop, and in older files may run over several lines."""
    lines = fields.lines("C1")
    if 0 < sum(line.endswith(".") for line in lines) < len(lines):
        lines = re.split(r"(?<=\.)\n", "\n".join(lines))
    return without_authors(lines or fields.each("RP"), *first_author)
