"""The table of rules against a fitted weight for each level of each field, and for each circumstance.

    python benchmarks/fitted_weights.py

The weights are fitted by logistic regression to the compared pairs of the tuning halves in `matching.py`,
with each set counting alike. They then take the table's place, and all else stays as it is.
"""

from collections import Counter
from functools import cache
from unittest.mock import patch

import numpy as np
from matching import HELD_OUT, SETS, TUNING, half_of, scores, unified

from permuterm.citations.matching import pair_scorer
from permuterm.citations.matching.agreement_level import Level
from permuterm.citations.matching.evidence import Verdict, weigh
from permuterm.citations.parsing.parse import parse

NAMES = "styles", "cora", "eco"
RIDGE = 1e-4
STEPS = 30
THRESHOLDS = 0.5, 0.9, 0.99
MIN_SCORE = 0.8


def features(fields, context):
    return [1, *(field == level for field in fields for level in Level), *context]


def compared_pairs(labelled):
    """How often each pattern of agreement was met in the tuning half, in one work and in two."""
    labels, met, pair = {}, Counter(), []
    verdict = pair_scorer.PairScorer.verdict

    def parse_noting_label(text, lists):
        reference = parse(text, lists)
        if text in labelled.key and half_of(labelled.key[text]) == TUNING:
            labels[id(reference)] = labelled.key[text]
        return reference

    def verdict_noting_pair(scorer, node, other, founder):
        pair[:] = (labels.get(id(scorer._references[each])) for each in (node, other))
        return verdict(scorer, node, other, founder)

    def weigh_noting_pattern(fields, context):
        if all(pair):
            met[fields, context, pair[0] == pair[1]] += 1
        return weigh(fields, context)

    with (
        patch("permuterm.citations.unify.parse", parse_noting_label),
        patch.object(pair_scorer.PairScorer, "verdict", verdict_noting_pair),
        patch.multiple(pair_scorer, weigh=weigh_noting_pattern, in_question=bool),
    ):
        unified(labelled.counts)
    return met


def fit(tallies):
    """Newton's method, with a ridge."""
    rows = [(pattern, count / met.total()) for met in tallies for pattern, count in met.items()]
    x = np.array([features(*pattern[:2]) for pattern, _ in rows], float)
    y, share = np.array([pattern[2] for pattern, _ in rows]), np.array([share for _, share in rows])
    weights = np.zeros(x.shape[1])
    for _ in range(STEPS):
        odds = 1 / (1 + np.exp(-x @ weights))
        curvature = (x.T * (share * odds * (1 - odds))) @ x + RIDGE * np.eye(len(weights))
        weights -= np.linalg.solve(curvature, x.T @ (share * (odds - y)) + RIDGE * weights)
    return weights


def weigh_by(weights, threshold):
    """A stand-in for `weigh`, scaled so that a probability of `threshold` scores just enough to join."""

    @cache
    def weighed(fields, context):
        probability = 1 / (1 + np.exp(-np.dot(features(fields, context), weights)))
        return Verdict(float(np.interp(probability, [0, threshold, 1], [0, MIN_SCORE, 1])), "fitted")

    return weighed


def main():
    sets = {name: SETS[name]() for name in NAMES}
    weights = fit([compared_pairs(labelled) for labelled in sets.values()])
    methods = {"the table": weigh} | {
        f"weights, from {least}": weigh_by(weights, least) for least in THRESHOLDS
    }
    print(f"{'F1 (wrong pairs), held out':<28}", *(f"{name:>16}" for name in sets))
    for method, function in methods.items():
        with patch.multiple(pair_scorer, weigh=function, in_question=bool):
            found = [scores(labelled.key, unified(labelled.counts), [HELD_OUT]) for labelled in sets.values()]
        print(f"{method:<28}", *(f"{f'{row[4]:.3f} ({row[1]:g})':>16}" for row in found), flush=True)


if __name__ == "__main__":
    main()
