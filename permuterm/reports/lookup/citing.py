"""A record in running text, in the manner of the Source Index."""

from permuterm.indexes.venues import details, published_in
from permuterm.model.names import initials
from permuterm.model.record import Name, Record


def details_of(record: Record, dated: bool = True) -> str:
    return details(record.volume, record.issue, record.pages, record.year if dated else None)


def venue_of(record: Record) -> str | None:
    return published_in(record.venue, record.venue_abbreviation, record.publisher)


def place_of(record: Record) -> str:
    """ "Lancet 2(7):12–19, 1971"."""
    return " ".join(filter(None, [venue_of(record), details_of(record)]))


def authors_of(record: Record, most: int | None = None) -> str:
    """ "de Wied D, Lind A", and "et al" if there are more than `most`."""
    names = [_short(name) for name in record.authors[:most]]
    return ", ".join(names + ["et al"] * (len(names) < len(record.authors))) or "Anon"


def full_citation(record: Record) -> str:
    parts = [stopped(part) for part in (authors_of(record), record.title, place_of(record)) if part]
    return " ".join(parts + [f"doi:{record.doi}"] * bool(record.doi))


def stopped(text: str) -> str:
    """`text` with a full stop, unless it ends in something as good."""
    return text if text.rstrip("\"'”’").endswith((".", "?", "!", "。")) else f"{text}."


def _short(name: Name) -> str:
    given = initials(name.given, capitals=name.family.isupper()) if name.given else None
    return " ".join(filter(None, [name.family, given, name.suffix and name.suffix.rstrip(".")]))
