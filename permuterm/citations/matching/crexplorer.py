"""CRExplorer's clustering rule, as Thor, Marx, Leydesdorff and Bornmann (2016, section 3.3) state it.

Two references of one year match if the Levenshtein similarities of surname and source, weighted 2:1, reach a
threshold. Clusters are chains of matches. Volume, page and DOI may each be required to be equal.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from permuterm.citations.matching.clusters import Link
from permuterm.citations.matching.editor_constraints import EditorConstraints
from permuterm.citations.reference import Reference
from permuterm.model.settings.citations import CitationSettings

_ROWS = 500  # of the similarity matrix at a time
_ROUNDING = 1e-6


def crexplorer_clusters(
    references: Sequence[Reference], records: int, settings: CitationSettings, constraints: EditorConstraints
) -> tuple["array[int]", dict[int, Link]]:
    """Each node's founder, and the match that brought it in. The first `records` nodes take no part."""
    blocks: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    for node in range(records, len(references)):
        reference = references[node]
        if reference.year and reference.author.surname and node not in constraints.extracted:
            blocks[
                reference.year, *(getattr(reference, field) for field in settings.crexplorer_fields)
            ].append(node)
    founder = array("i", range(len(references)))
    links: dict[int, Link] = {}
    for block in blocks.values():
        if len(block) > 1:
            _chain(
                block, _matches(references, block, settings.crexplorer_threshold), constraints, founder, links
            )
    return founder, links


def _matches(references: Sequence[Reference], block: list[int], threshold: float) -> Iterator[Link]:
    by_surname: defaultdict[str, list[int]] = defaultdict(list)
    for node in block:
        by_surname[references[node].author.surname].append(node)
    surnames = list(by_surname)
    least = (3 * threshold - 1) / 2 - _ROUNDING  # below this, not even equal sources make a match
    for start in range(0, len(surnames), _ROWS):
        rows = surnames[start : start + _ROWS]
        alike = cdist(rows, surnames[start:], scorer=Levenshtein.normalized_similarity, score_cutoff=least)
        for row, column in np.argwhere(np.triu(alike)).tolist():
            for a in by_surname[rows[row]]:
                source = references[a].source.lower()
                for b in by_surname[surnames[start + column]]:
                    sources = Levenshtein.normalized_similarity(source, references[b].source.lower())
                    score = (2 * float(alike[row, column]) + sources) / 3
                    if a != b and score >= threshold - _ROUNDING:
                        yield Link(a, b, round(score, 3), "CRExplorer's rule: similar surname and source")


def _chain(
    block: list[int],
    matches: Iterator[Link],
    constraints: EditorConstraints,
    founder: "array[int]",
    links: dict[int, Link],
) -> None:
    """Spread each cluster from its first node along the matches, but not past an editor's Different."""
    neighbours: defaultdict[int, list[Link]] = defaultdict(list)
    for match in matches:
        neighbours[match.other].append(match)
        neighbours[match.node].append(match._replace(node=match.other, other=match.node))
    for first in block:
        reached = [] if first in links else [first]
        for node in reached:
            for link in neighbours[node]:
                barred = any(founder[other] == first for other in constraints.apart.get(link.node, ()))
                if link.node > first and link.node not in links and not barred:
                    founder[link.node], links[link.node] = first, link
                    reached.append(link.node)
