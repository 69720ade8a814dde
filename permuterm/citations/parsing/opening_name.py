"""Choosing the form of the name that opens a reference, where several forms may fit the same text."""

import re

from permuterm.citations.parsing.later_names import next_name
from permuterm.citations.parsing.name_forms import FoundName, NameForm, NameForms
from permuterm.names.name_words import is_forename, is_one_surname, may_be_forename

_Matches = dict[NameForm, re.Match[str]]

# A date as Vancouver style has it: "1997 Mar 3;34", or after a publisher "; 1997".
_VANCOUVER_DATE = re.compile(r"\d{4}(?: \w{3}(?: \d\d?)?)?; ?[\d(]|; \d{4}\b")
_AFTER_WHOLE_NAME = re.compile(r"[.,]| and |$| \(\d| [“\"\d]")
_AND = re.compile(r",? (?:and|&) ")


def opening_name(text: str, forms: NameForms) -> FoundName | None:
    """The person's name that opens the text, if one does."""
    found = {form: match for form in forms.later if (match := form.pattern.match(text))}
    if forms.running in found and _prefers_running(found, forms) and not _has_two_surnames(found, forms):
        return FoundName(forms.running, found[forms.running])
    if forms.initials_first in found and not found[forms.initials_first][1].isupper():  # "IK Marlow, J Quist"
        return FoundName(forms.initials_first, found[forms.initials_first])
    if forms.inverted in found and forms.vancouver in found:  # "Marlow IK, J Mar Res"
        del found[forms.inverted]
    for form, match in found.items():
        if form not in (forms.running, forms.spelled_out) or forms.is_person(match[0]):
            return FoundName(form, match)
    return None


def opening_in_bibliography(text: str, forms: NameForms) -> FoundName | None:
    """Like `opening_name`, but expecting the name to be inverted, as in "Serra Pons, Ivy"."""
    first, lists = opening_name(text, forms), forms.lists
    short, running = forms.vancouver.pattern.match(text), forms.running.pattern.match(text)
    if first and short and running and running.end() > short.end() + 1:  # "Scott E. Lind" or "Lind E. Tides"
        named = text.startswith(". ", running.end()) or is_forename(short[1], lists)
        listed = first.form is forms.running and next_name(text, running.end(), first.form, forms)
        if listed or (named and not _VANCOUVER_DATE.search(text)):
            return FoundName(forms.running, running)
        return FoundName(forms.vancouver, short) if first.form is forms.running else first
    if first and first.form in (forms.vancouver, forms.initials_first):
        return first
    whole = forms.in_full.pattern.match(text)
    if not whole or not forms.is_person(whole[0]):
        return first
    last = whole[2].split()[-1]
    forenames_follow = " " not in whole[2] or last.endswith(".") or may_be_forename(last, lists)
    if is_one_surname(whole[1], lists) or (forenames_follow and not is_forename(whole[1].split()[0], lists)):
        return FoundName(forms.spelled_out, whole)
    return first


def _prefers_running(found: _Matches, forms: NameForms) -> bool:
    """Whether to read the name with its forenames first.

    "Scott E. Fahlman" opens as "Marlow I. Tides" does, and "Ivy Marlow, J. Quist" as "Serra Pons, J.".
    """
    running = found[forms.running]
    if forms.initials_first in found or not forms.is_person(running[0]):
        return False
    text, end, opening = running.string, running.end(), running[1].split()[0]
    forename = is_forename(opening, forms.lists)
    if vancouver := found.get(forms.vancouver):
        goes_on = _AND.match(text, end) or (
            text.startswith(", ", end) and forms.running.pattern.match(text, end + 2)
        )
        return end > vancouver.end() + 1 and bool(forename or goes_on)
    if inverted := found.get(forms.inverted):
        return forename and bool(forms.initials_first.pattern.match(text, inverted.start(2)))
    return forms.spelled_out not in found or opening.lower() not in forms.lists.particles


def _has_two_surnames(found: _Matches, forms: NameForms) -> bool:
    """Whether the list opens as "Serra Pons, Ivy K." does, with a forename that cannot be a whole name."""
    inverted = found.get(forms.spelled_out)
    if not inverted or is_forename(inverted[1].split()[0], forms.lists):
        return False
    forename, *others = inverted[2].split()
    closed = _AFTER_WHOLE_NAME.match(inverted.string, inverted.end())
    return bool(closed) and is_forename(forename, forms.lists) and all(word.endswith(".") for word in others)
