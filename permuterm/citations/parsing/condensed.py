"""Web of Science's form of reference, in which readers also pass the references that come field by field.

Marlow IK, 1997, J MAR RES, V34, P347, DOI 10.5555/jmr.347
Marlow, IK, 1997, J MAR RES, V34, P347
"""

import re
from sys import intern

from permuterm.citations.cited_identifiers import arxiv_of_doi, take_identifiers
from permuterm.citations.reference import Reference, normal_volume, page_range
from permuterm.model.record import Name
from permuterm.names.bodies import is_body
from permuterm.names.cited_authors import NOBODY, Author, author_of, listed_author
from permuterm.names.name_lists import NameLists

# Nine references in ten have one of these two forms, and need none of the care below.
_DOI = r"(?:, DOI (10\.\d{4,9}/[^\s,]*[^\W_]))?"
_PLAIN = re.compile(rf"([^,“]++), ((?:1[5-9]|20)[0-9][0-9]), ([A-Z][A-Z &-]++), V(\d++), P(\d++){_DOI}")
_PLAIN_IN_PART = re.compile(
    r"([A-Z][A-Za-z-]++ (?:[A-Z]\.? ?){1,4}+), ((?:1[5-9]|20)[0-9][0-9]), "
    r"(?!DOI |PMID |[^,]*?(?:IN PRESS|UNPUB|et al))([A-Z][A-Za-z &-]++)"
    rf"(?:, V(\d+))?(?:, P([1-9]\d*))?{_DOI}"
)
_YEARS = {str(year): year for year in range(1500, 2100)}  # shared, where int() would make millions
_YEAR = re.compile(r"(1\d{3}|20\d\d)[a-z]?")
# "V34", "VXII" or "VVol. 34(2)".
_VOLUME = re.compile(
    r"V(?:(?i:vol(?:ume)?)\.? ?)?"
    r"(\d[^,(]{0,24}|[IVXLC]+|[ivxlc]{2,}|[A-Za-z]{1,4}[-. ]?\d[^,(]{0,16})(?:\(.*\))?"
)
# "P347", "PS12", "pe104" or "ARTN 1003".
_PAGE = re.compile(
    r"(?:P(?=\d|[A-Za-z]{1,4}\.?-?\d|[ivxlc]+$)|p(?=[^ .]+$|\d+ \d{3}$)|(?:ARTN|UNSP) )"
    r"(\d+ \d{3}|\S+(?: ?[-–] ?\S+)?)"
)
_PAGE_LIST = re.compile(r"\b([pV])\[([^][,]*+)[^][]*+\]")  # of "p[12, 15]" the first is kept
_ALTERNATIVES = re.compile(r"\[[^][,]*+, ([^][]*+)\]")  # of "[one, another]" the first is dropped
_IDENTIFIERS = re.compile(r"(?:^|, )(?:DOI |PMID |openalex:)")
_INITIALS = re.compile(r"(?:[A-Z]\.?[ -]?){1,5}")
# What other styles have, and this one never does.
_SIGN_OF_FREE_TEXT = re.compile(
    r"\(\d{4}[a-z]?\)|\b(?:pp?|[Vv]ol|no)\. ?\d|\d ?[:(] ?\d+[-–)]|[“\"]|\bet al\b"
)
_EDITION = re.compile(r"\d+(?:st|nd|rd|th)\b.*", re.IGNORECASE)  # given as a volume: "2nd ed"
# An edition that is given as a volume: "VSecond edition".
_NAMED_EDITION = re.compile(r"V(?i:first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth)\b.{0,9}")
_ARXIV = re.compile(r"ARXIV ?(\d\d[01]\d)\.?(\d{4,5})(?:V\d?)?(?: .*)?", re.IGNORECASE)
_IN_PRESS = re.compile(r"^(?:IN PRESS|UNPUB) | (?:IN PRESS|UNPUB)$")
_LIST_LABEL = re.compile(r"[(\[]\d{1,4}[)\]]")
# Two to four words, none of them initials.
_WORDS_IN_FULL = re.compile(r"(?:[^\W\d_][\w'’-]+[^\W\dA-Z_](?:\s|$)){2,4}")
# A syllable of Chinese, in pinyin.
_SYLLABLE = (
    r"(?:[zcs]h|[b-df-hj-np-tw-z])?(?:[iu]?(?:a(?:ng|[ino])?|e(?:ng|[in])?|o(?:ng|u)?)|i(?:ng?|u)?|u[in]?)"
)
_PINYIN_NAME = re.compile(rf"{_SYLLABLE} {_SYLLABLE}(?:-?{_SYLLABLE})?", re.IGNORECASE)
_NO_TITLE = "[No title captured]"


def parse_condensed(text: str, lists: NameLists) -> Reference | None:
    """The reference, or None if it is not in this form."""
    if plain := _PLAIN.fullmatch(text) or _PLAIN_IN_PART.fullmatch(text):
        author, year, source, volume, page, doi = plain.groups("")
        doi = doi.lower()
        identifiers = (arxiv_of_doi(doi) or f"doi:{doi}",) if doi else ()
        fields = intern(source), intern(volume), intern(page), 0, "", identifiers
        return Reference(listed_author(author, lists), _YEARS[year], *fields)
    if _LIST_LABEL.match(text):
        return None
    reference = Reference()
    body = _take_title_and_identifiers(text, reference)
    if "[" in body:
        body = _ALTERNATIVES.sub(r"\1", _PAGE_LIST.sub(r"\1\2", body))
    parts = body.split(", ") if body else []
    labelled = _take_numbers(parts, reference)
    if not labelled and _SIGN_OF_FREE_TEXT.search(body):
        return None
    if not _take_names(parts, reference, certain=labelled or body != text, lists=lists):
        return None
    if arxiv := _ARXIV.fullmatch(reference.source):
        reference.identifiers += (f"arxiv:{arxiv[1]}.{arxiv[2]}",)
        reference.source = f"arXiv:{arxiv[1]}.{arxiv[2]}"
    return reference


def _take_title_and_identifiers(text: str, reference: Reference) -> str:
    """Take the title and the identifiers from the end."""
    if text.endswith("”") and (text.startswith("“") or ", “" in text):
        text, _, title = f", {text}".partition(", “")
        text, reference.title = text[2:], title[:-1]
    if tail := _IDENTIFIERS.search(text):
        reference.identifiers, _ = take_identifiers(text[tail.start() :])
        text = text[: tail.start()]
    return text


def _take_numbers(parts: list[str], reference: Reference) -> bool:
    """Take the page and the volume from the end, and say whether there was either."""
    before = len(parts)
    if len(parts) > 1 and (page := _PAGE.fullmatch(parts[-1])) and not _is_source(parts):
        reference.page, reference.last_page = page_range(_without_space(page[1]))
        parts.pop()
    if len(parts) > 1 and (volume := _VOLUME.fullmatch(parts[-1])) and not _is_source(parts):
        reference.volume = "" if _EDITION.fullmatch(volume[1]) else intern(normal_volume(volume[1].strip()))
        parts.pop()
    elif len(parts) > 3 and _NAMED_EDITION.fullmatch(parts[-1]):
        parts.pop()
    return len(parts) < before


def _without_space(pages: str) -> str:
    """The pages without a space that stands for a lost dash (711 719), or parts the thousands (18 667)."""
    spaced = re.fullmatch(r"(\d+) (\d{3})", pages)
    if not spaced:
        return pages
    is_range = len(spaced[1]) == 3 and 0 < int(spaced[2]) - int(spaced[1]) < 100
    return pages.replace(" ", "-" if is_range else "")


def _is_source(parts: list[str]) -> bool:
    """Whether the last part is a source, though it looks like a number: "P 5 BERK S", "VII"."""
    last = parts[-1]
    return (
        bool(_YEAR.fullmatch(parts[-2])) and (" " in last or last.isalpha()) and not last.startswith("VVol")
    )


def _take_names(parts: list[str], reference: Reference, certain: bool, lists: NameLists) -> bool:
    """Take author, year and source from what is left, unless it looks like another style.

    `certain` says that a labelled volume, page or identifier has already shown the style.
    """
    if _has_inverted_name(parts, lists) and ("." not in parts[1] or certain):
        parts[:2] = [f"{parts[0]} {parts[1]}"]
    at = next((at for at, part in enumerate(parts[:2]) if _YEAR.fullmatch(part)), None)
    if at is not None:
        reference.year = int(parts[at][:4])
        author, source = parts[0] if at else "", ", ".join(parts[at + 1 :])
    elif len(parts) == 1 and not reference.title:
        author, source = "", parts[0]
    else:
        author, source = "".join(parts[:1]), ", ".join(parts[1:])
    if not certain and not _looks_condensed(author, source, dated=at is not None, lists=lists):
        return False
    if at is None and not source.isupper() and any(map(_YEAR.search, parts[2:])):  # a year out of its place
        return False
    reference.author = _first_author(author, bool(reference.title), lists) if author else NOBODY
    reference.source = "" if source == _NO_TITLE else intern(_IN_PRESS.sub("", source))
    return True


def _first_author(text: str, from_fields: bool, lists: NameLists) -> Author:
    """Readers write forenames as initials, so in a reference made from fields "Serra Pons" is all surname.

    Publishers do put a whole Chinese name in the surname's field.
    """
    if from_fields and _WORDS_IN_FULL.fullmatch(text) and not _PINYIN_NAME.fullmatch(text):
        return author_of(Name(text), lists)
    return listed_author(text, lists)


def _has_inverted_name(parts: list[str], lists: NameLists) -> bool:
    """Whether "Marlow, IK" opens the reference. A short title, such as ORYX, also looks like initials."""
    if len(parts) < 3 or not _INITIALS.fullmatch(parts[1]) or _YEAR.fullmatch(parts[0]):
        return False
    return bool(_YEAR.fullmatch(parts[2])) or not listed_author(parts[0], lists).initials


def _looks_condensed(author: str, source: str, dated: bool, lists: NameLists) -> bool:
    """Whether a reference with no V, P or DOI is in this form: one name, and a bare source."""
    if (
        re.search(r"[&:;]|\. \w{3}.*\. ", author)
        and not author.isupper()
        and not (source.isupper() and is_body(author, lists))
    ):
        return False
    if not dated and re.search(r"\d, \d|\d\.$|\d[;:]\d", source):  # "Marlow, I. JAMA 2010, 303, 2400."
        return False
    if source.isupper() or source == _NO_TITLE or author == "[Anonymous]":
        return dated or bool(author)
    if dated:
        return not re.search(r", [A-Z]?\d+\b(?!th|nd|rd|st)|, .*\.$|\w{4}\. [A-Z].*[\d:,]", source)
    return bool(re.fullmatch(r"\S+ (?:[A-Z]\.? ?){1,3}", author)) and not re.search(r"[\d,.]", source)
