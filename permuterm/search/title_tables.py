"""The rows of the look-up index that phrases and acronyms are found by."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Ints, offsets_of
from permuterm.words.casing import folded
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_forms import Form
from permuterm.words.tokens import chunk_tokens
from permuterm.words.word_lists import Words

_LETTERS = range(2, 7)  # of an acronym
_LONG_FORMS = 3  # that are kept for each acronym
_LEAST_USES = 2
# With no title to define it, a phrase is taken for an acronym's long form only if it has no near rival, and
# is not far rarer than the acronym itself.
_UNDEFINED_LETTERS, _UNDEFINED_USES, _LEAD, _RARER = 3, 5, 4, 4


@dataclass(frozen=True)
class ShortWords:
    """How often some titles write each short word in capitals, and how often not. The words are folded."""

    capitals: dict[str, int]
    others: dict[str, int]

    def __add__(self, more: "ShortWords") -> "ShortWords":
        return ShortWords(
            Counter(self.capitals) + Counter(more.capitals), Counter(self.others) + Counter(more.others)
        )

    def __sub__(self, gone: "ShortWords") -> "ShortWords":
        return ShortWords(
            Counter(self.capitals) - Counter(gone.capitals), Counter(self.others) - Counter(gone.others)
        )

    def acronyms(self) -> dict[str, int]:
        """Those that are mostly written in capitals, and how often."""
        return {word: count for word, count in self.capitals.items() if count > self.others.get(word, 0)}


class TitleWords:
    """The titles of the items, word by word, stop words and all."""

    def __init__(self, titles: pa.Array) -> None:
        split = pc.utf8_split_whitespace(titles)
        encoded = pc.list_flatten(split).dictionary_encode()
        self._chunks = [
            [word.text for word in chunk_tokens(each).words] for each in encoded.dictionary.to_pylist()
        ]
        self._which = encoded.indices.to_numpy()
        self._offsets = offsets_of(pc.list_value_length(split).to_numpy())
        in_capitals = pc.utf8_is_upper(titles).to_numpy(zero_copy_only=False)
        self._in_mixed_case = ~np.repeat(in_capitals, np.diff(self._offsets))

    def lines(self) -> list[str]:
        """Each title as folded words, with a space before each and after the last."""
        texts = pa.array(
            ["".join(f" {folded(word)}" for word in words) for words in self._chunks], pa.string()
        )
        titles = pa.ListArray.from_arrays(self._offsets, texts.take(self._which))
        lines: list[str] = pc.binary_join_element_wise(pc.binary_join(titles, ""), " ", "").to_pylist()
        return lines

    @cached_property
    def short_words(self) -> ShortWords:
        capitals, others = Counter[str](), Counter[str]()
        uses = np.bincount(self._which[self._in_mixed_case], minlength=len(self._chunks)).tolist()
        for words, count in zip(self._chunks, uses, strict=True):
            for word in words:
                if len(word) in _LETTERS and word.isalpha():
                    (capitals if word.isupper() else others)[folded(word)] += count
        return ShortWords(dict(capitals), dict(others))


def sometimes_stopped(lexicon: Lexicon) -> list[str]:
    """The words that only some titles stop: WHO, DIE."""
    has_titles = "title" in lexicon.settings.sources
    return sorted(lexicon.names.union(*lexicon.foreign.values())) if has_titles else []


def plain_uses(titles: pa.Array, numbers: Ints, lexicon: Lexicon) -> pa.Table:
    """`key` and `item` for each use of such a word. `numbers` has the item of each title."""
    split, words = pc.split_pattern_regex(titles, r"[^\pL\pN]+"), set(sometimes_stopped(lexicon))
    written = pc.list_flatten(split).dictionary_encode()
    keys = [key if key in words else None for key in map(folded, written.dictionary.to_pylist())]
    items = numbers[pc.list_parent_indices(split).to_numpy()]
    return pa.table({"key": pa.array(keys, pa.string()).take(written.indices), "item": items}).drop_null()


def long_form_rows(
    acronyms: dict[str, int], forms: Sequence[Form], defined: dict[str, str], stopped: Collection[str]
) -> Iterator[tuple[str, int, str, bool]]:
    """Each acronym, with the phrases that have its initials in order of use, and whether one is surely meant.

    `defined` has the likeliest long form of each acronym that titles define but that is not tied to it.
    """
    uses, written, terms_of = _phrases_by_initials(acronyms, forms, stopped)
    for letters, phrases in sorted(uses.items()):
        ranked = sorted(phrases.items(), key=lambda each: (-each[1], each[0]))[:_LONG_FORMS]
        (best, count), rival = ranked[0], ranked[1][1] if ranked[1:] else 0
        tied = not terms_of[best].isdisjoint(terms_of[letters,])
        likely = (
            len(letters) >= _UNDEFINED_LETTERS
            and acronyms[letters] >= _UNDEFINED_USES
            and count >= max(_UNDEFINED_USES, acronyms[letters] / _RARER)
        )
        sure = tied or (count >= _LEAD * rival and (likely or defined.get(letters) == written[best]))
        for place, (keys, count) in enumerate(ranked):
            if count >= _LEAST_USES or (sure and not place):
                yield letters, place, written[keys], sure and not place


def _phrases_by_initials(
    acronyms: dict[str, int], forms: Sequence[Form], stopped: Collection[str]
) -> tuple[dict[str, Counter[Words]], dict[Words, str], defaultdict[Words, set[int]]]:
    """The uses of the phrases that have each acronym's letters, how each is written, and its terms."""
    uses: defaultdict[str, Counter[Words]] = defaultdict(Counter)
    written: dict[Words, str] = {}
    terms_of: defaultdict[Words, set[int]] = defaultdict(set)
    for form in forms:
        if len(form.keys) == 1 and form.keys[0] in acronyms:
            terms_of[form.keys].add(form.term)
        for start in range(len(form.keys) - 1):
            keys = form.keys[start:]
            for letters in _initials(keys, stopped):
                if letters in acronyms and letters not in keys:
                    uses[letters][keys] += form.uses
                    terms_of[keys].add(form.term)
                    written.setdefault(keys, " ".join(form.words[start:]).lower())
    return uses, written, terms_of


def _initials(keys: Words, stopped: Collection[str]) -> set[str]:
    if keys[0] in stopped or keys[-1] in stopped:
        return set()
    return {"".join(key[:1] for key in keys), "".join(key[:1] for key in keys if key not in stopped)}
