"""Gather the written forms of each term, and choose its heading."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from permuterm.words.lexicon import Lexicon, Status
from permuterm.words.word_lists import Words
from permuterm.words.word_variants import WordList

# A singular that is rarer than this beside its plural is a slip or another word, and makes a poor heading.
_LEAST_SHARE_SINGULAR = 0.05
_LEAST_SHARE_SINGULAR_IN_A_PHRASE = 0.2


class Written(NamedTuple):
    """One way in which titles write a term."""

    variants: tuple[int, ...]
    significant: tuple[bool, ...]
    """Which of its words are on no stop list."""
    stopped: bool
    """Whether all of its words are on the full-stop list."""
    uses: int


@dataclass(slots=True)
class Term:
    key: Words
    heading: str = ""
    status: Status = "accept"
    forms: list[int] = field(default_factory=list)


class HeadingChooser:
    def __init__(self, words: WordList, lexicon: Lexicon) -> None:
        self._words, self._lexicon = words, lexicon
        self._word_keys = [words.words[word] for word in words.word_of_variant]
        self._replacements = {
            self.key_of(term): target
            for term, target in lexicon.corrections.items()
            if len(term) + len(target) > 2
        }
        self._dictated = {self.key_of(target): "-".join(target) for target in self._replacements.values()}
        self._rulings: dict[Words, Status] = {
            self.key_of(term): "accept" for term, bound in lexicon.phrases.items() if bound
        }
        listed = [term for term in (*lexicon.full_stop, *lexicon.semi_stop) if len(term) > 1]
        self._rulings |= {self.key_of(term): lexicon.ruling(term) or "accept" for term in listed}
        self._rulings |= {self.key_of(term): status for term, status in lexicon.rulings.items()}

    def terms(self, forms: list[Written]) -> list[Term]:
        """The terms that the forms belong to. No two have one heading."""
        by_key: defaultdict[Words, list[int]] = defaultdict(list)
        for number, form in enumerate(forms):
            key = self._closed(tuple([self._word_keys[variant] for variant in form.variants]))
            if key in self._replacements:
                key = self.key_of(self._replacements[key])
            if not form.stopped or (self._rulings.get(key, "stop") != "stop" and len(form.variants) > 1):
                by_key[key].append(number)
        by_heading: dict[str, Term] = {}
        for key in sorted(by_key):
            own = [forms[number] for number in by_key[key]]
            heading = self._dictated.get(key) or self._heading(own)
            term = by_heading.setdefault(heading, Term(key, heading, self._status(key, own)))
            term.forms += by_key[key]
        return [term for term in by_heading.values() if term.status != "stop"]

    def key_of(self, term: Words) -> Words:
        """The key of a term that a list or an editor names."""
        found = self._words.find(term)
        return self._closed(
            tuple(self._words.words[word] for word in found) if found else self._lexicon.term(term)
        )

    def _closed(self, key: Words) -> Words:
        """The key of the closed form if that occurs too: CO-AUTHOR files with COAUTHOR, IL-2 with IL2."""
        if len(key) == 1:
            return key
        closed = "".join(key)
        known, plurals = self._words.word_of_key, self._lexicon.plurals.irregular.get(key[-1], ())
        spellings = closed, closed + "s", *("".join(key[:-1]) + plural for plural in plurals)
        word = next((known[spelling] for spelling in spellings if spelling in known), None)
        if (
            word is None
            or not _may_close(key)
            or closed in self._lexicon.distinct
            or self._lexicon.status(closed) == "stop"
        ):
            return key
        return (self._words.words[word],)

    def _status(self, key: Words, forms: list[Written]) -> Status:
        if key in self._rulings:
            return self._rulings[key]
        if len(key) == 1 and self._lexicon.ruling(key) == "semi-stop":
            return "semi-stop"
        return (
            "accept"
            if key in self._dictated or any(True in form.significant for form in forms)
            else "semi-stop"
        )

    def _heading(self, forms: list[Written]) -> str:
        unified, plural = self._words.unified, self._words.plural
        if len(forms) == 1:
            return "-".join([unified[variant] for variant in forms[0].variants])
        uses: Counter[str] = Counter()
        singular: Counter[str] = Counter()
        for form in forms:
            heading = "-".join([unified[variant] for variant in form.variants])
            uses[heading] += form.uses
            if not plural[form.variants[-1]]:
                singular[heading] += form.uses
        least = (
            _LEAST_SHARE_SINGULAR_IN_A_PHRASE
            if all("-" in heading for heading in uses)
            else _LEAST_SHARE_SINGULAR
        )
        votes = singular if singular.total() >= least * uses.total() else uses
        return min(votes, key=lambda heading: (-votes[heading], heading))


def _may_close(key: Words) -> bool:
    for first, second in pairwise(key):
        digits = first[-1].isdigit() + second[0].isdigit()
        if digits == 2 or (digits == 0 and min(len(first), len(second)) == 1 and first not in ("e", "x")):
            return False  # 1-2 is not 12, nor T-ALL tall
    return key[0] != "re" or key[1][0] in "aeiou"  # RE-COVER is hyphenated to tell it from RECOVER
