"""The entries of the keyword index: a primary term, then a paragraph for each title with its locator."""

import numpy as np

from permuterm.entries.anchors import ITEM, headings_of
from permuterm.entries.entry_builder import EntryBuilder, entry_at, heading_at
from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.parts.kwic.compiling import KwicBlock, KwicLine
from permuterm.parts.part_types import EntryOptions


def kwic_entries(block: KwicBlock, options: EntryOptions) -> Entries:
    builder, headings, target = EntryBuilder(options.wording), block.headings, headings_of("kwic")
    builder.add_headings(
        np.arange(len(headings)),
        builder.runs(Role.HEADING, (heading.text for heading in headings)),
        anchor=target.anchor(np.array([heading.number for heading in headings])),
        keep=[bool(heading.lines) for heading in headings],
    )
    spans, positions = [], []
    for number, heading in enumerate(headings):
        spans += builder.cross_reference(heading_at(number), heading.pointers, target, after_text=True)
        for entry, line in enumerate(heading.lines):
            positions.append(entry_at(number, entry))
            spans += [(positions[-1], span) for span in _spans(line)]
    builder.add_paragraphs(np.array(positions, np.int64), Paragraph.ITEM, depth=1)
    builder.add_text(spans)
    return builder.finish([heading.group for heading in headings], block.group_before)


def _spans(line: KwicLine) -> list[Span]:
    title = Span(Role.TITLE, line.before), Span(Role.TERM, line.keyword), Span(Role.TITLE, line.after)
    locator = Span(Role.LOCATOR, line.locator, ITEM.anchor(line.item), right=True)
    return [*(span for span in title if span.text), locator]
