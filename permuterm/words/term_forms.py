"""The forms in which titles write each term, and the words of each that should lead a reader to it."""

import msgspec
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Ints
from permuterm.words.division import ACRONYM, ADJECTIVE, SIGNIFICANT, STOPPED, Division
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_headings import Term, Written
from permuterm.words.token_runs import Runs, distinct_runs
from permuterm.words.tokens import is_number
from permuterm.words.word_lists import Words
from permuterm.words.word_variants import WordList

_MARKS = 32  # one more than all the marks together
_LONGEST_TAIL = 3
_QUALIFIER = " ("


class Form(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """One way in which titles write a term."""

    text: str
    term: int
    uses: int
    spaced: int
    """How many of those uses were bound across a space."""
    closing: int
    """How many of them end a title or a clause, as subjects often do and qualifiers seldom."""
    words: Words
    keys: Words
    """The key that each of its words files under."""
    leads: Words
    """For each of its words, the heading that should lead a reader from there to here, or else ""."""
    is_person: bool
    inverts: bool
    """Whether it is adjectives and a noun, and so reads well with the noun first."""


def written_forms(words: WordList, division: Division, runs: Runs) -> tuple[list[Written], Ints]:
    """The distinct runs of variants with their marks and joints, since WHO is stopped in some titles only."""
    joints = division.joints
    codes = (words.variant.astype(np.int64) * _MARKS + division.marks) * len(joints) + division.joint
    encoded = pc.dictionary_encode(pa.array(codes))
    rest, joint = np.divmod(encoded.dictionary.to_numpy(), len(joints))
    variant, marks = (values.tolist() for values in np.divmod(rest, _MARKS))
    tokens = list(zip(variant, marks, [joints[number] for number in joint.tolist()], strict=True))
    sequences, which = distinct_runs(encoded.indices.to_numpy(), runs)
    written = []
    for sequence, uses in zip(sequences, np.bincount(which).tolist(), strict=True):
        own_variants, own_marks, own_joints = zip(*[tokens[number] for number in sequence], strict=True)
        written.append(Written(own_variants, own_marks, own_joints, uses))
    return written, which


class FormMaker:
    def __init__(self, terms: list[Term], words: WordList, lexicon: Lexicon) -> None:
        self._terms, self._words, self._lexicon = terms, words, lexicon
        self._keys = [words.words[word] for word in words.word_of_variant]
        self._headings = {term.key: term.heading for term in terms}
        """And, as they are met, those of the words that are no terms but lead to some."""

    def forms(self, written: list[Written], spaced: list[int], closing: list[int]) -> tuple[list[Form], Ints]:
        """The forms in a fixed order, and the new number of each written form, or -1 if it is stopped."""
        forms: list[Form] = []
        renumbered = np.full(len(written), -1, np.int32)
        for rank, term in enumerate(self._terms):
            own = [(self._form(written[n], rank, spaced[n], closing[n]), n) for n in term.forms]
            if len(own) > 1:
                own.sort(key=lambda pair: (-pair[0].uses, pair[0].text, pair[0].leads, pair[0].closing))
            for form, number in own:
                renumbered[number] = len(forms)
                forms.append(form)
        return forms, renumbered

    def _form(self, written: Written, rank: int, spaced: int, closing: int) -> Form:
        as_written, variants = self._words.as_written, written.variants
        keys = tuple([self._keys[variant] for variant in variants])
        words = tuple([as_written[variant] for variant in variants])
        if len(keys) == 1:
            return Form(words[0], rank, written.uses, spaced, closing, words, keys, ("",), False, False)
        if self._lexicon.settings.noun_phrases:
            leads = self._tails(written, keys)
        else:
            leads = self._single_words(written, keys, bool(spaced))
        if _QUALIFIER in written.joints:  # nobody looks under TOWN for READING (TOWN)
            leads = leads[: written.joints.index(_QUALIFIER) + 1]
            leads += ("",) * (len(keys) - len(leads))
        inverts = written.joints[-2] == " " and all(mark & ADJECTIVE for mark in written.marks[:-1])
        text = written.spelt(as_written)
        return Form(text, rank, written.uses, spaced, closing, words, keys, leads, written.is_person, inverts)

    def _single_words(self, written: Written, keys: Words, spaced: bool) -> Words:
        """Each significant word. FACTOR is a co-term only, but a reader may look for IMPACT-FACTOR there."""
        leading = [bool(mark & SIGNIFICANT) for mark in written.marks]
        leading[-1] |= spaced and keys[-1] in self._lexicon.phrase_words
        return tuple(
            self._headings.get((key,), self._words.unified[variant]) if leads else ""
            for key, variant, leads in zip(keys, written.variants, leading, strict=True)
        )

    def _tails(self, written: Written, keys: Words) -> Words:
        """The phrase from each significant word on: CELL CARCINOMA leads to BASAL CELL CARCINOMA."""
        leads, unified = [""] * len(keys), self._words.unified
        whole = not written.is_person  # whether the words from here on make a phrase
        for place in reversed(range(len(keys))):
            mark, joint, variant = written.marks[place], written.joints[place], written.variants[place]
            whole &= not mark & STOPPED and joint in ("", " ", "-") and len(keys) - place <= _LONGEST_TAIL
            if not mark & SIGNIFICANT or (place == 0 and not written.is_person):
                continue
            if mark & ACRONYM:
                leads[place] = unified[variant]
            elif whole and _opens_phrase(written, keys, place):
                leads[place] = self._headings.setdefault(keys[place:], written.spelt(unified, place))
            else:
                leads[place] = self._headings.setdefault(keys[place : place + 1], unified[variant])
        return tuple(leads)


def _opens_phrase(written: Written, keys: Words, place: int) -> bool:
    """Whether a term's later words read as a phrase, as WAR II AIRFIELDS and CLASS LITERACY do not."""
    cuts_compound = written.joints[place - 1] == "-" and " " in written.joints[place:]
    return place < len(keys) - 1 and not is_number(keys[place + 1]) and not cuts_compound
