"""Legal citations, in which the volume stands before the reporter or review.

Harlow v. Fenwick, 412 U.S. 207, 215 (1973)
Harlow v Fenwick [1932] 2 AC 562
Ida Marlow, The Law of Tides, 73 Fen. L. Rev. 611 (1964)
Ida Marlow, ‘The Law of Tides’ (1964) 73 Fen LR 611
"""

import re

from permuterm.citations.parsing.author_list import take_authors
from permuterm.citations.parsing.written_fields import fill
from permuterm.citations.reference import Reference
from permuterm.model.filing import in_capitals
from permuterm.names.author_headings import surname_key
from permuterm.names.cited_authors import Author
from permuterm.names.name_lists import NameLists

_YEAR = r"(?P<year>1[5-9]\d\d|20\d\d)"
_REPORTER = r"(?P<source>[A-Z](?:[A-Za-z.'’& -]|\d(?:d|th|st|nd|rd)\b){1,70}?)"
_PLACE = rf"{_REPORTER} (?P<page>\d{{1,5}})\b"
_PINS = r"(?:,? (?:at |nn?\. ?|¶+ ?)?\[?\d[\d–-]*\]?){0,4}"  # the pages that were consulted
_PARALLEL = rf"(?:, \d+ [A-Z][\w. ]{{1,20}} \d+{_PINS}){{0,3}}"  # the same case in other reporters
_DATED_LAST = re.compile(
    rf"(?:^|, |(?<=[’”]) )(?P<volume>\d{{1,4}}) {_PLACE}{_PINS}{_PARALLEL} \((?:[^()]{{1,40}} )?{_YEAR}\)"
)
_DATED_FIRST = re.compile(
    rf",? [(\[]{_YEAR}[)\]],? (?:(?P<volume>\d{{1,3}})(?: ?\(\d+\))? )?{_PLACE}{_PINS}(?= ?[.;,(]|$)"
)
# A quick test, which spares most references the two patterns above.
_MAY_BE_LEGAL = re.compile(r"(?:^|[,’”)\]] )\d{1,4}(?:\(\d+\))? [A-Z]|\d\] [A-Z]| v\.? ")
_CASE = re.compile(r".+ vs?\.? \S.*|(?:In re|Re|Ex parte|In the [Mm]atter of) .+")
_VERSUS = re.compile(r" vs?\.? ")
# Three long words in lower case, the end of a sentence, or a quotation.
_TITLE_LIKE = re.compile(r"(?:\b[a-z]{4,} ){3}|\w{5}\. [A-Z]\w{3}|[“\"‘]")
_NOT_A_REPORTER = re.compile(r"\b(?:[Vv]ol|[Nn]o|[Pp]p?|January|February|March|April|May|June|July)\.?$")
_SINGLE_LETTERS = re.compile(r"(?<=\b[A-Z])\. ?(?=[A-Z]\b)")


def read_legal(reference: Reference, text: str, lists: NameLists) -> bool:
    """Read the fields into `reference`, if the text is a case or an article in a legal style."""
    found = _MAY_BE_LEGAL.search(text) and (_DATED_LAST.search(text) or _DATED_FIRST.search(text))
    if not found or _NOT_A_REPORTER.search(found["source"]):
        return False
    head, title = text[: found.start()].strip(" ,"), ""
    if is_case_name(head, lists):
        reference.author = case_as_author(head)
    elif found["volume"] or head.endswith(("’", "'")):
        reference.author, title = take_authors(head + ",", lists)
        if versus := _VERSUS.search(head, 0, len(head) - len(title)):  # the parties were taken for authors
            title = head[head.rfind(", ", 0, versus.start()) + 1 :]
    else:
        return False
    source = found["source"] if title else _SINGLE_LETTERS.sub("", found["source"])  # U.S. is also written US
    # Reports that are numbered by the year have the year for a volume.
    volume = found["volume"] or found["year"]
    fill(reference, int(found["year"]), title.strip(" ,‘’'"), source, volume, found["page"])
    return True


def is_case_name(text: str, lists: NameLists) -> bool:
    """Whether the text is only the parties, and no article whose title names them."""
    if not _CASE.fullmatch(text) or _TITLE_LIKE.search(text):
        return False
    plaintiff = _VERSUS.split(text)[0]
    author, rest = take_authors(plaintiff, lists)
    return not (author.initials and ", " in plaintiff and rest.strip(". ").lower() not in lists.legal_forms)


def case_as_author(parties: str) -> Author:
    """A case files under its parties: HARLOW V FENWICK."""
    heading = in_capitals(" ".join(re.sub(r"[.,]", "", _VERSUS.sub(" v ", parties)).split()))
    return Author(heading, surname_key(heading), "")
