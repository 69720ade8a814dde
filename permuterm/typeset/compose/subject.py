"""The typography of the Subject Index."""

import numpy as np

from permuterm.indexes.subject import NONE, Postings, SubjectBlock
from permuterm.model.arrays import Flags, Ints, firsts, latest, run_lengths
from permuterm.model.filing import letter_group
from permuterm.model.settings.edition import EconomySettings
from permuterm.typeset.breaking import Breaker
from permuterm.typeset.compose.copy import RUN_IN, Copy, place
from permuterm.typeset.galley import Fill, Galley, Piece, Target
from permuterm.typeset.styles import Style

DOT = "•"
COTERM_ONLY = "co-term only"
_STEP, _HANG = 0.8, 2.4  # ems; a turnover hangs deeper than a third term
_LEAST_LEADER = 2.0  # ems, on a line that has nothing but a locator
_POINTERS = 1  # the slot of "see also"; each posting has three after it: co-term, third term, locator


def compose_subject(
    block: SubjectBlock, postings: Postings, economy: EconomySettings, breaker: Breaker
) -> Galley:
    copy = _SubjectCopy(breaker, block, economy)
    copy.compose(postings)
    groups = [letter_group(block.headings[n]) for n in block.numbers.tolist()]
    return copy.galley(groups, block.group_before)


class _SubjectCopy(Copy):
    def __init__(self, breaker: Breaker, block: SubjectBlock, economy: EconomySettings) -> None:
        super().__init__(breaker)
        self.block, self.economy = block, economy
        self.step, self.hang = _STEP * self.em, _HANG * self.em

    def compose(self, postings: Postings) -> None:
        heading, size = self._nth(postings.primary), len(self.block.numbers)
        first_met = np.zeros(len(heading), bool)
        first_met[np.unique(heading.astype(np.int64) << 32 | postings.item, return_index=True)[1]] = True
        items = np.bincount(heading[first_met], minlength=size)
        paired = np.bincount(heading[postings.coterm != NONE], minlength=size) > 0
        # Such a heading carries its one locator itself.
        single = (items == 1) & (self.economy.run_in_single_items | ~paired)
        self._headings(items > 0, single, paired)
        alone = single[heading]
        self._single_items(Postings(*(column[alone] for column in postings)))
        dotted = first_met & paired[heading] & (items[heading] > 1)
        self._entries(Postings(*(column[~alone] for column in postings)), dotted[~alone])

    def _nth(self, numbers: Ints) -> Ints:
        return np.searchsorted(self.block.numbers, numbers)

    def _headings(self, posted: Flags, single: Flags, paired: Flags) -> None:
        block, nth = self.block, np.arange(len(posted))
        pointing = np.isin(block.numbers, list(block.pointers))
        runs = self.runs_for(Style.HEADING, block.headings, block.numbers)
        keep = posted & (paired | ~single) | pointing & (posted | block.coterm_only)
        self.headings(
            nth, runs, Target.TERM.anchor(block.numbers), keep, self.hang, fill=single * Fill.LEADER
        )
        self.spans(place(nth[block.coterm_only]), self.run(Style.ITALIC, f"  {COTERM_ONLY}"))

        below = pointing & (posted | block.coterm_only)  # the heading's own line is taken
        keep_on = (paired | ~single)[below] & posted[below]
        self.paragraphs(place(nth[below], _POINTERS), indent=self.step, hang=self.hang, depth=1, keep=keep_on)
        pieces: list[tuple[int, Piece]] = []
        for n in nth[pointing].tolist():
            pointers = block.pointers[int(block.numbers[n])]
            pieces += self.pointers(place(n, _POINTERS * below[n]), pointers, Target.TERM, not below[n])
        self.pieces(pieces)

    def _single_items(self, postings: Postings) -> None:
        heading, first = self._nth(postings.primary), firsts(postings.primary)
        item = postings.item[first]
        locators = self.runs_for(Style.TERM, self.block.labels, item)
        self.spans(place(heading[first]), locators, link=Target.ITEM.anchor(item), right=True)
        paired = postings.coterm != NONE
        at = place(heading[paired], _POINTERS + 1)
        self.paragraphs(np.unique(at), indent=self.step, hang=self.step, depth=1)
        self.listed(at, self.runs_for(Style.TERM, self.block.headings, postings.coterm[paired]))

    def _entries(self, postings: Postings, dotted: Flags) -> None:
        primary, coterm, third, item = postings
        at = place(self._nth(primary), _POINTERS + 1 + 3 * np.arange(len(item)))
        new_pair, new_entry = firsts(primary, coterm), firsts(primary, coterm, third)
        level = (coterm != NONE).astype(np.int64) + (third != NONE)  # of the term that the locator follows
        term = np.full(len(item), NONE)
        term[level > 0] = self.runs_for(
            Style.TERM, self.block.headings, np.where(level == 2, third, coterm)[level > 0]
        )

        bare = new_pair & (level == 2)  # a co-term whose every item has a third term
        runs = self.runs_for(Style.TERM, self.block.headings, coterm[bare])
        self.paragraphs(at[bare], indent=self.step, hang=self.hang, depth=1, label=runs, keep=True)
        self.spans(at[bare], runs)

        at = at + 1
        run_in = self.economy.run_in_locators & ((run_lengths(new_entry) > 1) | (level == 0))
        locator = self.runs_for(Style.TERM, self.block.labels, item)
        dot = np.where(dotted, self.run(Style.DOT, DOT), NONE)
        indent = np.maximum(level, 1) * self.step
        # A further locator's leader begins where the first one's does, if that leaves it room.
        room = self.measure - self.widths(locator) - dotted * self.widths(dot) - _LEAST_LEADER * self.em
        ditto = np.maximum(indent, np.minimum(indent + (level > 0) * self.widths(term), room))

        own = new_entry | ~run_in
        self.paragraphs(
            at[own],
            indent=np.where(new_entry, indent, ditto)[own],
            hang=np.where(level > 0, self.hang, self.step)[own],
            depth=np.where(level > 0, level + ~new_entry, 1)[own],
            label=np.where(new_entry, term, NONE)[own],
            fill=np.where(run_in, Fill.SPACE, Fill.LEADER)[own],
        )
        self.spans(at[new_entry], term[new_entry])
        self._locators(at[latest(own)], locator, dot, item, run_in, spaced=new_entry & (level > 0))

    def _locators(self, at: Ints, locator: Ints, dot: Ints, item: Ints, run_in: Flags, spaced: Flags) -> None:
        link = Target.ITEM.anchor(item)
        self.spans(at[~run_in], dot[~run_in], right=True)
        self.spans(at[~run_in], locator[~run_in], link=link[~run_in], right=True)
        self.spans(at[run_in & spaced], self.run(Style.TEXT, RUN_IN))
        self.listed(at[run_in], locator[run_in], link[run_in], mark=dot[run_in])
