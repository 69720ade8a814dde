"""The words of every title as one array, so that each later step is a pass over integers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Flags, Ints, flags, offsets_of
from permuterm.words.lines import Lines
from permuterm.words.title_pieces import Kind
from permuterm.words.token_runs import Runs, runs_of
from permuterm.words.tokens import BREAK, KEYWORD, SPACE, chunk_tokens

_LONGEST_TERM = 12


@dataclass(frozen=True)
class Text:
    """The tokens of all titles. Every array has a value for each token."""

    forms: list[str]
    """The distinct words, in the case that they were written in."""
    form: Ints
    link: Ints
    line: Ints
    """The number of the title or keyword."""
    item: Ints
    repeated: Flags
    """Whether an earlier line is the same, as the letters on an article repeat its title."""
    kind: Ints
    """Of its line."""
    gaps: list[str]
    """The distinct stretches between two words: spaces, punctuation and possessive endings."""
    gap: Ints
    """The one after the token."""
    item_count: int

    def followed_by(self, test: Callable[[str], object]) -> Flags:
        """Whether the gap after each token passes a test."""
        return flags(map(test, self.gaps)).take(self.gap)

    def written(self, test: Callable[[str], object]) -> Flags:
        """Whether each token, as written, passes a test."""
        return flags(map(test, self.forms)).take(self.form)

    def in_line(self, marked: Flags) -> Ints:
        """For each token, how many tokens of its line are marked."""
        return (
            np.repeat(np.add.reduceat(marked, self._lines.starts, dtype=np.int32), self._lines.lengths)
            if len(marked)
            else self.line
        )

    @cached_property
    def _lines(self) -> Runs:
        return runs_of(np.diff(self.line, prepend=-1) == 0)

    @cached_property
    def length(self) -> Ints:
        """Of each token, up to 255."""
        return np.fromiter(map(len, self.forms), np.int64).clip(max=255).astype(np.uint8).take(self.form)

    @cached_property
    def capitals(self) -> Flags:
        return self.written(str.isupper)

    @cached_property
    def small(self) -> Flags:
        return self.written(str.islower)

    @cached_property
    def shouted(self) -> Flags:
        """Whether the token's line is set in capitals, where case says nothing about a word."""
        capitals = self.in_line(self.capitals)
        ordinary = self.in_line(self.written(lambda form: len(form) > 1 and form[1:].islower()))
        return (capitals > 1) & (capitals > 6 * ordinary)

    @cached_property
    def in_sentence(self) -> Flags:
        """Whether the token is inside a line in sentence case, where a capital marks a name."""
        inner = self.link >= SPACE
        long = inner & (self.length > 4)
        return inner & (2 * self.in_line(long & self.small) > self.in_line(long))


class _Split(NamedTuple):
    """The distinct chunks, split into tokens."""

    forms: list[str]
    gaps: list[str]
    form: Ints
    link: Ints
    gap: Ints
    """This and the two before it have a value for each token, and the rest one for each chunk."""
    size: Ints
    leaves: Ints
    opens: Ints
    """The gap before its first word."""


def read_text(lines: Lines, item_count: int) -> Text:
    """Tokenize the lines. Each distinct chunk between spaces is looked at once."""
    chunks, chunk, chunk_line = _chunks(lines.texts)
    pa.default_memory_pool().release_unused()
    split = _split(chunks)

    runs = Runs(offsets_of(split.size).astype(np.int32)[chunk], split.size[chunk])
    places = runs.places()
    link, gap = split.link[places], split.gap[places]
    entered = np.where(np.diff(chunk_line, prepend=-1) != 0, BREAK, np.roll(split.leaves[chunk], 1))
    worded = runs.lengths > 0
    firsts = offsets_of(runs.lengths)[:-1][worded]
    link[firsts] = np.minimum(link[firsts], entered[worded])

    line = np.repeat(chunk_line, runs.lengths)
    inner, kind = np.diff(line, prepend=-1) == 0, lines.kinds[line]
    opens = split.opens[chunk[worded]]
    opened = inner[firsts] & (opens > 0)
    gaps = _add_openings(split.gaps, gap, firsts[opened] - 1, opens[opened])
    link[(kind >= Kind.KEYWORD) & inner] = KEYWORD
    _cut_long_terms(link)
    repeated = _repeated(lines.texts)[line]
    return Text(
        split.forms, split.form[places], link, line, lines.items[line], repeated, kind, gaps, gap, item_count
    )


def _add_openings(gaps: list[str], gap: Ints, places: Ints, openings: Ints) -> list[str]:
    """Add to the gap at each place the punctuation that opens the next chunk, and give the longer list."""
    pairs, which = np.unique(gap[places].astype(np.int64) * len(gaps) + openings, return_inverse=True)
    gap[places] = len(gaps) + which
    return gaps + [gaps[pair // len(gaps)] + gaps[pair % len(gaps)] for pair in pairs.tolist()]


def _chunks(lines: pa.Array) -> tuple[list[str], Ints, Ints]:
    """The distinct chunks between spaces, and for each chunk in turn which it is and its line."""
    chunks = pc.utf8_split_whitespace(lines)
    encoded = pc.dictionary_encode(chunks.flatten())
    line = np.repeat(np.arange(len(lines), dtype=np.int32), pc.list_value_length(chunks).to_numpy())
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy().copy(), line


def _repeated(lines: pa.Array) -> Flags:
    numbers: Ints = pc.dictionary_encode(lines).indices.to_numpy()  # in the order of first appearance
    return np.equal(np.diff(np.maximum.accumulate(numbers), prepend=-1), 0)


def _split(chunks: list[str]) -> _Split:
    form_numbers: dict[str, int] = {}
    gap_numbers = {"": 0}
    forms, links, gaps, sizes, leaves, opens = [], [], [], [], [], []
    for chunk in chunks:
        tokens, between, left = chunk_tokens(chunk)
        between[-1] += " "
        for place, (text, link) in enumerate(tokens, 1):
            forms.append(form_numbers.setdefault(text, len(form_numbers)))
            gaps.append(gap_numbers.setdefault(between[place], len(gap_numbers)))
            links.append(link)
        sizes.append(len(tokens))
        leaves.append(left)
        opens.append(gap_numbers.setdefault(between[0], len(gap_numbers)))
    form, gap, size, opening = (np.array(values, np.int32) for values in (forms, gaps, sizes, opens))
    link_, leaving = np.array(links, np.int8), np.array(leaves, np.int8)
    return _Split(list(form_numbers), list(gap_numbers), form, link_, gap, size, leaving, opening)


def _cut_long_terms(link: Ints) -> None:
    """Cut a chain of hyphens that is longer than any chemical's name into several terms."""
    places = np.arange(len(link), dtype=np.int32)
    depth = places - np.maximum.accumulate(np.where(link > SPACE, 0, places))
    link[(depth > 0) & (depth % _LONGEST_TERM == 0)] = BREAK
