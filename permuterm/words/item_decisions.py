"""The headings that editors have added to single items, or struck from them."""

from collections.abc import Callable, Iterator

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.words.lexicon import Lexicon
from permuterm.words.term_decisions import Decision
from permuterm.words.word_lists import Words


def added_headings(items: pa.Table, lexicon: Lexicon) -> list[tuple[int, str]]:
    """The row and the text of each."""
    return [(row, each.text) for row, each in _in_force(items, lexicon) if each.verb != "strike heading"]


def struck_headings(
    items: pa.Table, lexicon: Lexicon, ranks_of: Callable[[Words], list[int]]
) -> Iterator[tuple[int, int]]:
    """The row and the term of each. A qualified heading takes the place of the plain one."""
    for row, decision in _in_force(items, lexicon):
        if decision.verb != "add heading":
            yield from ((row, rank) for rank in ranks_of(decision.term))


def _in_force(items: pa.Table, lexicon: Lexicon) -> list[tuple[int, Decision]]:
    """The last decision on each heading of each item that is among `items`."""
    last = {}
    for decision in lexicon.decisions:
        if decision.record:
            last[decision.record, tuple(min(lexicon.keys(word), key=len) for word in decision.term)] = (
                decision
            )
    if not last:
        return []
    names = pa.array([record for record, _ in last], items["id"].type)
    rows = pc.index_in(names, items["id"].combine_chunks()).to_pylist()
    return [(row, decision) for row, decision in zip(rows, last.values(), strict=True) if row is not None]
