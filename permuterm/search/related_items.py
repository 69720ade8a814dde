"""The items that citations relate to some target references, as one ranked list."""

from collections import Counter, defaultdict
from collections.abc import Collection
from math import log, sqrt

from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Related, Relation

_DIRECT = 1.0  # the worth of a citation, on a scale on which wholly shared references are worth as much


def related(index: Index, targets: Collection[int], limit: int | None) -> Related:
    """A citation either way counts 1. Shared references and co-citations each count by their cosine."""
    references, citers = index.works_cited_by(targets), index.items_citing(targets)
    works = index.works({work for each in references.values() for work in each})
    citing = Counter(item for each in citers.values() for item in each)
    cited = Counter(works[w].item for each in references.values() for w in each if works[w].item is not None)
    scores: defaultdict[int, float] = defaultdict(float)
    for item, count in (*citing.items(), *cited.items()):
        scores[item or 0] += _DIRECT * count

    # A reference that few items have says more than one that all have.
    weights = {number: log(len(index.lengths) / len(work.citers)) + 1 for number, work in works.items()}
    shared, weight_shared = Counter[int](), defaultdict[int, float](float)
    for number, work in works.items():
        shared.update(work.citers)
        for item in work.citers:
            weight_shared[item] += weights[number]
    sizes, whole = index.works_cited_by(shared), sum(weights.values())
    for item, weight in weight_shared.items():
        scores[item] += weight / whole * sqrt(len(works) / max(len(sizes[item]), shared[item]))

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
