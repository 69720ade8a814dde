"""What the parts that index title words share: their stop lists, and warnings of titles with no heading."""

from itertools import compress

import numpy as np

from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import Ints, rows_of
from permuterm.model.diagnostics import Diagnostic, counted
from permuterm.model.part_table import Part
from permuterm.model.wording import english
from permuterm.parts.part_types import PartFacts, WhyEmpty
from permuterm.words.division import COTERM, HEADING

ALL_STOPPED = WhyEmpty("no title has a word that is not stopped")
_NAMED = 10  # titles named on the terminal; edition.json names them all


def term_facts(compilation: Compilation) -> PartFacts:
    """The count of primary terms, and the stop lists as far as they bear on this edition."""
    terms = compilation.terms
    is_coterm = np.bincount(terms.ranks[terms.uses == COTERM], minlength=len(terms.terms)) > 0
    semi_stopped = list(compress(terms.terms, is_coterm & ~terms.primary))
    if compilation.scope.settings.words.noun_phrases:  # adjectives are co-terms too, but are on no list
        lexicon = lexicon_of(compilation.scope.catalog, compilation.scope.settings)
        semi_stopped = [
            term for term in semi_stopped if lexicon.ruling(lexicon.term(term.split())) == "semi-stop"
        ]
    return PartFacts(
        figures={"primary_terms": int(terms.primary.sum())},
        full_stop=terms.full_stop,
        semi_stop=[term for term in semi_stopped if term[:2].isalpha() and len(term) > 1],
    )


def unindexed_items(compilation: Compilation) -> Ints:
    """The numbers of the items whose titles have no primary term, ascending."""
    terms, locators = compilation.terms, compilation.locators
    counts = np.bincount(rows_of(terms.offsets)[terms.uses == HEADING], minlength=len(locators.order))
    return np.flatnonzero(counts[locators.order] == 0)


def warn_of_unindexed(part: Part, compilation: Compilation) -> list[str]:
    """Warn of furniture, and of the first few titles without a primary term. Give notes of the rest."""
    places = compilation.locators.order[unindexed_items(compilation)]
    is_furniture, warn = np.isin(places, compilation.terms.furniture), compilation.reporter.warn
    left_out = f"so is not in the {english()(f'parts.{part}.short')}"
    warnings = _named(compilation, places[~is_furniture], f"has no primary term, {left_out}")
    for warning in warnings[:_NAMED]:
        warn(Diagnostic(warning))
    if len(warnings) > _NAMED:
        more = counted(len(warnings) - _NAMED, "more title has", "more titles have")
        warn(Diagnostic(f"{more} no primary term", hint="edition.json lists them"))
    furniture = _named(compilation, places[is_furniture], f"is furniture, {left_out}")
    if furniture:
        count = counted(len(furniture), "item has", "items have")
        message = f"{count} no headings, as furniture: covers, calendars, contents pages, advertisements"
        warn(Diagnostic(message, hint='edition.json lists them, and words.furniture = "keep" indexes them'))
    return warnings[_NAMED:] + furniture


def _named(compilation: Compilation, places: Ints, what: str) -> list[str]:
    scope, labels = compilation.scope, compilation.locators.labels
    titles = scope.items["title"].take(scope.rows[places]).to_pylist()
    return [
        f"{labels[place]}, “{title}”, {what}" for place, title in zip(places.tolist(), titles, strict=True)
    ]
