"""MEDLINE tagged text, as PubMed saves it (.nbib), and the conventions that PubMed's XML shares."""

from collections.abc import Iterator

from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.orcids import normal_orcid, with_orcids_in_order
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.multi_valued import address_proper, count
from permuterm.readers.fields.pubmed_conventions import heading_proper, publication_type, title_proper
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged import eric
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

# OWN counts as a title so that it opens a record from ERIC, if one has been joined on after a blank line.
_TAGGING = Tagging(
    eric.NBIB_TAG, "PMID", ("TI", "BTI", "OWN"), follows=("AUID", "AU"), alternates=("FAU", "AU", "CN")
)
_LINKS = {"EFR": "correction", "CRF": "correction", "ROF": "retraction", "CON": "comment", "ECF": "comment"}


def read(source: Source) -> Iterator[Outcome]:
    return read_tagged(source, _TAGGING, _record)


def _record(fields: Fields, lists: NameLists) -> Record:
    if eric.is_from_eric(fields):
        return eric.record(fields, lists)
    date = first_date(fields.text("CTDT"), fields.text("DP"))  # a chapter's DP is when its book was begun
    title = title_proper(fields.text("TI", "BTI") or "")
    if title in ("", "[Not Available]"):
        title = title_proper(fields.text("TT") or title)
    locations = fields.each("LID") + fields.each("AID")
    numbers = [
        each.removesuffix(" [pii]")
        for each in fields.each("LID")
        if each.endswith("[pii]") and len(each) < 18
    ]
    identifiers = [identifier("pmid", fields.text("PMID")), identifier("pmc", fields.text("PMC"))]
    book = "BTI" in fields and ("chapter" if "TI" in fields else "book")
    return Record(
        title=title,
        authors=_authors(fields, lists),
        venue=fields.text("JT", "TA", *(["BTI"] if book == "chapter" else [])),
        venue_abbreviation=fields.text("TA"),
        issn=fields.text("IS"),
        publisher=fields.text("PB"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=fields.text("VI"),
        issue=fields.text("IP"),
        pages=fields.text("PG") or next(iter(numbers), None),
        doi=next((each for each in locations if each.endswith("[doi]")), None),
        type=book or publication_type(fields.each("PT")),
        language=title_language("eng" if "eng" in fields.each("LA") else fields.text("LA"), title),
        keywords=[keyword.lstrip("*") for keyword in fields.each("OT", "KW")],
        descriptors=[heading_proper(heading) for heading in fields.each("MH")],
        addresses=[address_proper(address) for address in fields.each("AD")],
        identifiers=list(filter(None, identifiers)),
        reference_count=count(fields.text("RF")),
        concerns=[
            found
            for tag, kind in _LINKS.items()
            for each in fields.each(tag)
            if (found := concern(kind, each))
        ],
    )


def _authors(fields: Fields, lists: NameLists) -> list[Name]:
    people = [parse_name(name, lists, running=False) for name in fields.each("FAU", "AU")]
    if noted := fields.followed:
        people = with_orcids_in_order(
            people, [normal_orcid(noted.get(n + 1)) for n in range(len(fields["AU"]))]
        )
    authors = list(people)
    turns = [tag for tag in fields.turns or () if tag in ("CN", "FAU" if "FAU" in fields else "AU")]
    places = (place for place, tag in enumerate(turns) if tag == "CN")
    for place, name in zip(places, fields.each("CN"), strict=False):
        authors.insert(place, Name(name))
    return authors or [parse_name(name, lists, running=False) for name in fields.each("FED", "ED")]
