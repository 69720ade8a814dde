"""Gathering from the parts the figures, stop lists and features that the front matter prints."""

from collections.abc import Iterable

import pyarrow.compute as pc

from permuterm.edition.preface import preface
from permuterm.indexes.compilation import Compilation
from permuterm.model.part_table import Part
from permuterm.parts import load_index
from permuterm.typeset.front_matter import Facts


def edition_facts(compilation: Compilation, indexes: Iterable[Part], postings: int) -> Facts:
    scope = compilation.scope
    of_parts = [load_index(name).facts(compilation) for name in indexes]
    figures = {"items": len(scope.rows), "periodicals": len(scope.periodicals()), "subject_entries": postings}
    features = {
        "codes": scope.settings.entries.codes
        and scope.items["code"].take(scope.rows).null_count < len(scope.rows)
    }
    for facts in of_parts:
        figures |= facts.figures
        features |= facts.features
    return Facts(
        item_count=len(scope.rows),
        figures=[
            (name, figures[key]) for key, name in scope.wording.table("figures").items() if figures.get(key)
        ],
        types=pc.unique(scope.items["type"].take(scope.rows)).drop_null().to_pylist(),
        full_stop=next((facts.full_stop for facts in of_parts if facts.full_stop), []),
        semi_stop=next((facts.semi_stop for facts in of_parts if facts.semi_stop), []),
        preface=preface(scope),
        features={name for name, occurs in features.items() if occurs},
    )
