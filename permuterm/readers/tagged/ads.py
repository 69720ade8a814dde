"""The Astrophysics Data System: its tagged text, the JSON of its search, and its macros for journals."""

import re
from collections.abc import Iterator

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_splitting import split_names
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.multi_valued import split_terms
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged.endnote import PERCENT_TAG
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

_TAGGING = Tagging(PERCENT_TAG, "R", ("T",))


def read(source: Source) -> Iterator[Outcome]:
    return read_tagged(source, _TAGGING, _from_tags)


def _from_tags(fields: Fields, lists: NameLists) -> Record:
    date = first_date(fields.text("D"))
    others = " ".join(fields.each("Y"))
    doi, eprint = re.search(r"DOI: *(\S+)", others), re.search(r"arXiv:\S+", others)
    identifiers = [
        identifier("bibcode", fields.text("R")),
        labelled_identifier(eprint[0] if eprint else None),
    ]
    venue = re.split(r", (?:Vol(?:ume|\.)|Issue|pp?\.|id\.)", fields.text("J") or "")[0]
    return Record(
        title=fields.text("T") or "",
        authors=split_names(fields.text("A") or "", lists, inverted=True),
        venue=venue,
        year=date.year,
        month=date.month,
        day=date.day,
        volume=fields.text("V"),
        issue=fields.text("N"),
        pages=join_pages(fields.text("P"), fields.text("L")),
        doi=doi[1] if doi else None,
        type=_type(fields.text("R") or "", venue),
        keywords=split_terms(fields.text("K")),
        addresses=split_affiliations(fields.text("F") or ""),
        identifiers=list(filter(None, identifiers)),
        references=re.findall(r"\b\d{4}[A-Za-z][\w.&]{14}", " ".join(fields.each("Z"))),
    )


def split_affiliations(text: str) -> list[str]:
    """Split ADS's lettered list of each author's addresses: "AA(Lund; Oslo), AB(Lund)"."""
    groups = re.split(r"(?:^|\), )[A-Z]{2,3}\(", text.removesuffix(")"))
    return [address for group in groups for address in group.split("; ") if address.strip("- ")]


def _type(bibcode: str, venue: str) -> str:
    marks = {
        "arXiv": "preprint",
        "PhDT": "thesis",
        "yCat": "dataset",
        "conf": "conference paper",
        "book": "book",
    }
    return next(
        (kind for mark, kind in marks.items() if mark in bibcode),
        "abstract" if "Abstracts" in venue else "article",
    )
