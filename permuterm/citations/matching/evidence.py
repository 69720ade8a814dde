"""From agreement to a score and a reason: every rule by which two references are one work.

A score grades the evidence and is not a probability. From the `min_score` setting up, references are joined;
from DOUBTFUL up to it, the pair is put to the editor.
"""

from functools import cache
from typing import NamedTuple

from permuterm.citations.matching.agreement import CLOSE, DIFFERENT, MISSING, SAME, SLIP, Agreement, Level

CERTAIN = 0.95
DOUBTFUL = 0.5


class PairContext(NamedTuple):
    """What is known of a pair beyond its fields."""

    lopsided: bool
    """One is a well-cited work or a source item, and the other rare enough to be a mistake for it."""
    book: bool
    """The source is a monograph."""
    preprint: bool
    """Just one of the two is a preprint."""
    opening_page: bool
    """One begins on page 1, as something does in every volume, or on the page of its author's column."""
    serial: bool
    """The source holds many works: it has volumes and is no monograph, or is a preprint server."""
    page_slip: bool
    """The rarer one's page is probably a mistake for the other's."""
    transposed: bool
    """One has the other's page where its volume should be."""
    two_forms: bool
    """One is a report or a thesis, and the other is known to be something else."""


class Verdict(NamedTuple):
    score: float
    reason: str


@cache
def weigh(fields: Agreement, context: PairContext) -> Verdict:
    score, rule = max(
        (_by_identifier(fields), "identifier"),
        (_by_place(fields, context), "condensed citation"),
        (_by_title(fields, context), "preprint" if context.preprint else "title"),
        (_by_source(fields, context), "similarity"),
    )
    # Among equals, the work that agrees in more fields is the better match.
    shortfall = sum(SAME - level for level in fields if level != MISSING) / 400
    return Verdict(round(max(score - min(shortfall, 0.04), 0), 3), f"{rule}: {_in_words(fields)}")


def _by_identifier(f: Agreement) -> float:
    """The score from a shared identifier.

    Other fields must support it, since databases attach wrong DOIs and chapters share one.
    """
    if f.identifier != SAME:
        return 0
    if f.author != DIFFERENT:
        against = [f.year, f.title, f.source, f.volume, f.page].count(DIFFERENT)
        return 1 if against < 3 or (against == 3 and f.author >= SLIP and f.year >= SLIP) else 0.6
    if f.title >= SLIP or (f.page >= SLIP and DIFFERENT not in (f.volume, f.year, f.title)):
        return 1
    if DIFFERENT not in (f.year, f.title, f.source, f.volume, f.page) and f.year >= SLIP:
        return 0.9
    return 0.6 if f.year == SAME and f.source >= SLIP and f.page != DIFFERENT else 0


def _by_place(f: Agreement, context: PairContext) -> float:
    """The score from Garfield's condensed citation (year, source, volume, page) and the author."""
    if f.volume == MISSING or f.page == MISSING:
        return 0
    if f.identifier == DIFFERENT:  # a work may have two DOIs, but everything else must say so
        overwhelming = min(f.author, f.year, f.source, f.volume, f.page) == SAME and f.title in (
            SAME,
            MISSING,
        )
        return 0.9 if overwhelming else 0.6 if min(f.author, f.year, f.volume, f.page) >= SLIP else 0
    if min(f.volume, f.page) >= SLIP:
        score = _at_one_place(f, context)
        if f.title != DIFFERENT:
            return score
        if f.year in (DIFFERENT, CLOSE):  # a weekly's "volume" is often its issue
            return 0
        # Two letters or abstracts on one page; or else one title is a translation.
        return min(score, 0.86 if f.author == SAME and f.year != SLIP else 0.6)
    if f.author < SLIP or f.source < SLIP or f.year < SLIP or f.title == DIFFERENT:
        return 0
    if context.transposed and min(f.author, f.year, f.source) == SAME:
        return 0.85
    if f.page >= SLIP:  # the year fixes the volume, so a wrong volume is only a slip
        if f.year == SAME and not context.opening_page:
            return 0.92 if f.volume == CLOSE else 0.88 if context.lopsided else 0.75
        return 0.6
    if f.volume >= SLIP and f.year == SAME and (f.page == CLOSE or context.opening_page):
        return 0.85 if context.page_slip and f.page == CLOSE else 0.7
    return 0


def _at_one_place(f: Agreement, context: PairContext) -> float:
    """The score of two references whose volume and page agree."""
    if f.author >= SLIP:
        if f.year >= SLIP and f.source >= CLOSE:
            return 0.99 if f.year == SAME else 0.94
        if f.source >= SLIP:  # the volume fixes the year
            return 0.7 if context.opening_page else 0.9
        if f.year == SAME:
            return 0.9 if f.source == MISSING or (context.lopsided and not context.opening_page) else 0.75
        return 0.6 if f.year == SLIP else 0
    if f.source < CLOSE or f.year < SLIP:
        return 0.6 if f.author == CLOSE and f.year == SAME else 0
    exact = min(f.year, f.volume, f.page) == SAME and f.source >= SLIP
    if f.author == CLOSE:
        return 0.94 if exact else 0.86 if f.source >= SLIP else 0.7
    if f.author == MISSING:
        return 0.92 if exact else 0.6
    return 0.7 if exact and f.source == SAME else 0


def _by_title(f: Agreement, context: PairContext) -> float:
    if f.title < CLOSE:
        return 0
    if context.preprint and min(f.title, f.author) >= SLIP and f.year != DIFFERENT:
        return 0.9
    if f.author in (DIFFERENT, MISSING) or f.identifier == DIFFERENT:
        if f.title != SAME or f.year != SAME or DIFFERENT in (f.source, f.page):
            return 0
        placed = f.author == MISSING or (f.source >= SLIP and max(f.volume, f.page) >= SLIP)
        return 0.86 if placed and f.identifier != DIFFERENT else 0.6
    same_place = f.source >= CLOSE and f.page >= SLIP
    if f.title == CLOSE:
        if f.author < SLIP or f.year < SLIP or DIFFERENT in (f.volume, f.page):
            return 0
        return 0.86 if same_place else 0.6
    if context.two_forms:
        return 0.6
    if f.year in (DIFFERENT, CLOSE):  # another edition or a reprint, unless the place is the same
        return 0.86 if same_place else 0.55
    # A conference paper and the article that followed it, or the yearly parts of a series.
    elsewhere = [f.source, f.volume, f.page].count(DIFFERENT)
    if f.page == DIFFERENT and (elsewhere > 1 or f.volume == CLOSE):
        return 0.6
    if f.year == SLIP and f.page < SLIP and (f.volume in (CLOSE, DIFFERENT) or f.source == DIFFERENT):
        return 0.6
    if f.page == DIFFERENT and f.volume >= SLIP and f.year == SAME and f.title != SAME:
        return 0.6
    return 0.94 if f.title == SAME and f.year == SAME and f.source >= SLIP and not elsewhere else 0.88


def _by_source(f: Agreement, context: PairContext) -> float:
    """The score of references that lack a volume or a page, and so may fit several works."""
    if MISSING not in (f.volume, f.page) or DIFFERENT in (f.identifier, f.title) or f.title == CLOSE:
        return 0
    if f.volume in (DIFFERENT, CLOSE) or f.year in (DIFFERENT, CLOSE):
        return 0
    if f.page in (DIFFERENT, CLOSE) and not (context.book and f.source == SAME):
        alike = min(f.author, f.year, f.source) == SAME
        return 0.6 if alike and (f.page == CLOSE or (context.lopsided and context.serial)) else 0
    numbered = f.volume >= SLIP or (f.page >= SLIP and not context.opening_page)
    if f.source < SLIP:
        alike = f.author >= SLIP and f.year == SAME
        if alike and f.page >= SLIP and not context.opening_page:
            return 0.7 if f.source == DIFFERENT else 0.86
        return 0.55 if alike and f.source == CLOSE and (numbered or not context.serial) else 0
    if f.author >= SLIP:
        if f.year == SAME:
            if f.author == SLIP and context.serial and f.page == MISSING:
                return 0.75
            if f.source == SAME:
                # An author may have two papers in a journal's year, and only one of them be cited exactly.
                if numbered or not context.serial:
                    return 0.92
                return 0.86 if context.lopsided or f.page == SAME else 0.75
            return 0.86 if numbered or not context.serial else 0.6
        undated = f.year == MISSING and (numbered or not context.serial)
        if f.source == SAME and (undated or (numbered and f.page >= SLIP and context.serial)):
            return 0.84
        return 0.6 if f.source == SAME and context.serial else 0
    if f.year != SAME or f.source != SAME or f.author == DIFFERENT:
        return 0
    if f.page >= SLIP and not context.opening_page:
        return 0.86
    return 0.84 if context.book else 0.55 if f.author == CLOSE and not context.serial else 0


def _in_words(fields: Agreement) -> str:
    """The reason for a score: "same author, source and page; year off by one"."""

    def named(*levels: Level) -> str:
        names = [name for name, level in zip(Agreement._fields, fields, strict=True) if level in levels]
        return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))

    year = {SLIP: "year off by one", CLOSE: "different year"}.get(fields.year)
    if year:
        fields = fields._replace(year=MISSING)
    parts = [("same", named(SAME)), ("similar", named(SLIP, CLOSE)), ("different", named(DIFFERENT))]
    return "; ".join(filter(None, [*(f"{how} {names}" for how, names in parts if names), year]))
