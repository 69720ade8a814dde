"""The entries of the list of periodicals: a title and its number, then its abbreviation, ISSN and items."""

import numpy as np

from permuterm.catalog.periodicals import Periodical, filing_title
from permuterm.entries.anchors import NONE
from permuterm.entries.entry_builder import EntryBuilder, entry_at, heading_at
from permuterm.entries.entry_model import Entries, Paragraph, Role
from permuterm.model.wording import Wording
from permuterm.parts.part_types import EntryOptions

_LETTERED_FROM = 100  # periodicals; a shorter list reads better without letters


def periodical_entries(periodicals: list[Periodical], options: EntryOptions) -> Entries:
    builder, numbers = EntryBuilder(options.wording), np.arange(len(periodicals))
    titles = [periodical.title.upper() for periodical in periodicals]
    builder.add_headings(numbers, builder.runs(Role.HEADING, titles), keep=True)
    codes = builder.runs(Role.NUMBER, (str(periodical.number) for periodical in periodicals))
    builder.add_spans(
        heading_at(numbers), np.where([each.number for each in periodicals], codes, NONE), right=True
    )
    builder.add_paragraphs(entry_at(numbers), Paragraph.DETAIL, depth=1)
    details = (_details(periodical, options.wording) for periodical in periodicals)
    builder.add_spans(entry_at(numbers), builder.runs(Role.DETAILS, details))
    if len(titles) < _LETTERED_FROM:
        return builder.finish([""] * len(titles), "")
    return builder.finish([options.wording.alphabet.group(filing_title(title)) for title in titles], "")


def _details(periodical: Periodical, wording: Wording) -> str:
    issn = periodical.issn and wording("parts.periodicals.issn", issn=periodical.issn)
    items = wording("counts.items", count=periodical.items)
    return "; ".join(filter(None, [periodical.abbreviation, issn, items]))
