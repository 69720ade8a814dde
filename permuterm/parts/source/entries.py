"""The entries of the Source Index: an author, that author's items, and cross-references to the rest."""

from collections import defaultdict
from typing import Any

import numpy as np

from permuterm.entries.anchors import ITEM, NONE, Target, headings_of
from permuterm.entries.entry_builder import EntryBuilder, entry_at, heading_at
from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.indexes.item_notes import printed_title
from permuterm.indexes.postal_addresses import short_address
from permuterm.indexes.publication_details import details
from permuterm.model.cross_references import Pointer
from permuterm.model.record import TYPE_LETTERS
from permuterm.parts.part_types import EntryOptions
from permuterm.parts.source.compiling import SourceBlock


def source_entries(block: SourceBlock, options: EntryOptions) -> Entries:
    builder, numbers = _SourceBuilder(options), np.arange(len(block.headings))
    heading = block.items["heading"].to_numpy() - block.start
    has_items = np.isin(numbers, heading)
    runs = builder.runs(Role.HEADING, block.headings)
    builder.add_headings(
        numbers, runs, anchor=headings_of("source").anchor(numbers + block.start), keep=has_items
    )
    for at, item in zip(
        entry_at(heading, np.arange(len(heading))).tolist(), block.items.to_pylist(), strict=True
    ):
        builder.add_item(at, item)
    for number, preferred in block.variants.items():
        builder.add_see(heading_at(number - block.start), [preferred], headings_of("source"))

    coauthored = defaultdict(list)
    for number, label, item in zip(*block.coauthored.to_pydict().values(), strict=True):
        coauthored[number - block.start].append((label, item))
    for n, items in coauthored.items():
        if has_items[n]:
            builder.add_see_also(entry_at(n, len(heading)), items)  # after all its own items
        else:
            builder.add_see(heading_at(n), items, ITEM)
    builder.flush()
    return builder.finish(list(map(options.wording.alphabet.group, block.headings)), block.group_before)


class _SourceBuilder(EntryBuilder):
    """Gathers paragraphs and spans one at a time, and adds them all in `flush`."""

    def __init__(self, options: EntryOptions) -> None:
        super().__init__(options.wording)
        self._rows: list[tuple[int, Paragraph, int, bool, int, int]] = []
        self._text: list[tuple[int, Span]] = []

    def add_item(self, at: int, item: dict[str, Any]) -> None:
        ordinal = f"{item['ordinal']}  " if item["ordinal"] else ""
        text = [Span(Role.NUMBER, ordinal), *self._description(item)]
        more = [[Span(Role.ADDRESS, address)] for each in item["address"] if (address := short_address(each))]
        code = [Span(Role.IDENTIFIER, f"[{item['code']}]"), Span(Role.TEXT, " ")] if item["code"] else []
        if doi := item["doi"]:
            more.append([*code, Span(Role.IDENTIFIER, self.wording("entries.doi", doi=doi), doi=doi)])
        else:
            text += reversed(code)  # alone, it does not earn a line
        label = self.run(Role.NUMBER, ordinal) if ordinal else NONE
        self._rows.append((at, Paragraph.ITEM, 1, bool(more), label, ITEM.anchor(item["number"])))
        self._text += [(at, span) for span in text if span.text]
        for n, spans in enumerate(more, 1):
            self._rows.append((at + n, Paragraph.DETAIL, 2, n < len(more), NONE, NONE))
            self._text += [(at + n, span) for span in spans]

    def add_see(self, at: int, targets: list[tuple[str, int]], kind: Target) -> None:
        self._text += self.cross_reference(at, [Pointer("see", targets)], kind, after_text=True)

    def add_see_also(self, at: int, items: list[tuple[str, int]]) -> None:
        self._rows.append((at, Paragraph.CROSS_REFERENCE, 1, False, NONE, NONE))
        self._text += self.cross_reference(at, [Pointer("see also", items)], ITEM, after_text=False)

    def flush(self) -> None:
        if self._rows:
            at, role, depth, keep, label, anchor = zip(*self._rows, strict=True)
            self.add_paragraphs(np.array(at), role, depth=depth, keep=keep, label=label, anchor=anchor)
        self.add_text(self._text)

    def _description(self, item: dict[str, Any]) -> list[Span]:
        """The item as running text, from its co-authors to its count of references."""
        spans, wording = [], self.wording
        if coauthors := item["authors"][1:]:
            spans.append(Span(Role.NOTE, f"{wording('parts.source.with')} "))
            spans.append(Span(Role.AUTHORS, ", ".join(coauthors) + ". "))
        title = printed_title(item["title"], item["title_markup"])
        spans.append(Span(Role.TITLE, title + ("" if item["title"].endswith(tuple(".?!。")) else ".")))
        if venue := item["published_in"]:
            spans.append(Span(Role.VENUE, f" {venue}"))
        place = details(item["volume"], item["issue"], item["pages"], item["year"], wording)
        joint = ", " if venue and not (item["volume"] or item["issue"]) else " "
        place = (joint + place if place else "") + "." * bool(place or venue)
        references = item["references"] and wording("parts.source.references", count=item["references"])
        notes = ", ".join(filter(None, [TYPE_LETTERS.get(item["type"]), references]))
        return [*spans, Span(Role.DETAILS, place + " " * bool(notes)), Span(Role.TYPE, notes)]
