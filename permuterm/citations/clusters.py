"""Gather references into works.

References are taken from the most exact to the vaguest, the catalog's own records first. Each joins the one
work that it fits best, or begins a new one. None ever joins two, so a vague reference cannot bridge works.
"""

from array import array
from collections.abc import Callable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import NamedTuple

import msgspec

from permuterm.citations.agreement import DIFFERENT, agreement, compare_identifiers, compare_titles, page_cut
from permuterm.citations.blocks import shared_keys
from permuterm.citations.evidence import CERTAIN, DOUBTFUL, Setting, Verdict, weigh
from permuterm.citations.reference import Reference
from permuterm.citations.sources import monographs

_BLOCK_LIMIT = 60  # candidates under one key; past this the key says little, and the rarest are left out
_VARIANTS_PER_KEY = 4  # of one work, so that a classic's hundred variants do not fill its blocks
_MARGIN = 0.03  # by which the best work must lead the next
_AMBIGUOUS = 0.6
# A variant cited at most _RARE times may be a mistake for a work that is cited so many times as often.
_RARE, _LOPSIDED, _OVERWHELMING = 2, 10, 20


class Link(NamedTuple):
    """`node` is, or may be, the same work as `other`."""

    node: int
    other: int
    score: float
    reason: str


def exactness(reference: Reference) -> int:
    """The turn in which a reference is taken: 0 for the first."""
    if reference.identifiers and (reference.author.heading or reference.located):
        return 0 if reference.page else 1
    if reference.located:
        return 2 if reference.author.heading else 4
    if reference.title and reference.author.heading:
        return 3 if reference.year and (reference.page or reference.volume) else 5 if reference.year else 9
    if not reference.year:
        return 10
    return 8 if not reference.author.heading else 6 if reference.volume or reference.page else 7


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
        apart: Mapping[int, AbstractSet[int]] | None = None,
        extracted: AbstractSet[int] = frozenset(),
    ) -> None:
        self.founder = array("i", range(len(references)))
        self.links: dict[int, Link] = {}
        """Why each node but a founder is in its work."""
        self.doubts: list[Link] = []
        self._references, self._counts, self._records = references, counts, records
        self._min_score, self._apart, self._extracted = min_score, apart or {}, extracted
        self.books = monographs(references[records:])
        self._known: dict[int, Reference] = {}
        self._blocks: dict[int, list[int]] = {}

    def gather(self, advance: Callable[[int], None] = lambda amount: None) -> None:
        done = 0
        for node, sought, filed in shared_keys(self._references):
            if node in self._extracted:
                continue
            if node >= self._records:
                self._place(node, sought)
            self._file(node, filed)
            if node - done >= 10_000:
                advance(node - done)
                done = node
        advance(len(self._references) - done)
        self._blocks.clear()
        self._known.clear()

    def look_up(self) -> dict[int, list[Link]]:
        """Instead of gathering, find the records that each reference may be, and place nothing."""
        found = {}
        for node, sought, filed in shared_keys(self._references):
            if node < self._records:
                self._file(node, filed)
            elif matches := self._matches(node, sought):
                found[node] = self._rivalled(matches) or matches
        return found

    def _file(self, node: int, keys: list[int]) -> None:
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
        matches = self._matches(node, keys)
        if not matches:
            return
        if matches[0].score < self._min_score:
            self.doubts.append(matches[0])
        elif rivals := self._rivalled(matches):
            self.doubts += rivals
        else:
            self._join(matches[0])

    def _rivalled(self, matches: list[Link]) -> list[Link]:
        """If several works fit well and none best, the first few of them, marked down to doubts."""
        best = matches[0]
        close = [match for match in matches if best.score - match.score < _MARGIN]
        if best.score < self._min_score or len(close) == 1 or self._decides(best, close[1]):
            return []
        score = min(_AMBIGUOUS, self._min_score - 0.01)
        return [
            link._replace(score=score, reason=f"{link.reason}; but {len(close)} works fit")
            for link in close[:3]
        ]

    def _decides(self, best: Link, rival: Link) -> bool:
        """Whether a narrow lead will do: it will if the reference is exact, titled, or a repeat."""
        reference, other = self._references[best.node], self._references[best.other]
        if _same_fields(reference, other):
            return best.other >= self._records or best.score > rival.score
        if reference.title and other.title and self._references[rival.other].title:
            return best.other >= self._records or best.score > rival.score  # versions of one paper
        return (best.score >= CERTAIN or reference.located) and best.score > rival.score

    def _matches(self, node: int, keys: list[int]) -> list[Link]:
        """The best link to each work that the reference might be, best first."""
        reference = self._references[node]
        barred = {self.founder[other] for other in self._apart.get(node, ()) if other < node}
        best: dict[int, Link] = {}
        for other in sorted({other for key in keys for other in self._blocks.get(key, ())}):
            work = self.founder[other]
            if work in barred or (work in best and best[work].score >= CERTAIN):
                continue
            if _plainly_differ(reference, self._references[other]):
                continue
            score, reason = self._weigh(node, other)
            if score >= DOUBTFUL and (work not in best or score > best[work].score):
                best[work] = Link(node, other, score, reason)
        links = [self._checked(link) for link in best.values()]
        return sorted(links, key=lambda link: (-link.score, link.other))

    def _weigh(self, node: int, other: int) -> Verdict:
        a, b = self._references[node], self._references[other]
        work = self.founder[other]
        if other >= self._records and _same_fields(a, b) and a.parsed:
            return Verdict(0.99, "the same in every field")
        lead = self._counts[work] / max(self._counts[node], 1) if self._counts[node] <= _RARE else 0
        lopsided = lead >= _LOPSIDED or work < self._records
        setting = Setting(
            lopsided=lopsided,
            book=(a.author.surname, a.source) in self.books or (b.author.surname, b.source) in self.books,
            preprint=a.preprint != b.preprint,
            opening_page=a.page == "1" or b.page == "1",
            serial=bool(a.volume or b.volume),
            page_slip=lead >= _OVERWHELMING or (lopsided and page_cut(a, b)),
            two_forms=a.form != b.form and all(r.form or r.source or r.volume or r.page for r in (a, b)),
        )
        return weigh(agreement(a, b), setting)

    def _checked(self, link: Link) -> Link:
        """Mark down a link to one variant that the rest of its work contradicts."""
        work = self.founder[link.other]
        if link.score >= CERTAIN or link.score < self._min_score or work not in self._known:
            return link
        reference, known = self._references[link.node], self._known[work]
        other = self._references[link.other]
        conflicts = {
            "identifier": not other.identifiers and compare_identifiers(reference, known) == DIFFERENT,
            "title": not other.title and compare_titles(reference.title, known.title) == DIFFERENT,
            "form": bool(reference.form)
            and not (other.form or known.form)
            and bool(known.source or known.page),
            "place": work != link.other and self._elsewhere(reference, other, known),
        }
        field = next((field for field, conflict in conflicts.items() if conflict), None)
        return (
            link._replace(score=_AMBIGUOUS, reason=f"{link.reason}; but the work has another {field}")
            if field
            else link
        )

    def _elsewhere(self, reference: Reference, other: Reference, known: Reference) -> bool:
        """Whether the variant matched only by lacking the volume or page in which the work differs."""
        if reference.title or (reference.author.surname, reference.source) in self.books:
            return False
        fields = agreement(reference, known)
        return (fields.volume == DIFFERENT and not other.volume) or (
            fields.page == DIFFERENT and not other.page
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
    same: Mapping[int, int] | None = None,
) -> list[list[Link]]:
    """For each reference, those of `known` that it may be, best first. `same` pairs any that are one work."""
    nodes = [*known, *references]
    clusters = Clusters(nodes, [1] * len(nodes), len(known), min_score)
    for node, founder in (same or {}).items():
        clusters.founder[node] = founder
    found = clusters.look_up()
    return [found.get(node, []) for node in range(len(known), len(nodes))]


def _same_fields(a: Reference, b: Reference) -> bool:
    return (
        a.page == b.page
        and a.volume == b.volume
        and a.year == b.year
        and a.author[1:] == b.author[1:]
        and a.identifiers == b.identifiers
        and a.source.lower() == b.source.lower()
        and a.title.lower() == b.title.lower()
        and a.form == b.form
    )


def _plainly_differ(a: Reference, b: Reference) -> bool:
    """A quick no for the commonest candidates: namesakes, and strangers at the same volume and page."""
    if (a.title and b.title) or (a.identifiers and a.identifiers[0] in b.identifiers):
        return False
    if a.located and b.located:
        return (
            a.source != b.source
            and a.page[-1] != b.page[-1]
            and a.author.initials[:1] != b.author.initials[:1]
        )
    return False
