"""Taking out of a title what is not running text: its apparatus, and the works and people that it marks."""

import html
import re
from enum import IntEnum


class Kind(IntEnum):
    """What a line of text is. From KEYWORD on, a line is one term."""

    TITLE = 0
    APPARATUS = 1
    KEYWORD = 2
    ADDED = 3  # by an editor
    WORK = 4
    PERSON = 5


Piece = tuple[Kind, str]

# Python looks only at titles that match one of these. They are for Arrow's engine, which is far quicker.
MAY_HAVE_NOTES = r"(?i)\((?:vol\b|retract|withdrawn)|^\W*(?:retracted|withdrawn)|10\.\d{4,9}/"
MAY_HAVE_PIECES = (
    MAY_HAVE_NOTES
    + r"|\b(?:p(?:ar)?t|transl\w*|reprinted|isbn)\b|pp\b|(?:press|verlag|publish\w+|books|ditions|up),? \d{4}"
    r"|\.\d\d?\.|[(\[]in \w+[)\]]"
    r"|^\W*(?:errat|corrig|correction|retraction|addend|obituary|in memoriam|in memory|book review|review:"
    r"|(?:guest )?editorial|letter|proceedings:|comments? on|reply to|response to|re:)"
    r"|(?-i:[A-Z]{2},[A-Z]|(?:^| )['`‘][A-Z]{2})"
)

_LANGUAGE = (
    "(?:Arabic|Chinese|Czech|Danish|Dutch|English|Finnish|French|German|Greek|Hebrew|Hungarian|Italian"
    "|Japanese|Korean|Latin|Norwegian|Polish|Portuguese|Russian|Slovak|Spanish|Swedish|Turkish|Ukrainian)"
)
_NOTES = re.compile(
    r"""\(vol\.?\ \w+,\ (?:pg|art\.\ no\.)\ [^()]*\)       # where the original of a correction stood
    |\((?:retracted\ article|retraction\ of|withdrawn\ publication)[^()]*\)
    |^\W*(?:retracted|withdrawn)(?:\ article)?:
    |(?:\bdoi:?\ ?|https?://(?:dx\.)?doi\.org/)?\b10\.\d{4,9}/\S+""",
    re.VERBOSE | re.IGNORECASE,
)
_LABELS = re.compile(
    rf"""^\W*(?:
        (?:errat(?:um|a)|corrigend(?:um|a)|addend(?:um|a)|retraction\ not(?:e|ice))(?:\ (?:to|for|on)\b)?
        |(?:correction|retraction)(?:\ to)?(?=\ ?[:"“'‘])
        |in\ memoriam|in\ memory\ of
        |(?:obituary|book\ reviews?|review|(?:guest\ )?editorial|letter(?:\ to\ the\ editors?)?
            |proceedings|re)(?=:|\ [-–—]\ )
        |(?:comments?\ on|reply\ to|response\ to)(?=:?\ ["“'‘])
    )(?=.*\w)
    |\bp(?:ar)?t\.?\ (?:[IVX]+|\d\d?|one|two|three|four|five|(?-i:[A-D]))(?:\ of\ \d+)?
        (?=$|[^\w\ -]|\ [-–—(])
    |(?<=\ )\.\d\d?\.(?=\ |$)  # Web of Science's number of a part
    |[(\[](?:author'?s\ transl\w*|(?:{_LANGUAGE}\ )?translation|in\ {_LANGUAGE}|proceedings)\.?[)\]]
    |\((?:translated|reprinted)\ (?:from|by)\b[^()]*\)
    |(?<=[.,;]\ )translated\ (?:from|by)\b.*""",
    re.VERBOSE | re.IGNORECASE,
)
_PUBLISHER = r"(?:Press|Verlag|Publish\w+|Books|[ÉE]ditions|UP)\b"
_SIGN_OF_REVIEW = re.compile(
    rf"\bISBN\b|\b\d+ ?pp\b|\b[Pp]p\. ?[ivxlc]+ ?[+,]|^\W*(?i:book review)|: [^:]*{_PUBLISHER},? \d{{4}}"
)
_IMPRINT = re.compile(
    rf"""(?:\((?=[^()]*(?:{_PUBLISHER}|:[^()]*\d{{4}}))           # (Oxford: Clarendon, 2005)
    |\((?=[A-Z][^(),]*(?:,\ [A-Z]\w*\.?)?,\ \d{{4}}\))             # (Oxford, 2005)
    |(?<=[.,]\ )[A-Z][\w.]*(?:(?:,|\ and)?\ [A-Z][\w.]*){{0,3}}:\     # New Haven, CT: Yale, 2005
        (?=[^:]{{0,60}}(?:{_PUBLISHER}|,\ \d{{4}}))
    |(?<=[.,]\ )(?:[A-Z&][\w-]*\ ){{1,4}}{_PUBLISHER}             # Polity Press
    |\b(?:[ivxlc]+\ ?[+,]\ ?)?\d+\ ?(?:pp|pages)\b|\b[Pp]p\.?\ ?[\divxlc]+\b|\bISBN|[£$€¥]\ ?\d
    )(?:[^;]|;(?!\ [A-Z]\w+\.?\ [A-Z]))*                          # and all else, up to another author""",
    re.VERBOSE,
)
_REVIEW_WORDS = re.compile(
    rf"""^\W*(?:a\ )?review\ of\b|\b(?:\d+\w\w|second|third|revised)\ ed(?:ition|n)?\b|\(eds?\.?\)
    |,\ eds?\.(?=,)|-\ {_LANGUAGE}(?=\ -|$)""",
    re.VERBOSE | re.IGNORECASE,
)
_NAME = r"[A-ZÀ-Þ][^\W\d]*(?:['’-][^\W\d]{2,})*"
_FULL_NAME = rf"(?:{_NAME}\.? |[A-Z]\.){{1,3}}(?:(?:de|van|von|der|la|le|di|du) ){{0,2}}{_NAME}"
_AUTHOR_OF_BOOK = re.compile(
    rf"^[ :]*({_FULL_NAME})(?=, [A-Z:]| :|, *$)|(?<=\bby )({_FULL_NAME})(?= *(?:$|[,.:(]|and |et ))"
)
_SEVERAL = rf"(?:{_FULL_NAME}, ){{0,3}}{_FULL_NAME},? (?:and|&) {_FULL_NAME}"
# Before a comma and the book's title: several names, or one and the cut where "(ed.)" stood.
_EDITORS_OF_BOOK = re.compile(rf"^[ :]*({_SEVERAL}|{_FULL_NAME}(?= +: ,))(?=(?: +: )?, [A-Z:])")
_BETWEEN_NAMES = re.compile(",? (?:and|&) |, ")
_SIGN_OF_OBITUARY = re.compile(
    r"^\W*(?:obituary|in memoriam|in memory of)\b|\b(?:obituary|in memoriam)\W*$", re.IGNORECASE
)
_DECEASED = re.compile(
    rf"^[ :]*(?:(?:Sir|Dame|Dr|Prof|Professor|Rev|Revd)\.? )*({_FULL_NAME})(?= *(?:$|[,(:†]|\d))"
)
_INDEXED_NAME = re.compile(r"(?<![\w,-])([A-Z][A-Z'-]+,[A-Z]+(?:-[A-Z]+)?)(?![\w-]|,\w)")
_QUOTED_WORK = re.compile(r"(?:^|(?<= ))['`‘]([A-Z][^'’]+)['’](?![A-Z])")
_ITALIC = re.compile(r"(?<![\w-])<i>([^<]+)</i>(?![\w-])")
_TAG = re.compile("</?(?:i|sub|sup)>")
_LONGEST_WORK = 7  # words; a longer title is indexed as running text
CUT = " : "


def without_notes(title: str) -> list[Piece]:
    """The title, and apart from it the notes and DOIs that a database has added."""
    found: list[Piece] = []
    return [(Kind.TITLE, _cut(_NOTES, title, Kind.APPARATUS, found)), *found]


def pieces(title: str, markup: str | None, is_review: bool) -> list[Piece]:
    """The running text of a title, and then each piece that has been taken out of it."""
    found: list[Piece] = []
    is_review = is_review or reads_as_review(title)
    text = _without_italics(markup, found) if markup else title
    for pattern in (_NOTES, _LABELS, _IMPRINT, _REVIEW_WORDS) if is_review else (_NOTES, _LABELS):
        text = _cut(pattern, text, Kind.APPARATUS, found)
    if title.isupper():
        text = _cut(_QUOTED_WORK, _cut(_INDEXED_NAME, text, Kind.PERSON, found), Kind.WORK, found)
    elif is_review:
        if editors := _EDITORS_OF_BOOK.match(text):
            found += [(Kind.PERSON, name) for name in _BETWEEN_NAMES.split(editors[1])]
            text = CUT + text[editors.end() :]
        else:
            text = _cut(_AUTHOR_OF_BOOK, text, Kind.PERSON, found)
    elif reads_as_obituary(title):
        text = _cut(_DECEASED, text, Kind.PERSON, found)
    return [(Kind.TITLE, text), *found]


def reads_as_review(title: str) -> bool:
    return _SIGN_OF_REVIEW.search(title) is not None


def reads_as_obituary(title: str) -> bool:
    return _SIGN_OF_OBITUARY.search(title) is not None


def _cut(pattern: re.Pattern[str], text: str, kind: Kind, found: list[Piece]) -> str:
    def take(match: re.Match[str]) -> str:
        piece = match[match.lastindex or 0]
        if kind == Kind.WORK and len(piece.split()) > _LONGEST_WORK:
            return match[0]
        found.append((kind, piece))
        if kind == Kind.PERSON and (rank := match[0].removesuffix(piece).strip(" :")):
            found.append((Kind.APPARATUS, rank))
        return CUT

    return pattern.sub(take, text)


def _without_italics(markup: str, found: list[Piece]) -> str:
    """The plain text, less the italics that name a work or a species. Others only stress a word."""

    def take(match: re.Match[str]) -> str:
        text = html.unescape(match[1]).strip()
        if not text[:1].isupper() or len(text) < 3 or len(text.split()) > _LONGEST_WORK:
            return match[0]
        found.append((Kind.WORK, text))
        return CUT

    if _ITALIC.fullmatch(markup):  # a journal's style, which says nothing
        return html.unescape(_TAG.sub("", markup))
    return html.unescape(_TAG.sub("", _ITALIC.sub(take, markup)))
