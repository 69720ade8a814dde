"""The JSON that the Astrophysics Data System's search returns."""

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.orcids import normal_orcid, with_orcids_in_order
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.types_and_languages import item_type
from permuterm.readers.json.json_values import Value
from permuterm.readers.tagged.ads import split_affiliations


def from_json(document: Value, lists: NameLists) -> Record:
    date = first_date(document.text("year"), document.text("pubdate"), (document.text("date") or "")[:7])
    eprints = [
        labelled_identifier(each) for each in document["identifier"].texts() if each.startswith("arXiv:")
    ]
    authors = [parse_name(name, lists) for name in document["author"].texts()]
    for key in "orcid_other", "orcid_user", "orcid_pub":  # the surest last
        authors = with_orcids_in_order(authors, [normal_orcid(each.text()) for each in document[key]])
    return Record(
        title=document.text("title") or "",
        authors=authors,
        venue=document.text("pub"),
        venue_abbreviation=document.text("bibstem"),
        issn=document.text("issn"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=document.text("volume"),
        issue=document.text("issue"),
        pages=document.text("page_range", "page"),
        doi=document.text("doi"),
        type=item_type(document.text("doctype")),
        keywords=document["keyword"].texts(),
        addresses=[address for each in document["aff"].texts() for address in split_affiliations(each)],
        identifiers=list(filter(None, [identifier("bibcode", document.text("bibcode")), *eprints[:1]])),
        references=document["reference"].texts(),
    )
