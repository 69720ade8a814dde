"""ERIC's .nbib, which has MEDLINE's tags but its own uses for them."""

import re
from collections.abc import Iterator

from permuterm.model.identifiers import identifier, normal_doi
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

# A tag is padded to four columns, and wrapped lines are indented: "      ABC9- and" is no tag.
NBIB_TAG = r"([A-Z][A-Z0-9]{1,3})(?:[ \t]{1,3}|(?<=\w{4}))[-–—]"
# PubMed's opening lines are no tags here, so that its records are rejected by name and not mixed in.
_TAGGING = Tagging(rf"(?!PMID|OWN ?- ?NLM){NBIB_TAG}", "OWN", ("TI",))
_NUMBER = re.compile(r"E([JD])\d+")  # of a journal's article, or of a document
_ARTICLE_NUMBER = re.compile(r"\bArticle (\w+)(?= )")
_ROLE = re.compile(r", (?:Ed|Comp|Trans)\.$|^And Others$")
# The start of each of ERIC's types of document, the most telling first.
_TYPES = {
    "Dissertations/Theses": "thesis",
    "Books": "book",
    "Collected Works": "book",
    "Speeches/Meeting Papers": "conference paper",
    "Journal Articles": "article",
    "Reports": "report",
}
_NO_PUBLISHERS = ("Online Submission", "Grantee Submission")


def read(source: Source) -> Iterator[Outcome]:
    return read_tagged(source, _TAGGING, record)


def is_from_eric(fields: Fields) -> bool:
    return fields.text("OWN") == "ERIC"


def record(fields: Fields, lists: NameLists) -> Record:
    title, kind, issued = fields.text("TI") or "", _type(fields), fields.each("DP") + fields.each("SO")
    # An article's number spills into the date, and the pages stand before it in SO: "v21 n1 p12-24 Spr 2020".
    date = first_date(*(re.sub(r"\b[vnp]\d\S*", "", _ARTICLE_NUMBER.sub("", text)) for text in issued))
    number = _ARTICLE_NUMBER.search(" ".join(issued))
    origin = fields.text("JT") if fields.text("JT") not in _NO_PUBLISHERS else None
    in_journal = kind in ("article", "book review")
    names = (_ROLE.sub("", name) for name in fields.each("AU"))
    return Record(
        title=title,
        authors=[parse_name(name, lists, running=False) for name in names if name],
        venue=origin if in_journal else None,
        issn=" ".join(fields.each("ISSN")).replace("ISSN-", " "),
        publisher=None if in_journal else origin,
        year=date.year,
        month=date.month,
        day=date.day,
        volume=fields.text("VI"),
        issue=fields.text("IP"),
        pages=fields.text("PG") or (number[1] if number else None),
        doi=next(
            (normal_doi(link) for link in fields.each("AID") if re.search(r"doi\.org/|^10\.", link)), None
        ),
        type=kind,
        language=title_language(fields.text("LA"), title),
        descriptors=fields.each("OT"),  # from ERIC's thesaurus
        identifiers=list(filter(None, [identifier("eric", fields.text("OID"))])),
    )


def _type(fields: Fields) -> str | None:
    """An article is also called a report or an opinion, so its number decides."""
    types, number = fields.each("PT"), _NUMBER.match(fields.text("OID") or "")
    if number[1] == "J" if number else "Journal Articles" in types:
        return "book review" if "Book/Product Reviews" in types else "article"
    kinds = (kind for start, kind in _TYPES.items() if any(each.startswith(start) for each in types))
    return next(kinds, "other" if types else None)
