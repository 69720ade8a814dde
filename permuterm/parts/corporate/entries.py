"""The entries of the Corporate Index: an organization, its departments and their locators."""

import numpy as np

from permuterm.entries.anchors import ITEM, NONE
from permuterm.entries.entry_builder import RUN_IN, EntryBuilder, entry_at
from permuterm.entries.entry_model import Entries, Paragraph, Role
from permuterm.model.arrays import firsts
from permuterm.parts.corporate.compiling import CorporateBlock
from permuterm.parts.part_types import EntryOptions


def block_entries(block: CorporateBlock, options: EntryOptions) -> Entries:
    builder, entries = EntryBuilder(options.wording), block.entries
    countries = np.array([entry.country or options.wording("groups.no_country") for entry in entries])
    names = builder.runs(Role.HEADING, (entry.organization for entry in entries))
    new = firsts(countries, names)
    heading, groups = np.cumsum(new) - 1, countries[new].tolist()
    builder.add_headings(heading[new], names[new], keep=True, guide=builder.runs(Role.TEXT, groups))

    at = entry_at(heading, np.arange(len(entries)))
    units = np.array([builder.run(Role.SUBHEADING, entry.unit) if entry.unit else NONE for entry in entries])
    roles = np.where(units == NONE, Paragraph.RUN_IN, Paragraph.SUBENTRY)
    builder.add_paragraphs(at, roles, depth=1, label=units)
    builder.add_spans(at, units)
    builder.add_spans(at[units != NONE], builder.run(Role.TEXT, RUN_IN))

    items = np.concatenate([entry.items for entry in entries])
    locators = builder.runs_for(Role.LOCATOR, block.labels, items)
    at_each = np.repeat(at, [len(entry.items) for entry in entries])
    builder.add_list(at_each, locators, ITEM.anchor(items))
    return builder.finish(groups, block.group_before)
