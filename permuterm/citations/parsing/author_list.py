"""The list of authors that opens a free-text reference: who is first, and where the list ends."""

import re
from collections.abc import Callable
from typing import NamedTuple

from permuterm.model.filing import fold
from permuterm.model.record import Name
from permuterm.names.author_headings import PARTICLES
from permuterm.names.cited_authors import NOBODY, Author, author_of, is_body, natural_name
from permuterm.names.name_lists import FORENAMES, MINOR_WORDS

_CAPITAL = "[" + "".join(chr(code) for code in range(0x41, 0x530) if chr(code).isupper()) + "]"
_LETTER = r"[^\W\d_]"
_PARTICLE = rf"(?:{'|'.join(sorted(PARTICLES - {'d', 'l', 'o', 't'}))}|v\.|St\.)[ -]|[dlt]['’]"
_WORD = rf"{_CAPITAL}(?:{_LETTER}|['’´`¨\u0300-\u036f]|-(?={_LETTER}))++"
_NAME = rf"(?:{_PARTICLE}){{0,3}}(?!AND\b|{_CAPITAL}(?:-{_CAPITAL})+\b){_WORD}"
_SURNAME = rf"{_NAME}(?: (?:[yie] )?{_NAME}){{0,3}}?"
_JUNIOR = r"(?:,? (?:Jr|Sr|II|III|IV|2nd|3rd)\b\.?)?"
_DOTTED = rf"(?:{_CAPITAL}|Th|Ph|Ch|Yu|Ya)(?:-{_LETTER})? ?\."
_DOTTED_RUN = rf"{_DOTTED}(?: ?-? ?{_DOTTED}|-{_LETTER}\b\.?){{0,4}}"
_BARE_RUN = (
    rf"{_CAPITAL}(?:-?{_CAPITAL}){{0,3}}\b(?!['’-])"
    rf"(?: {_CAPITAL}\b(?=[,;.]| (?:and|&|et|\(?\d{{4}}|{_CAPITAL}\b))){{0,3}}"
)
_INITIALS = rf"{_DOTTED_RUN}(?:{_CAPITAL}\b(?!['’])| {_CAPITAL}(?=[,;]))?|{_BARE_RUN}"
_FORENAMES = rf"{_WORD}(?: {_WORD})?(?: (?:{_DOTTED_RUN}|{_CAPITAL}\b(?=[,;:])))?"
_ENDS = r"(?= ?(?:[,;:.(&“\"*]|$|and |AND |et |und |y |e |\d{4}))"

_SEPARATOR = re.compile(
    r"\*? ?(?:\.?[,;/] ?(?:\.\.\. ?|… ?|\. \. \. )?(?:(?:and|&|und|et|y|e) )?"
    r"|\.? ?(?:and|AND|&|und|et|y|e|with) ?|(?<=\.) )"
)
_CLOSE = re.compile(
    r"\*?(?:[,;.]? ?(?:[Ee]t\.? ?al(?:ii)?|and others|u\. ?a)\b\.?)?"
    r"(?:,? ?(?:\((?:[Ee]d(?:itor)?s?|[Hh]rsg|Hg|[Dd]irs?|éds?|[Cc]oord)\.?\)|[Ee]d(?:itor)?s?[.,]))?[ .,:;]*"
)
_BODY = re.compile(
    r"(?:[A-Z]\. ?){0,3}[^\d.,:;(“\"]{2,120}?(?: \([A-Z]{2,10}\))?(?=[.,:] |[.,]? \(?\d{4}| et al)"
)
_MISREAD_NAME = re.compile(r"[,;] ?[^,;()\d]{2,32}(?=[,;])")
_LIST_GOES_ON = re.compile(r",? (?:and|&|et) |[,;] [A-Z]\.|;")


class _Form(NamedTuple):
    pattern: re.Pattern[str]
    name: Callable[[re.Match[str]], Name]


def _surname_first(found: re.Match[str]) -> Name:
    return Name(found[1], found[2])


def _running(found: re.Match[str]) -> Name:
    words = re.sub(r"\.(?=[^\W\d_])", ". ", found[1]).split()
    if len(words) > 1 and words[-1].isupper() and len(words[-1]) > 3 and not found[1].isupper():
        return Name(words[-1], " ".join(words[:-1]))
    return natural_name(words)


def _form(pattern: str, name: Callable[[re.Match[str]], Name]) -> _Form:
    return _Form(re.compile(pattern), name)


_TRAILING_PARTICLES = r"(?: (?:van|von|de|der|den|da)\b(?=[,.;]| \(| de)){0,2}"
_LEADING_INITIALS = rf"(?:{_DOTTED_RUN} ?|{_CAPITAL}{{1,3}} )(?:{_CAPITAL} )?"
_MIDDLE = rf"(?:{_DOTTED_RUN} ?|{_CAPITAL} |{_WORD} )?"
# Marlow, I. K.
_INVERTED = _form(
    rf"({_SURNAME}){_JUNIOR} ?, ?((?:{_INITIALS}){_TRAILING_PARTICLES}){_JUNIOR}", _surname_first
)
# Marlow IK
_VANCOUVER = _form(rf"({_SURNAME}){_JUNIOR} ({_INITIALS}){_JUNIOR}", _surname_first)
# I. K. Marlow
_INITIALS_FIRST = _form(rf"({_LEADING_INITIALS}{_SURNAME}(?: {_DOTTED} {_NAME})?){_JUNIOR}{_ENDS}", _running)
# Marlow, Ivy K.
_SPELLED_OUT = _form(rf"({_NAME}(?: {_NAME})?), ({_FORENAMES}){_JUNIOR}(?:(?<=\.)|{_ENDS})", _surname_first)
# Ivy K. Marlow
_RUNNING = _form(rf"({_WORD} {_MIDDLE}{_NAME}(?: {_NAME})??){_JUNIOR}{_ENDS}", _running)
# The forms in which a list may go on, by the form of its first name.
_LATER_FORMS = {
    _INVERTED: (_INVERTED, _INITIALS_FIRST, _VANCOUVER),
    _VANCOUVER: (_VANCOUVER, _INVERTED),
    _INITIALS_FIRST: (_INITIALS_FIRST, _RUNNING),
    _SPELLED_OUT: (_RUNNING, _INITIALS_FIRST, _SPELLED_OUT),
    _RUNNING: (_RUNNING, _INITIALS_FIRST),
}
_ORDINARY_WORDS = (MINOR_WORDS - PARTICLES) | {"a"}


def take_authors(text: str) -> tuple[Author, str]:
    """The first author, and the text that follows the whole list."""
    form, first = _first_author(text)
    if not form or not first:
        return _take_body(text)
    end = first.end()
    while later := _next_author(text, end, form) or _past_misread_name(text, end, form):
        end = later
    return author_of(form.name(first)), _after_list(text, end)


def _first_author(text: str) -> tuple[_Form | None, re.Match[str] | None]:
    found = {form: match for form in _LATER_FORMS if (match := form.pattern.match(text))}
    if _RUNNING in found and _prefers_running(found):
        return _RUNNING, found[_RUNNING]
    if _INITIALS_FIRST in found and not found[_INITIALS_FIRST][1].isupper():  # "IK Marlow, J Quist"
        return _INITIALS_FIRST, found[_INITIALS_FIRST]
    if _INVERTED in found and _VANCOUVER in found:  # "Marlow IK, J Mar Res"
        del found[_INVERTED]
    for form, match in found.items():
        if form not in (_RUNNING, _SPELLED_OUT) or _is_person(match[0]):
            return form, match
    return None, None


def _prefers_running(found: dict[_Form, re.Match[str]]) -> bool:
    """ "Scott E. Fahlman" opens as "Marlow I. Tides" does, and "Ivy Marlow, J. Quist" as "Serra Pons, J."."""
    running = found[_RUNNING]
    forename = fold(running[1].split()[0]).partition("-")[0] in FORENAMES
    if _INITIALS_FIRST in found or not _is_person(running[0]):
        return False
    if _VANCOUVER in found:
        after = running.string[running.end() :]
        goes_on = re.match(r",? (?:and|&) ", after) or (
            after[:2] == ", " and _RUNNING.pattern.match(after, 2)
        )
        return running.end() > found[_VANCOUVER].end() + 1 and bool(forename or goes_on)
    if _INVERTED in found:
        inverted = found[_INVERTED]
        return forename and bool(_INITIALS_FIRST.pattern.match(inverted.string, inverted.start(2)))
    return _SPELLED_OUT not in found or running[1].split()[0].lower() not in PARTICLES


def _is_person(text: str) -> bool:
    return not is_body(text) and _ORDINARY_WORDS.isdisjoint(
        word for word in text.lower().split() if len(word) > 1
    )


def _next_author(text: str, at: int, form: _Form) -> int | None:
    """Where the next name ends, if the list goes on."""
    gap = _SEPARATOR.match(text, at)
    if not gap:
        return None
    joined = bool(gap[0].strip(" .,;*"))  # by "and" or its like, so a name must follow
    for later in _LATER_FORMS[form] + (tuple(_LATER_FORMS) if joined else ()):
        found = later.pattern.match(text, gap.end())
        if not found or (gap[0] == " " and not (later is form and _follows_unmarked(text, found, form))):
            continue
        goes_on = _LIST_GOES_ON.match(text, found.end())
        if later in (_RUNNING, _SPELLED_OUT) and not joined:
            listed = goes_on or fold(found[0].split()[0]) in FORENAMES or " and " in text[found.end() :][:60]
            if not (listed and _is_person(found[0])):
                continue
        # "J. Mar. Res." and "Phys. Rev. B, 49" open as names do.
        if not joined and not goes_on and _opens_journal(text, found, later):
            continue
        return found.end()
    return None


def _follows_unmarked(text: str, found: re.Match[str], form: _Form) -> bool:
    """Whether what follows a mere space is a name: "Marlow I. Quist J. K.", not "Marlow I. Vitamin D."."""
    if form is not _VANCOUVER or not found[0].endswith(".") or len(found[1].split()) > 2:
        return form is _INVERTED
    return found[2].count(".") > 1 or bool(_VANCOUVER.pattern.match(text, found.end() + 1))


def _past_misread_name(text: str, at: int, form: _Form) -> int | None:
    """Step over a garbled name, or its two halves, if two sound ones follow."""
    for _ in range(2):
        if not (garbled := _MISREAD_NAME.match(text, at)):
            break
        at = garbled.end()
        if (second := _next_author(text, at, form)) and (third := _next_author(text, second, form)):
            return third if _LIST_GOES_ON.match(text, third) or _next_author(text, third, form) else None
    return None


def _opens_journal(text: str, found: re.Match[str], form: _Form) -> bool:
    after = text[found.end() : found.end() + 60]
    if form is _INITIALS_FIRST and found[0].startswith(("J. ", "J ", "Z. ")):
        return bool(re.match(r"\.(?: ?[A-Z][a-z]*\.?){0,5},? ?\(?\d|,? \d{1,3}\b", after))
    return form in (_VANCOUVER, _INVERTED) and bool(
        re.match(r",? \d{1,3}\b| [a-z]{3}(?<! and)(?<! und)", after)
    )


def _take_body(text: str) -> tuple[Author, str]:
    """An organization, or a bare surname, as author."""
    found = _BODY.match(text)
    if found:
        name = re.sub(r" \([A-Z]+\)$", "", found[0]).strip()
        dated = re.match(r" et al|[.,]? \(?\d{4}[a-z]?\b\)?[.,:]? ?\S.{8}", text[found.end() :])
        words = name.split()
        capitalized = all(word[0].isupper() or word in MINOR_WORDS for word in words)
        follows = text[found.end() : found.end() + 1]
        if (
            capitalized
            and 0 < len(words) <= 12
            and (dated or (follows == "." and is_body(name)) or name.isupper())
        ):
            if len(words) > 1 and words[1] in ("and", "&") and len(words) == 3:
                name = words[0]
            return author_of(Name(name)), _after_list(text, found.end())
    return NOBODY, text


def _after_list(text: str, end: int) -> str:
    close = _CLOSE.match(text, end)
    return text[close.end() if close else end :]
