"""A record as running text, in the manner of the Source Index."""

from dataclasses import dataclass, field

from permuterm.indexes.publication_details import details, published_in
from permuterm.model.record import Name, Record
from permuterm.model.wording import Wording, english
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists


def with_final_period(text: str) -> str:
    """`text` with a full stop, unless it ends in something as good."""
    return text if text.rstrip("\"'”’").endswith((".", "?", "!", "。")) else f"{text}."


@dataclass(frozen=True)
class RecordText:
    """Writes records with one catalog's lists, in one language."""

    lists: NameLists
    wording: Wording = field(default_factory=english)

    with_final_period = staticmethod(with_final_period)
    stopped = with_final_period  # the name that templates from release 1.0.0 use

    def details_of(self, record: Record, dated: bool = True) -> str:
        return details(
            record.volume, record.issue, record.pages, record.year if dated else None, self.wording
        )

    def venue_of(self, record: Record) -> str | None:
        return published_in(record.venue, record.venue_abbreviation, record.publisher, self.lists)

    def place_of(self, record: Record) -> str:
        """ "Lancet 2(7):12–19, 1971"."""
        return " ".join(filter(None, [self.venue_of(record), self.details_of(record)]))

    def authors_of(self, record: Record, most: int | None = None) -> str:
        """ "de Wied D, Lind A", and "et al" if there are more than `most`."""
        names = [self._short(name) for name in record.authors[:most]]
        others = [self.wording("entries.et_al")] if len(names) < len(record.authors) else []
        return ", ".join(names + others) or self.wording("entries.anonymous")

    def full_citation(self, record: Record) -> str:
        parts = self.authors_of(record), record.title, self.place_of(record)
        doi = [self.wording("entries.doi", doi=record.doi)] if record.doi else []
        return " ".join([with_final_period(part) for part in parts if part] + doi)

    def _short(self, name: Name) -> str:
        return " ".join(filter(None, [short_form(name, self.lists), name.suffix and name.suffix.rstrip(".")]))
