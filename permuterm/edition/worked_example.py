"""The worked example of "How to use this index", taken from the lines that the edition itself prints."""

from dataclasses import dataclass

import numpy as np

from permuterm.edition.composed_parts import ComposedPart
from permuterm.entries.anchors import ITEM, NONE, WORK, headings_of
from permuterm.indexes.compilation import Compilation
from permuterm.model.part_table import Part
from permuterm.names.author_headings import ANONYMOUS
from permuterm.parts.citation.compiling import CitationIndex
from permuterm.parts.subject.compiling import SubjectIndex
from permuterm.typeset.book import AnchorPositions
from permuterm.typeset.front_matter import Example, Excerpt, ExcerptLine
from permuterm.typeset.galley import Fill, Galley, Piece
from permuterm.workers.scratch import Scratch

_LINES = 7  # under the heading of an excerpt
_GOOD_ITEMS = 15  # under the primary term: a word that the edition is about, yet not the commonest


@dataclass(frozen=True)
class ExampleItem:
    """The item that the example follows, with the numbers by which the indexes know it and its headings."""

    number: int
    locator: str
    term: int
    primary: str
    counts: dict[str, int]
    """The items under each of its primary terms."""
    coterms: frozenset[str]
    work: int
    cited: str | None
    cited_is_item: bool


def example_item(compilation: Compilation, parts: list[Part]) -> ExampleItem | None:
    entries = compilation.scope.settings.entries
    if "subject" not in parts or (entries.subject, entries.locator) != ("pairs", "author"):
        return None
    item, work = _item(compilation, "citation" in parts)
    subject = compilation.index(SubjectIndex)
    primary = subject.terms[(subject.items == item) & subject.heads].tolist()
    term = min(primary, key=lambda n: abs(np.log(subject.item_counts[n] / _GOOD_ITEMS)))
    row = compilation.index(CitationIndex).works.slice(work, 1).to_pylist()[0] if work != NONE else None
    return ExampleItem(
        number=item,
        locator=subject.labels[item],
        term=term,
        primary=subject.headings[term],
        counts={subject.headings[n]: int(subject.item_counts[n]) for n in primary},
        coterms=frozenset(subject.headings[n] for n in subject.terms[subject.items == item].tolist()),
        work=work,
        cited=compilation.index(CitationIndex).headings[row["heading"]].as_py() if row else None,
        cited_is_item=bool(row and row["item"] == item),
    )


def worked_example(
    item: ExampleItem, parts: list[ComposedPart], positions: AnchorPositions, scratch: Scratch, em: float
) -> Example:
    by_part = {composed.part: composed for composed in parts}

    def excerpt(part: Part, anchor: int, link: int = NONE) -> Excerpt | None:
        if part not in by_part:
            return None
        return _excerpt(by_part[part], anchor, link, item.counts, positions, scratch, em)

    pairs = excerpt("subject", headings_of("subject").anchor(item.term), ITEM.anchor(item.number))
    marked = next((line for line in (pairs.lines if pairs else []) if line and line.marked), None)
    coterm = marked.left[0].text if marked and marked.left and marked.indent else None
    return Example(
        primary=item.primary,
        coterm=coterm if coterm in item.coterms else None,
        locator=item.locator,
        subject=pairs,
        source=excerpt("source", ITEM.anchor(item.number)),
        cited=item.cited,
        cited_is_item=item.cited_is_item,
        citation=excerpt("citation", WORK.anchor(item.work)) if item.work != NONE else None,
    )


def _item(compilation: Compilation, with_citations: bool) -> tuple[int, int]:
    """An item with a title of middling length, and a work to look up: itself, if it is cited."""
    subject = compilation.index(SubjectIndex)
    merit = np.where(subject.sizes < 3, -5.0, -np.abs(subject.sizes - 5) / 10)
    merit -= np.array([len(label) > 16 or label.startswith(ANONYMOUS) for label in subject.labels]) * 5
    merit[np.bincount(subject.items[subject.heads], minlength=len(merit)) == 0] = -np.inf
    if not with_citations:
        return int(np.argmax(merit)), NONE
    citation = compilation.index(CitationIndex)
    items, counts = citation.works["item"].to_numpy(), np.bincount(citation.cited)
    counts[citation.sections[citation.works["heading"].to_numpy()] > 0] = 0
    own = np.flatnonzero((items >= 0) & (counts > 0))
    merit[citation.citing] += 1
    merit[items[own]] += 1 + np.minimum(counts[own], _LINES - 1)
    item = int(np.argmax(merit))
    works = own[items[own] == item] if item in items[own] else citation.cited[citation.citing == item]
    return item, int(works[np.argmax(counts[works])]) if counts[works].any() else NONE


def _excerpt(
    composed: ComposedPart,
    anchor: int,
    link: int,
    counts: dict[str, int],
    positions: AnchorPositions,
    scratch: Scratch,
    em: float,
) -> Excerpt:
    """The line with `anchor` under its main heading, or else the lines around one that holds `link`.

    Of several that hold it, the one whose co-term has the most items is chosen.
    """
    at = int(composed.outline.anchor_lines[composed.outline.anchors == anchor][0])
    galley, offset = composed.galleys.load(scratch, at, at + 1)
    at, lines = at - offset, galley.lines
    head = int(np.flatnonzero(lines["guide"][: at + 1] != NONE)[-1])
    later = np.flatnonzero((lines["depth"][at + 1 :] == 0) | (lines["anchor"][at + 1 :] >= 0))
    end = at + 1 + int(later[0]) if len(later) else len(lines)
    first = marked = at
    if link != NONE:
        linked = galley.spans["line"][galley.spans["link"] == link]
        linked = linked[(linked >= at) & (linked < end)]
        paired = linked[(lines["label"][linked] != NONE) & (lines["depth"][linked] == 1)]
        marked = int(
            max(paired, key=lambda n: counts.get(galley.texts[lines["label"][n]], 0), default=linked[0])
        )
        coterms = np.flatnonzero((lines["label"] != NONE) & (lines["depth"] == 1))
        near = coterms[(coterms >= max(at, marked - 3)) & (coterms <= marked)]
        first = int(near[0]) if len(near) else marked
    first = max(first, head + 1)
    shown = [_line(galley, n, n == marked, em) for n in [head, *range(first, min(end, first + _LINES))]]
    place = positions.find(np.array([anchor]))[0]
    gap, rest = [None] * (first > head + 1), [None] * (first + _LINES < end)
    return Excerpt(int(place["volume"]), int(place["folio"]), anchor, [shown[0], *gap, *shown[1:], *rest])


def _line(galley: Galley, number: int, marked: bool, em: float) -> ExcerptLine:
    line, spans = galley.lines[number], galley.cut(number, number + 1).spans
    pieces = [
        Piece(int(galley.styles[run]), galley.texts[run], right=right)
        for _, run, _, _, right in spans.tolist()
    ]
    left, right = [piece for piece in pieces if not piece.right], [piece for piece in pieces if piece.right]
    return ExcerptLine(float(line["indent"]) / em, left, right, bool(line["fill"] == Fill.LEADER), marked)
