"""The words of every title as one array, so that each later step is a pass over integers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Flags, Ints, flags, offsets_of
from permuterm.words.token_runs import Runs
from permuterm.words.tokens import BREAK, KEYWORD, SPACE, chunk_tokens

# Web of Science ends the title of a correction with where the original stood: "(vol 5, pg 12, 2011)".
_ORIGINAL = r"(?i)\(vol\.? \w+, (?:pg|art\. no\.) [^()]*\)"
# A descriptor may have subheadings or a gloss: "Neoplasms/therapy", "Guam--History", "Mercury (Planet)".
_SUBHEADING = r"--|[/;:()\[\]]| - "
_LONGEST_TERM = 12


@dataclass(frozen=True)
class Text:
    """The tokens of all titles. Every field but `forms` and `item_count` has a value for each token."""

    forms: list[str]
    """The distinct words, in the case that they were written in."""
    form: Ints
    link: Ints
    line: Ints
    """The number of the title or keyword."""
    item: Ints
    repeated: Flags
    """Whether an earlier line is the same, as the letters on an article repeat its title."""
    item_count: int

    def written(self, test: Callable[[str], object]) -> Flags:
        """Whether each token, as written, passes a test."""
        return flags(map(test, self.forms))[self.form]

    def in_line(self, marked: Flags) -> Ints:
        """For each token, how many tokens of its line are marked."""
        return np.bincount(self.line[marked], minlength=self.line.max(initial=0) + 1).astype(np.int32)[
            self.line
        ]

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
        long = inner & self.written(lambda form: len(form) > 4)
        return inner & (2 * self.in_line(long & self.small) > self.in_line(long))


def read_text(items: pa.Table, sources: tuple[str, ...]) -> Text:
    """Tokenize the titles, or keywords, of the items.

    Each distinct chunk between spaces is looked at once.
    """
    lines, line_items, keyword = _lines(items, sources)
    chunks, chunk, chunk_line = _chunks(lines)
    pa.default_memory_pool().release_unused()
    forms, token_forms, token_links, sizes, leaves = _split(chunks)

    runs = Runs(offsets_of(sizes).astype(np.int32)[chunk], sizes[chunk])
    places = runs.places()
    link = token_links[places]
    entered = np.where(np.diff(chunk_line, prepend=-1) != 0, BREAK, np.roll(leaves[chunk], 1))
    worded = runs.lengths > 0
    firsts = offsets_of(runs.lengths)[:-1][worded]
    link[firsts] = np.minimum(link[firsts], entered[worded])

    line = np.repeat(chunk_line, runs.lengths)
    link[keyword[line] & (np.diff(line, prepend=-1) == 0)] = KEYWORD
    _cut_long_terms(link)
    return Text(forms, token_forms[places], link, line, line_items[line], _repeated(lines)[line], len(items))


def _lines(items: pa.Table, sources: tuple[str, ...]) -> tuple[pa.Array, Ints, Flags]:
    """The titles and keywords, the item of each, and which are keywords."""
    lines, owners, keyword = [], [], []
    for source in sorted(set(sources), reverse=True):
        column = items[source].combine_chunks()
        if source == "title":
            found, owner = pc.replace_substring_regex(column, _ORIGINAL, ""), np.arange(len(items))
        else:
            parts = pc.split_pattern_regex(column.flatten(), _SUBHEADING)
            owner = pc.list_parent_indices(column).take(pc.list_parent_indices(parts)).to_numpy()
            found = parts.flatten()
        lines.append(found.cast(pa.large_string()).fill_null(""))
        owners.append(owner.astype(np.int32))
        keyword.append(np.full(len(found), source != "title"))
    return pa.concat_arrays(lines), np.concatenate(owners), np.concatenate(keyword)


def _chunks(lines: pa.Array) -> tuple[list[str], Ints, Ints]:
    """The distinct chunks between spaces, and for each chunk in turn which it is and its line."""
    chunks = pc.utf8_split_whitespace(lines)
    encoded = pc.dictionary_encode(chunks.flatten())
    line = np.repeat(np.arange(len(lines), dtype=np.int32), pc.list_value_length(chunks).to_numpy())
    return encoded.dictionary.to_pylist(), encoded.indices.to_numpy().copy(), line


def _repeated(lines: pa.Array) -> Flags:
    numbers: Ints = pc.dictionary_encode(lines).indices.to_numpy()  # in the order of first appearance
    return np.equal(np.diff(np.maximum.accumulate(numbers), prepend=-1), 0)


def _split(chunks: list[str]) -> tuple[list[str], Ints, Ints, Ints, Ints]:
    numbers: dict[str, int] = {}
    forms, links, sizes, leaves = [], [], [], []
    for chunk in chunks:
        tokens, left = chunk_tokens(chunk)
        for text, link in tokens:
            forms.append(numbers.setdefault(text, len(numbers)))
            links.append(link)
        sizes.append(len(tokens))
        leaves.append(left)
    arrays = np.array(forms, np.int32), np.array(links, np.int8), np.array(sizes, np.int32)
    return list(numbers), *arrays, np.array(leaves, np.int8)


def _cut_long_terms(link: Ints) -> None:
    """Cut a chain of hyphens that is longer than any chemical's name into several terms."""
    places = np.arange(len(link), dtype=np.int32)
    depth = places - np.maximum.accumulate(np.where(link > SPACE, 0, places))
    link[(depth > 0) & (depth % _LONGEST_TERM == 0)] = BREAK
