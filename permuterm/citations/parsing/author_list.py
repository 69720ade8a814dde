"""Parsing the list of authors that opens a free-text reference: who is first, and where the list ends."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from permuterm.model.record import Name
from permuterm.names.bodies import is_body
from permuterm.names.cited_authors import NOBODY, Author, author_of
from permuterm.names.name_lists import NameLists, any_of
from permuterm.names.name_parsing import running_name
from permuterm.names.name_words import is_east_asian, is_forename, is_one_surname, may_be_forename

_CAPITAL = "[" + "".join(chr(code) for code in range(0x41, 0x530) if chr(code).isupper()) + "]"
_LETTER = r"[^\W\d_]"
_WORD = rf"{_CAPITAL}(?:{_LETTER}|['’´`¨\u0300-\u036f]|(?:[-‐–]|\?\?|\ufffd)(?={_LETTER}))++"
_JUNIOR = r"(?:,? (?:Jr|Sr|II|III|IV|2nd|3rd)\b\.?)?"
_SUFFIX = re.compile(r" ((?:Jr|Sr)\b\.?|III\b|2nd|3rd)")
_DOTTED = rf"(?:{_CAPITAL}|Th|Ph|Ch|Yu|Ya)(?:-{_LETTER})? ?\."
_DOTTED_RUN = rf"{_DOTTED}(?: ?-? ?{_DOTTED}|-{_LETTER}\b\.?){{0,4}}"
_BARE_RUN = (
    rf"{_CAPITAL}(?:-?{_CAPITAL}){{0,3}}\b(?!['’-])"
    rf"(?: {_CAPITAL}\b(?=[,;.]| (?:and|&|et|\(?\d{{4}}|{_CAPITAL}\b))){{0,3}}"
)
_INITIALS = rf"{_DOTTED_RUN}(?:{_CAPITAL}\b(?!['’])| {_CAPITAL}(?=[,;]))?|{_BARE_RUN}"
_FORENAMES = rf"{_WORD}(?: {_WORD})?(?: (?:{_DOTTED_RUN}|{_CAPITAL}\b(?=[,;:])))?"
_ENDS = r"(?= ?(?:[,;:.(&“\"*]|$|and |AND |et |und |y |e |и |\d{4}))"

_SEPARATOR = re.compile(
    r"\*? ?(?:\.?[,;/] ?(?:\.\.\. ?|… ?|\. \. \. )?(?:(?:and|&|und|et|y|e) )?"
    r"|\.? ?(?:and|AND|&|und|et|y|e|with) ?|(?<=\.) )"
)
_CLOSE = re.compile(
    r"\*?(?:[,;.]? ?(?:[Ee]t\.? ?al(?:ii)?|(?:and|&) others|u\. ?a|и др)\b\.?)?"
    r"(?:,? ?(?:\((?:[Ee]d(?:itor)?s?|[Hh]rsg|Hg|[Dd]irs?|éds?|[Cc]oord|[Cc]omp(?:iler)?s?)\.?\)"
    r"|[Ee]d(?:itor)?s?[.,:]))?[ .,:;]*"
)
_BODY = re.compile(
    r"(?:[A-Z]\. ?){0,3}[^\d.,:;(“\"]{2,120}?(?: \([A-Z]{2,10}\))?(?=[.,:] |[.,]? \(?\d{4}| et al)"
)
_SINGLE_NAME = re.compile(rf"({_WORD}); (?!{_WORD};)")
_UNSPACED_NAMES = re.compile(r"([^\x00-\u3004・]{2,6})(?:[,・·] ?[^\x00-\u3004]{1,12})*[,.]? ?(?=\(?\d{4})")
_MISREAD_NAME = re.compile(r"[,;] ?[^,;()\d]{2,32}(?=[,;])")
# What must come after the authors, if only names stand before it: a title in quotes, or a year and a title.
_LANDMARK = re.compile(
    r"(?<=[,.] )(?:(?:\d{4}[a-z]?\. )?[“\"]|\(?(?:\d{4}[a-z]?|n\.d\.)\)?[.,] (?=\D{10}))"
    r"|(?<=\w )\(\d{4}[a-z]?\)\.? (?=\D{10})"
)
_TEAM = r"(?i:team|group|consortium|collaboration|committee|investigators|contributors)"
_LAST_TEAM = re.compile(
    rf"(?:[,;] |,? (?:and|&) )(?:(?:for |on behalf of )?the )?"
    rf"(?!The |An? |\S+ Group)(?:[A-Z][\w-]* ){{1,5}}(?:development )?{_TEAM}"
    r"(?=[.:] (?!\d)|\.? \(\d{4})"
)
_FIRST_TEAM = re.compile(
    rf"((?:[\w-]+ ){{1,4}}{_TEAM})(?: \([A-Z]+\))?(?=[.:] |,? \(?[Ee]ds?\.|, [A-Z]\.| \(\d{{4}})"
)
# Names in full with no "and" before the last, as in "Ivy Marlow, Jon K. Quist: Tides". A title with a
# subtitle may look like one such name, so that must have an initial.
_NAMES_TO_COLON = re.compile(
    rf"(?:(?:, {_WORD} (?:{_DOTTED_RUN} )?{_WORD}){{2,12}}|, {_WORD} {_DOTTED_RUN} {_WORD})(?=: )"
)
_SECOND_FORENAME = re.compile(rf" ({_WORD})(?=\. \d{{4}}[a-z]?\. |,? and [A-Z])")  # Marlow, I. Kay. 1997.
_SIGN_OF_NAMES = re.compile(rf"\b{_CAPITAL}\.|\bet al\b")
_LIST_GOES_ON = re.compile(r",? (?:and|&|et) |[,;] [A-Z]\.|;")
_VANCOUVER_DATE = re.compile(r"\d{4}(?: \w{3}(?: \d\d?)?)?; ?[\d(]|; \d{4}\b")
_LONG_LIST = re.compile(
    rf"(?:,(?: (?:{_WORD}|{_DOTTED_RUN}|[a-z]{{2,3}})){{2,5}}{_JUNIOR}){{1,60}},? (?:and|&|et al)\b"
)


class _Form(NamedTuple):
    pattern: re.Pattern[str]
    name: Callable[[re.Match[str]], Name]


def _surname_first(found: re.Match[str]) -> Name:
    return Name(found[1], found[2])


def _running(found: re.Match[str], lists: NameLists) -> Name:
    words = re.sub(r"\.(?=[^\W\d_])", ". ", found[1]).split()
    if len(words) > 1 and words[-1].isupper() and len(words[-1]) > 3 and not found[1].isupper():
        return Name(words[-1], " ".join(words[:-1]))
    return running_name(words, lists)


_TRAILING_PARTICLES = r"(?: (?:van|von|de|der|den|da)\b(?=[,.;]| \(| de)){0,2}"
_LEADING_INITIALS = rf"(?:{_DOTTED_RUN} ?|{_CAPITAL}{{1,3}} )(?:{_CAPITAL} )?"
_MIDDLE = rf"(?:{_DOTTED_RUN} ?|{_CAPITAL} |{_WORD} )?"


class _Forms:
    """The forms in which a name may be written. Their patterns depend on the list of particles."""

    def __init__(self, lists: NameLists) -> None:
        def form(pattern: str, name: Callable[[re.Match[str]], Name] = _surname_first) -> _Form:
            return _Form(re.compile(pattern), name)

        particle = rf"(?:{any_of(lists.particles - set('dlot'))}|v\.|St\.)[ -]|[dlt]['’]"
        name = rf"(?:{particle}){{0,3}}(?!AND\b|{_CAPITAL}(?:-{_CAPITAL})+\b){_WORD}"
        surname = rf"{name}(?: (?:[yie] )?{name}){{0,3}}?"
        forenames_first = partial(_running, lists=lists)
        # Marlow, I. K.
        self.inverted = form(rf"({surname}){_JUNIOR} ?, ?((?:{_INITIALS}){_TRAILING_PARTICLES}){_JUNIOR}")
        # Marlow IK
        self.vancouver = form(rf"({surname}){_JUNIOR} ({_INITIALS}){_JUNIOR}")
        # I. K. Marlow
        self.initials_first = form(
            rf"({_LEADING_INITIALS}{surname}(?: {_DOTTED} {name})?){_JUNIOR}{_ENDS}", forenames_first
        )
        # Marlow, Ivy K.
        self.spelled_out = form(rf"({name}(?: {name})?), ({_FORENAMES}){_JUNIOR}(?:(?<=\.)|{_ENDS})")
        # Ivy K. Marlow
        self.running = form(rf"({_WORD} {_MIDDLE}{name}(?: {name})??){_JUNIOR}{_ENDS}", forenames_first)
        # Serra Pons, Ivy Mary Ann; Marlow, I. Kay
        self.in_full = form(
            rf"({surname}), ({_WORD}(?: {_WORD}){{0,2}}(?: {_DOTTED_RUN})?{_TRAILING_PARTICLES}"
            rf"|{_DOTTED_RUN} {_WORD}(?=\. [“\"\d]|, and ))"
            rf"{_JUNIOR}(?:(?<=\.)|(?= ?[,;.(]| and | \d{{4}}))"
        )
        self.later = {
            self.inverted: (self.inverted, self.initials_first, self.vancouver),
            self.vancouver: (self.vancouver, self.inverted),
            self.initials_first: (self.initials_first, self.running),
            self.spelled_out: (self.running, self.initials_first, self.spelled_out),
            self.running: (self.running, self.initials_first),
        }
        """The forms in which a list may go on, by the form of its first name."""
        self.ordinary_words = (lists.minor_words - lists.particles) | {"a"}


@cache
def _forms(lists: NameLists) -> _Forms:
    return _Forms(lists)


def take_authors(text: str, lists: NameLists) -> tuple[Author, str]:
    """The first author, and the text that follows the whole list."""
    if (single := _SINGLE_NAME.match(text)) and (rest := take_authors(text[single.end() :], lists))[
        0
    ].initials:
        return author_of(Name(single[1]), lists), rest[1]
    if (listed := _UNSPACED_NAMES.match(text)) and is_east_asian(listed[1]):
        return author_of(Name(listed[1]), lists), text[listed.end() :]
    if (team := _FIRST_TEAM.match(text)) and _is_team(team[1], lists):
        end, later_form = team.end(), _forms(lists).initials_first
        while text.startswith(", ", end) and (later := _next_author(text, end, later_form, lists)):
            end = later
        return author_of(Name(team[1]), lists), _after_list(text, end)
    form, first = _first_author(text, lists)
    if not form or not first:
        return _take_irregular(text, lists) or _take_body(text, lists)
    name, end = form.name(first), first.end()
    if form is _forms(lists).inverted and (second := _SECOND_FORENAME.match(text, end)):
        if is_forename(second[1], lists):
            name, end = Name(name.family, f"{name.given} {second[1]}"), second.end()
            form = _forms(lists).spelled_out
    elif form is _forms(lists).running and (names := _NAMES_TO_COLON.match(text, end)):
        end = names.end()
    while later := _next_author(text, end, form, lists) or _past_misread_name(text, end, form, lists):
        end = later
    if landmark := _landmark(text, end, lists):
        return author_of(name, lists), text[landmark:]
    if team := _LAST_TEAM.match(text, end):
        end = team.end()
    return author_of(name, lists), _after_list(text, end)


def _is_team(name: str, lists: NameLists) -> bool:
    """Whether words that end in "group" or its like are a team's name, with no person or title in them."""
    words = name.split()
    if any(len(word) <= 2 and word.isupper() for word in words[1:]):
        return False
    return _forms(lists).ordinary_words.isdisjoint(words) and words[0] not in ("A", "An", "On")


def _landmark(text: str, at: int, lists: NameLists) -> int | None:
    """Where the year or the quoted title begins, if there are only names from `at` up to it.

    This steps over names in a form that no pattern knows.
    """
    found = _LANDMARK.search(text, at)
    between = text[at : found.start()] if found else ""
    if not found or re.search(r"[\d:“\"?]|\w{3}\. (?!and |& )\w{3}", between):
        return None
    words = re.findall(r"[^\s,;.&()]+", between)
    strays = [word for word in words if word.islower() and word not in lists.particles]
    strays = [
        word for word in strays if len(word) > 1 and word not in ("and", "et", "al", "und", "eds", "ed")
    ]
    if 8 * len(strays) > len(words) or not _forms(lists).ordinary_words.isdisjoint(strays):
        return None
    quoted = found[0][-1] in '“"'
    # After a full stop the words may be a title, unless they are a list and a title in quotes follows.
    if ". " in text[max(at - 1, 0) : at + 2] and not (quoted and re.search(r", |\band ", between)):
        return None
    listed = _SIGN_OF_NAMES.search(between) or (at and re.match(r",? (?:and|&) \S+ $", between))
    return found.start() if words and (quoted or listed) else None


def _take_irregular(text: str, lists: NameLists) -> tuple[Author, str] | None:
    """A list that opens with a name in no known form, such as "Marlow, ivy" or "B. Marlow et. al."."""
    landmark = _landmark(text, 0, lists)
    first = (
        re.split(r"[;&]| and | et\b|(?<=\w\.), ", text[:landmark], maxsplit=1)[0].strip(" ,")
        if landmark
        else ""
    )
    if not first or is_body(first, lists):
        return None
    family, _, given = first.partition(", ")
    name = Name(family, given.partition(",")[0]) if given else running_name(first.rstrip(".").split(), lists)
    return (author_of(name, lists), text[landmark:]) if name.given and len(name.family.split()) < 4 else None


def take_names(text: str, lists: NameLists) -> tuple[list[Name], str]:
    """All the authors of an entry in a bibliography, and the text that follows. A garbled name ends them."""
    form, first = _first_in_bibliography(text, lists)
    if not form or not first:
        name, rest = _body(text, lists)
        return [Name(name)] if name else [], rest
    names, end = [_whole_name(form, first, lists)], first.end()
    while later := _next_name(text, end, form, lists) or _listed_name(text, end, form, lists):
        last = re.search("and|&", text[end : later[1].start()])
        runs_on = text.startswith(" and ", later[1].end()) and not _next_name(
            text, later[1].end(), form, lists
        )
        if runs_on and not last:  # "Marlow, Ivy, Tidal Mixing and Salt" has a title there
            break
        names.append(_whole_name(*later, lists))
        end = later[1].end()
        if last and not re.match(r",? (?:and|&) ", text[end:]):
            break
    return names, _after_list(text, end)


def _first_in_bibliography(text: str, lists: NameLists) -> tuple[_Form | None, re.Match[str] | None]:
    """Like `_first_author`, but expecting the first name to be inverted, as in "Serra Pons, Ivy"."""
    forms = _forms(lists)
    form, first = _first_author(text, lists)
    short, running = forms.vancouver.pattern.match(text), forms.running.pattern.match(text)
    if form and short and running and running.end() > short.end() + 1:  # "Scott E. Lind" or "Lind E. Tides"
        named = text.startswith(". ", running.end()) or is_forename(short[1], lists)
        listed = form is forms.running and _next_name(text, running.end(), form, lists)
        if listed or (named and not _VANCOUVER_DATE.search(text)):
            return forms.running, running
        return (forms.vancouver, short) if form is forms.running else (form, first)
    whole = forms.in_full.pattern.match(text)
    if not whole or form in (forms.vancouver, forms.initials_first) or not _is_person(whole[0], lists):
        return form, first
    last = whole[2].split()[-1]
    forenames_follow = " " not in whole[2] or last.endswith(".") or may_be_forename(last, lists)
    if is_one_surname(whole[1], lists) or (forenames_follow and not is_forename(whole[1].split()[0], lists)):
        return forms.spelled_out, whole
    return form, first


def _listed_name(text: str, at: int, form: _Form, lists: NameLists) -> tuple[_Form, re.Match[str]] | None:
    """A name in the midst of a long list, known by a semicolon or by the "and" that closes the list."""
    forms = _forms(lists)
    if form is forms.spelled_out and text.startswith("; ", at):
        later = forms.in_full
    elif forms.running in forms.later[form] and _LONG_LIST.match(text, at):
        later = forms.running
    else:
        return None
    found = later.pattern.match(text, at + 2)
    return (later, found) if found else None


def _whole_name(form: _Form, found: re.Match[str], lists: NameLists) -> Name:
    if form is _forms(lists).running and is_body(found[0], lists):
        return Name(found[0])
    name, suffix = form.name(found), _SUFFIX.search(found[0])
    given = name.given
    if given and form is _forms(lists).vancouver and given.count(".") == 1:
        given = given.removesuffix(".")  # it closes the list
    return Name(name.family, given, name.suffix or (suffix[1] if suffix else None))


def _first_author(text: str, lists: NameLists) -> tuple[_Form | None, re.Match[str] | None]:
    forms = _forms(lists)
    found = {form: match for form in forms.later if (match := form.pattern.match(text))}
    if forms.running in found and _prefers_running(found, lists) and not _has_two_surnames(found, lists):
        return forms.running, found[forms.running]
    if forms.initials_first in found and not found[forms.initials_first][1].isupper():  # "IK Marlow, J Quist"
        return forms.initials_first, found[forms.initials_first]
    if forms.inverted in found and forms.vancouver in found:  # "Marlow IK, J Mar Res"
        del found[forms.inverted]
    for form, match in found.items():
        if form not in (forms.running, forms.spelled_out) or _is_person(match[0], lists):
            return form, match
    return None, None


def _has_two_surnames(found: dict[_Form, re.Match[str]], lists: NameLists) -> bool:
    """Whether the list opens as "Serra Pons, Ivy K." does, with a forename that cannot be a whole name."""
    inverted = found.get(_forms(lists).spelled_out)
    if not inverted or is_forename(inverted[1].split()[0], lists):
        return False
    forename, *others = inverted[2].split()
    closed = re.match(r"[.,]| and |$| \(\d| [“\"\d]", inverted.string[inverted.end() :])
    return bool(closed) and is_forename(forename, lists) and all(word.endswith(".") for word in others)


def _prefers_running(found: dict[_Form, re.Match[str]], lists: NameLists) -> bool:
    """Whether to read the name with its forenames first.

    "Scott E. Fahlman" opens as "Marlow I. Tides" does, and "Ivy Marlow, J. Quist" as "Serra Pons, J.".
    """
    forms = _forms(lists)
    running = found[forms.running]
    forename = is_forename(running[1].split()[0], lists)
    if forms.initials_first in found or not _is_person(running[0], lists):
        return False
    if forms.vancouver in found:
        after = running.string[running.end() :]
        goes_on = re.match(r",? (?:and|&) ", after) or (
            after[:2] == ", " and forms.running.pattern.match(after, 2)
        )
        return running.end() > found[forms.vancouver].end() + 1 and bool(forename or goes_on)
    if forms.inverted in found:
        inverted = found[forms.inverted]
        return forename and bool(forms.initials_first.pattern.match(inverted.string, inverted.start(2)))
    return forms.spelled_out not in found or running[1].split()[0].lower() not in lists.particles


def _is_person(text: str, lists: NameLists) -> bool:
    return not is_body(text, lists) and _forms(lists).ordinary_words.isdisjoint(
        word for word in text.lower().split() if len(word) > 1
    )


def _next_author(text: str, at: int, form: _Form, lists: NameLists) -> int | None:
    """Where the next name ends, if the list goes on."""
    later = _next_name(text, at, form, lists)
    return later[1].end() if later else None


def _next_name(text: str, at: int, form: _Form, lists: NameLists) -> tuple[_Form, re.Match[str]] | None:
    forms = _forms(lists)
    gap = _SEPARATOR.match(text, at)
    if not gap:
        return None
    joined = bool(gap[0].strip(" .,;*"))  # by "and" or its like, so a name must follow
    for later in forms.later[form] + (tuple(forms.later) if joined else ()):
        found = later.pattern.match(text, gap.end())
        if not found or (
            gap[0] == " " and not (later is form and _follows_unmarked(text, found, form, lists))
        ):
            continue
        goes_on = _LIST_GOES_ON.match(text, found.end())
        if later in (forms.running, forms.spelled_out) and not joined:
            listed = is_forename(found[0].split()[0], lists) or _more_names(text, found.end(), form, lists)
            if not (listed and _is_person(found[0], lists)):
                continue
        # "J. Mar. Res." and "Phys. Rev. B, 49" open as names do.
        if not joined and not goes_on and _opens_journal(text, found, later, lists):
            continue
        return later, found
    return None


def _more_names(text: str, at: int, form: _Form, lists: NameLists) -> bool:
    """Whether the list goes on after what may be a name in full, or else the opening of a title."""
    if form is _forms(lists).initials_first:  # "I. Marlow, Applied Ecology and Evolution 34"
        return bool(re.match(r",? (?:and |& )?[A-Z]\.|;", text[at : at + 10]))
    return bool(_LIST_GOES_ON.match(text, at)) or " and " in text[at : at + 60]


def _follows_unmarked(text: str, found: re.Match[str], form: _Form, lists: NameLists) -> bool:
    """Whether what follows a mere space is a name: "Marlow I. Quist J. K.", not "Marlow I. Vitamin D."."""
    forms = _forms(lists)
    if form is not forms.vancouver or not found[0].endswith(".") or len(found[1].split()) > 2:
        return form is forms.inverted
    return found[2].count(".") > 1 or bool(forms.vancouver.pattern.match(text, found.end() + 1))


def _past_misread_name(text: str, at: int, form: _Form, lists: NameLists) -> int | None:
    """Step over a garbled name, or its two halves, if two sound ones follow."""
    for _ in range(2):
        if not (garbled := _MISREAD_NAME.match(text, at)):
            break
        at = garbled.end()
        if (second := _next_author(text, at, form, lists)) and (
            third := _next_author(text, second, form, lists)
        ):
            return (
                third if _LIST_GOES_ON.match(text, third) or _next_author(text, third, form, lists) else None
            )
    return None


def _opens_journal(text: str, found: re.Match[str], form: _Form, lists: NameLists) -> bool:
    forms = _forms(lists)
    after = text[found.end() : found.end() + 60]
    if form is forms.initials_first and found[0].startswith(("J. ", "J ", "Z. ")):
        return bool(re.match(r"\.(?: ?[A-Z][a-z]*\.?:?){0,7},? ?\(?\d|,? \d{1,3}\b", after))
    return form in (forms.vancouver, forms.inverted) and bool(
        re.match(r",? \d{1,3}\b| [a-z]{3}(?<! and)(?<! und)", after)
    )


def _take_body(text: str, lists: NameLists) -> tuple[Author, str]:
    name, rest = _body(text, lists)
    words = name.split()
    if len(words) == 3 and words[1] in ("and", "&"):  # two bare surnames
        name = words[0]
    return author_of(Name(name), lists) if name else NOBODY, rest


def _body(text: str, lists: NameLists) -> tuple[str, str]:
    """An organization, or a bare surname, as author; and the text that follows."""
    found = _BODY.match(text)
    if found:
        name = re.sub(r" \([A-Z]+\)$", "", found[0]).strip()
        dated = re.match(r" et al|[.,]? \(?\d{4}[a-z]?\b\)?[.,:]? ?\S.{8}", text[found.end() :])
        words = name.split()
        capitalized = all(word[0].isupper() or word in lists.minor_words for word in words)
        follows = text[found.end() : found.end() + 1]
        if (
            capitalized
            and 0 < len(words) <= 12
            and (dated or (follows == "." and is_body(name, lists)) or name.isupper())
        ):
            return name, _after_list(text, found.end())
    return "", text


def _after_list(text: str, end: int) -> str:
    close = _CLOSE.match(text, end)
    return text[close.end() if close else end :]
