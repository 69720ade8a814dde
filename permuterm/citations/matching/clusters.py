"""Gather references into works.

References are taken from the most exact to the vaguest, the catalog's own records first. Each joins the one
work that it fits best, or begins a new one. None ever joins two, so a vague reference cannot bridge works.
"""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import NamedTuple

import msgspec
import numpy as np

from permuterm.citations.matching.agreement import compare_authors
from permuterm.citations.matching.agreement_level import DIFFERENT
from permuterm.citations.matching.blocking_keys import Keys, by_node, shared_keys
from permuterm.citations.matching.collection import Collection
from permuterm.citations.matching.evidence import CERTAIN, DOUBTFUL
from permuterm.citations.matching.pair_scorer import PairScorer
from permuterm.citations.reference import Reference
from permuterm.citations.reference_table import to_table
from permuterm.model.diagnostics import Reporter
from permuterm.names.name_lists import NameLists
from permuterm.workers.runner import Workers

_BLOCK_LIMIT = 60  # candidates under one key; past this the key says little, and the rarest are left out
_VARIANTS_PER_KEY = 4  # of one work, so that a classic's hundred variants do not fill its blocks
MARGIN = 0.03  # by which the best work must lead the next
_MARKED_DOWN = 0.6


class Link(NamedTuple):
    """`node` is, or may be, the same work as `other`."""

    node: int
    other: int
    score: float
    reason: str


class Clusters:
    """The works among `references`, which stand in order of exactness after `records` source items.

    A work is named by its founder, the first of its nodes.
    """

    def __init__(
        self,
        references: Sequence[Reference],
        counts: Sequence[int],
        records: int,
        min_score: float,
        collection: Collection,
        apart: Mapping[int, AbstractSet[int]] | None = None,
        extracted: AbstractSet[int] = frozenset(),
    ) -> None:
        self.founder = array("i", range(len(references)))
        self.links: dict[int, Link] = {}
        """Why each node but a founder is in its work."""
        self.doubts: list[Link] = []
        self.scorer = PairScorer(references, counts, records, collection)
        self._references, self._records, self._lists = references, records, collection.lists
        self._min_score, self._apart, self._extracted = min_score, apart or {}, extracted
        self._known: dict[int, Reference] = {}  # what a work's variants say between them
        self._stranded: set[int] = set()  # works begun by a reference that fitted several
        self._parted_from: dict[int, set[int]] = {}  # the works that a node would be in, but for the editor
        self._blocks: dict[int, list[int]] = {}

    def gather(self, keys: Keys) -> None:
        for node, sought, filed in by_node(keys):
            if node in self._extracted:
                continue
            if sought and node >= self._records:
                self._place(node, sought)
            self._file(node, filed)

    def look_up(self, keys: Keys) -> dict[int, list[Link]]:
        """Instead of gathering, find the records that each reference may be, and place nothing."""
        found = {}
        for node, sought, filed in by_node(keys):
            if node < self._records:
                self._file(node, filed)
            elif matches := self._matches(node, sought):
                found[node] = self._rivalled(matches) or matches
        return found

    def _file(self, node: int, keys: set[int]) -> None:
        founder = self.founder
        work = founder[node]
        for key in keys:
            block = self._blocks.get(key)
            if block is None:
                self._blocks[key] = [node]
            elif len(block) < _BLOCK_LIMIT and (
                work == node or sum(founder[other] == work for other in block) < _VARIANTS_PER_KEY
            ):
                block.append(node)

    def _place(self, node: int, keys: list[int]) -> None:
        matches = self._staying(self._matches(node, keys))
        fits = [match for match in matches if match.score >= self._min_score]
        proper = [match for match in fits if self.founder[match.other] not in self._stranded]
        rivals = self._rivalled(proper) if proper else []
        if proper and not rivals and fits[0].score - proper[0].score < MARGIN:
            self._join(proper[0])
        elif len(fits) > len(proper):  # as vague as an earlier one, and so listed with it
            self._join(next(match for match in fits if match not in proper))
        elif rivals:
            self._stranded.add(node)
            self.doubts += rivals
        else:
            self.doubts += matches[:1]

    def _staying(self, matches: list[Link]) -> list[Link]:
        """The matches without works that the editor has parted from another that fits.

        So only the reference that she named leaves its work, with any that are surely more like it.
        """
        if not self._parted_from:
            return matches
        fits = {self.founder[link.other]: link.score for link in matches if link.score >= self._min_score}

        def yields(link: Link) -> bool:
            scores = [
                fits[work] for work in self._parted_from.get(self.founder[link.other], ()) if work in fits
            ]
            return bool(scores) and (link.score < CERTAIN or link.score - max(scores) < MARGIN)

        return [link for link in matches if not yields(link)]

    def _rivalled(self, matches: list[Link]) -> list[Link]:
        """If several works fit well and none best, the first few of them, marked down to doubts."""
        best = matches[0]
        close = [match for match in matches if best.score - match.score < MARGIN]
        if best.score < self._min_score or len(close) == 1 or self._decides(best, close[1]):
            return []
        return [self._marked_down(link, f"{len(close)} works fit") for link in close[:3]]

    def _decides(self, best: Link, rival: Link) -> bool:
        """Whether to take the first of two works that fit about as well.

        If the reference is exact or titled, they are most likely one work that was left in two, and a third
        would not help. Two source items are surely two works, and so are two authors' items on one page.
        """
        reference, other = self._references[best.node], self._references[best.other]
        if not (reference.author.surname or reference.title) and self._by_two_authors(best, rival):
            return False
        exact = reference.located or (reference.title and other.title)
        if self.founder[rival.other] < self._records or not exact:
            return bool(exact or best.score >= CERTAIN) and best.score > rival.score
        return True

    def _by_two_authors(self, best: Link, rival: Link) -> bool:
        first, second = (self._references[link.other].author for link in (best, rival))
        return best.score < CERTAIN and compare_authors(first, second, self._lists) == DIFFERENT

    def _matches(self, node: int, keys: list[int]) -> list[Link]:
        """The best link to each work that the reference might be, best first."""
        barred = {self.founder[other] for other in self._apart.get(node, ()) if other < node}
        best: dict[int, Link] = {}
        for other in sorted({other for key in keys for other in self._blocks.get(key, ())}):
            work = self.founder[other]
            if work in best and best[work].score >= CERTAIN:
                continue
            score, reason = self.scorer.verdict(node, other, work)
            if score >= DOUBTFUL and (work not in best or score > best[work].score):
                best[work] = Link(node, other, score, reason)
        for work in barred & best.keys():
            if best.pop(work).score >= self._min_score:
                self._parted_from.setdefault(node, set()).add(work)
        return sorted(
            map(self._checked, best.values()), key=lambda link: (-link.score, self.founder[link.other])
        )

    def _checked(self, link: Link) -> Link:
        """Mark down a link to one variant that the rest of its work contradicts."""
        work = self._known.get(self.founder[link.other])
        if not work or not self._min_score <= link.score < CERTAIN:
            return link
        field = self.scorer.conflict(self._references[link.node], self._references[link.other], work)
        return self._marked_down(link, f"the work has another {field}") if field else link

    def _marked_down(self, link: Link, why: str) -> Link:
        return link._replace(
            score=min(_MARKED_DOWN, self._min_score - 0.01), reason=f"{link.reason}; but {why}"
        )

    def _join(self, link: Link) -> None:
        work = self.founder[link.node] = self.founder[link.other]
        self.links[link.node] = link
        known, new = self._known.get(work, self._references[work]), self._references[link.node]
        gained = {field: getattr(new, field) for field in ("identifiers", "title", "volume", "page")}
        gained = {field: value for field, value in gained.items() if value and not getattr(known, field)}
        self._known[work] = msgspec.structs.replace(known, **gained) if gained else known


def best_matches(
    known: Sequence[Reference],
    references: Sequence[Reference],
    min_score: float,
    lists: NameLists,
    same: Mapping[int, int] | None = None,
    journal_names: Iterable[tuple[str, str]] = (),
) -> list[list[Link]]:
    """For each reference, those of `known` that it may be, best first. `same` pairs any that are one work."""
    nodes = [*known, *references]
    table, counts = to_table(nodes), np.ones(len(nodes), np.int64)
    collection = Collection.of(table, counts, len(known), lists, journal_names)
    clusters = Clusters(nodes, counts.tolist(), len(known), min_score, collection)
    for node, founder in (same or {}).items():
        clusters.founder[node] = founder
    found = clusters.look_up(shared_keys(table, lists, collection.aliases, Workers(Reporter())))
    return [found.get(node, []) for node in range(len(known), len(nodes))]
