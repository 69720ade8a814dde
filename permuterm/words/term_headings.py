"""Gather the written forms of each term, and choose its heading."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache, reduce
from itertools import pairwise
from operator import add, and_, or_
from typing import NamedTuple

from permuterm.words.division import ACRONYM, FORENAME, SIGNIFICANT, STOPPED, Division
from permuterm.words.lexicon import Lexicon, Status
from permuterm.words.people import COMMA, either_way_round, fullest_names
from permuterm.words.word_lists import Words
from permuterm.words.word_variants import WordList

# A singular that is rarer than this beside its plural is a slip or another word, and makes a poor heading.
_LEAST_SHARE_SINGULAR = 0.05
_LEAST_SHARE_SINGULAR_IN_A_PHRASE = 0.2
_INITIALS = re.compile(
    "[^\\W\\d]|[A-Z][B-DF-HJ-NP-TV-XZ]|[B-DF-HJ-NP-TV-XZ]{3}"
)  # as databases write them: JN
_BRACKET = re.compile(r"[()\[\]]")
_FAR_COMMONER = 5  # an acronym used so many times more than its long form is the heading, as DNA is


class Written(NamedTuple):
    """One way in which titles write a term."""

    variants: tuple[int, ...]
    marks: tuple[int, ...]
    joints: tuple[str, ...]
    """What is printed after each word."""
    uses: int

    @property
    def is_person(self) -> bool:
        return FORENAME in self.marks

    def spelt(self, words: list[str], start: int = 0) -> str:
        """As it prints from the word at `start`, given how each variant does."""
        if len(self.variants) == 1 and not self.joints[0]:
            return words[self.variants[0]]
        text = "".join(map(add, map(words.__getitem__, self.variants[start:]), self.joints[start:]))
        return _balanced(text) if _BRACKET.search(text) else text

    def inverted(self, words: list[str]) -> str:
        """A person's name with the surname first."""
        parts = ["", ""]
        for variant, mark, joint in zip(self.variants, self.marks, self.joints, strict=True):
            word, is_forename = words[variant], bool(mark & FORENAME)
            if is_forename and _INITIALS.fullmatch(word):
                word = " ".join(f"{letter}." for letter in word)
            parts[is_forename] += word + ("-" if joint == "-" else " ")
        return ", ".join(part.strip() for part in parts)


@dataclass(slots=True)
class Term:
    key: Words
    heading: str = ""
    status: Status = "accept"
    forms: list[int] = field(default_factory=list)


class HeadingChooser:
    def __init__(self, words: WordList, division: Division, lexicon: Lexicon) -> None:
        self._words, self._division, self._lexicon = words, division, lexicon
        self._spaced = lexicon.settings.noun_phrases
        self._closed_pair = cache(self._closed)
        self._aliases: dict[Words, Words] = {}
        self._word_keys = [words.words[word] for word in words.word_of_variant]
        self._replacements = {
            self.key_of(term): target
            for term, target in lexicon.corrections.items()
            if len(term) + len(target) > 2
        }
        self._dictated = {
            self.key_of(target): lexicon.spelt(target) for target in self._replacements.values()
        }
        self._rulings: dict[Words, Status] = {
            self.key_of(term): "accept" for term, bound in lexicon.phrases.items() if bound
        }
        listed = [term for term in (*lexicon.full_stop, *lexicon.semi_stop) if len(term) > 1]
        self._rulings |= {self.key_of(term): lexicon.ruling(term) or "accept" for term in listed}
        self._rulings |= {self.key_of(term): status for term, status in lexicon.rulings.items()}

    def terms(self, forms: list[Written]) -> list[Term]:
        """The terms that the forms belong to. No two have one heading."""
        people = self._decide_on_people(forms) if self._lexicon.decisions else {}
        by_key: defaultdict[Words, list[int]] = defaultdict(list)
        for number, form in enumerate(forms):
            key = self._key(form)
            if key in self._replacements:
                key = self.key_of(self._replacements[key])
                key = people.get(key, key)
            stopped = reduce(and_, form.marks) & STOPPED
            if not stopped or (self._rulings.get(key, "stop") != "stop" and len(form.variants) > 1):
                by_key[key].append(number)
        self._aliases = self._short_forms(by_key, forms)
        other_names: defaultdict[Words, list[int]] = defaultdict(list)
        for short, full in self._aliases.items():
            other_names[full] += by_key.pop(short, [])
        by_heading: dict[str, Term] = {}
        for key in sorted(by_key):
            own = [forms[number] for number in by_key[key]]
            heading = self._heading_dictated(key, own) if key in self._dictated else self._heading(key, own)
            if self._spaced and (heading,) in by_key and key != (heading,):
                heading = self._apart_from_acronym(
                    heading,
                    by_heading,
                    sum(form.uses for form in own) >= sum(forms[n].uses for n in by_key[heading,]),
                )
            term = by_heading.setdefault(heading, Term(key, heading, self._status(key, own)))
            term.forms += by_key[key] + other_names.get(key, [])
        return [term for term in by_heading.values() if term.status != "stop"]

    def key_of(self, term: Words) -> Words:
        """The key of a term that a list or an editor names."""
        found = self._words.find(term)
        key = self._closed(
            tuple(self._words.words[word] for word in found) if found else self._lexicon.term(term)
        )
        return self._aliases.get(key, key)

    def _decide_on_people(self, forms: list[Written]) -> dict[Words, Words]:
        """Make decisions act on the people whom they name, and give each person's key by those names."""
        people = {}
        for form in (form for form in forms if form.is_person and self._spaced):
            for name in either_way_round(form.inverted(self._words.unified)):
                people[self.key_of(name)] = self._key(form)
        rulings = {self.key_of(term): status for term, status in self._lexicon.rulings.items()}
        self._rulings |= {key: rulings[name] for name, key in people.items() if name in rulings}
        for name, key in people.items():
            if name in self._replacements:
                self._replacements[key] = self._replacements[name]
            if name in self._dictated:
                self._dictated[key] = self._dictated[name]
        return people

    def _key(self, form: Written) -> Words:
        key = tuple([self._word_keys[variant] for variant in form.variants])
        if not self._spaced:
            return self._closed(key)
        if len(key) == 1:
            return (self._words.variants[form.variants[0]].upper(),) if form.marks[0] & ACRONYM else key
        if form.is_person:
            surname = [word for word, mark in zip(key, form.marks, strict=True) if not mark & FORENAME]
            return (
                *surname,
                COMMA,
                *(word for word, mark in zip(key, form.marks, strict=True) if mark & FORENAME),
            )
        return self._closed(key)

    def _apart_from_acronym(self, heading: str, by_heading: dict[str, Term], is_commoner: bool) -> str:
        """The heading of a word that an acronym has taken: its singular, or else the rarer is qualified."""
        if heading.endswith("S") and not heading.endswith(("SS", "US", "IS")) and len(heading) > 3:
            return heading[:-1]
        if not is_commoner:
            return f"{heading} (WORD)"
        if acronym := by_heading.pop(heading, None):
            acronym.heading = f"{heading} (ACRONYM)"
            by_heading[acronym.heading] = acronym
        return heading

    def _as_word(self, key: Words) -> Words:
        """The key of the ordinary word that an acronym is spelt like."""
        return self.key_of((key[0].lower(),))

    def _short_forms(self, by_key: dict[Words, list[int]], forms: list[Written]) -> dict[Words, Words]:
        """From the key of each term that is only another name for a term, to the key of that."""

        def uses(key: Words) -> int:
            return sum(forms[number].uses for number in by_key[key])

        found = fullest_names(by_key, self._division.people)
        for short, long_form in self._division.ties.items():
            short, long_form = (
                (short[0].upper(),) if (short[0].upper(),) in by_key else short,
                self._closed(long_form),
            )
            if (
                short in by_key
                and long_form in by_key
                and short != long_form
                and short[0].lower() not in self._lexicon.distinct
            ):
                if len(short) == 1 and uses(short) > _FAR_COMMONER * uses(long_form):
                    short, long_form = long_form, short
                found[short] = long_form
        return {
            short: full for short, full in found.items() if full not in found and short not in self._rulings
        }

    def _closed(self, key: Words) -> Words:
        """The key of the closed form if that occurs too: CO-AUTHOR files with COAUTHOR, IL-2 with IL2."""
        if len(key) == 1:
            return key
        if len(key) > 2 and self._spaced:  # CO-CITATION ANALYSIS files with COCITATION ANALYSIS
            for place in range(len(key) - 1):
                if len(pair := self._closed_pair(key[place : place + 2])) == 1:
                    return self._closed(key[:place] + pair + key[place + 2 :])
        closed, known = "".join(key), self._words.word_of_key
        word = known.get(closed, known.get(closed + "s"))
        for plural in self._lexicon.plurals.irregular.get(key[-1], ()) if word is None else ():
            word = known.get("".join(key[:-1]) + plural, word)
        if (
            word is None
            or not may_close(key)
            or closed in self._lexicon.distinct
            or self._lexicon.status(closed) == "stop"
        ):
            return key
        return (self._words.words[word],)

    def _status(self, key: Words, forms: list[Written]) -> Status:
        if key in self._rulings:
            return self._rulings[key]
        if len(key) == 1 and key[0].isupper():
            return self._rulings.get(self._as_word(key), "accept")
        if len(key) == 1 and self._lexicon.ruling(key) == "semi-stop":
            return "accept" if self._lexicon.is_general(key) else "semi-stop"
        significant = any(reduce(or_, form.marks) & SIGNIFICANT for form in forms)
        return "accept" if significant or key in self._dictated else "semi-stop"

    def _heading_dictated(self, key: Words, forms: list[Written]) -> str:
        """The target of a correction, whose hyphens are lost. The titles that use it show where they go."""
        written = [form for form in forms if self._spaced and self._key(form) == key]
        return self._heading(key, written) if written else self._dictated[key]

    def _heading(self, key: Words, forms: list[Written]) -> str:
        unified, plural = self._words.unified, self._words.plural
        if COMMA in key:
            return max(forms, key=lambda form: form.uses).inverted(unified)
        if len(forms) == 1:
            return forms[0].spelt(unified)
        if self._spaced and len(key) == 1:  # a database closes up MERLEAU-PONTY
            forms = [
                form
                for form in forms
                if len(form.variants) > 1 or self._words.in_mixed_case[form.variants[0]]
            ] or forms
        uses: Counter[str] = Counter()
        singular: Counter[str] = Counter()
        for form in forms:
            heading = form.spelt(unified)
            uses[heading] += form.uses
            if not plural[form.variants[-1]]:
                singular[heading] += form.uses
        least = (
            _LEAST_SHARE_SINGULAR_IN_A_PHRASE
            if all("-" in heading for heading in uses)
            else _LEAST_SHARE_SINGULAR
        )
        # An indexer prints the number that authors use. Garfield preferred the singular.
        votes = singular if singular.total() >= least * uses.total() and not self._spaced else uses
        return min(votes, key=lambda heading: (-votes[heading], heading))


def _balanced(text: str) -> str:
    """The text with any bracket that it lacks, as "(Meta)data" lacks its first."""
    for opening, closing in "()", "[]":
        unclosed = text.count(opening) - text.count(closing)
        text = opening * -unclosed + text + closing * unclosed
    return text


def may_close(key: Words) -> bool:
    """Whether some words would still mean the same if they were written as one."""
    for first, second in pairwise(key):
        digits = first[-1].isdigit() + second[0].isdigit()
        if digits == 2 or (digits == 0 and min(len(first), len(second)) == 1 and first not in ("e", "x")):
            return False  # 1-2 is not 12, nor T-ALL tall
    return key[0] != "re" or key[1][0] in "aeiou"  # RE-COVER is hyphenated to tell it from RECOVER
