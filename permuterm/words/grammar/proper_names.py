"""Finding the names of people, species, places and bodies, each of which is one term."""

import re
from dataclasses import dataclass

import numpy as np

from permuterm.model.arrays import Flags, after, before, firsts
from permuterm.words.grammar import dictionary
from permuterm.words.grammar.possessives import is_possessive
from permuterm.words.grammar.units import Units
from permuterm.words.title_pieces import Kind
from permuterm.words.token_runs import Runs, distinct_runs, runs_of, without_overlaps

_MONARCH = re.compile("F[ =]X")
_SAINT_OR_PLACE = re.compile("v[ =][FP]")
_PERSON = re.compile("(?:F|I(?=\\.))(?:[ =.][FI]){0,3}(?:[ =]d){0,2}[ =.][PFU](?:[ =][PU](?![ =][PU]))?")
_EPITHET = re.compile(r"\w{2,}(?:[aeiosx]|um|or|on|ur|er)")
_PLAINLY_LATIN = re.compile(r"\w{2,}(?:a|ae|is|um|us)")
_LONGEST_NAME = 5  # units


@dataclass
class Names:
    joined: Flags
    whole: Flags
    """Whether it is in a name at all. This and `joined` are for each unit."""
    forenames: Flags
    """For each token."""


def find_names(units: Units) -> Names:
    """Find the names, and tag them as whole terms."""
    return _NameFinder(units).find()


class _NameFinder:
    def __init__(self, units: Units) -> None:
        self.units, self.tags = units, units.tags
        self.joined = np.zeros(len(units), bool)
        self.spaced = self.tags.after_gap(" =")
        self.place = units.of_class("place") & units.tokens.capitalized[units.first]

    def find(self) -> Names:
        self._take(self.tags.find(_MONARCH))
        self._take(self._with_place_word(self.tags.find(_SAINT_OR_PLACE)))
        self._take(self._species())
        forenames = self._people() | self._people_set_apart()
        self._marked_by_capitals()
        self._places()
        self.tags.set(self.tags.among("U"), "N")
        return Names(self.joined, self.joined | after(self.joined), forenames)

    def _take(self, runs: Runs) -> None:
        self.joined[runs.tails().places()] = True
        self.tags.set(runs.places(), "Y")

    def _with_place_word(self, runs: Runs) -> Runs:
        """The runs, each with any word such as CHURCH that follows it."""
        follows = np.append(self.place & self.tags.after_gap(" ='"), False)
        return Runs(runs.starts, runs.lengths + follows[runs.ends])

    def _people(self) -> Flags:
        """Take the people, and give the tokens of their forenames. JOHNS HOPKINS UNIVERSITY is no person."""
        units, runs = self.units, self.tags.find(_PERSON)
        is_body = np.append(self.place & self.spaced, False)[runs.ends]
        forenames = runs.where(~is_body).flags(len(units)) & ~self.tags.among("d")
        forenames[runs.ends - 1] = False
        self._take(Runs(runs.starts, runs.lengths + is_body))
        return np.repeat(forenames, units.runs.lengths)

    def _people_set_apart(self) -> Flags:
        """The tokens of forenames in the lines that are people: HUSSERL,EDMUND and Keith Tolland."""
        text = self.units.text
        forenames = np.zeros(len(text.form), bool)
        places = np.flatnonzero(text.kind == Kind.PERSON)
        comma, hyphen = text.followed_by(",".__eq__), text.followed_by("-".__eq__)
        particle = self.units.tokens.particle & text.small
        for line in np.split(places, np.flatnonzero(firsts(text.line[places]))[1:]) if len(places) else ():
            if comma[line].any():
                forenames[line[np.argmax(comma[line]) + 1 :]] = True
                continue
            surname = len(line) - 1
            while surname > 1 and (hyphen | particle)[line[surname - 1]]:
                surname -= 1
            forenames[line[:surname]] = True
        return forenames

    def _species(self) -> Runs:
        """Latin binomials: two words that are no English, of which only the first has a capital."""
        units, words, text = self.units, self.units.words, self.units.text
        genus = units.tokens.capitalized & ~words.tokens_that(dictionary.is_common) & ~units.tokens.acronym
        latin = words.tokens_that(lambda word: _EPITHET.fullmatch(word) and not dictionary.is_known(word))
        plainly = words.tokens_that(_PLAINLY_LATIN.fullmatch)
        epithet = (latin & text.small) | (latin & text.shouted & before(latin & plainly))
        epithet |= plainly & text.small & before(latin & plainly & units.tokens.marked)  # Canis lupus
        genus &= ~units.tokens.among("FA") & ~text.followed_by(is_possessive)
        free = self.tags.among("NSPJAVRB") & (units.runs.lengths == 1)
        first = genus[units.first] & free & after(epithet[units.first] & free & self.spaced)
        first &= ~before(first)
        starts = np.flatnonzero(first)
        subspecies = np.append((latin & text.small)[units.first] & free & self.spaced, [False, False])
        return Runs(starts, 2 + subspecies[starts + 2])

    def _marked_by_capitals(self) -> None:
        """Take the names that titles in sentence case show, and then the same words in any other title."""
        units, tags = self.units, self.tags
        free = ~tags.among("YxoTtcbmshpr")
        opens_line = tags.after_gap("|") & tags.among("PF") & units.tokens.capitalized[units.first]
        marked = free & (units.tokens.marked[units.first] | opens_line) & ~tags.among("#")
        of = tags.among("o") & self.spaced & before(marked) & after(marked & self.spaced)
        runs = runs_of((marked & self.spaced & before(marked | of)) | of)
        runs = runs.where((runs.lengths > 1) & (runs.lengths <= _LONGEST_NAME))
        qualifies = tags.among("A") & after(self.spaced & tags.among("JANSBZ"))  # "South African sparid"
        runs = runs.where(~qualifies[runs.ends - 1])
        names, _ = distinct_runs(units.words.word, units.in_tokens(runs))
        self._take(runs)
        elsewhere = units.find_phrases(names)
        small = units.text.small[units.first] & free
        elsewhere = elsewhere.where(~elsewhere.any(tags.among("Y") | small))
        self._take(elsewhere.where(without_overlaps(elsewhere, elsewhere.lengths.astype(float), len(units))))

    def _places(self) -> None:
        """Take a name with its word for a place, as in FOREST OF ARDEN and MEKONG RIVER."""
        tags, name = self.tags, self.tags.among("PF")
        of = np.flatnonzero(
            tags.among("o") & self.spaced & before(self.place & ~tags.among("Y")) & after(name & self.spaced)
        )
        self._take(Runs(of - 1, np.full(len(of), 3)))
        name = tags.among("PF") | (
            tags.among("H") & self.spaced & self.units.tokens.capitalized[self.units.first]
        )
        ends = np.flatnonzero(
            self.place & ~tags.among("Y") & self.spaced & before(name) & ~before(self.spaced & before(name))
        )
        self._take(Runs(ends - 1, np.full(len(ends), 2)))
