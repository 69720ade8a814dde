"""What follows the title in a reference: the journal, collection or publisher, the numbers and the date."""

import re

from permuterm.citations.parsing.author_list import take_names
from permuterm.citations.parsing.free_text import REPORT
from permuterm.citations.parsing.numbering import GAP, find_issue, find_numbering, take_year
from permuterm.citations.parsing.title_and_source import IMPRINT, SERIAL, tidy
from permuterm.citations.reference import is_preprint_server
from permuterm.model.months import MONTHS
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers.bibliography.titles import IMPRINT_IN_BRACKETS
from permuterm.readers.fields.dates import parse_date

_DAY_AND_MONTH = rf"(?:\b[0-3]?\d )?\b(?i:{MONTHS})\b\.?(?:[-–/](?i:{MONTHS})\b\.?)?(?: [0-3]?\d\b(?![(–-]))?"
_DATE_IN_BRACKETS = re.compile(rf" ?\(({_DAY_AND_MONTH})\)|, ({_DAY_AND_MONTH})(?=[,.]|$)")
_THESIS = re.compile(r"(?i)[^.,(\[]{0,40}\b(?:thesis|dissertation|diss\b\.?)\)?")
_IN = re.compile(r"(?:[Ii]n:? |[Dd]ans )")
_IN_A_JOURNAL = re.compile(rf"[^\d.,(]{{4,80}},? \d{{1,3}}(?:, \d\d?)?(?: ?\([\d{GAP}]+\)[,:]|:) ")
_TWO_YEARS = re.compile(r"(?<=[(, ])((?:1[5-9]|20)\d\d)[/–-](?:\d\d){1,2}(?=\))")
_EDITORS_FIRST = re.compile(
    r"(.{3,300}?)[,.]? \(?(?:[Ee]d(?:itor)?s?|Hrsg|Hg|[Dd]ir)(?:\.?\)|[.,:])[.,:]? (?=\S)"
)
_EDITED_BY = re.compile(r"[.,] (?:(?i:edited|translated|ed\.|trans\.) by|[Ee]ds?\.(?= [A-Z])) ")
_AFTER_COLLECTION = re.compile(
    rf"{_EDITED_BY.pattern}| \((?:pp?\.|[Vv]ol|\d|{GAP})|[.,] (?:pp?\. ?|[Vv]ol\. ?)?(?:\d+\b|{GAP})"
)
_MEETING = re.compile(r"(?i)\b(?:proc(?:eedings|\b)|conf\b|conference|symposium|workshop|congress|meeting)")
_EDITION = re.compile(
    r"\([^()]*\)|\[[^\[\]]*\]|\b(?:\w+|Rev\.) [Ee]d(?:n|ition)?\b\.?|\b\d+ vols\b"
    r"|\b[Vv]ol\. ?\w+|\bpp?\. ?[\w–-]+"
    r"|\b\d+ p\b|\b\d+[–-]\d+|Advance online publication|\b(?:Print|Web)\.?$"
)
_SENTENCE_END = re.compile(r"(?<=[^\W_]{2})(?<!\bSt)(?<!\bUniv)(?<!\bCo)\. |(?<=\)|\]|\s)\. ")


def fill_publication(
    record: Record, rest: str, italics: list[str], *, dated: bool, part: bool, linked: bool, lists: NameLists
) -> None:
    """Fill `record` from `rest`. `part` says that the title was in quotation marks, as a book's is not."""
    rest = _without_date(record, _TWO_YEARS.sub(r"\1", rest.lstrip(" .,:;")), dated)
    if _IN.match(rest) and _IN_A_JOURNAL.match(rest):
        rest = rest.partition(" ")[2]
    numbering = find_numbering(f" {rest}")
    head = f" {rest}"[: numbering.start].partition(GAP)[0].strip()
    italic = next((run for run in italics if run in rest and re.search(r"[^\W\d]{2}", run)), "")
    record.volume, record.pages = numbering.volume, numbering.pages
    if thesis := _THESIS.search(rest):
        school = rest[thesis.end() :].partition(GAP)[0].strip(" .,:])").partition("]")[0].partition(")")[0]
        record.type, record.publisher = "thesis", _publisher(school)
        record.volume = record.pages = None
    elif _IN.match(rest) or (part and _EDITED_BY.search(rest)):
        _fill_collection(record, rest, italic, lists)
    elif not re.search(r"[^\W\d]", _EDITION.sub("", head)) and not part:  # "Tides (Vol. 2). Creek Press."
        _fill_book(record, rest, lists)
    elif (
        (numbering.volume and not _is_imprint(head))
        or part
        or _is_periodical(record, head, italic, linked, lists)
    ):
        name = head if numbering.volume else _unnumbered_name(head)
        record.venue = _venue(italic.partition(", ")[0] if re.search(r", \d", italic) else italic or name)
        record.issue = find_issue(f" {rest}", numbering)
        record.type = _type_of_part(record, linked)
        if not record.pages and (
            number := re.search(r", (?:Article )?([a-z]{1,5}\d+|(?<=Article )\d+)\.?$", rest)
        ):
            record.pages = number[1]
    else:
        _fill_book(record, rest, lists)


def _without_date(record: Record, rest: str, dated: bool) -> str:
    """Take the date, or the day and month that Chicago and Harvard give apart from the year."""
    if dated:
        if not (found := _DATE_IN_BRACKETS.search(rest)):
            return rest
        _, record.month, _, record.day = parse_date(f"{found[1] or found[2]} {record.year or ''}")
        return rest[: found.start()] + rest[found.end() :]
    year, gapped = take_year(f". {rest}")
    if year and (found := re.search(rf"({_DAY_AND_MONTH}),? {year}|{year},? ({_DAY_AND_MONTH})", rest)):
        _, record.month, _, record.day = parse_date(
            f"{year} {found[1] or found[2]}" if found[2] else found[0]
        )
    record.year = year or None
    return gapped.removeprefix(". ")


def _unnumbered_name(text: str) -> str:
    """The name of a periodical, without the issue or the database that follows it."""
    name = re.split(r",? (?=[Nn][or]\.? ?\d|[Nn]°)|, \d| \(\d", text)[0]
    return name if re.match(r"\w{1,5}\. \w{1,8}\.", name) else _SENTENCE_END.split(name)[0]


def _is_imprint(text: str) -> bool:
    return bool(re.search(r"\b(?:Press|Publish\w+|Verlag|Books)\b|\b[Ee]dn?\.", text)) and not SERIAL.search(
        text
    )


def _is_periodical(record: Record, head: str, italic: str, linked: bool, lists: NameLists) -> bool:
    """Whether a name with no volume after it is a journal's or a site's, and not a publisher's."""
    if italic or is_preprint_server(head) or _MEETING.search(head):
        return True
    if ": " in head or _is_imprint(head) or REPORT.search(head):
        return False
    serial = any(word in lists.serial_words for word in re.findall(r"\b(?!society)\w{4,}", head.lower()))
    if serial or SERIAL.search(head) or record.pages or record.month or "Advance online" in head:
        return True
    return linked and not IMPRINT.search(head)


def _type_of_part(record: Record, linked: bool) -> str | None:
    venue = record.venue or ""
    if is_preprint_server(venue):
        return "preprint"
    if record.volume:
        return "article"
    return "conference paper" if _MEETING.search(venue) else "article" if venue and not linked else None


def _venue(name: str) -> str:
    """The name without the punctuation after it, but with the stop of a last abbreviation."""
    bare = tidy(re.sub(r"\.? Advance online publication", "", name))
    bare = re.sub(r"^(?:Paper|Poster|Talk)[\w ]{0,12} presented at (?:the )?", "", bare)
    return f"{bare}." if re.search(r"\w\. ", bare) and f"{bare}." in name else bare


def _fill_collection(record: Record, rest: str, italic: str, lists: NameLists) -> None:
    text = rest[within.end() :] if (within := _IN.match(rest)) else rest
    editors = _EDITORS_FIRST.match(text)
    if (
        editors
        and not _EDITED_BY.match(text, editors.end(1))
        and (take_names(text, lists)[0] or len(editors[1]) < 40)
    ):
        text = text[editors.end() :]
    name = italic if italic and italic in text else _collection_name(text)
    after = text.partition(name)[2] if name else ""
    if edited := _EDITED_BY.match(after):
        after = take_names(after[edited.end() :], lists)[1]
    record.venue, record.publisher = tidy(name), _publisher(after)
    record.type = "conference paper" if _MEETING.search(name) else "chapter"


def _collection_name(text: str) -> str:
    name = _AFTER_COLLECTION.split(text, maxsplit=1)[0]
    if re.match(r"(?:\w+ )?(?:Proc|Int)\. ", name):  # its stops are those of abbreviations
        return name
    sentence = _SENTENCE_END.split(name)[0]
    if sentence == name and text.startswith(f", {GAP}", len(name)) and not _MEETING.search(name):
        return name.rpartition(", ")[0] or name  # "Water Works, Creek Press, 2001"
    return sentence


def _fill_book(record: Record, rest: str, lists: NameLists) -> None:
    if edited := _EDITED_BY.match(f". {rest}"):
        rest = take_names(f". {rest}"[edited.end() :], lists)[1]
    record.publisher, record.pages = _publisher(rest), None
    if not re.search(r"\b[Vv]ol", rest):
        record.volume = None
    record.type = "report" if REPORT.search(rest) else "book" if record.publisher else None


def _publisher(text: str) -> str:
    """The publisher in "London: Creek Press", "Creek Press, London" or "Creek Press"."""
    if found := IMPRINT_IN_BRACKETS.search(f" {text}"):
        text = found[1]
    sentences = [tidy(each.replace(GAP, "")) for each in _SENTENCE_END.split(_EDITION.sub("", text))]
    sentences = [each for each in sentences if re.search(r"[^\W\d]{2}", each)]
    imprint = next((each for each in sentences if ": " in each), None)
    if imprint:
        return tidy(re.split(r"[;,] ?(?:$|[,.\d])", imprint.partition(": ")[2])[0])
    parts = [tidy(part) for part in (sentences or [""])[-1].split(", ") if re.search(r"[^\W\d]", part)]
    return next((part for part in parts if _is_imprint(part)), next(iter(parts), ""))
