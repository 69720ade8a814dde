"""The hits that DBLP's search for publications returns."""

import re

from permuterm.model.identifiers import labelled_identifier
from permuterm.model.markup import plain_text
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.pubmed_conventions import title_proper
from permuterm.readers.fields.types_and_languages import item_type
from permuterm.readers.json.json_values import Value

_NAMESAKE = re.compile(r" \d{4}$")  # DBLP numbers people of one name
_TYPES = {
    "Books and Theses": "book",
    "Editorship": "book",
    "Parts in Books or Collections": "chapter",
    "Reference Works": "chapter",
    "Informal Publications": "preprint",
    "Informal and Other Publications": "preprint",
    "Data and Artifacts": "dataset",
}


def from_json(hit: Value, lists: NameLists) -> Record:
    info = hit["info"]
    names = [each.text("text") or each.text() or "" for each in info["authors.author"]]
    kind = info.text("type")
    return Record(
        title=title_proper(info.text("title") or ""),  # as PubMed does, it ends each with a full stop
        authors=[parse_name(_NAMESAKE.sub("", plain_text(name)), lists) for name in names],
        venue=info.text("venue"),
        publisher=info.text("publisher"),
        year=first_date(info.text("year")).year,
        volume=info.text("volume"),
        issue=info.text("number"),
        pages=info.text("pages"),
        doi=info.text("doi"),
        type=_TYPES.get(kind or "") or item_type(kind),
        identifiers=list(filter(None, map(labelled_identifier, info["ee"].texts()))),
    )
