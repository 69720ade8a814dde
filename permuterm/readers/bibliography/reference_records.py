"""One reference of a bibliography as a full record: its authors, its date and its title."""

import re
from typing import NamedTuple

from permuterm.citations.cited_identifiers import take_identifiers
from permuterm.citations.parsing.asides import LABEL, without_asides
from permuterm.citations.parsing.author_list import take_names
from permuterm.citations.parsing.ibid import SAME_AUTHOR
from permuterm.citations.parsing.numbering import GAP, OPENING_YEAR
from permuterm.model.identifiers import labelled_identifier, normal_doi
from permuterm.model.markup import STYLE_MARKS, plain_text
from permuterm.model.record import Name, Record
from permuterm.model.style_marks import cut_marked, unmarked
from permuterm.names.bodies import has_body_word, is_body
from permuterm.names.name_lists import NameLists
from permuterm.names.name_splitting import split_names
from permuterm.names.name_words import are_initials
from permuterm.readers.bibliography.publication import fill_publication
from permuterm.readers.bibliography.titles import take_title
from permuterm.readers.fields.dates import parse_date

_LONGEST = 5000  # characters
_ITALIC = re.compile("{0}([^{0}{1}]*){1}".format(*STYLE_MARKS["i"]))
_LINK = re.compile(r"<?(?:https?://|(?<= )www\.)\S+")
_DATE_IN_BRACKETS = re.compile(
    r"[.,]? \((?:(?:1[5-9]|20)\d\d[a-z]?(?:, [^()]{3,22})?|n\. ?d\.|in press)\)[.,:]?(?= |$)"
)
_DATE = re.compile(r"(\d{4})[a-z]?(?:,? ([^\W\d][^()]*|\d\d? [^\W\d][^()]*))?")
_DATE_LAST = re.compile(r"[,;(] ?(?:\d\d? )?(?:\w+\.? ){0,2}\d{4}\)?(?:[.,]*$|[,:;] ?(?:pp?\. )?\d)")
_IMPRINT_LAST = re.compile(r"\. \w[\w ,]{1,30}: [A-Z][^.]{2,60}\.$")
_IMPRINT_WITHIN = re.compile(r"[,.] (?:[^,]+, ){2}\d{4}|\([^()]+, \d{4}\)|\w ?: [^,]+, \d{4}")
# What is left in a title if the authors or the source were not told from it.
_NOT_IN_A_TITLE = re.compile(
    r"\d\(\d+\)|\bp(?:p\.|ages?) ?\d|\((?:1[5-9]|20)\d\d[a-z]?\)\."
    r"|^\S+,? [A-Z]\.|, [A-Z]\.,|\([Ee]ds?\.\)"
    r"|^and |^[^(]*\)|^[A-Z]\w+(?: [A-Z]\w+, [A-Z]\w+ [A-Z]\w+,|, [A-Z]\w+;|, and [A-Z]\.)"
    r"|\. [“\"]|^[^“]*”|“[^”]*$"
)
_SECOND_REFERENCE = re.compile(
    r"\d{4}\b.{10,200}?[\w)]\. (?!In )[A-Z][a-z]+(?:, [A-Z]\w*| [A-Z]{1,3})\b"
    r"[^:]{0,200}?\b(?:1[5-9]|20)\d\d\b.{12}"
)
_ASIDE = re.compile(
    r"(?i)(?<=[.,;)\]”\"]) (?:retrieved|accessed|available|viewed|consulté|disponible|epub|is[sb]n|doi)\b"
    r"| \((?:retrieved|accessed|viewed)| \[(?:internet|online|cited|accessed|pubmed|crossref|google)"
)
_UNDATED = re.compile(r"(?i)\b(?:in press|n\. ?d\b|forthcoming|no date)")
_ROLE = re.compile(r"(?:\(?(?:eds?|editors?|comps?|trans)\b\.?\)?[.,]? )")
_GROUP = re.compile(r"(?:(?:for|on behalf of) the )?([^.;:“\"(]{5,200})\. (?=.{20})")
_ELLIPSIS = re.compile(r",? ?(?:\. ?\. ?\.|…) ?(?:& )?")


class Reading(NamedTuple):
    record: Record
    doubts: list[str]


def read_reference(marked: str, previous: list[Name], lists: NameLists) -> Reading | None:
    """The record, or None for a heading or a remark. A dash stands for the `previous` authors."""
    if len(marked) > _LONGEST:
        return None
    written = plain_text(marked).replace(GAP, " ").replace("``", "“").replace("''", "”")
    identifiers, text = take_identifiers(written)
    label = LABEL.match(text)
    text = _without_access(text[label.end() if label else 0 :])
    italics = [plain_text(run).strip(" ,.") for run in _ITALIC.findall(marked)]
    doubts: list[str] = []
    authors, body = _authors(text, previous, doubts, lists)
    record = Record("", authors, doi=normal_doi(written))
    record.identifiers = list(filter(None, map(labelled_identifier, identifiers)))
    opening = OPENING_YEAR.match(body) if authors else _DATE_IN_BRACKETS.search(body)
    if opening and (date := _DATE.search(opening[0])):
        record.year, record.month, _, record.day = parse_date(f"{date[1]} {date[2] or ''}")
    if opening and opening.start():  # a work with no author, whose title stands before the date
        record.title, rest = body[: opening.start()].strip('“”"'), body[opening.end() :]
    else:
        body = body[opening.end() :] if opening else body
        record.title, rest = take_title(body, bool(opening), list(filter(None, italics)), lists)
    quoted = body[:1] in "“\"‘'«„" and not body.startswith(record.title)
    linked = bool(_LINK.search(written)) and not record.doi
    fill_publication(record, rest, italics, dated=bool(opening), part=quoted, linked=linked, lists=lists)
    if not _is_reference(record, text, opening[0] if opening else "", quoted, linked, lists):
        return None
    record.title_markup = _styled_title(marked, record.title)
    return Reading(record, doubts + _doubts(record, written))


def _without_access(text: str) -> str:
    """The text without links and dates of access. A title's own words stay: "Ely viewed in 1900"."""
    text = " ".join(_LINK.sub("", text).split())
    if found := _ASIDE.search(text):
        text = f"{text[: found.start()]} {without_asides(text[found.start() :])}"
    return re.sub(r"(?<!\.) (?=[.,;](?: |$)|;\d)|(?<=\.)(?: ?[.,;])+$", "", text.strip()).rstrip(" ,;:(")


def _authors(text: str, previous: list[Name], doubts: list[str], lists: NameLists) -> tuple[list[Name], str]:
    """The authors, and the text after them."""
    if dash := SAME_AUTHOR.match(text):
        rest = text[dash.end() :]
        rest = rest[role.end() :] if (role := _ROLE.match(rest)) else rest
        joined = re.match("(?:and|&|with) ", rest)
        others, rest = take_names(rest[joined.end() :], lists) if joined else ([], rest)
        return [*previous, *others], rest
    names, rest = take_names(text, lists)
    taken, date = text[: len(text) - len(rest)], _DATE_IN_BRACKETS.search(text)
    if date and len(taken) < date.start() and _is_list_of_names(text, date, bool(names), lists):
        names = _irregular_names(text[: date.start() + date[0].startswith(".")], lists)
        if not all(name.given or is_body(name.family, lists) for name in names):
            doubts.append("its list of authors is irregular")
        return names, text[date.start() :].lstrip("., ")
    if taken.endswith("; ") and (group := _GROUP.match(rest)) and has_body_word(group[1], lists):
        return [*names, Name(group[1])], rest[group.end() :]  # "Lind A; Tide Study Group."
    return names, rest


def _irregular_names(text: str, lists: NameLists) -> list[Name]:
    text = re.sub(r" \((?:Eds?|[A-Z]{2,10})\.?\)\.?$", "", _ELLIPSIS.sub(", ", text))
    if is_body(text.rstrip("."), lists) and not re.search(r", [A-Z]\.", text):
        return [Name(text.rstrip("."))]
    return split_names(text, lists)


def _is_list_of_names(text: str, date: re.Match[str], opens_with_name: bool, lists: NameLists) -> bool:
    """Whether all before a date in brackets is authors, though the parser could not follow it so far."""
    before, after = text[: date.start()], text[date.end() :].strip(" .")
    if (
        len(after) < 8
        or not re.match(r"[“\"‘'\[]?[^\W\d]|\d+\w* \w{3}", after)
        or re.search(r"[\d“\"?]", before)
    ):
        return False
    if re.search(r"[a-z]{4}\. \w{3}", before) and not is_body(before, lists):
        return False
    if opens_with_name or re.match(r"[^,]{2,40}, [A-Z](?:\.|$)", before):
        words = re.findall(r"(?<![\w.])[^\W\d]{4,}", before)
        return 4 * sum(map(str.islower, words)) <= len(words)
    return has_body_word(before, lists) and all(word[0].isupper() for word in re.findall(r"\w{5,}", before))


def _is_reference(
    record: Record, text: str, opening_date: str, quoted: bool, linked: bool, lists: NameLists
) -> bool:
    """Whether the fields stand as they do in a reference, and not as names and years do in a sentence."""
    located = bool(record.volume and record.pages)
    dated = bool(record.year or _UNDATED.search(text))
    person = bool(record.authors and record.authors[0].given)
    if not record.title or re.match(r"[a-z]+ ", record.title):
        return located and person
    if located and (dated or person):
        return True
    published = bool(record.venue or record.publisher or record.doi)
    if opening_date:
        closed = opening_date.rstrip()[-1] in ".,:"
        return person or (closed and "(" in opening_date) or (published and bool(record.authors))
    if _opens_formally(record.authors, text, lists):
        return dated or (published and bool(quoted or _IMPRINT_LAST.search(text)))
    if record.authors and linked and quoted:
        return True
    marked_off = quoted or _IMPRINT_LAST.search(text) or (record.authors and _IMPRINT_WITHIN.search(text))
    return bool(published and marked_off and _DATE_LAST.search(text))


def _opens_formally(authors: list[Name], text: str, lists: NameLists) -> bool:
    """Whether the authors are written as no sentence would have them: inverted, with initials, or alone."""
    if not authors or SAME_AUTHOR.match(text):
        return bool(authors)
    first, last = authors[0], authors[-1]
    if first.given and (text.startswith(first.family) or are_initials(first.given, lists)):
        return True
    return bool(re.search(rf"{re.escape(last.family)}(?:,? et al)?\. .+[.,] .*\d", text))


def _doubts(record: Record, written: str) -> list[str]:
    found = {
        "no author was found": not record.authors,
        "no year was found": not record.year and not _UNDATED.search(written),
        "its title may hold more than the title": bool(_NOT_IN_A_TITLE.search(record.title)),
        "it may be two references": len(_DATE_IN_BRACKETS.findall(written)) > 1
        or bool(_SECOND_REFERENCE.search(written)),
        "no journal or publisher was found": not (
            record.venue or record.publisher or record.doi or record.identifiers or _LINK.search(written)
        ),
        "an author's name may be garbled": any(
            "." in name.family.removeprefix("St.") and name.given for name in record.authors
        ),
    }
    return [doubt for doubt, holds in found.items() if holds]


def _styled_title(marked: str, title: str) -> str | None:
    """The title with marks for the styles within it. Italics over all of it only mark a book."""
    before, found, after = unmarked(marked).partition(title) if title else ("", "", "")
    if not found or marked.isascii():
        return None
    styled = cut_marked(marked, [before, found, after])[1]
    if not re.search(r"\w", _ITALIC.sub("", styled)):
        styled = _ITALIC.sub(r"\1", styled)
    return styled if styled != title else None
