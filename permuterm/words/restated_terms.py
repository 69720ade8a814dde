"""Finding the terms of a title that a keyword of the same item states more exactly."""

import re
from collections import defaultdict

import numpy as np

from permuterm.model.arrays import Flags, Ints
from permuterm.words.term_forms import Form
from permuterm.words.title_pieces import Kind
from permuterm.words.tokens import tokens

_QUALIFIER = re.compile(r", | \(")


def restated_by_keywords(items: Ints, numbers: Ints, kinds: Ints, forms: list[Form]) -> Flags:
    """Which occurrences of forms give way: OTMOOR to OTMOOR (OXON.), and ROMAN BATHS to BATHS, ROMAN."""
    is_keyword, restated = kinds == Kind.KEYWORD, np.zeros(len(items), bool)
    qualified = defaultdict(list)
    for item, number in zip(items[is_keyword].tolist(), numbers[is_keyword].tolist(), strict=True):
        form = forms[number]
        opening, *rest = _QUALIFIER.split(form.text)
        if rest:
            qualified[item].append((form.term, set(form.keys[: len(tokens(opening))]), set(form.keys)))
    for place in np.flatnonzero(
        ~is_keyword & (kinds != Kind.ADDED) & np.isin(items, list(qualified))
    ).tolist():
        form = forms[numbers[place]]
        restated[place] = any(
            term != form.term and least <= set(form.keys) - {","} <= most
            for term, least, most in qualified[items[place]]
        )
    return restated
