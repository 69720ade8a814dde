"""Operations on runs of tokens. A *run* is a start and a length in the array of all titles' words."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from permuterm.model.arrays import Flags, Ints, after, offsets_of, ranges

Sequences = Sequence[tuple[int, ...]]


class Runs(NamedTuple):
    starts: Ints
    lengths: Ints

    @property
    def ends(self) -> Ints:
        return self.starts + self.lengths

    def where(self, chosen: Flags | Ints) -> "Runs":
        return Runs(self.starts[chosen], self.lengths[chosen])

    def tails(self) -> "Runs":
        """The runs without their first places."""
        return Runs(self.starts + 1, self.lengths - 1)

    def places(self) -> Ints:
        """Every place in every run, in order."""
        return ranges(self.starts, self.lengths)

    def flags(self, size: int) -> Flags:
        """Whether each of `size` places is in a run."""
        inside = np.zeros(size, bool)
        inside[self.places()] = True
        return inside

    def any(self, marked: Flags) -> Flags:
        """Whether each run holds a flagged place."""
        earlier = np.zeros(len(marked) + 1, np.int32)
        np.cumsum(marked, out=earlier[1:])
        return earlier[self.ends] > earlier[self.starts]


def runs_of(joined: Flags) -> Runs:
    """The runs that result when each flagged place is joined to the one before."""
    starts = np.flatnonzero(~joined).astype(np.int32)
    return Runs(starts, np.diff(starts, append=np.int32(len(joined))))


def run_numbers(values: Ints, runs: Runs) -> Ints:
    """A number for each run, which it shares with the runs of the same `values`."""
    numbers = values[runs.starts].astype(np.int64)
    base = unused = int(values.max(initial=0)) + 1
    longer = np.arange(len(numbers))
    for step in range(1, int(runs.lengths.max(initial=0))):
        longer = longer[runs.lengths[longer] > step]
        pairs, which = np.unique(
            numbers[longer] * base + values[runs.starts[longer] + step], return_inverse=True
        )
        numbers[longer] = unused + which
        unused += len(pairs)
    return numbers


def distinct_runs(values: Ints, runs: Runs) -> tuple[list[tuple[int, ...]], Ints]:
    """The distinct sequences of `values` among the runs, and which of them each run is."""
    numbers = run_numbers(values, runs)
    example = np.full(numbers.max(initial=0) + 1, -1)
    example[numbers] = np.arange(len(numbers))
    examples = runs.where(example[example >= 0])
    flat, edges = values[examples.places()].tolist(), offsets_of(examples.lengths).tolist()
    sequences = [tuple(flat[start:end]) for start, end in pairwise(edges)]
    return sequences, (np.cumsum(example >= 0, dtype=np.int32) - 1)[numbers]


def find_runs(values: Ints, sequences: Sequences, may_start: Flags, may_join: Flags) -> tuple[Runs, Ints]:
    """Every occurrence of the sequences, which have two values or more, and which sequence each is."""
    base = int(values.max(initial=0)) + 1
    edges, leads_to, ending = _trie(sequences, base)
    opens = np.zeros(base, bool)
    opens[[sequence[0] for sequence in sequences]] = True
    starts = np.flatnonzero(opens.take(values) & may_start & after(may_join))
    nodes = values[starts].astype(np.int64)
    may_join = np.append(may_join, False)
    found = [np.empty((3, 0), np.int64)]
    for step in range(1, max(map(len, sequences), default=0)):
        going = may_join[starts + step]
        starts, nodes = starts[going], nodes[going]
        wanted = nodes * base + values[starts + step]
        edge = np.searchsorted(edges, wanted).clip(max=len(edges) - 1)
        going = edges[edge] == wanted
        starts, nodes = starts[going], leads_to[edge[going]]
        done = ending[nodes] >= 0
        found.append(np.stack([starts[done], np.full(done.sum(), step + 1), ending[nodes[done]]]))
    starts, lengths, which = np.concatenate(found, axis=1)
    return Runs(starts, lengths), which


def _trie(sequences: Sequences, base: int) -> tuple[Ints, Ints, Ints]:
    """Sorted edges (node * base + value), where each leads, and the sequence that ends at each node."""
    children: dict[int, int] = {}
    last_nodes = []
    for sequence in sequences:
        node = sequence[0]  # the first nodes are the values themselves
        for value in sequence[1:]:
            node = children.setdefault(node * base + value, base + len(children))
        last_nodes.append(node)
    ending = np.full(base + len(children), -1)
    ending[last_nodes] = np.arange(len(sequences))
    edges = np.fromiter(children, np.int64)
    order = np.argsort(edges)
    return edges[order], base + order, ending


def without_overlaps(runs: Runs, merits: NDArray[np.float64], size: int) -> Ints:
    """Which runs to keep: of those that overlap, the one of most merit, and of equals the first."""
    order = np.lexsort((-runs.lengths, runs.starts, -merits))
    taken = bytearray(size)
    kept = []
    for run, start, end in zip(
        order.tolist(), runs.starts[order].tolist(), runs.ends[order].tolist(), strict=True
    ):
        if 1 not in taken[start:end]:
            taken[start:end] = b"\1" * (end - start)
            kept.append(run)
    return np.array(kept, np.int64)
