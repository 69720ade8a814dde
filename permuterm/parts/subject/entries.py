"""The entries of the Subject Index: primary term, co-term, third term and locator."""

import numpy as np

from permuterm.entries.anchors import ITEM, NONE, headings_of
from permuterm.entries.entry_builder import RUN_IN, EntryBuilder, cross_reference_at, entry_at, heading_at
from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.model.arrays import Flags, Ints, firsts, latest, run_lengths
from permuterm.parts.part_types import EntryOptions
from permuterm.parts.subject.compiling import Postings, SubjectBlock

DOT = "•"
# A posting may have two paragraphs: its co-term alone, if a third term follows, and then its locator's.
_COTERM_PARAGRAPH, _LOCATOR_PARAGRAPH = range(2)


def subject_entries(block: SubjectBlock, options: EntryOptions) -> Entries:
    postings = block.postings(options.economy, options.memory_limit, options.spill_folder)
    builder = _SubjectBuilder(block, options)
    builder.add_postings(postings)
    return builder.finish(block.groups, block.group_before, len(postings.item))


class _SubjectBuilder(EntryBuilder):
    def __init__(self, block: SubjectBlock, options: EntryOptions) -> None:
        super().__init__(options.wording)
        self.block, self.economy = block, options.economy

    def add_postings(self, postings: Postings) -> None:
        heading, size = self._in_block(postings.primary), len(self.block.numbers)
        first_met = np.zeros(len(heading), bool)
        first_met[np.unique(heading.astype(np.int64) << 32 | postings.item, return_index=True)[1]] = True
        items = np.bincount(heading[first_met], minlength=size)
        paired = np.bincount(heading[postings.coterm != NONE], minlength=size) > 0
        # Such a heading carries its one locator itself.
        single = (items == 1) & (self.economy.run_in_single_items | ~paired)
        self._add_headings(posted=items > 0, has_subentries=(items > 0) & (paired | ~single))

        alone = single[heading]
        self._add_single_items(Postings(*(column[alone] for column in postings)))
        dotted = first_met & paired[heading] & (items[heading] > 1)
        self._add_subentries(Postings(*(column[~alone] for column in postings)), dotted[~alone])

    def _in_block(self, numbers: Ints) -> Ints:
        """Heading numbers, counted from the start of the block."""
        return np.searchsorted(self.block.numbers, numbers)

    def _add_headings(self, posted: Flags, has_subentries: Flags) -> None:
        block, numbers = self.block, np.arange(len(posted))
        pointing = np.isin(block.numbers, list(block.pointers))
        below = pointing & (posted | block.coterm_only)  # the heading's own line is taken
        runs = self.runs_for(Role.HEADING, block.headings, block.numbers)
        self.add_headings(
            numbers, runs, anchor=headings_of("subject").anchor(block.numbers), keep=has_subentries | below
        )
        note = self.run(Role.NOTE, f"  {self.wording('parts.subject.coterm_only')}")
        self.add_spans(heading_at(numbers[block.coterm_only]), note)

        at = np.where(below, cross_reference_at(numbers), heading_at(numbers))
        self.add_paragraphs(at[below], Paragraph.CROSS_REFERENCE, depth=1, keep=has_subentries[below])
        spans: list[tuple[int, Span]] = []
        for n in numbers[pointing].tolist():
            pointers = block.pointers[int(block.numbers[n])]
            spans += self.cross_reference(at[n], pointers, headings_of("subject"), after_text=not below[n])
        self.add_text(spans)

    def _add_single_items(self, postings: Postings) -> None:
        """The locator beside its heading, and the co-terms run in below."""
        heading, first = self._in_block(postings.primary), firsts(postings.primary)
        item = postings.item[first]
        locators = self.runs_for(Role.LOCATOR, self.block.labels, item)
        self.add_spans(heading_at(heading[first]), locators, link=ITEM.anchor(item), right=True)
        paired = postings.coterm != NONE
        at = entry_at(heading[paired])
        self.add_paragraphs(np.unique(at), Paragraph.RUN_IN, depth=1)
        coterms, headings = postings.coterm[paired], self.block.headings
        has_comma = np.isin(coterms, [number for number, text in headings.items() if ", " in text])
        self.add_list(at, self.runs_for(Role.TERM, headings, coterms), has_comma=has_comma)

    def _add_subentries(self, postings: Postings, dotted: Flags) -> None:
        primary, coterm, third, item = postings
        heading, entry = self._in_block(primary), np.arange(len(item))
        new_pair, new_entry = firsts(primary, coterm), firsts(primary, coterm, third)
        level = (coterm != NONE).astype(np.int64) + (third != NONE)  # of the term that the locator follows
        term = np.full(len(item), NONE)
        term[level > 0] = self.runs_for(
            Role.TERM, self.block.headings, np.where(level == 2, third, coterm)[level > 0]
        )

        bare = new_pair & (level == 2)  # a co-term whose every item has a third term
        at = entry_at(heading[bare], entry[bare], _COTERM_PARAGRAPH)
        runs = self.runs_for(Role.TERM, self.block.headings, coterm[bare])
        self.add_paragraphs(at, Paragraph.SUBENTRY, depth=1, label=runs, keep=True)
        self.add_spans(at, runs)

        at = entry_at(heading, entry, _LOCATOR_PARAGRAPH)
        run_in = self.economy.run_in_locators & ((run_lengths(new_entry) > 1) | (level == 0))
        opens = new_entry | ~run_in  # a paragraph of its own
        role = np.select(
            [level == 0, ~new_entry, level == 1],
            [Paragraph.RUN_IN, Paragraph.LOCATOR, Paragraph.SUBENTRY],
            Paragraph.SUB_SUBENTRY,
        )
        depth, label = np.where(level > 0, level + ~new_entry, 1), np.where(new_entry, term, NONE)
        self.add_paragraphs(at[opens], role[opens], depth=depth[opens], label=label[opens])
        self.add_spans(at[new_entry], term[new_entry])
        self._add_locators(at[latest(opens)], item, dotted, run_in, after_term=new_entry & (level > 0))

    def _add_locators(self, at: Ints, item: Ints, dotted: Flags, run_in: Flags, after_term: Flags) -> None:
        locator, link = self.runs_for(Role.LOCATOR, self.block.labels, item), ITEM.anchor(item)
        dot = np.where(dotted, self.run(Role.FIRST_MARK, DOT), NONE)
        self.add_spans(at[~run_in], dot[~run_in], right=True)
        self.add_spans(at[~run_in], locator[~run_in], link=link[~run_in], right=True)
        self.add_spans(at[run_in & after_term], self.run(Role.TEXT, RUN_IN))
        self.add_list(at[run_in], locator[run_in], link[run_in], mark=dot[run_in])
