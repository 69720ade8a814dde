"""OpenAlex works, from its API or its snapshot."""

import re
from dataclasses import replace

from permuterm.model.filing import fold
from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.name_words import is_suffix
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date, known_date
from permuterm.readers.fields.multi_valued import address_proper, count
from permuterm.readers.fields.title_spacing import respaced
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.json import crossref
from permuterm.readers.json.json_values import Value

_NOT_WORKS = crossref.NOT_WORKS | {"paratext", "supplementary-materials"}  # its types were once Crossref's
_MOST_AUTHORS = 100


def from_json(work: Value, lists: NameLists) -> Record:
    title = respaced(work.text("title", "display_name") or "")
    date = first_date(work.text("publication_year"), known_date(work.text("publication_date")))
    venue = work["primary_location.source"] or work["host_venue"]
    identifiers = [identifier("openalex", work.text("id", "ids.openalex"))]
    identifiers += [identifier("pmid", work.text("ids.pmid")), identifier("pmc", work.text("ids.pmcid"))]
    return Record(
        title=title,
        authors=[_name(authorship, lists) for authorship in work["authorships"]],
        venue=venue.text("display_name") or work.text("primary_location.raw_source_name"),
        issn=venue.text("issn_l", "issn"),
        publisher=venue.text("host_organization_name", "publisher"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=work.text("biblio.volume"),
        issue=work.text("biblio.issue"),
        pages=join_pages(work.text("biblio.first_page"), work.text("biblio.last_page")),
        doi=work.text("doi", "ids.doi"),
        type=_type(work),
        language=title_language(work.text("language"), title),
        keywords=[keyword.text("display_name", "keyword") or "" for keyword in work["keywords"]],
        descriptors=[heading.text("descriptor_name") or "" for heading in work["mesh"]],
        addresses=[address_proper(text) for each in work["authorships"] for text in _addresses(each)],
        identifiers=list(filter(None, identifiers)),
        references=work["referenced_works"].texts(),
        reference_count=count(work.text("referenced_works_count")),
    )


def other_than_work(work: Value) -> str | None:
    kind = work.text("type")
    if kind in _NOT_WORKS:
        return kind
    # OpenAlex also flags whole proceedings, which are cited as works.
    is_work = work["authorships"] or item_type(kind) not in (None, "article", "other")
    return "paratext" if work["is_paratext"] and not is_work else None


def lacks_authors(work: Value) -> bool:
    """Whether the authors stop where a list of works cuts them off. Not every reply says that it did."""
    listed, declared = sum(1 for _ in work["authorships"]), count(work.text("authors_count"))
    return bool(work["is_authors_truncated"]) or (listed < declared if declared else listed == _MOST_AUTHORS)


def _type(work: Value) -> str | None:
    """OpenAlex calls a conference paper an article, and says more only of where it appeared."""
    kind = item_type(work.text("type"), work.text("type_crossref"))
    places = work.text("primary_location.raw_type"), work.text("primary_location.source.type")
    at_meeting = places[0] == "proceedings-article" or places[1] == "conference"
    return "conference paper" if kind == "article" and at_meeting else kind


def _name(authorship: Value, lists: NameLists) -> Name:
    printed = (authorship.text("raw_author_name") or "").rstrip(",; ")
    name = _author(printed, authorship.text("author.display_name") or printed, lists)
    return replace(name, orcid=authorship.text("raw_orcid", "author.orcid"))


def _author(printed: str, profile: str, lists: NameLists) -> Name:
    """The name from the author's `profile`, which is tidier, unless the `printed` one is surer."""
    usual = parse_name(profile, lists)
    head, _, tail = printed.partition(",")
    if tail and len(head.split()) > 1 and _words(head)[:1] == _words(profile)[:1]:  # "Bram Quill, MD"
        suffix = tail.strip() if is_suffix(tail.strip(), lists) else usual.suffix
        return replace(usual, suffix=suffix)
    own = parse_name(printed, lists)
    if printed.count(",") == 1:  # it marks which name is the family's
        return own
    # A profile may be in another script, or be that of someone else.
    differs = own.given and _words(own.family) and not set(_words(own.family)) & set(_words(profile))
    return own if differs and not any(map(str.isdigit, printed)) else usual


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", fold(text))


def _addresses(authorship: Value) -> list[str]:
    printed = authorship["raw_affiliation_strings"].texts() or authorship["raw_affiliation_string"].texts()
    return printed or [institution.text("display_name") or "" for institution in authorship["institutions"]]
