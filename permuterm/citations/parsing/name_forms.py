"""The forms in which a free-text reference may write one person's name, each as a pattern."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from permuterm.model.record import Name
from permuterm.names.bodies import is_body
from permuterm.names.name_lists import NameLists, any_of
from permuterm.names.name_parsing import running_name

# In Latin, Greek or Cyrillic script.
CAPITAL = "[" + "".join(chr(code) for code in range(0x41, 0x530) if chr(code).isupper()) + "]"
_LETTER = r"[^\W\d_]"
# A capitalized word. It may hold loose accents, or the "??" that a faulty export leaves for a letter.
WORD = rf"{CAPITAL}(?:{_LETTER}|['’´`¨\u0300-\u036f]|(?:[-‐–]|\?\?|\ufffd)(?={_LETTER}))++"
JUNIOR = r"(?:,? (?:Jr|Sr|II|III|IV|2nd|3rd)\b\.?)?"
_DOTTED_INITIAL = rf"(?:{CAPITAL}|Th|Ph|Ch|Yu|Ya)(?:-{_LETTER})? ?\."
DOTTED_INITIALS = rf"{_DOTTED_INITIAL}(?: ?-? ?{_DOTTED_INITIAL}|-{_LETTER}\b\.?){{0,4}}"  # I. K., J.-P.
_BARE_INITIALS = (  # IK, J-P, I K
    rf"{CAPITAL}(?:-?{CAPITAL}){{0,3}}\b(?!['’-])"
    rf"(?: {CAPITAL}\b(?=[,;.]| (?:and|&|et|\(?\d{{4}}|{CAPITAL}\b))){{0,3}}"
)
# The last of some dotted initials may lack its dot.
_INITIALS = rf"{DOTTED_INITIALS}(?:{CAPITAL}\b(?!['’])| {CAPITAL}(?=[,;]))?|{_BARE_INITIALS}"
_LEADING_INITIALS = rf"(?:{DOTTED_INITIALS} ?|{CAPITAL}{{1,3}} )(?:{CAPITAL} )?"
_FORENAMES = rf"{WORD}(?: {WORD})?(?: (?:{DOTTED_INITIALS}|{CAPITAL}\b(?=[,;:])))?"
_MIDDLE_NAME = rf"(?:{DOTTED_INITIALS} ?|{CAPITAL} |{WORD} )?"
_TRAILING_PARTICLES = r"(?: (?:van|von|de|der|den|da)\b(?=[,.;]| \(| de)){0,2}"  # Fenne, A. van der
# What may follow a name: punctuation, "and" in some language, or the year.
_NAME_ENDS = r"(?= ?(?:[,;:.(&“\"*]|$|and |AND |et |und |y |e |и |\d{4}))"


@dataclass(frozen=True, eq=False)
class NameForm:
    pattern: re.Pattern[str]
    name: Callable[[re.Match[str]], Name]


class FoundName(NamedTuple):
    """A name in a text, and the form in which it was read."""

    form: NameForm
    match: re.Match[str]


class NameForms:
    """Every form. Their patterns depend on the list of particles in `lists`."""

    def __init__(self, lists: NameLists) -> None:
        def surname_first(pattern: str) -> NameForm:
            return NameForm(re.compile(pattern), lambda found: Name(found[1], found[2]))

        def surname_last(pattern: str) -> NameForm:
            return NameForm(re.compile(pattern), lambda found: _running(found[1], lists))

        particle = rf"(?:{any_of(lists.particles - set('dlot'))}|v\.|St\.)[ -]|[dlt]['’]"
        name = rf"(?:{particle}){{0,3}}(?!AND\b|{CAPITAL}(?:-{CAPITAL})+\b){WORD}"
        surname = rf"{name}(?: (?:[yie] )?{name}){{0,3}}?"
        # Marlow, I. K.
        self.inverted = surname_first(
            rf"({surname}){JUNIOR} ?, ?((?:{_INITIALS}){_TRAILING_PARTICLES}){JUNIOR}"
        )
        # Marlow IK
        self.vancouver = surname_first(rf"({surname}){JUNIOR} ({_INITIALS}){JUNIOR}")
        # I. K. Marlow
        self.initials_first = surname_last(
            rf"({_LEADING_INITIALS}{surname}(?: {_DOTTED_INITIAL} {name})?){JUNIOR}{_NAME_ENDS}"
        )
        # Marlow, Ivy K.
        self.spelled_out = surname_first(
            rf"({name}(?: {name})?), ({_FORENAMES}){JUNIOR}(?:(?<=\.)|{_NAME_ENDS})"
        )
        # Ivy K. Marlow
        self.running = surname_last(rf"({WORD} {_MIDDLE_NAME}{name}(?: {name})??){JUNIOR}{_NAME_ENDS}")
        # Serra Pons, Ivy Mary Ann; Marlow, I. Kay
        self.in_full = surname_first(
            rf"({surname}), ({WORD}(?: {WORD}){{0,2}}(?: {DOTTED_INITIALS})?{_TRAILING_PARTICLES}"
            rf"|{DOTTED_INITIALS} {WORD}(?=\. [“\"\d]|, and ))"
            rf"{JUNIOR}(?:(?<=\.)|(?= ?[,;.(]| and | \d{{4}}))"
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
        """Words such as "of", which a title has and a person's name does not."""
        self.lists = lists

    def is_person(self, text: str) -> bool:
        return not is_body(text, self.lists) and self.ordinary_words.isdisjoint(
            word for word in text.lower().split() if len(word) > 1
        )


@cache
def name_forms(lists: NameLists) -> NameForms:
    return NameForms(lists)


def _running(text: str, lists: NameLists) -> Name:
    """A name with its forenames first. A last word that alone is in capitals is the whole surname."""
    words = re.sub(r"\.(?=[^\W\d_])", ". ", text).split()
    if len(words) > 1 and words[-1].isupper() and len(words[-1]) > 3 and not text.isupper():
        return Name(words[-1], " ".join(words[:-1]))
    return running_name(words, lists)
