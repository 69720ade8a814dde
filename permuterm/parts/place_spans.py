"""What the indexes of a journal share: a locator with what is said beside it, and a list of names."""

from collections.abc import Sequence

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_model import Role, Span
from permuterm.indexes.item_notes import Place
from permuterm.model.style_marks import unmarked
from permuterm.model.wording import Wording

COMMA = Span(Role.TEXT, ", ")


def place_spans(place: Place, wording: Wording, link: int = NONE, with_mark: bool = True) -> list[Span]:
    """ "41:1–24 (letter); erratum 41:220". Without a `link`, the locator leads to the item's DOI."""
    spans = [Span(Role.LOCATOR, place.label, link, place.doi if link == NONE else None)]
    if place.mark and with_mark:
        spans += [Span(Role.TEXT, " "), Span(Role.NOTE, f"({wording(f'marks.{place.mark}')})")]
    return spans + _notices(place, wording)


def places_spans(places: Sequence[tuple[Place, int]], wording: Wording) -> list[Span]:
    """Locators with their links. A notice is put in brackets if another locator follows it."""
    spans: list[Span] = []
    for place, link in places[:-1]:
        spans += place_spans(place._replace(notices=()), wording, link)
        if notices := _notices(place, wording):
            spans += [Span(Role.TEXT, " ("), *notices[1:], Span(Role.TEXT, ")")]
        spans.append(COMMA)
    return spans + [span for place, link in places[-1:] for span in place_spans(place, wording, link)]


def _notices(place: Place, wording: Wording) -> list[Span]:
    spans = []
    for notice in place.notices:
        said = Span(Role.NOTE, wording(f"marks.{notice.mark}") + "\u00a0")
        spans += [Span(Role.TEXT, "; "), said, Span(Role.LOCATOR, notice.label)]
    return spans


def after_title(title: str) -> Span:
    """What parts a title from the rest of its entry."""
    return Span(Role.TEXT, " ") if unmarked(title).endswith(("?", "!")) else COMMA


def without_full_stop(title: str) -> str:
    """A title without the full stop that some databases end it with."""
    last = title.rpartition(" ")[2]
    return title[:-1] if title.endswith(".") and last.count(".") == 1 and len(last) > 4 else title


def listed(names: list[str], wording: Wording, most: int) -> str:
    """ "A, B and C", or "A et al." if there are more than `most`."""
    if len(names) > most:
        return f"{names[0]} {wording('entries.et_al')}."
    return (
        wording("entries.and", others=", ".join(names[:-1]), last=names[-1])
        if len(names) > 1
        else "".join(names)
    )
