"""Tying acronyms to the long forms that titles give them, as in "neural machine translation (NMT)"."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from permuterm.model.arrays import Flags, Ints, after, before
from permuterm.words.grammar import dictionary
from permuterm.words.grammar.units import Units
from permuterm.words.phrases import Phrase
from permuterm.words.token_runs import distinct_runs, runs_of
from permuterm.words.tokens import HYPHEN, SPACE

_LONGEST = 6  # letters
_LEAST_USES_OF_RIVAL = 2


class Acronyms(NamedTuple):
    """By the number of an acronym's word, its long forms, the most used first."""

    sure: dict[int, Phrase]
    doubtful: dict[int, list[Phrase]]


def find_acronyms(units: Units) -> Acronyms:
    """An acronym is sure if it has one definition, and no other recurring phrase has its initials."""
    defined = _definitions(units)
    rivals = _rivals(units, defined)
    sure, doubtful = {}, {}
    for word, long_forms in defined.items():
        forms = list(
            dict.fromkeys(
                [
                    *sorted(
                        long_forms,
                        key=lambda form: (-long_forms[form], [units.words.words[each] for each in form]),
                    ),
                    *rivals[word],
                ]
            )
        )
        if len(forms) == 1:
            sure[word] = forms[0]
        else:
            doubtful[word] = forms
    return Acronyms(sure, doubtful)


def spelt_like_words(units: Units) -> Flags:
    """The tokens that are acronyms although the titles have an ordinary word of the same letters: AIDS."""
    text, words = units.text, units.words
    joined = text.link >= SPACE
    capitals = units.tokens.acronym & text.capitals & (text.length <= _LONGEST)
    capitals &= ~(before(capitals) & joined) & ~after(capitals & joined) & (text.in_line(text.small) > 0)
    as_acronym, as_word = words.count(capitals), words.count(~text.capitals)
    in_plural = np.array(words.plural, bool) & (as_acronym > 0)
    both = ((as_acronym > 0) & (as_word > 0) | in_plural)[words.variant]
    usual = (as_acronym > as_word)[words.variant]
    found: Flags = (
        both
        & words.tokens_that(dictionary.is_common)
        & (capitals | (text.shouted & usual))
        & ~words.tokens_in(units.lexicon.names)
    )
    return found


def _definitions(units: Units) -> dict[int, Counter[Phrase]]:
    text, words = units.text, units.words
    short = units.tokens.acronym & units.tokens.english & ~units.roles.stopped & ~units.roles.number
    short &= text.written(lambda form: len(form.removesuffix("s")) <= _LONGEST and form.isalpha())
    opens, closes = (
        text.followed_by(lambda gap: gap.endswith("(")),
        text.followed_by(lambda gap: gap.startswith(")")),
    )
    found: defaultdict[int, Counter[Phrase]] = defaultdict(Counter)
    for places, step in (short & before(opens) & closes, -1), (short & opens & (text.link != HYPHEN), 1):
        for place in np.flatnonzero(places).tolist():
            long_form = _spelling_out(units, place, step)
            if long_form and (step < 0 or closes[long_form[-1]]):
                found[int(words.word[place])][tuple(words.word[long_form].tolist())] += 1
    return found


def _spelling_out(units: Units, place: int, step: int) -> list[int]:
    """The places of the words, before an acronym or after it, whose initials it is.

    Stop words may be passed.
    """
    text, words = units.text, units.words
    letters = list(text.forms[text.form[place]].removesuffix("s").lower())[::-step]
    places: list[int] = []
    while letters:
        place += step
        if not 0 <= place < len(text.form) or text.line[place] != text.line[place - step]:
            return []
        if places and text.link[max(place, place - step)] < SPACE:
            return []
        if words.variants[words.variant[place]][0] == letters[-1]:
            letters.pop()
        elif not (places and units.roles.stopped[place]):
            return []
        places.append(place)
    places.sort()
    whole = text.link[places[0]] != HYPHEN and not units.roles.stopped[[places[0], places[-1]]].any()
    return places if whole else []


def _rivals(units: Units, defined: dict[int, Counter[Phrase]]) -> defaultdict[int, list[Phrase]]:
    """For each acronym that some title leaves undefined, the frequent phrases that have its initials."""
    words, rivals = units.words, defaultdict(list)
    uses: Ints = np.bincount(words.word[units.tokens.english], minlength=len(words.words))
    wanted = {words.words[word]: word for word, forms in defined.items() if uses[word] > forms.total()}
    frequent = runs_of(units.tags.after_gap("="))
    phrases, which = distinct_runs(words.word, units.in_tokens(frequent.where(frequent.lengths > 1)))
    for phrase, count in zip(phrases, np.bincount(which).tolist(), strict=True):
        word = wanted.get("".join(words.words[each][0] for each in phrase))
        if word is not None and count >= _LEAST_USES_OF_RIVAL:
            rivals[word].append(phrase)
    return rivals
