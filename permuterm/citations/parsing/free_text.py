"""Parsing free-text references: APA, Vancouver, Harvard, Chicago, MLA, IEEE, ACS, physics and Scopus.

Legal styles and national standards, which have one order of fields, are tried first.
"""

import re

from permuterm.citations.cited_identifiers import read_bibcode, take_identifiers
from permuterm.citations.parsing.asides import unlabelled, without_asides
from permuterm.citations.parsing.author_list import take_authors
from permuterm.citations.parsing.legal import read_legal
from permuterm.citations.parsing.national_standards import (
    in_half_width,
    read_gb7714,
    read_gost,
    read_title_marks,
)
from permuterm.citations.parsing.numbering import GAP, find_numbering, take_year
from permuterm.citations.parsing.publication_notes import without_notes
from permuterm.citations.parsing.scopus import read_scopus
from permuterm.citations.parsing.title_and_source import is_source_alone, split_title, tidy
from permuterm.citations.parsing.written_fields import fill
from permuterm.citations.reference import Reference
from permuterm.model.markup import plain_text
from permuterm.names.bodies import is_body
from permuterm.names.cited_authors import NOBODY
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import is_forename

# An imprint just before the year: " (Cambridge, " or ". Ely: Fen House, ".
_PLACE_AND_PUBLISHER = re.compile(r" \([^()\d]{3,80}[, ] ?$|\. [^.:\d]{3,30}: [^:\d]{2,60}, $")
_BARE_PLACE = re.compile(r"[.,] [A-Z][a-zäöü]+(?:/[A-Z]\w+)? $")  # as German has it: ". Kiel "
# "¤), 33" or "¤, S. 12".
_PAGES_CONSULTED = re.compile(rf"{GAP}\)?[,:] (?:(S\. ?)|pp?\. ?)?[\divx]+(?:[-–]\d+)?(?: ?ff?)?\.?")
_PART_OF = re.compile(r"[.,] [Ii]n:? |[”’\"]")  # a chapter or an article, and so no whole book
REPORT = re.compile(
    r"\b(?:tech(?:-*nical|\.|-)? ?rep(?:ort|t?\b)|working paper\b|(?:report|tr)[- ](?:no\. ?)?[a-z-]*\d)"
    r"|[.,(] ?(?:draft|unpublished manuscript)\b"
    r"|\b[a-z]{2,5}-[a-z]{2,4}-\d+-\d",  # a laboratory's series number
    re.IGNORECASE,
)
# As a source, the sign of an unpublished report.
_INSTITUTION = re.compile(
    r"\b(?:University|Department|Dept|School of|Laboratory)\b(?!.*(?:Press|Journal|Review))"
)
_THESIS = re.compile(r"(?i)\b(?:ph\.? ?d\.?|doctoral|master'?s?|m\.? ?sc?\.?) (?:thesis|diss)")

_FIXED_ORDERS = read_title_marks, read_gb7714, read_gost, read_legal


def parse_free_text(text: str, lists: NameLists) -> Reference:
    reference = Reference()
    reference.identifiers, rest = take_identifiers(in_half_width(plain_text(text)).replace(GAP, " "))
    rest = without_asides(unlabelled(rest))
    if rest.strip(" ."):
        if not any(read(reference, rest, lists) for read in _FIXED_ORDERS):
            _read_authors_first(reference, without_notes(rest), lists)
    elif reference.identifiers and (coded := read_bibcode(reference.identifiers[0], text)):
        reference.year, reference.source, reference.volume, reference.page = coded
    return reference


def _read_authors_first(reference: Reference, text: str, lists: NameLists) -> None:
    reference.author, body = take_authors(text, lists)
    names = text[: len(text) - len(body)]
    if not read_scopus(reference, names, body):
        _read_any_style(reference, body, lists)
        if names and _has_no_author(reference, names, body, lists):
            reference.author = NOBODY
            _read_any_style(reference, text, lists, after_authors=False)
    reference.form = _form(reference, body)


def _has_no_author(reference: Reference, names: str, body: str, lists: NameLists) -> bool:
    """Whether what was taken for a name is the title or the source of an unsigned work.

    "Shore Science 2004, 12, 88" opens as "Ivy Marlow 2004, …" does, but then nothing is left for a source.
    """
    if re.search(r"\b[A-Z]{1,2}\b|,.*\w| et al", names) or is_forename(names.split()[0], lists):
        return False
    if names.rstrip().endswith(":"):  # "JAMA: The Journal of …"
        return not reference.title and reference.located
    if not re.search(r"[^\W\d]{4}", body):
        return names[-2:-1].isalpha() and (len(names.split()) > 2 or bool(re.search(r"\d\W+\w", body)))
    # In APA's style the title takes the place of a missing author, and only the source follows the year.
    untitled = not (reference.title and reference.source) and bool(reference.page or reference.volume)
    return untitled and names.endswith(". ") and body.startswith("(") and not is_body(names[:-2], lists)


def _form(reference: Reference, body: str) -> str:
    """The `form` of the reference: "thesis", "report" or nothing."""
    if reference.located:
        return ""
    if _THESIS.search(body):
        return "thesis"
    unpublished = not (reference.volume or reference.page) and _INSTITUTION.search(reference.source)
    return "report" if unpublished or REPORT.search(body) else ""


def _read_any_style(reference: Reference, body: str, lists: NameLists, after_authors: bool = True) -> None:
    """Read the year, then the volume and pages, and then part what is left into title and source."""
    year, body = take_year(body, after_authors=after_authors)
    numbering = find_numbering(body)
    head, _, tail = body[: numbering.start].partition(GAP)
    volume, pages = numbering.volume, numbering.pages
    if GAP in body and (book := _whole_book(head, body[len(head) :], volume)):
        fill(reference, year, book, "", "", "")
        return
    numbered = bool(volume or pages)
    before, after = len(tidy(head)) > 1, len(tidy(tail)) > 3  # words on that side of the year
    # Styles without titles put no stop between the source and its numbers.
    runs_on = bool(re.search(r"[^,.;:\s] \(?$", head)) and (GAP in body or not year)
    if before and not after and runs_on and is_source_alone(head, numbered, lists):
        title, source = "", head
    else:
        title, source = split_title(head if before else tail, bool(volume), lists, paged=bool(pages))
    if before and after and (_title_leads(reference, head) or (volume and not (title and source))):
        title, source = head.rstrip(" ("), tail  # "Title. 1997. Source 34"
    if series := re.fullmatch(r"([A-E])(\d+)", volume):  # "Phys. Rev. D12"
        source, volume = f"{tidy(source)} {series[1]}", series[2]
    fill(reference, year, title, source, volume, pages)


def _title_leads(reference: Reference, head: str) -> bool:
    """Whether an unsigned work's title stands before the year, in the place of its author."""
    return not reference.author.heading and head.rstrip(" (").endswith((".", "”", "?"))


def _whole_book(head: str, after: str, volume: str) -> str:
    """The title, if only an imprint and the year follow it, and then the pages that were consulted.

    The Fenland Year (Cambridge, 1972), 33. Der Deich. Kiel 1980, S. 12.
    """
    consulted = _PAGES_CONSULTED.fullmatch(after)
    imprint = consulted and (
        _PLACE_AND_PUBLISHER.search(head) or (consulted[1] and not volume and _BARE_PLACE.search(head))
    )
    if not imprint or _PART_OF.search(head):
        return ""
    title = head[: imprint.start()]
    return "" if re.search(r"\w{3}\. [A-Z]|\d$|, (?:[Vv]ol|Proc)", title) else title
