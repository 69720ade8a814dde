"""Gathering references into works in tasks.

Nodes that no chain of blocking keys connects cannot affect one another, so a task takes whole connected sets,
and the works are those that one pass over all the nodes would give.
"""

from array import array
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from permuterm.citations.matching.blocking_keys import Keys, shared_keys, taken_keys
from permuterm.citations.matching.clusters import Clusters, Link
from permuterm.citations.matching.collection import Collection
from permuterm.citations.matching.editor_constraints import EditorConstraints
from permuterm.citations.reference_table import TaskRows, release_memory_if_large, to_references
from permuterm.model.arrays import Ints, firsts, latest
from permuterm.workers.runner import Workers

PARTITION = 30_000  # nodes, unless more than that are connected


class Works(NamedTuple):
    """As `Clusters` has them, for all the nodes."""

    founder: "array[int]"
    links: dict[int, Link]
    doubts: list[Link]


@dataclass(frozen=True)
class Matching:
    """What every task is given whole. Nodes are the `records` and then the references."""

    collection: Collection
    records: int
    min_score: float
    constraints: EditorConstraints
    published: Mapping[int, int]
    """From each record that is a preprint to its paper."""

    def works(self, nodes: pa.Table, counts: Ints, workers: Workers) -> Works:
        """Match the nodes, a partition to a task, and put the answers together."""
        keys = shared_keys(nodes, self.collection.lists, self.collection.aliases, workers)
        partitions = list(_partitions(keys, self.published, len(nodes)))
        del keys
        release_memory_if_large(nodes, workers)
        tasks = [
            partial(self.match, members, TaskRows(nodes, members), counts[members], own)
            for members, own in partitions
        ]
        found = workers.run("Unifying references", tasks, [len(members) for members, _ in partitions])
        founder = array("i", range(len(nodes)))
        for preprint, paper in self.published.items():
            founder[preprint] = paper
        links = {link.node: link for links, _ in found for link in links}
        for node, link in sorted(links.items()):
            founder[node] = founder[link.other]
        doubts = sorted((doubt for _, doubts in found for doubt in doubts), key=lambda doubt: doubt.node)
        return Works(founder, links, doubts)

    def match(self, members: Ints, rows: TaskRows, counts: Ints, keys: Keys) -> tuple[list[Link], list[Link]]:
        """A task: the links and the doubts among some nodes, which it numbers afresh in the same order."""
        numbers = members.tolist()
        own = {node: number for number, node in enumerate(numbers)}
        apart = {
            own[node]: {own[other] for other in others if other in own}
            for node, others in self.constraints.apart.items()
            if node in own
        }
        clusters = Clusters(
            to_references(rows.taken()),
            counts.tolist(),
            int(np.searchsorted(members, self.records)),
            self.min_score,
            self.collection,
            apart,
            {own[node] for node in self.constraints.extracted if node in own},
        )
        for preprint in self.published.keys() & own.keys():
            clusters.founder[own[preprint]] = own[self.published[preprint]]
        clusters.gather(keys._replace(node=np.searchsorted(members, keys.node).astype(np.int32)))
        links, doubts = (
            [Link(numbers[node], numbers[other], score, reason) for node, other, score, reason in found]
            for found in (clusters.links.values(), clusters.doubts)
        )
        return links, doubts


def _partitions(keys: Keys, published: Mapping[int, int], count: int) -> Iterator[tuple[Ints, Keys]]:
    """The nodes of each partition, ascending, and their keys. A node with no key is in none."""
    by_key = np.argsort(keys.key)
    users = keys.node[by_key]
    first_users = users[latest(firsts(keys.key[by_key]))]
    preprints, papers = (np.fromiter(each, np.int32) for each in (published.keys(), published.values()))
    ends = np.concatenate([users, preprints]), np.concatenate([first_users, papers])
    roots, members = connected(*ends, count), np.unique(np.concatenate(ends))
    sizes = np.bincount(roots[members], minlength=count)
    partition = ((np.cumsum(sizes) - sizes) // PARTITION)[roots]
    members = members[np.argsort(partition[members], kind="stable")]
    keys = taken_keys(keys, np.argsort(partition[keys.node], kind="stable"))
    starts = np.flatnonzero(firsts(partition[members]))
    key_starts = np.searchsorted(partition[keys.node], partition[members[starts]])
    for nodes, uses in zip(
        pairwise([*starts, len(members)]), pairwise([*key_starts, len(keys.node)]), strict=True
    ):
        yield members[slice(*nodes)], taken_keys(keys, np.arange(*uses))


def connected(first: Ints, second: Ints, count: int) -> Ints:
    """For each of `count` nodes, the lowest that some chain of these pairs leads to."""
    roots = np.arange(count, dtype=np.int32)
    while len(first):
        np.minimum.at(roots, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(roots, higher := roots[roots]):
            roots = higher
        first, second = roots[first], roots[second]
        first, second = first[first != second], second[first != second]
    return roots
