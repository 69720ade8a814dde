"""Where a record was published, as the Source Index gives it."""

from permuterm.model.record import Record


def details_of(record: Record) -> str:
    """Volume, issue, pages and year: "2(7):12–19, 1971"."""
    volume = (record.volume or "") + (f"({record.issue})" if record.issue else "")
    pages = (record.pages or "").replace("-", "–")
    place = f"{volume}:{pages}" if volume and pages else volume or (pages and f"p. {pages}")
    return ", ".join(filter(None, [place, str(record.year or "")]))


def place_of(record: Record) -> str:
    """ "Lancet 2(7):12–19, 1971"."""
    return " ".join(filter(None, [record.venue or record.publisher, details_of(record)]))
