"""References as people write them: APA, Vancouver, Harvard, Chicago, MLA, IEEE, ACS, physics, and Scopus."""

import re
from sys import intern

from permuterm.citations.authorlist import take_authors
from permuterm.citations.identifiers import read_bibcode, take_identifiers
from permuterm.citations.numbering import find_numbering, split_at_year, take_opening_year, take_year
from permuterm.citations.reference import Reference, normal_volume, page_range
from permuterm.citations.titles import split_title, tidy
from permuterm.model.markup import plain_text

LABEL = re.compile(r"\s*(?:\[[^\]\s]{1,30}\]\.?|\(\d{1,3}\)|\d{1,3}[.)](?!\d)|\d{1,3}(?= +[^\W\d])|[•*·])\s*")
_ASIDES = re.compile(
    r"(?:\b(?:retrieved|available|accessed|disponible|consulté|viewed|cited)\b(?:[ ,:]+(?:from|at|on|online|le|à|URL)\b)*"
    r"(?:[ ,:]+(?:\w+\.? ){0,2}\w*,? ?\d{4})?(?:[ ,]+(?:from|at)\b)?(?=[ :]*(?:https?:|www\.|[.\])]|$))"
    r"|<?(?:https?://|www\.)\S+|\[(?:pubmed|crossref|google scholar|pmc free article|internet|online|medline)[^\]]{0,20}\]"
    r"|\bepub\b.{0,30}$|\bis[sb]n:? [\dX-]+|\bdoi:? ?$)",
    re.IGNORECASE,
)
_SCOPUS_ISSUE = r"(?:\d[\w/–-]{0,10}(?: [\w. ]{1,14})?|(?:SUPPL|PART|Suppl|Part)[\w. ]{0,10})"
# Since 2023: "Title, Source, 34, 2, pp. 347-356, (1997)"
_SCOPUS_NEW = re.compile(
    rf"(?:, (?P<volume>[A-Z]{{0,3}}[- ]?\d[\w/–-]{{0,8}}(?: ?[A-Z])?)(?:, {_SCOPUS_ISSUE})?)?"
    r"(?:, pp?\. (?P<pages>[^\s,]+))?, \((?P<year>\d{4})\)$"
)
# Before: "Title (1997) Source, 34 (2), pp. 347-356. , Notes"
_SCOPUS_OLD = re.compile(
    r"(?P<title>.*?)\((?P<year>\d{4})\) (?P<source>[^\W\d].*?)"
    r"(?:, (?P<volume>[A-Z]{0,3}[- ]?\d[\w/–-]{0,8}(?: ?[A-Z])?)(?: \([^()]*\))?)?"
    r"(?:, pp?\. (?P<pages>[^\s,]+?))?(?P<end>(?:\. |, ?), ?(?:art\. no\. (?P<number>\w+))?.*|\.?$)"
)
_SCOPUS_AUTHORS = re.compile(r"(?:[.,], |^)$")


def parse_free_text(text: str) -> Reference:
    reference = Reference()
    if "<" in text or "&" in text:
        text = plain_text(text) if "10." not in text or "</" in text else text
    reference.identifiers, rest = take_identifiers(text)
    label = LABEL.match(rest)
    rest = " ".join(_ASIDES.sub("", rest[label.end() if label else 0 :]).split())
    rest = re.sub(r" (?=[,.;)](?: |$))|(?<=\() |\[ ?\]|\( ?\)", "", rest).rstrip(" ,;:[")
    if rest.strip(" ."):
        reference.author, body = take_authors(rest)
        if not _read_scopus(reference, body, rest[: len(rest) - len(body)]):
            _read_any_style(reference, body)
    elif reference.identifiers and (coded := read_bibcode(reference.identifiers[0])):
        reference.year, journal, reference.volume, reference.page = coded
        reference.source = text[text.index(str(reference.year)) :][journal]
    return reference


def _read_scopus(reference: Reference, body: str, authors: str) -> bool:
    new = _SCOPUS_NEW.search(body, max(len(body) - 90, 0)) if body.endswith(")") else None
    if (
        new
        and (not authors or authors.endswith(", "))
        and not re.search(r"\d$", body[: new.start()][-1:] * (not new["pages"] and bool(new["volume"])))
    ):
        title, _, source = body[: new.start()].rpartition(", ")
        if not title and not new["volume"]:
            title, source = source, ""
        _fill(reference, int(new["year"]), title, source, new["volume"], new["pages"])
        return True
    old = _SCOPUS_OLD.fullmatch(body) if _SCOPUS_AUTHORS.search(authors) and ") " in body else None
    if old and (old["pages"] or old["end"].strip(".") or (old["title"] and old["volume"])):
        is_book = not (old["title"] or old["volume"] or old["pages"])
        title, source = (old["source"], "") if is_book else (old["title"], old["source"])
        if not old["title"] and not is_book and re.search(r"\w{4}\. [A-Z]\w{5}", source):
            return False  # "(1997) Title. Source, 34, pp. 347-356" is Harvard's
        _fill(reference, int(old["year"]), title, source, old["volume"], old["pages"] or old["number"])
        return True
    return False


def _read_any_style(reference: Reference, body: str) -> None:
    year, body = take_opening_year(body)
    if not year:
        year, body = take_year(body)
    numbering = find_numbering(body)
    head, tail = split_at_year(body[: numbering.start])
    if len(tidy(tail)) > 3 and len(tidy(head)) > 3 and numbering.volume:  # "Title. 1997. Source 34"
        title, source = head, tail
    else:
        title, source = split_title(head if len(tidy(head)) > 1 else tail, numbered=bool(numbering.volume))
    volume = numbering.volume
    if series := re.fullmatch(r"([A-E])(\d+)", volume):  # "Phys. Rev. D12"
        source, volume = f"{tidy(source)} {series[1]}", series[2]
    _fill(reference, year, title, source, volume, numbering.pages)


def _fill(
    reference: Reference, year: int, title: str, source: str, volume: str | None, pages: str | None
) -> None:
    reference.year, reference.title, reference.source = (
        year,
        tidy(title),
        intern(tidy(source, abbreviated=True)),
    )
    reference.volume = intern(normal_volume(volume or ""))
    reference.page, reference.last_page = page_range(re.sub(r"(?<=\d) ?[‐‑−?] ?", "-", pages or ""))
