"""Preprints among the source items, paired with the papers they became (Accomazzi et al. 2006, section 3)."""

from collections import defaultdict
from collections.abc import Sequence

from permuterm.citations.matching.agreement import agreement
from permuterm.citations.matching.agreement_level import SAME, SLIP
from permuterm.citations.reference import Reference
from permuterm.names.name_lists import NameLists


def published_versions(records: Sequence[Reference], lists: NameLists) -> dict[int, int]:
    """For each preprint that has one, the row of its published version."""
    waiting: defaultdict[str, list[int]] = defaultdict(list)
    for row, record in enumerate(records):
        if record.preprint:
            for key in _keys(record):
                waiting[key].append(row)
    published: dict[int, int] = {}
    for row, record in enumerate(records if waiting else ()):
        if not record.preprint:
            for early in (early for key in _keys(record) for early in waiting.get(key, ())):
                if early not in published and _became(records[early], record, lists):
                    published[early] = row
    return published


def _keys(record: Reference) -> tuple[str, ...]:
    author = record.author
    return (
        (*record.identifiers, f"{author.surname} {author.initials[:1]}")
        if author.surname
        else record.identifiers
    )


def _became(preprint: Reference, paper: Reference, lists: NameLists) -> bool:
    fields = agreement(preprint, paper, lists)
    in_time = not (preprint.year and paper.year) or -1 <= paper.year - preprint.year <= 5
    return fields.identifier == SAME or (fields.title >= SLIP and fields.author >= SLIP and in_time)
