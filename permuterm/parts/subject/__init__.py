"""The Permuterm Subject Index: every pair of each title's terms, with a locator."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np
import pyarrow as pa

from permuterm.entries.entry_model import Entries
from permuterm.indexes.compilation import Compilation
from permuterm.parts.part_types import EntryOptions, IndexPart, PartFacts
from permuterm.parts.running_text import compose_running_text
from permuterm.parts.subject.compiling import SubjectBlock, SubjectIndex
from permuterm.parts.subject.composition import compose_subject
from permuterm.parts.subject.entries import subject_entries
from permuterm.parts.subject.item_entries import ItemBlock, ItemSubjects, item_entries
from permuterm.parts.title_words import ALL_STOPPED, term_facts, warn_of_unindexed
from permuterm.typeset.galley import Galley
from permuterm.typeset.line_breaking import LineBreaker
from permuterm.words.division import HIDDEN


def _blocks(compilation: Compilation) -> Iterable[SubjectBlock | ItemBlock]:
    if not compilation.terms.primary.any():
        return []
    return (
        ItemSubjects(compilation).blocks()
        if _by_items(compilation)
        else compilation.index(SubjectIndex).blocks()
    )


def _entries(block: SubjectBlock | ItemBlock, options: EntryOptions) -> Entries:
    return item_entries(block, options) if isinstance(block, ItemBlock) else subject_entries(block, options)


def _compose(entries: Entries, breaker: LineBreaker) -> Galley:
    return (
        compose_running_text(entries, breaker) if entries.running_text else compose_subject(entries, breaker)
    )


def _by_items(compilation: Compilation) -> bool:
    return compilation.scope.settings.entries.subject == "items"


def _note(compilation: Compilation) -> str | None:
    return compilation.scope.wording("parts.subject.note_items") if _by_items(compilation) else None


def _facts(compilation: Compilation) -> PartFacts:
    terms, crowded = compilation.terms, compilation.scope.settings.economy.third_terms_from
    by_grammar = compilation.scope.settings.words.noun_phrases
    features = {
        "phrases": not by_grammar and any("-" in term for term in terms.terms),
        "noun phrases": by_grammar,
        "third terms": not _by_items(compilation)
        and bool(np.count_nonzero(np.bincount(terms.ranks[terms.uses != HIDDEN]) >= crowded) > 1),
    }
    return replace(term_facts(compilation), features=features)


def _headings(compilation: Compilation) -> pa.Array:
    return pa.array(compilation.index(SubjectIndex).headings, pa.string())


PART = IndexPart(
    blocks=_blocks,
    entries=_entries,
    note=_note,
    compose=_compose,
    economies=("third_terms_from", "run_in_single_items", "rare_items", "run_in_locators"),
    why_empty=ALL_STOPPED,
    facts=_facts,
    headings=_headings,
    shared=SubjectIndex,
    left_out=partial(warn_of_unindexed, "subject"),
)
