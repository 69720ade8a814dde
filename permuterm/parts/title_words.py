"""What the parts that index title words share: their stop lists, and warnings of titles with no heading."""

from itertools import compress

import numpy as np

from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import Ints, rows_of
from permuterm.model.diagnostics import Diagnostic, counted
from permuterm.model.part_table import Part
from permuterm.model.wording import english
from permuterm.parts.part_types import PartFacts, WhyEmpty

ALL_STOPPED = WhyEmpty("no title has a word that is not stopped")
_NAMED = 10  # titles named on the terminal; edition.json names them all


def term_facts(compilation: Compilation) -> PartFacts:
    """The count of primary terms, and the stop lists as far as they bear on this edition."""
    terms = compilation.terms
    semi_stopped = compress(terms.terms, ~terms.primary)
    return PartFacts(
        figures={"primary_terms": int(terms.primary.sum())},
        full_stop=terms.full_stop,
        semi_stop=[term for term in semi_stopped if term[:2].isalpha() and len(term) > 1],
    )


def unindexed_items(compilation: Compilation) -> Ints:
    """The numbers of the items whose titles have no primary term, ascending."""
    terms, locators = compilation.terms, compilation.locators
    counts = np.bincount(rows_of(terms.offsets)[terms.primary[terms.ranks]], minlength=len(locators.order))
    return np.flatnonzero(counts[locators.order] == 0)


def warn_of_unindexed(part: Part, compilation: Compilation) -> list[str]:
    """Warn of the first few titles that have no primary term, and give the warnings for the rest."""
    scope, places = compilation.scope, compilation.locators.order[unindexed_items(compilation)]
    titles, index = (
        scope.items["title"].take(scope.rows[places]).to_pylist(),
        english()(f"parts.{part}.short"),
    )
    warnings = [
        f"{compilation.locators.labels[place]}, “{title}”, has no primary term, so is not in the {index}"
        for place, title in zip(places.tolist(), titles, strict=True)
    ]
    for warning in warnings[:_NAMED]:
        compilation.reporter.warn(Diagnostic(warning))
    if len(warnings) > _NAMED:
        more = counted(len(warnings) - _NAMED, "more title has", "more titles have")
        compilation.reporter.warn(Diagnostic(f"{more} no primary term", hint="edition.json lists them"))
    return warnings[_NAMED:]
