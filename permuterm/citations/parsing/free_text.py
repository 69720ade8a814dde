"""Parsing free-text references: APA, Vancouver, Harvard, Chicago, MLA, IEEE, ACS, physics and Scopus."""

import re
from sys import intern

from permuterm.citations.cited_identifiers import read_bibcode, take_identifiers
from permuterm.citations.parsing.author_list import take_authors
from permuterm.citations.parsing.numbering import GAP, find_numbering, take_year
from permuterm.citations.parsing.title_and_source import split_title, tidy
from permuterm.citations.reference import Reference, normal_volume, page_range
from permuterm.model.markup import plain_text
from permuterm.names.name_lists import NameLists

LABEL = re.compile(
    r"\s*(?:\[[^\]\s]{1,30}\]\.?|\(\d{1,3}\)|\d{1,3}[.)](?!\d)|\d{1,3}(?= +[^\W\d])|[•*·]|-(?= \w))\s*"
)

_ASIDES = re.compile(
    r"\b(?:retrieved|accessed|consulté|viewed|abruf am)\b[^()]{0,25}?\d{4}\b.{0,60}"
    r"|\b(?:retrieved|available|disponible)\b(?:[ ,:]+(?:from|at|on|online|en|à|URL)\b){0,3}[ :]*"
    r"(?=https?:|www\.|[.\])]|$)"
    r"|<?(?:https?://|www\.)\S+|\bepub\b.{0,30}$|\bis[sb]n:? [\dX-]+|\bdoi:? ?$"
    r"|\[(?:pubmed|crossref|google scholar|pmc free|internet|online|medline|cited )[^\]]{0,20}\]",
    re.IGNORECASE,
)
_MAY_HAVE_ASIDE = re.compile(r"http|www|\[|retr|acces|consult|viewed|abruf|avail|dispon|epub|is[sb]n|doi")
_LOOSE = re.compile(r"(?<![.,]) (?=[,.;)](?: |$))|(?<=\() |\[ ?\]|\( ?\)")
_ABBREVIATION_STOP = re.compile(r"(?<=[^\W\d])\.(?: |(?=[A-Z]))")
_BRACKETED_INITIALS = re.compile(r"(?<=\w) \(((?:[A-Z][a-z]?\.[- ]?){1,3})\)")
REPORT = re.compile(
    r"\b(?:tech(?:-*nical|\.|-)? ?rep(?:ort|t?\b)|working paper\b|(?:report|tr)[- ](?:no\. ?)?[a-z-]*\d)"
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
    r"(?:, pp?\. (?P<pages>[^\s,]{1,30}?))?(?P<notes>(?:\. |, ?),\.? ?(?:art\. no\. (?P<number>\w+))?|\.?$)"
)


def parse_free_text(text: str, lists: NameLists) -> Reference:
    reference = Reference()
    reference.identifiers, rest = take_identifiers(plain_text(text).replace(GAP, " "))
    label = LABEL.match(rest)
    rest = without_asides(rest[label.end() if label else 0 :])
    if rest.strip(" ."):
        reference.author, body = take_authors(rest, lists)
        if not _read_scopus(reference, *_named_title(rest[: len(rest) - len(body)], body)):
            _read_any_style(reference, body, lists)
        reference.form = _form(reference, body)
    elif reference.identifiers and (coded := read_bibcode(reference.identifiers[0], text)):
        reference.year, reference.source, reference.volume, reference.page = coded
    return reference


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
    return _BRACKETED_INITIALS.sub(r" \1", _LOOSE.sub("", " ".join(text.split()))).rstrip(" ,;:[")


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
        _fill(
            reference, int(new["year"]), title, source, new["volume"], physics[1] if physics else new["pages"]
        )
        return True
    old = _SCOPUS_OLD.search(body) if ") " in body else None
    if not old or not (old["pages"] or old["notes"].strip(".") or (old.start() and old["volume"])):
        return False
    title, source = body[: old.start()], old["source"]
    if not title and not old["volume"]:
        title, source = source, ""
    elif not title and re.search(r"\w{4}\. [A-Z]\w{5}", source):
        return False  # "(1997) Title. Source, 34, pp. 347-356" is Harvard's
    _fill(reference, int(old["year"]), title, source, old["volume"], old["pages"] or old["number"])
    return True


def _read_any_style(reference: Reference, body: str, lists: NameLists) -> None:
    year, body = take_year(body)
    numbering = find_numbering(body)
    head, _, tail = body[: numbering.start].partition(GAP)
    title, source = split_title(
        head if len(tidy(head)) > 1 else tail, numbered=bool(numbering.volume), lists=lists
    )
    if len(tidy(head)) > 1 and len(tidy(tail)) > 3 and numbering.volume and not (title and source):
        title, source = head, tail  # "Title. 1997. Source 34"
    volume = numbering.volume
    if series := re.fullmatch(r"([A-E])(\d+)", volume):  # "Phys. Rev. D12"
        source, volume = f"{tidy(source)} {series[1]}", series[2]
    _fill(reference, year, title, source, volume, numbering.pages)


def _fill(
    reference: Reference, year: int, title: str, source: str, volume: str | None, pages: str | None
) -> None:
    reference.year, reference.title = year, tidy(title)
    reference.source = intern(_ABBREVIATION_STOP.sub(" ", tidy(source)))  # J Mar Res, as indexes print it
    reference.volume = intern(normal_volume(volume or ""))
    reference.page, reference.last_page = page_range(re.sub(r"(?<=\d) ?[‐‑−?] ?", "-", pages or ""))
