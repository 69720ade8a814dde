"""Bodies and teams among the authors of a free-text reference."""

import re

from permuterm.citations.parsing.later_names import next_name
from permuterm.citations.parsing.name_forms import NameForms
from permuterm.names.bodies import is_body
from permuterm.names.name_lists import NameLists

# Words up to the first punctuation, year or "et al", as in "U.S. Fen Survey (USFS). Tides".
_BODY = re.compile(
    r"(?:[A-Z]\. ?){0,3}[^\d.,:;(“\"]{2,120}?(?: \([A-Z]{2,10}\))?(?=[.,:] |[.,]? \(?\d{4}| et al)"
)
_ACRONYM = re.compile(r" \([A-Z]+\)$")
# What follows an author and never a title: "et al", or a year that more text follows.
_AFTER_AUTHOR = re.compile(r" et al|[.,]? \(?\d{4}[a-z]?\b\)?[.,:]? ?\S.{8}")
_LONGEST_BODY = 12  # words

_TEAM = r"(?i:team|group|consortium|collaboration|committee|investigators|contributors)"
# Before any persons, as in "Fen Study Group, I. Marlow".
_FIRST_TEAM = re.compile(
    rf"((?:[\w-]+ ){{1,4}}{_TEAM})(?: \([A-Z]+\))?(?=[.:] |,? \(?[Ee]ds?\.|, [A-Z]\.| \(\d{{4}})"
)
# After the persons, as in "Marlow IK, for the Fen Study Group. Tides".
_LAST_TEAM = re.compile(
    rf"(?:[,;] |,? (?:and|&) )(?:(?:for |on behalf of )?the )?"
    rf"(?!The |An? |\S+ Group)(?:[A-Z][\w-]* ){{1,5}}(?:development )?{_TEAM}"
    r"(?=[.:] (?!\d)|\.? \(\d{4})"
)


def opening_body(text: str, lists: NameLists) -> tuple[str, int] | None:
    """The organization, or the bare surname, that opens the text; and where it ends."""
    if not (found := _BODY.match(text)):
        return None
    name, end = _ACRONYM.sub("", found[0]).strip(), found.end()
    words = name.split()
    capitalized = all(word[0].isupper() or word in lists.minor_words for word in words)
    if not capitalized or not 0 < len(words) <= _LONGEST_BODY:
        return None
    is_author = _AFTER_AUTHOR.match(text, end) or (text.startswith(".", end) and is_body(name, lists))
    return (name, end) if is_author or name.isupper() else None


def opening_team(text: str, forms: NameForms) -> tuple[str, int] | None:
    """The team that opens the text, and where any persons who are listed after it end."""
    team = _FIRST_TEAM.match(text)
    if not team or not _is_team(team[1], forms):
        return None
    end = team.end()
    while text.startswith(", ", end) and (later := next_name(text, end, forms.initials_first, forms)):
        end = later.match.end()
    return team[1], end


def past_closing_team(text: str, at: int) -> int:
    """Where a team that closes the list at `at` ends; or `at`, if there is none."""
    team = _LAST_TEAM.match(text, at)
    return team.end() if team else at


def _is_team(name: str, forms: NameForms) -> bool:
    """Whether words that end in "group" or its like are a team's name, with no person or title in them."""
    words = name.split()
    if any(len(word) <= 2 and word.isupper() for word in words[1:]):
        return False
    return forms.ordinary_words.isdisjoint(words) and words[0] not in ("A", "An", "On")
