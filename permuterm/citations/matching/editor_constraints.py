"""Applying the editor's Same, Different and Extract to clusters.

Of two lines that disagree, the later holds.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, MutableSequence
from itertools import combinations

from permuterm.citations.matching.clusters import Link
from permuterm.citations.work_decisions import BY_THE_EDITOR, Decision


class EditorConstraints:
    def __init__(self, decisions: Iterable[Decision], nodes: Mapping[str, int]) -> None:
        """`nodes` numbers the references that the decisions name. Any that it lacks are passed over."""
        self.extracted: set[int] = set()
        self.apart: defaultdict[int, set[int]] = defaultdict(set)
        self._groups: list[tuple[int, list[int]]] = []
        self._different: list[tuple[int, int, int]] = []
        for decision in decisions:
            named = [nodes[text] for text in decision.references if text in nodes]
            if decision.verb == "extract":
                self.extracted.update(named)
                self._groups = [(line, [n for n in group if n not in named]) for line, group in self._groups]
            if decision.verb in ("same", "extract"):
                self._groups.append((decision.line, named))
            elif decision.verb == "different":
                for a, b in combinations(named, 2):
                    self._different.append((decision.line, a, b))
                    self.apart[a].add(b)
                    self.apart[b].add(a)

    def join(self, founder: MutableSequence[int], links: dict[int, Link]) -> None:
        """Make one work of each group that the editor calls the same."""
        merged: dict[int, int] = {}

        def work(node: int) -> int:
            root = founder[node]
            while root in merged:
                root = merged[root]
            return root

        for line, group in self._groups:
            for node in group[1:]:
                first, second = sorted((group[0], node), key=work)
                pair = {work(first), work(second)}
                overruled = any(
                    later > line and {work(a), work(b)} == pair for later, a, b in self._different
                )
                if len(pair) == 2 and not overruled:
                    links[work(second)] = Link(work(second), first, 1, f"{BY_THE_EDITOR}, line {line}")
                    merged[work(second)] = work(first)
        if merged:
            for node, root in enumerate(founder):
                if root in merged:
                    founder[node] = work(node)

    def open_doubts(self, doubts: Iterable[Link], founder: MutableSequence[int]) -> list[Link]:
        """The strongest doubt about each pair of works that neither rule nor editor has settled."""
        seen = {frozenset((founder[a], founder[b])) for _, a, b in self._different}
        found = []
        for doubt in sorted(doubts, key=lambda doubt: -doubt.score):
            pair = frozenset((founder[doubt.node], founder[doubt.other]))
            if len(pair) == 2 and pair not in seen:
                seen.add(pair)
                found.append(doubt)
        return found
