"""Deciding which of a title's terms are headings, which are co-terms only, and which are not printed."""

import re

import numpy as np

from permuterm.model.arrays import Flags, Ints, before, flags
from permuterm.words.division import COTERM, HEADING, HIDDEN
from permuterm.words.grammar import dictionary
from permuterm.words.grammar.possessives import is_possessive
from permuterm.words.grammar.units import Units
from permuterm.words.grammar.word_classes import regions
from permuterm.words.title_pieces import Kind
from permuterm.words.token_runs import Runs

_YEAR = re.compile(r"1\d{3}s?|20\d\ds?")
_OPEN_ENDED = ("after", "before", "since", "till", "until")
_LEAST_USES_AS_NOUN = 2  # which make a heading of TYPESETTING in "typesetting music"
_LEAST_USES_AS_SURNAME = 3


def is_significant_noun(units: Units) -> Flags:
    """For each token."""
    return units.tokens.among("NSBZPH") & ~units.roles.semi & ~units.roles.stopped


def sure_surnames(units: Units, terms: Runs, forenames: Flags) -> Flags:
    """For each word, whether it is a person's surname, and surely means that person where it stands alone."""
    words, size = units.words, len(units.words.words)
    tokens = units.in_tokens(terms)
    in_names = tokens.where(tokens.any(forenames)).places()
    in_full = np.bincount(words.word[in_names[~forenames[in_names]]], minlength=size)
    bare = tokens.starts[(tokens.lengths == 1) & units.tokens.among("PF")[tokens.starts]]
    uses = in_full + np.bincount(words.word[bare], minlength=size)
    owns = np.bincount(words.word[bare[units.text.followed_by(is_possessive)[bare]]], minlength=size) > 0
    ordinary = np.bincount(words.word[units.text.small], minlength=size) > 0
    sure: Flags = (in_full > 0) & (uses > in_full) & ~ordinary
    for word in np.flatnonzero(sure).tolist():
        name = words.words[word]
        shown = owns[word] or uses[word] >= _LEAST_USES_AS_SURNAME or not dictionary.is_known(name)
        sure[word] = shown and name not in regions()
    return sure


def uses_of(units: Units, terms: Runs, surnames: Flags) -> Ints:
    """The use of each term. `terms` are runs of units."""
    text, words, tokens = units.text, units.words, units.in_tokens(terms)
    first, last, single = tokens.starts, tokens.ends - 1, tokens.lengths == 1
    word, vague = words.word[first], ~terms.any(~units.vague)

    def ends_in(tags: str) -> Flags:
        return units.tags.among(tags)[terms.ends - 1]

    adjective = ends_in("J") & (single | ~tokens.any(is_significant_noun(units)))
    forename = single & ends_in("F") & ~surnames[word]
    forename[forename] = flags(words.words[each] not in regions() for each in word[forename].tolist())
    number = (ends_in("#") | (vague & units.roles.number[last])) & ~words.tokens_that(_YEAR.fullmatch)[first]
    number |= ends_in("#") & before(words.tokens_in(_OPEN_ENDED))[first]  # "before 1834" is not 1834
    as_noun = np.bincount(words.word[last[ends_in("NS")]], minlength=len(words.words))
    verb = ends_in("VRE") | (ends_in("K") & (as_noun[word] < _LEAST_USES_AS_NOUN))
    apparatus = text.kind[first] == Kind.APPARATUS

    use = np.full(len(first), HEADING, np.int8)
    use[adjective | forename | (vague & (terms.lengths == 1) & ~ends_in("xY"))] = COTERM
    use[verb | ends_in("qrIdX") | apparatus] = HIDDEN
    use[vague & (adjective | (single & units.tokens.among("A")[first]))] = HIDDEN
    if units.lexicon.settings.numbers == "headings":
        use[ends_in("#") & ~apparatus] = HEADING
    else:
        use[number] = HIDDEN

    # A title with nothing better is found under its adjectives, or else its general nouns, or else its verbs.
    unlisted = tokens.any(~units.roles.stopped & ~units.roles.semi)
    general = words.tokens_filed_with(term[0] for term in units.lexicon.general if len(term) == 1)[first]
    found = (use == HEADING) & (unlisted | (terms.lengths > 1) | (~single & ~vague) | ends_in("x") & ~single)
    for resort in (adjective | forename) & unlisted, general & ends_in("NS"), verb & unlisted:
        has_heading = np.bincount(text.item[first[found]], minlength=text.item_count) > 0
        chosen = resort & ~apparatus & ~has_heading[text.item[first]]
        use[chosen], found = HEADING, found | chosen
    return use
