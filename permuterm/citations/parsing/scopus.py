"""Scopus's two styles of reference, which have only commas between their fields but always one order."""

import re

from permuterm.citations.parsing.written_fields import fill
from permuterm.citations.reference import Reference

_VOLUME = r"(?P<volume>[A-Z]{0,3}[- ]?\d[\w/–-]{0,8}(?: ?[A-Z])?)"
_ISSUE = r"(?:\d[\w/–-]{0,10}(?: [\w. ]{1,14})?|(?:SUPPL|PART|Suppl|Part)[\w. ]{0,10})"
# Since 2023: "Title, Source, 34, 2, pp. 347-356, (1997)"
_NEW = re.compile(rf"(?:, {_VOLUME}(?:, {_ISSUE})?)?(?:, pp?\. (?P<pages>[^\s,]+))?, \((?P<year>\d{{4}})\)$")
# Before: "Title (1997) Source, 34 (2), pp. 347-356. , Notes"
_OLD = re.compile(
    rf"\((?P<year>\d{{4}})\) (?P<source>[^\W\d].{{0,400}}?)"
    rf"(?:, {_VOLUME}(?: \([^()]{{0,40}}\))?|, \(\d[^()]{{0,8}}\))?"
    r"(?:, pp?\. (?P<pages>[^\s,]{1,30}?))?"
    r"(?P<notes>(?:(?:\. |, ?),\.? ?|(?<=\d)\. (?=\S+$))"
    r"(?:(?:art\. no\. |(?=e?\d{5,7}\b(?!-)))(?P<number>\w+))?|\.?$)"
)
_OPENING_IN = re.compile(r"^In:? (?=Proc|\d|[Tt]he )")
_OPENS_ABBREVIATED = re.compile(r"[A-Z][a-z]{0,5}\. [A-Z]")  # "J. Phys. D, Appl. Phys." is all one source
# Physicists end their references as Scopus does, with a page where it has an issue: ", 76, 893, (1994)".
_PHYSICS_NUMBERS = re.compile(r", \d+, (\d{3,}), \(\d+\)")
_TWO_SENTENCES = re.compile(r"\w{4}\. [A-Z]\w{5}")
_LONGEST_NUMBERS = 90  # characters at the end of a reference


def read_scopus(reference: Reference, authors: str, body: str) -> bool:
    """Read the fields into `reference`, if `body`, which follows the text of the `authors`, is Scopus's."""
    authors, body = _with_name_in_title(authors, body)
    if authors and not authors.endswith(", "):
        return False
    return _read_new(reference, body) or _read_old(reference, body)


def _with_name_in_title(authors: str, body: str) -> tuple[str, str]:
    """Give a title back a name that was taken for an author: "Lind, A., Ida K. Marlow at 80 (1983)"."""
    listed, comma, name = authors.rpartition("., ")
    stray = comma and name and "," not in name
    if stray and " (" in body and (old := _OLD.search(body)) and old.start() > 10:
        return listed + comma, name + body
    return authors, body


def _read_new(reference: Reference, body: str) -> bool:
    found = _NEW.search(f", {body}", max(len(body) - _LONGEST_NUMBERS, 0))
    if not found:
        return False
    title, _, source = body[: max(found.start() - 2, 0)].rpartition(", ")
    if not title and not found["volume"]:
        title, source = source, ""
    elif title.count(" ") < 5 and _OPENS_ABBREVIATED.match(title):
        title, source = "", f"{title} {source}"
    physics = _PHYSICS_NUMBERS.fullmatch(found[0]) if not title and "." in source else None
    pages = physics[1] if physics else found["pages"]
    fill(reference, int(found["year"]), title, source, found["volume"], pages)
    return True


def _read_old(reference: Reference, body: str) -> bool:
    found = _OLD.search(body) if ") " in body else None
    if not found or not (found["pages"] or found["notes"].strip(".") or (found.start() and found["volume"])):
        return False
    title, source, pages = body[: found.start()], found["source"], found["pages"]
    if title:
        source = _OPENING_IN.sub("", source)
    elif not found["volume"] and not (pages and re.match(r"\w+\. ", source)):
        title, source = source, ""
    elif _TWO_SENTENCES.search(source):
        return False  # "(1997) Title. Source, 34, pp. 347-356" is Harvard's
    if found["number"] and (not pages or pages.startswith("1-")):  # an article with a number is paged from 1
        pages = found["number"]
    if not source and pages and pages.isdecimal() and ": " in body[found.end() :]:
        pages = ""  # an imprint follows, so this is a place in a book, or its length
    fill(reference, int(found["year"]), title, source, found["volume"], pages)
    return True
