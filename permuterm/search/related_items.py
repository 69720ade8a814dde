"""The items that citations relate to some target references, as one ranked list."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import chain
from math import log, sqrt

from permuterm.search.lookup_index import Index, Work
from permuterm.search.lookup_results import Related, Relation


def related(index: Index, targets: Collection[int], limit: int | None) -> Related:
    """A citation either way counts 1. Shared references and co-citations each count by their cosine."""
    references, citers = index.works_cited_by(targets), index.items_citing(targets)
    works = index.works({work for each in references.values() for work in each})
    citing = Counter(item for each in citers.values() for item in each)
    held = (works[work].item for each in references.values() for work in each)
    cited = Counter(item for item in held if item is not None)
    scores = defaultdict[int, float](float, citing + cited)
    shared = Counter(chain.from_iterable(work.citers for work in works.values()))
    for item, score in _coupling(index, works.values(), shared):
        scores[item] += score
    together = Counter(item for each in index.items_cited_by(citing).values() for item in each)
    times_cited = index.items_citing(together)
    for item, count in together.items():
        scores[item] += count / sqrt(len(citing) * len(times_cited[item]))

    ranked = sorted(scores.keys() - set(targets), key=lambda item: (-scores[item], item))
    relations = (
        Relation(item, round(scores[n], 3), n in citing, n in cited, shared[n], together[n])
        for n, item in zip(ranked, index.items(ranked[:limit]), strict=False)
    )
    return Related(tuple(index.items(list(targets))), tuple(relations), len(ranked))


def _coupling(index: Index, works: Collection[Work], shared: Counter[int]) -> Iterator[tuple[int, float]]:
    """Each item that cites any of `works`, and how nearly its references are those. `shared` has how many."""
    # A reference that few items have says more than one that all have.
    weights = [log(len(index.lengths) / len(work.citers)) + 1 for work in works]
    weight_shared = defaultdict[int, float](float)
    for work, weight in zip(works, weights, strict=True):
        for item in work.citers:
            weight_shared[item] += weight
    references, whole = index.works_cited_by(shared), sum(weights)
    for item, weight in weight_shared.items():
        yield item, weight / whole * sqrt(len(works) / max(len(references[item]), shared[item]))
