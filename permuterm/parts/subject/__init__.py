"""The Permuterm Subject Index: every pair of each title's terms, with a locator."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa

from permuterm.indexes.compilation import Compilation
from permuterm.parts.part_types import IndexPart, PartFacts
from permuterm.parts.subject.compiling import SubjectBlock, SubjectIndex
from permuterm.parts.subject.composition import compose_subject
from permuterm.parts.subject.entries import subject_entries
from permuterm.parts.title_words import ALL_STOPPED, term_facts, warn_of_unindexed
from permuterm.words.division import HIDDEN


def _blocks(compilation: Compilation) -> Iterable[SubjectBlock]:
    return compilation.index(SubjectIndex).blocks() if compilation.terms.primary.any() else []


def _facts(compilation: Compilation) -> PartFacts:
    terms, crowded = compilation.terms, compilation.scope.settings.economy.third_terms_from
    by_grammar = compilation.scope.settings.words.noun_phrases
    features = {
        "phrases": not by_grammar and any("-" in term for term in terms.terms),
        "noun phrases": by_grammar,
        "third terms": bool(np.count_nonzero(np.bincount(terms.ranks[terms.uses != HIDDEN]) >= crowded) > 1),
    }
    return replace(term_facts(compilation), features=features)


def _headings(compilation: Compilation) -> pa.Array:
    return pa.array(compilation.index(SubjectIndex).headings, pa.string())


PART = IndexPart(
    blocks=_blocks,
    entries=subject_entries,
    compose=compose_subject,
    economies=("third_terms_from", "run_in_single_items", "rare_items", "run_in_locators"),
    why_empty=ALL_STOPPED,
    facts=_facts,
    headings=_headings,
    left_out=partial(warn_of_unindexed, "subject"),
)
