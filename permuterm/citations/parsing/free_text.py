"""Parsing free-text references: APA, Vancouver, Harvard, Chicago, MLA, IEEE, ACS, physics and Scopus.

Legal styles and national standards, which have one order of fields, are tried first.
"""

import re

from permuterm.citations.cited_identifiers import read_bibcode, take_identifiers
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
from permuterm.citations.parsing.title_and_source import is_source_alone, split_title, tidy
from permuterm.citations.parsing.written_fields import fill
from permuterm.citations.reference import Reference
from permuterm.model.markup import plain_text
from permuterm.model.months import MONTHS
from permuterm.names.bodies import is_body
from permuterm.names.cited_authors import NOBODY
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import is_forename

LABEL = re.compile(
    r"\s*(?:\[[^\]\s]{1,30}\]\.?|\(\d{1,3}\)|\d{1,3}[.)](?!\d)|\d{1,3}(?= +[^\W\d])|[•*·]|-(?= \w)"
    r"|\d{1,3}(?=[A-Z](?:[a-z]|[A-Z]{2}|\. ?[A-Z])|(?:19|20)\d\d [A-Z\d]))\s*"  # once a superscript
)
_SIGNAL = re.compile(
    r"(?:(?:But )?[Ss]ee(?: also| generally|, e\.g\.,)?|[Cc]f\.|[Vv]gl\.|Siehe|Voir|См\.:?) "
    r"(?=[A-ZА-Я][^.,]|[A-ZА-Я]\. ?[^(])"
)

_ASIDES = re.compile(
    r"\b(?:retrieved|accessed|consulté|viewed|abruf am)\b[^()]{0,25}?\d{4}\b.{0,60}\S*"
    r"|\b(?:retrieved|available|disponible)\b(?:[ ,:]+(?:from|at|on|online|en|à|URL)\b){0,3}[ :]*"
    r"(?=https?:|www\.|[.\])]|$)"
    r"|(?<=[.,] )(?-i:[a-z][a-z\d.-]{1,40}\.(?:com|edu|gov|info|io|net|org)/\S*)"
    r"|<?(?:https?://|www\.)\S+|\bepub\b.{0,30}$|\bis[sb]n:? [\dX-]+|\bdoi:? ?$"
    r"|\[(?:pubmed|crossref|google scholar|pmc free|internet|online|medline|cited )[^\]]{0,20}\]",
    re.IGNORECASE,
)
_MAY_HAVE_ASIDE = re.compile(
    r"http|www|\[|retr|acces|consult|viewed|abruf|avail|dispon|epub|is[sb]n|doi|[a-z]/"
)
# What a style prints for a field that the publisher left empty, and a day that stands apart from its year.
_FILLERS = re.compile(
    r"[,:] (?:pp?\. ?)?(?:n\. ?pag\b|n/a(?:[-–]n/a)?|no[-–]no\b)|^Anon(?:ymous|\.)?[,.]? "
    r"|(?<=[A-Z]\.) ?\.(?=[ ,;])"
    rf"| \((?i:{MONTHS})(?: \d\d?)?\)(?=[:.]|$)"
)
_FIRST = r"(1[4-9]\d\d|20\d\d)"
# A reprint's two dates, in either order. The edition that was read is the later.
_TWO_DATES = re.compile(
    rf"(?:\[|(?<=\. )\(){_FIRST}[\])] (?=\d{{4}}[a-z]?[.,:)] ?\D)"
    rf"|(?<=\d{{4}}) ?\[(?:orig\. )?{_FIRST}\]|\[{_FIRST}\] (?=\(\d{{4}}\))"
    rf"|(?<=\d{{4}}\)) \[{_FIRST}\]|(?<=\(){_FIRST}; (?:repr(?:int|\.),? )?(?=[^()]*\d{{4}}\))"
    rf"| ?\((?i:original work|originally|first) published (?:in )?{_FIRST}\)"
)
_SLASHED_DATES = re.compile(rf"(?<=[( ]){_FIRST}/{_FIRST}\b(?!/)")
_PLACE_AND_PUBLISHER = re.compile(r" \([^()\d]{3,80}[, ] ?$|\. [^.:\d]{3,30}: [^:\d]{2,60}, $")
_BARE_PLACE = re.compile(r"[.,] [A-Z][a-zäöü]+(?:/[A-Z]\w+)? $")
_PIN = re.compile(rf"{GAP}\)?[,:] (?:(S\. ?)|pp?\. ?)?[\divx]+(?:[-–]\d+)?(?: ?ff?)?\.?")
_PART_OF = re.compile(r"[.,] [Ii]n:? |[”’\"]")
_LOOSE = re.compile(r"(?<![.,]) (?=[,.;)](?: |$))|(?<=\() |\[ ?\]|\( ?\)")
_BRACKETED_INITIALS = re.compile(r"(?<=\w) \(((?:[A-Z][a-z]?\.[- ]?){1,3})\)")
REPORT = re.compile(
    r"\b(?:tech(?:-*nical|\.|-)? ?rep(?:ort|t?\b)|working paper\b|(?:report|tr)[- ](?:no\. ?)?[a-z-]*\d)"
    r"|[.,(] ?(?:draft|unpublished manuscript)\b"
    r"|\b[a-z]{2,5}-[a-z]{2,4}-\d+-\d",  # a laboratory's series number
    re.IGNORECASE,
)
_INSTITUTION = re.compile(
    r"\b(?:University|Department|Dept|School of|Laboratory)\b(?!.*(?:Press|Journal|Review))"
)
THESIS = re.compile(r"(?i)\b(?:ph\.? ?d\.?|doctoral|master'?s?|m\.? ?sc?\.?) (?:thesis|diss)")

_VOLUME = r"(?P<volume>[A-Z]{0,3}[- ]?\d[\w/–-]{0,8}(?: ?[A-Z])?)"
_ISSUE = r"(?:\d[\w/–-]{0,10}(?: [\w. ]{1,14})?|(?:SUPPL|PART|Suppl|Part)[\w. ]{0,10})"
# Since 2023: "Title, Source, 34, 2, pp. 347-356, (1997)"
_SCOPUS_NEW = re.compile(
    rf"(?:, {_VOLUME}(?:, {_ISSUE})?)?(?:, pp?\. (?P<pages>[^\s,]+))?, \((?P<year>\d{{4}})\)$"
)
# Before: "Title (1997) Source, 34 (2), pp. 347-356. , Notes"
_SCOPUS_OLD = re.compile(
    rf"\((?P<year>\d{{4}})\) (?P<source>[^\W\d].{{0,400}}?)"
    rf"(?:, {_VOLUME}(?: \([^()]{{0,40}}\))?|, \(\d[^()]{{0,8}}\))?"
    r"(?:, pp?\. (?P<pages>[^\s,]{1,30}?))?"
    r"(?P<notes>(?:(?:\. |, ?),\.? ?|(?<=\d)\. (?=\S+$))"
    r"(?:(?:art\. no\. |(?=e?\d{5,7}\b(?!-)))(?P<number>\w+))?|\.?$)"
)

_OPENING_IN = re.compile(r"^In:? (?=Proc|\d|[Tt]he )")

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


def unlabelled(text: str) -> str:
    """The reference without its number in the list, or a footnote's "see"."""
    for opening in LABEL, _SIGNAL:
        if found := opening.match(text):
            text = text[found.end() :]
    return text


def _read_authors_first(reference: Reference, text: str, lists: NameLists) -> None:
    reference.author, body = take_authors(text, lists)
    names = text[: len(text) - len(body)]
    if not _read_scopus(reference, *_named_title(names, body)):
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
    if reference.located:
        return ""
    if THESIS.search(body):
        return "thesis"
    unpublished = not (reference.volume or reference.page) and _INSTITUTION.search(reference.source)
    return "report" if unpublished or REPORT.search(body) else ""


def without_asides(text: str) -> str:
    """The text without links, dates of access and the like."""
    if _MAY_HAVE_ASIDE.search(text.lower()):
        text = _ASIDES.sub("", text)
    text = _with_one_date(_FILLERS.sub("", " ".join(text.split())))
    return _BRACKETED_INITIALS.sub(r" \1", _LOOSE.sub("", text)).rstrip(" ,;:[")


def _with_one_date(text: str) -> str:
    """The text without the date of a reprint's first edition."""

    def edition(dates: re.Match[str]) -> str:
        first, last = sorted(dates.groups())
        return first if int(last) - int(first) == 1 else last  # a volume may straddle two years

    return _TWO_DATES.sub("", _SLASHED_DATES.sub(edition, text) if "/" in text else text)


def _named_title(authors: str, body: str) -> tuple[str, str]:
    """Body and authors, where a Scopus title opens with a name: "Lind, A., Ida K. Marlow at 80 (1983)"."""
    listed, comma, name = authors.rpartition("., ")
    stray = comma and name and "," not in name
    if stray and " (" in body and (old := _SCOPUS_OLD.search(body)) and old.start() > 10:
        return name + body, listed + comma
    return body, authors


def _read_scopus(reference: Reference, body: str, authors: str) -> bool:
    """Read the fields of a Scopus reference, which has only commas between them but always one order."""
    if authors and not authors.endswith(", "):
        return False
    if new := _SCOPUS_NEW.search(f", {body}", max(len(body) - 90, 0)):
        title, _, source = body[: max(new.start() - 2, 0)].rpartition(", ")
        if not title and not new["volume"]:
            title, source = source, ""
        elif title.count(" ") < 5 and re.match(
            r"[A-Z][a-z]{0,5}\. [A-Z]", title
        ):  # "J. Phys. D, Appl. Phys."
            title, source = "", f"{title} {source}"
        # Physicists end their references alike, with a page where Scopus has an issue: "76, 893, (1994)".
        physics = re.fullmatch(r", \d+, (\d{3,}), \(\d+\)", new[0]) if not title and "." in source else None
        fill(
            reference, int(new["year"]), title, source, new["volume"], physics[1] if physics else new["pages"]
        )
        return True
    old = _SCOPUS_OLD.search(body) if ") " in body else None
    if not old or not (old["pages"] or old["notes"].strip(".") or (old.start() and old["volume"])):
        return False
    title, source = body[: old.start()], old["source"]
    if title:
        source = _OPENING_IN.sub("", source)
    if not title and not old["volume"] and not (old["pages"] and re.match(r"\w+\. ", source)):
        title, source = source, ""
    elif not title and re.search(r"\w{4}\. [A-Z]\w{5}", source):
        return False  # "(1997) Title. Source, 34, pp. 347-356" is Harvard's
    # An article that has a number is paged from 1.
    pages = old["number"] if old["number"] and (old["pages"] or "1-").startswith("1-") else old["pages"]
    if not source and pages and pages.isdecimal() and ": " in body[old.end() :]:
        pages = ""  # an imprint follows, so this is a place in a book, or its length
    fill(reference, int(old["year"]), title, source, old["volume"], pages)
    return True


def _read_any_style(reference: Reference, body: str, lists: NameLists, after_authors: bool = True) -> None:
    year, body = take_year(body, after_authors=after_authors)
    numbering = find_numbering(body)
    head, _, tail = body[: numbering.start].partition(GAP)
    volume, pages = numbering.volume, numbering.pages
    if GAP in body and (book := _whole_book(head, body[len(head) :], volume)):
        fill(reference, year, book, "", "", "")
        return
    numbered = bool(volume or pages)
    before, after = len(tidy(head)) > 1, len(tidy(tail)) > 3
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
    pin = _PIN.fullmatch(after)
    imprint = pin and (
        _PLACE_AND_PUBLISHER.search(head) or (pin[1] and not volume and _BARE_PLACE.search(head))
    )
    if not imprint or _PART_OF.search(head):
        return ""
    title = head[: imprint.start()]
    return "" if re.search(r"\w{3}\. [A-Z]|\d$|, (?:[Vv]ol|Proc)", title) else title
