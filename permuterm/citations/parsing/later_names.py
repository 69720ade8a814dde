"""Finding the next name in a list of authors, and telling it from the title or journal that follows the list.

In each function, `at` is where the name before ends, and `form` is that of the list's first name.
"""

import re

from permuterm.citations.parsing.name_forms import (
    DOTTED_INITIALS,
    JUNIOR,
    WORD,
    FoundName,
    NameForm,
    NameForms,
)
from permuterm.names.name_words import is_forename

# Between two names: punctuation, perhaps with an ellipsis; "and" in some language; or a space after a dot.
_SEPARATOR = re.compile(
    r"\*? ?(?:\.?[,;/] ?(?:\.\.\. ?|… ?|\. \. \. )?(?:(?:and|&|und|et|y|e) )?"
    r"|\.? ?(?:and|AND|&|und|et|y|e|with) ?|(?<=\.) )"
)
_LIST_GOES_ON = re.compile(r",? (?:and|&|et) |[,;] [A-Z]\.|;")
_INITIAL_FOLLOWS = re.compile(r",? (?:and |& )?[A-Z]\.|;")
_GARBLED_NAME = re.compile(r"[,;] ?[^,;()\d]{2,32}(?=[,;])")
_LISTED_NAME = rf",(?: (?:{WORD}|{DOTTED_INITIALS}|[a-z]{{2,3}})){{2,5}}{JUNIOR}"
# Names between commas, up to an "and" or "et al". A name may match in several ways, so each is an atomic
# group: otherwise every combination of those ways would be tried on a list that has no such end.
_LONG_LIST = re.compile(rf"(?>{_LISTED_NAME}(?=,)){{0,59}}{_LISTED_NAME},? (?:and|&|et al)\b")
_REST_OF_JOURNAL = re.compile(r"\.(?: ?[A-Z][a-z]*\.?:?){0,7},? ?\(?\d|,? \d{1,3}\b")  # after "J. Mar"
_VOLUME_OR_WORD = re.compile(r",? \d{1,3}\b| [a-z]{3}(?<! and)(?<! und)")
_LOOK_AHEAD = 60  # characters


def next_name(text: str, at: int, form: NameForm, forms: NameForms) -> FoundName | None:
    gap = _SEPARATOR.match(text, at)
    if not gap:
        return None
    joined = bool(gap[0].strip(" .,;*"))  # by "and" or its like, so a name must follow
    for later in forms.later[form] + (tuple(forms.later) if joined else ()):
        found = later.pattern.match(text, gap.end())
        if not found or (gap[0] == " " and not (later is form and _follows_unmarked(found, form, forms))):
            continue
        if joined or not (_opens_title(found, later, form, forms) or _opens_journal(found, later, forms)):
            return FoundName(later, found)
    return None


def next_in_long_list(text: str, at: int, form: NameForm, forms: NameForms) -> FoundName | None:
    """A name in the midst of a long list, known by a semicolon or by the "and" that closes the list."""
    if form is forms.spelled_out and text.startswith("; ", at):
        later = forms.in_full
    elif forms.running in forms.later[form] and _LONG_LIST.match(text, at):
        later = forms.running
    else:
        return None
    found = later.pattern.match(text, at + 2)
    return FoundName(later, found) if found else None


def end_of_names(text: str, at: int, form: NameForm, forms: NameForms) -> int:
    """Where the last name of the list ends."""
    while later := next_name(text, at, form, forms) or _past_garbled_name(text, at, form, forms):
        at = later.match.end()
    return at


def _past_garbled_name(text: str, at: int, form: NameForm, forms: NameForms) -> FoundName | None:
    """The second of two sound names that follow a garbled one, or its two halves, if the list goes on."""
    for _ in range(2):
        if not (garbled := _GARBLED_NAME.match(text, at)):
            break
        at = garbled.end()
        first = next_name(text, at, form, forms)
        if first and (second := next_name(text, first.match.end(), form, forms)):
            end = second.match.end()
            return second if _LIST_GOES_ON.match(text, end) or next_name(text, end, form, forms) else None
    return None


def _follows_unmarked(found: re.Match[str], form: NameForm, forms: NameForms) -> bool:
    """Whether what follows a mere space is a name: "Marlow I. Quist J. K.", not "Marlow I. Vitamin D."."""
    if form is not forms.vancouver or not found[0].endswith(".") or len(found[1].split()) > 2:
        return form is forms.inverted
    return found[2].count(".") > 1 or bool(forms.vancouver.pattern.match(found.string, found.end() + 1))


def _opens_title(found: re.Match[str], own: NameForm, form: NameForm, forms: NameForms) -> bool:
    """Whether what looks like a name in full, in its `own` form, is more likely the opening of a title."""
    if own not in (forms.running, forms.spelled_out):
        return False
    listed = is_forename(found[0].split()[0], forms.lists) or _more_names(found, form, forms)
    return not (listed and forms.is_person(found[0]))


def _more_names(found: re.Match[str], form: NameForm, forms: NameForms) -> bool:
    text, at = found.string, found.end()
    if form is forms.initials_first:  # "I. Marlow, Applied Ecology and Evolution 34"
        return bool(_INITIAL_FOLLOWS.match(text, at))
    return bool(_LIST_GOES_ON.match(text, at)) or " and " in text[at : at + _LOOK_AHEAD]


def _opens_journal(found: re.Match[str], own: NameForm, forms: NameForms) -> bool:
    """Whether what looks like a name opens that of a journal, as in "J. Mar. Res." or "Phys. Rev. B, 49"."""
    if _LIST_GOES_ON.match(found.string, found.end()):
        return False
    after = found.string[found.end() : found.end() + _LOOK_AHEAD]
    if own is forms.initials_first and found[0].startswith(("J. ", "J ", "Z. ")):
        return bool(_REST_OF_JOURNAL.match(after))
    return own in (forms.vancouver, forms.inverted) and bool(_VOLUME_OR_WORD.match(after))
