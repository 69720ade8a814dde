"""A record in running text, in the manner of the Source Index."""

import re

from permuterm.model.names import initials
from permuterm.model.record import Name, Record

_RANGE = re.compile(r"^(\w+)-(\w+)(?=$|[,;])")  # not the hyphens of an article number: S0140-6736(20)30749-2


def details_of(record: Record, dated: bool = True) -> str:
    """Volume, issue, pages and year: "2(7):12–19, 1971"."""
    volume = (record.volume or "") + (f"({record.issue})" if record.issue else "")
    pages = _RANGE.sub(r"\1–\2", record.pages or "")
    place = f"{volume}:{pages}" if volume and pages else volume or (pages and f"p. {pages}")
    return ", ".join(filter(None, [place, str(record.year or "") * dated]))


def place_of(record: Record) -> str:
    """ "Lancet 2(7):12–19, 1971"."""
    return " ".join(filter(None, [record.venue or record.publisher, details_of(record)]))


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
