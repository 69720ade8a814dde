"""The typography of the Corporate Index and of the list of periodicals."""

import numpy as np

from permuterm.indexes.lists import NO_COUNTRY, CorporateBlock, PeriodicalsBlock
from permuterm.model.arrays import firsts
from permuterm.model.diagnostics import counted
from permuterm.model.filing import letter_group
from permuterm.typeset.breaking import Breaker
from permuterm.typeset.compose.copy import RUN_IN, Copy, place
from permuterm.typeset.galley import NONE, Fill, Galley, Target
from permuterm.typeset.styles import Style

_STEP, _HANG = 0.8, 2.4  # ems
_LETTERED_FROM = 100  # periodicals; a shorter list reads better without letters


def compose_corporate(block: CorporateBlock, breaker: Breaker) -> Galley:
    copy, entries = Copy(breaker), block.entries
    countries = np.array([entry.country or NO_COUNTRY for entry in entries])
    names = copy.runs(Style.HEADING, (entry.organization for entry in entries))
    new = firsts(countries, names)
    heading = np.cumsum(new) - 1
    copy.headings(
        heading[new],
        names[new],
        NONE,
        True,
        _HANG * copy.em,
        guide=copy.runs(Style.TEXT, countries[new].tolist()),
    )

    at = place(heading, 1 + np.arange(len(entries)))
    units = np.array([copy.run(Style.SUBHEADING, entry.unit) if entry.unit else NONE for entry in entries])
    hang = np.where(units == NONE, _STEP, 2 * _STEP) * copy.em
    copy.paragraphs(at, indent=_STEP * copy.em, hang=hang, depth=1, label=units)
    copy.spans(at, units)
    copy.spans(at[units != NONE], copy.run(Style.TEXT, RUN_IN))
    items = np.concatenate([entry.items for entry in entries])
    locators = copy.runs_for(Style.TERM, block.labels, items)
    copy.listed(np.repeat(at, [len(entry.items) for entry in entries]), locators, Target.ITEM.anchor(items))
    return copy.galley(countries[new].tolist(), block.group_before)


def compose_periodicals(block: PeriodicalsBlock, breaker: Breaker) -> Galley:
    copy, periodicals = Copy(breaker), block.periodicals
    numbers, titles = np.arange(len(periodicals)), [periodical.title.upper() for periodical in periodicals]
    copy.headings(numbers, copy.runs(Style.HEADING, titles), NONE, True, _HANG * copy.em, fill=Fill.LEADER)
    copy.spans(
        place(numbers), copy.runs(Style.HEADING, (str(each.number) for each in periodicals)), right=True
    )
    details = (
        "; ".join(
            filter(None, [each.abbreviation, each.issn and f"ISSN {each.issn}", counted(each.items, "item")])
        )
        for each in periodicals
    )
    copy.paragraphs(place(numbers, 1), indent=_STEP * copy.em, hang=_STEP * copy.em, depth=1)
    copy.spans(place(numbers, 1), copy.runs(Style.TEXT, details))
    return copy.galley([letter_group(title) if len(titles) >= _LETTERED_FROM else "" for title in titles], "")
