"""Parsing the list of authors that opens a free-text reference: who they are, and where the list ends.

A cited work needs only its first author, so `take_authors` steps over any doubtful names to reach the title.
An entry of a bibliography becomes a record, so `take_names` gives every name and stops at a doubtful one.
"""

import re

from permuterm.citations.parsing.corporate_authors import opening_body, opening_team, past_closing_team
from permuterm.citations.parsing.irregular_names import first_irregular_name, past_irregular_names
from permuterm.citations.parsing.later_names import end_of_names, next_in_long_list, next_name
from permuterm.citations.parsing.name_forms import DOTTED_INITIALS, WORD, FoundName, NameForms, name_forms
from permuterm.citations.parsing.opening_name import opening_in_bibliography, opening_name
from permuterm.model.record import Name
from permuterm.names.bodies import is_body
from permuterm.names.cited_authors import NOBODY, Author, author_of
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import is_east_asian, is_forename

# What closes the list: any "et al." and "(Eds.)" in their several languages, and punctuation.
_CLOSE = re.compile(
    r"\*?(?:[,;.]? ?(?:[Ee]t\.? ?al(?:ii)?|(?:and|&) others|u\. ?a|и др)\b\.?)?"
    r"(?:,? ?(?:\((?:[Ee]d(?:itor)?s?|[Hh]rsg|Hg|[Dd]irs?|éds?|[Cc]oord|[Cc]omp(?:iler)?s?)\.?\)"
    r"|[Ee]d(?:itor)?s?[.,:]))?[ .,:;]*"
)
_SINGLE_NAME = re.compile(rf"({WORD}); (?!{WORD};)")  # a person with one name: "Suharti; Marlow, I."
# Chinese, Japanese or Korean names, up to the year.
_UNSPACED_NAMES = re.compile(r"([^\x00-\u3004・]{2,6})(?:[,・·] ?[^\x00-\u3004・]{1,12})*[,.]? ?(?=\(?\d{4})")
# Names in full with no "and" before the last, as in "Ivy Marlow, Jon K. Quist: Tides". A title with a
# subtitle may look like one such name, so that must have an initial. Each is atomic, to bound backtracking.
_NAMES_TO_COLON = re.compile(
    rf"(?:(?>, {WORD} (?:{DOTTED_INITIALS} )?{WORD}(?=[,:])){{2,12}}|, {WORD} {DOTTED_INITIALS} {WORD})"
    r"(?=: )"
)
_SECOND_FORENAME = re.compile(rf" ({WORD})(?=\. \d{{4}}[a-z]?\. |,? and [A-Z])")  # Marlow, I. Kay. 1997.
_SUFFIX = re.compile(r" ((?:Jr|Sr)\b\.?|III\b|2nd|3rd)")


def take_authors(text: str, lists: NameLists) -> tuple[Author, str]:
    """The first author, and the text that follows the whole list."""
    name, rest = _take_first(text, name_forms(lists))
    return author_of(name, lists) if name else NOBODY, rest


def take_names(text: str, lists: NameLists) -> tuple[list[Name], str]:
    """All the authors of an entry in a bibliography, and the text that follows."""
    forms = name_forms(lists)
    if not (first := opening_in_bibliography(text, forms)):
        body = opening_body(text, lists)
        return ([Name(body[0])], _after_list(text, body[1])) if body else ([], text)
    names, form, end = [_whole_name(first, forms)], first.form, first.match.end()
    while later := next_name(text, end, form, forms) or next_in_long_list(text, end, form, forms):
        start, stop = later.match.span()
        is_last = re.search("and|&", text[end:start])
        runs_on = text.startswith(" and ", stop) and not next_name(text, stop, form, forms)
        if runs_on and not is_last:  # "Marlow, Ivy, Tidal Mixing and Salt" has a title there
            break
        names.append(_whole_name(later, forms))
        end = stop
        if is_last and not re.match(r",? (?:and|&) ", text[end:]):
            break
    return names, _after_list(text, end)


def _take_first(text: str, forms: NameForms) -> tuple[Name | None, str]:
    if single := _SINGLE_NAME.match(text):
        second, rest = take_authors(text[single.end() :], forms.lists)
        if second.initials:
            return Name(single[1]), rest
    if (listed := _UNSPACED_NAMES.match(text)) and is_east_asian(listed[1]):
        return Name(listed[1]), text[listed.end() :]
    if team := opening_team(text, forms):
        return Name(team[0]), _after_list(text, team[1])
    if first := opening_name(text, forms):
        return _take_persons(text, first, forms)
    end = past_irregular_names(text, 0, forms)
    if end and (name := first_irregular_name(text[:end], forms.lists)):
        return name, text[end:]
    if body := opening_body(text, forms.lists):
        words = body[0].split()
        two_surnames = len(words) == 3 and words[1] in ("and", "&")
        return Name(words[0] if two_surnames else body[0]), _after_list(text, body[1])
    return None, text


def _take_persons(text: str, first: FoundName, forms: NameForms) -> tuple[Name, str]:
    form, name, end = first.form, first.form.name(first.match), first.match.end()
    if form is forms.inverted and (second := _SECOND_FORENAME.match(text, end)):
        if is_forename(second[1], forms.lists):
            form, name, end = forms.spelled_out, Name(name.family, f"{name.given} {second[1]}"), second.end()
    elif form is forms.running and (names := _NAMES_TO_COLON.match(text, end)):
        end = names.end()
    end = end_of_names(text, end, form, forms)
    if later_end := past_irregular_names(text, end, forms):
        return name, text[later_end:]
    return name, _after_list(text, past_closing_team(text, end))


def _whole_name(found: FoundName, forms: NameForms) -> Name:
    """The name as a record holds it, with any suffix."""
    form, match = found
    if form is forms.running and is_body(match[0], forms.lists):
        return Name(match[0])
    name, suffix = form.name(match), _SUFFIX.search(match[0])
    given = name.given
    if given and form is forms.vancouver and given.count(".") == 1:
        given = given.removesuffix(".")  # it closes the list
    return Name(name.family, given, name.suffix or (suffix[1] if suffix else None))


def _after_list(text: str, end: int) -> str:
    close = _CLOSE.match(text, end)
    return text[close.end() if close else end :]
