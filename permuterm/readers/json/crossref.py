"""What Crossref's works have beyond CSL-JSON: references, updates, and entries that are no works."""

import re
from functools import lru_cache

from permuterm.model.identifiers import normal_doi
from permuterm.model.markup import plain_text
from permuterm.model.record import Concern
from permuterm.model.structured_references import structured_reference
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.name_words import is_given_name, is_one_surname
from permuterm.readers import limits
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.title_spacing import respaced
from permuterm.readers.fields.types_and_languages import item_type
from permuterm.readers.json.json_values import Value

NOT_WORKS = frozenset(
    """component report-component journal journal-volume journal-issue book-series proceedings-series
    report-series grant""".split()  # noqa: SIM905
)
"""The types of what has a DOI, but is a part of a work, or a whole run of works."""

# Publishers deposit these as articles.
_PARATEXT = re.compile(
    r"(?:(?:inside |outside )?(?:front |back )?cover|(?:front|back) ?matter|(?:table of )?contents(?: list)?"
    r"|editorial board|masthead|issue information|title page)",
    re.IGNORECASE,
)


def other_than_work(item: Value) -> str | None:
    kind = item.text("type")
    if kind in NOT_WORKS and item["DOI"]:
        return kind
    unsigned = kind == "journal-article" and not item["author"] and not item["reference"]
    return "paratext" if unsigned and _PARATEXT.fullmatch(item.text("title") or "") else None


def concerns(item: Value) -> list[Concern]:
    """Crossref has them as updates and as relations."""
    links = _updates(item) + [
        (kind, each.text("id"))
        for kind in ("is-reply-to", "is-comment-on", "is-correction-of")
        for each in item[f"relation.{kind}"]
    ]
    found = (concern(kind, name) for kind, name in links)
    return [each for each in found if each and each.item != normal_doi(item.text("DOI"))]


def is_notice(item: Value) -> bool:
    """Whether the item corrects, retracts or casts doubt on another."""
    return any(
        item_type(kind) == "correction" or ((found := concern(kind, doi)) and found.kind != "reply")
        for kind, doi in _updates(item)
    )


def _updates(item: Value) -> list[tuple[str | None, str | None]]:
    """An article that was corrected or retracted in place is listed as an update of itself."""
    own = normal_doi(item.text("DOI"))
    updates = [(each.text("type"), each.text("DOI")) for each in item["update-to"]]
    return [(kind, doi) for kind, doi in updates if not own or normal_doi(doi) != own]


def references(item: Value, lists: NameLists) -> list[str]:
    """One that has only a key is blank: a key often holds the DOI of the citing item."""
    authors = [name for each in item["reference"] if (name := each.text("author"))]
    surnames = 2 * sum(is_one_surname(name, lists) for name in authors) > len(authors)
    return [_reference(each, surnames, lists) for each in item["reference"]]


def _reference(cited: Value, surnames: bool, lists: NameLists) -> str:
    if isinstance(cited.raw, str):
        return cited.raw
    doi, text = normal_doi(cited.text("DOI")), cited.text("unstructured")
    source = cited.text("journal-title", "volume-title", "series-title", "standard-designator")
    author, year = cited.text("author"), cited.text("year")
    if text and not (source and author and year):
        return f"{text} doi:{doi}" if doi and doi not in text.lower() else text
    return structured_reference(
        author=author and _cited_author(_plain(author), surnames, lists),
        year=None if year == "0" else year,
        source=_plain(source),
        volume=cited.text("volume"),
        page=cited.text("first-page"),
        doi=doi,
        title=_plain(cited.text("article-title")),
    )


@lru_cache(maxsize=2**14)
def _cited_author(text: str, surnames: bool, lists: NameLists) -> str:
    """Where a publisher deposits only `surnames`, "García López" is one too."""
    name = parse_name(text, lists)
    if surnames and name.given and "," not in text and not is_given_name(name.given, lists):
        return text
    return short_form(name, lists)


def _plain(text: str | None) -> str:
    return plain_text(respaced(text)) if text and len(text) <= limits.FIELD else text or ""
