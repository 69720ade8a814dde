"""What the front matter says of an edition. It is gathered once, and then the records are not needed."""

from dataclasses import dataclass

import pyarrow.compute as pc

from permuterm.edition.compiled_parts import CompiledPart
from permuterm.edition.preface import preface
from permuterm.edition.titles import part_names, titled_book
from permuterm.edition.worked_example import ExampleItem, example_item
from permuterm.indexes.compilation import Compilation
from permuterm.model.part_table import Part
from permuterm.parts.part_types import PartFacts
from permuterm.typeset.book import Book, PartName
from permuterm.typeset.design import Design
from permuterm.typeset.front_matter import Facts


@dataclass(frozen=True)
class EditionFacts:
    book: Book
    """Without its volumes."""
    names: dict[Part, PartName]
    example: ExampleItem | None
    types: list[str]
    preface: list[str]
    gathered: PartFacts
    """Of the items and of all the parts."""

    @property
    def items(self) -> int:
        return self.gathered.figures["items"]

    def printed(self, postings: int) -> Facts:
        """The facts as the templates see them. Economies change the count of `postings`."""
        figures = self.gathered.figures | {"subject_entries": postings}
        names = self.book.design.wording.table("figures")
        return Facts(
            item_count=self.items,
            figures=[(name, figures[key]) for key, name in names.items() if figures.get(key)],
            types=self.types,
            full_stop=self.gathered.full_stop,
            semi_stop=self.gathered.semi_stop,
            preface=self.preface,
            features={name for name, occurs in self.gathered.features.items() if occurs},
        )


def edition_facts(compilation: Compilation, parts: dict[Part, CompiledPart], design: Design) -> EditionFacts:
    scope, of_parts = compilation.scope, [part.facts for part in parts.values()]
    figures = {"items": len(scope.rows), "periodicals": len(scope.periodicals())}
    features = {
        "codes": scope.settings.entries.codes
        and scope.items["code"].take(scope.rows).null_count < len(scope.rows)
    }
    for facts in of_parts:
        figures |= facts.figures
        features |= facts.features
    return EditionFacts(
        book=titled_book(compilation, design),
        names=part_names(scope, {name: part.note for name, part in parts.items()}),
        example=example_item(compilation, list(parts)),
        types=pc.unique(scope.items["type"].take(scope.rows)).drop_null().to_pylist(),
        preface=preface(scope),
        gathered=PartFacts(
            figures,
            features,
            full_stop=next((facts.full_stop for facts in of_parts if facts.full_stop), []),
            semi_stop=next((facts.semi_stop for facts in of_parts if facts.semi_stop), []),
        ),
    )
