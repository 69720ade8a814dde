"""The Corporate Index: locators under the country, organization and department of each author."""

from permuterm.parts.corporate.compiling import corporate_blocks
from permuterm.parts.corporate.composition import compose_corporate
from permuterm.parts.corporate.entries import block_entries
from permuterm.parts.part_types import IndexPart

# Addresses are so often lacking that an empty part gets no warning.
PART = IndexPart(blocks=corporate_blocks, entries=block_entries, compose=compose_corporate)
