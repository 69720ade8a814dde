"""Finding where the title of a reference ends: by its quotation marks, by italics, or as the parser does."""

import re

from permuterm.citations.parsing.numbering import GAP, find_numbering, take_year
from permuterm.citations.parsing.title_and_source import IMPRINT, split_title
from permuterm.model.filing import fold
from permuterm.names.name_lists import NameLists

_CLOSING_QUOTES = {"“": '”"', '"': '"”', "‘": "’'", "'": "'’", "«": "»", "„": "“”"}
# What follows a title in brackets and is no part of it.
_NOTE = re.compile(
    r"""[.,]?\ (?:
        \([^()]{0,60}\b(?:[Ee]dn?|[Ee]dition|Trans|[Vv]ols?|No|pp|[Tt]hesis|[Dd]issertation|[Rr]eport|Brief|Paper|éd)\b
            [^()]{0,120}\)
        | \[[A-Z][^\[\]]{3,150}\]
        | (?:\d\d?(?:st|nd|rd|th)|[Rr]ev\.)\ ed(?:n|ition)?\b
    )(?=[.,]|\ [(\[]|$)
    | ,\ (?:(?:trans|eds?)\.|(?:edited|translated)\ by)\ (?=[A-Z])""",
    re.VERBOSE,
)
IMPRINT_IN_BRACKETS = re.compile(rf" \(([^()]{{3,120}}), (?:\d{{4}}|{GAP})\)(?![:,] ?\d+[–-])")
"""As notes give a book's: "(Ely: Creek Press, 2001)"."""
_BEFORE_IMPRINT = re.compile(r" [^\d:.,()]{8,200}\.(?= [^\d.:]{3,30}: )")
_ROLE = re.compile(r"(?i)\b(?:by|von|par|ed|edition|trad\w+|transl\w+|report|thesis|paper)\b")
_STOP = re.compile(r"(?:(?<=[^\W_]{3})|(?<=[)\]”’\"]))(?<!\bet al)(?<!\betc)(?<!\bMrs)[.?!] (?=[^\Wa-z])")
_LONGEST_QUOTATION = 25
_IN = re.compile(r"[.,?!] [Ii]n:? ")
_OPEN_END = re.compile(r"(?:\b[A-Z]\.[A-Z]|\b(?:Mrs|spp|Vol))\.$|[?!]$")


def take_title(body: str, dated: bool, italics: list[str], lists: NameLists) -> tuple[str, str]:
    """The title that opens `body`, and what follows it. `dated` says that the date has been taken off."""
    if quoted := _quoted(body):
        return quoted
    end = _end_by_italics(body, italics) or _end_by_imprint(body) or _end_by_parser(body, dated, lists)
    if note := _NOTE.search(body, 0, end + 200):
        end = min(end, note.start()) if note.start() else end
    return _trimmed(body[:end]), body[end:]


def _trimmed(title: str) -> str:
    title = title.strip(" ,;:(")
    return title if re.search(r"\b[A-Z]\.[A-Z]\.$|\.\.\.$", title) else title.removesuffix(".")


def _quoted(body: str) -> tuple[str, str] | None:
    if not (closing := _CLOSING_QUOTES.get(body[:1])):
        return None
    closes = rf"(?:(?<=[.,?!])|(?<=[.,?!][’'”]))[{closing}][.,]?|[{closing}](?:[.,]|(?= \(| [Ii]n\b))"
    found = re.compile(rf"(?:{closes})(?= [^\sa-z]|(?<=[.,][”\"]) | in\b| [a-z]+[A-Z]|$)").search(body, 2)
    # With no stop or comma beside the mark, only its length tells a title from a quotation that opens one.
    found = found or re.compile(rf"[{closing}](?= [A-Z])").search(body, _LONGEST_QUOTATION)
    if not found:
        return None
    title = body[1 : found.start()]
    if body[0] in '“"' and re.match(r'[^“"]*[”"](?:\W|$)', title) and not re.match(r'[^"]* "', title):
        return None  # the title only opens with a quotation
    return _trimmed(re.sub(r"[.,](?=[’']$)", "", title)), body[found.end() :]


def _end_by_italics(body: str, italics: list[str]) -> int | None:
    """Italics mark a book's title, or else the name of the journal or collection after the title."""
    for run in reversed(italics):
        start = body.rfind(run)
        if start < 0 or not re.search(r"[^\W\d]{2}", run):
            continue
        before, after = body[:start], body[start + len(run) :]
        if not before and re.match(r"[.,]| [(\[]|$", after if run[-1] not in "?!" else "."):
            return len(run)
        if before and re.match(r"[.,]| [(\d]|$", after):
            if within := list(_IN.finditer(before)):
                return within[-1].start() + 1
            numbered = run[-1].isdigit() or re.match(r"[., ]*\(?(?:vol|\d)", after)
            if before.endswith((". ", "? ", "! ")) or (before.endswith(", ") and numbered):
                return start
    return None


def _end_by_imprint(body: str) -> int | None:
    found = IMPRINT_IN_BRACKETS.search(body)
    if not found or not (": " in found[1] or IMPRINT.search(found[1])):
        return None
    title = body[: found.start()]
    return None if re.search(r"[.,] [Ii]n:? ", title) or _STOP.search(title) else found.start()


def _end_by_parser(body: str, dated: bool, lists: NameLists) -> int:
    # Numbers in the first sentence are the title's own: "The Fens, 1500–1800. London".
    first = next((stop.start() for stop in _STOP.finditer(body) if body[stop.end()].isalpha()), 0)
    masked = re.sub(r"\d", "x", body[:first]) + body[first:]
    gapped = masked if dated else take_year(masked)[1]
    numbering = find_numbering(gapped)
    head = gapped[: numbering.start].partition(GAP)[0]
    if within := re.search(r"[.?!] In:? (?=[^\Wa-z])(?!Vi[tv]|Si[tl])", head):
        return within.start() + 1
    unquoted = re.sub(r"^\W", "x", head)  # or a quotation that opens the title would be taken for all of it
    end = len(split_title(unquoted, bool(numbering.volume), lists)[0])
    stops = [stop.start() + 1 for stop in _STOP.finditer(head)]
    if not end:  # a title of a word or two looks like the start of an abbreviated journal
        return stops[0] if stops and not _is_abbreviation(head[: stops[0]], lists) else 0
    later = next((stop for stop in stops if stop > end), None)
    if head[end - 1] in ".?!":
        if numbering.volume:  # a journal's name has no years in it
            return later if later and re.search(r"\d{4}", head[end:later]) else end
        return _end_of_books_title(head, end, later)
    if earlier := [stop for stop in stops if stop <= end]:  # "Tides. Salt, Sea and Sand, 4" names one journal
        return earlier[-1]
    between = head[end:later]  # "Tides at Ely, England. Marea, 4" names a place
    is_title = later and not IMPRINT.search(between) and not _is_abbreviation(between.split()[-1], lists)
    return later if later and is_title and between.count(".") == 1 else end


def _end_of_books_title(head: str, end: int, later: int | None) -> int:
    """The end of a title that may go on after its first stop, at `end`. The next stop is at `later`."""
    if re.match(r" (?!(?:in|ed|pp?|vol)\b)[a-z]+\b", head[end:]):  # "The U.S. today"
        return later or len(head)
    if later and _OPEN_END.search(head, 0, end) and not IMPRINT.search(head[end:later]):
        return later
    subtitle = _BEFORE_IMPRINT.match(head, end)  # unlike a series, it has few capitals
    if (
        subtitle
        and not _ROLE.search(subtitle[0])
        and sum(map(str.isupper, subtitle[0])) <= 2 < subtitle[0].count(" ")
    ):
        return subtitle.end()
    return end


def _is_abbreviation(text: str, lists: NameLists) -> bool:
    words = fold(text).replace(".", " ").split()
    return all(word in lists.serial_words or word in lists.abbreviations.values() for word in words)
