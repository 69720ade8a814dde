"""A record in running text, in the manner of the Source Index."""

from permuterm.indexes.publication_details import details, published_in
from permuterm.model.record import Name, Record
from permuterm.model.wording import Wording, english
from permuterm.names.author_headings import initials


def details_of(record: Record, dated: bool = True, wording: Wording | None = None) -> str:
    return details(
        record.volume, record.issue, record.pages, record.year if dated else None, wording or english()
    )


def venue_of(record: Record) -> str | None:
    return published_in(record.venue, record.venue_abbreviation, record.publisher)


def place_of(record: Record) -> str:
    """ "Lancet 2(7):12–19, 1971"."""
    return " ".join(filter(None, [venue_of(record), details_of(record)]))


def authors_of(record: Record, most: int | None = None, wording: Wording | None = None) -> str:
    """ "de Wied D, Lind A", and "et al" if there are more than `most`."""
    names = [_short(name) for name in record.authors[:most]]
    wording = wording or english()
    others = [wording("entries.et_al")] if len(names) < len(record.authors) else []
    return ", ".join(names + others) or wording("entries.anonymous")


def full_citation(record: Record) -> str:
    parts = [with_final_period(part) for part in (authors_of(record), record.title, place_of(record)) if part]
    return " ".join(parts + [f"doi:{record.doi}"] * bool(record.doi))


def with_final_period(text: str) -> str:
    """`text` with a full stop, unless it ends in something as good."""
    return text if text.rstrip("\"'”’").endswith((".", "?", "!", "。")) else f"{text}."


def _short(name: Name) -> str:
    given = initials(name.given, capitals=name.family.isupper()) if name.given else None
    return " ".join(filter(None, [name.family, given, name.suffix and name.suffix.rstrip(".")]))
