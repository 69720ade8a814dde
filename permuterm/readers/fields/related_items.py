"""The works that a review is about, and the items that errata, retractions and replies concern."""

import re

from permuterm.model.field_text import WORK_SEPARATOR
from permuterm.model.identifiers import labelled_identifier, normal_doi
from permuterm.model.record import CONCERN_KINDS, Concern, Record, ReviewedWork
from permuterm.names.name_lists import NameLists
from permuterm.names.name_splitting import split_names

# What JATS, Crossref, PubMed and others call the link from the later item to the earlier, in bare letters.
_KINDS = {
    "correction": """correction corrigendum erratum errata addendum clarification correctedarticle erratumfor
        iscorrectionof correctedandrepublishedfrom""",
    "retraction": """retraction partialretraction withdrawal removal retractedarticle retractionof
        partialretractionof""",
    "reply": "reply isreplyto response replyto letter",
    "comment": """comment commenton iscommenton commentaryarticle expressionofconcern expressionofconcernfor
        objectofconcern""",
}
_KIND_OF = {name: kind for kind in CONCERN_KINDS for name in _KINDS[kind].split()}
_PMID = re.compile(r"PMID:? ?(\d{1,9})\b")


def concern(link: str | None, *names: str | None) -> Concern | None:
    """The concern for a `link` of a known kind.

    The item goes by its DOI or identifier, if `names` have one.
    """
    kind, given = (
        _KIND_OF.get(re.sub("[^a-z]", "", (link or "")[:80].lower())),
        [name for name in names if name],
    )
    if not kind or not given:
        return None
    numbers = [
        labelled_identifier(name) or ((found := _PMID.search(name)) and f"pmid:{found[1]}") for name in given
    ]
    return Concern(kind, next(filter(None, [*map(normal_doi, given), *numbers]), given[0]))


def concern_from(text: str) -> Concern | None:
    """A concern from "correction: 10.5555/a.1"."""
    kind, _, item = text.partition(":")
    return concern(kind, item.strip())


def name_after_reviewed(record: Record) -> None:
    """Give a review that has no title of its own those of the works that it reviews."""
    record.title = "; ".join(work.title for work in record.reviewed if work.title)
    if record.type in (None, "article", "review"):
        record.type = "book review"


def reviewed_work_from(text: str, lists: NameLists) -> ReviewedWork:
    """A work from "Title | Lind, Anna; Berg, Bo | Oslo, 2019". The last two parts may be left off."""
    title, authors, details = [*map(str.strip, text.split(WORK_SEPARATOR.strip(), 2)), "", ""][:3]
    return next(iter(reviewed_works(title, authors, lists, details)), ReviewedWork(details))


def reviewed_works(
    title: str | None, authors: str | None, lists: NameLists, details: str | None = None
) -> list[ReviewedWork]:
    """The one work that has this title, or none."""
    names = split_names(authors, lists, inverted=authors.count(",") == 1) if authors else []
    return [ReviewedWork(title or "", names, details or None)] if title or names else []
