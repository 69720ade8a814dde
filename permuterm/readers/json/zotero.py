"""Zotero's own JSON, from its API or from Better BibTeX."""

import re

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Name, Record, ReviewedWork
from permuterm.names.name_lists import NameLists
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.multi_valued import noted_identifiers
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.json.json_values import Value

NOT_WORKS = ("attachment", "note", "annotation")
DATES = ("date", "dateDecided", "dateEnacted", "issueDate")
_VENUES = ("publicationTitle", "bookTitle", "proceedingsTitle", "encyclopediaTitle", "dictionaryTitle")
_OTHER_VENUES = ("websiteTitle", "blogTitle", "conferenceName", "reporter", "code", "repository")
_HELPERS = (
    "editor", "seriesEditor", "translator", "contributor", "bookAuthor", "reviewedAuthor", "counsel",
    "recipient", "commenter", "attorneyAgent",
)  # fmt: skip
# They stand in for authors where there is neither an author nor an editor.
_OTHER_MAKERS = (
    "interviewer", "cosponsor", "producer", "scriptwriter", "castMember", "guest", "composer", "wordsBy",
)  # fmt: skip


def from_json(item: Value, lists: NameLists) -> Record:
    title = item.text("title", "caseName", "nameOfAct", "subject") or ""
    date = first_date(item.text(*DATES))
    creators = list(item["creators"])
    makers = [creator for creator in creators if creator.text("creatorType") not in _HELPERS]
    authors = [creator for creator in makers if creator.text("creatorType") not in _OTHER_MAKERS]
    editors = [creator for creator in creators if creator.text("creatorType") == "editor"]
    reviewed_authors = [creator for creator in creators if creator.text("creatorType") == "reviewedAuthor"]
    extra = "\n".join(item["extra"].texts())
    noted_doi = re.search(r"^DOI: *(\S+)", extra, re.MULTILINE)
    reviewed = re.search(r"^Reviewed[- ]Title: *(.+)", extra, re.MULTILINE | re.IGNORECASE)
    identifiers = [identifier("pmid", item.text("PMID")), labelled_identifier(item.text("archiveID"))]
    return Record(
        title=title,
        authors=list(map(_name, authors or editors or makers)),
        venue=item.text(*_VENUES, *_OTHER_VENUES),
        venue_abbreviation=item.text("journalAbbreviation"),
        issn=item.text("ISSN"),
        publisher=item.text("publisher", "university", "institution", "court"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=item.text("volume", "reporterVolume"),
        issue=item.text("issue"),
        pages=item.text("pages", "firstPage"),
        doi=item.text("DOI") or (noted_doi[1] if noted_doi else None),
        type=item_type(item.text("itemType")),
        language=title_language(item.text("language"), title),
        keywords=[tag.text("tag") or tag.text() or "" for tag in item["tags"]],
        identifiers=[*filter(None, identifiers), *noted_identifiers(item.text("extra"))],
        section=item.text("section"),
        reviewed=[ReviewedWork(reviewed[1] if reviewed else "", list(map(_name, reviewed_authors)))],
    )


def _name(creator: Value) -> Name:
    return Name(creator.text("lastName", "name") or "", creator.text("firstName"))
