"""Whether the pages of a service's reply that were read make up the list that they declare."""

import hashlib
from dataclasses import dataclass, field

from permuterm.model.diagnostics import Diagnostic, Reporter, counted

_HINT = "add all its pages in one command, or fetch a whole journal with `permuterm harvest`"


@dataclass(slots=True)
class Page:
    """The entries that have been read since the last page ended."""

    size: int = 0
    mark: int = 0
    """The same for the same entries, so that a page that is given twice counts once."""

    def add(self, entry: str) -> None:
        digest = hashlib.blake2b(entry.encode(errors="replace"), digest_size=8).digest()
        self.size, self.mark = self.size + 1, self.mark + int.from_bytes(digest)

    def extend(self, later: "Page") -> None:
        self.size, self.mark = self.size + later.size, self.mark + later.mark


@dataclass(slots=True)
class _List:
    file: str
    sizes: dict[int, int] = field(default_factory=dict)


class ListPages:
    """A tally of pages. A reply does not name its list, so those that declare one total are one list."""

    def __init__(self) -> None:
        self._lists: dict[int, _List] = {}

    def add(self, file: str, page: Page, total: int) -> None:
        self._lists.setdefault(total, _List(file)).sizes[page.mark] = page.size

    def warn_of_missing(self, reporter: Reporter) -> None:
        for total, pages in self._lists.items():
            if (held := sum(pages.sizes.values())) < total:
                number = len(pages.sizes)
                subject = "this page holds" if number == 1 else f"the {number:,} pages from here on hold"
                message = f"{subject} only {held:,} of the {counted(total, 'result')} that the reply declares"
                reporter.warn(Diagnostic(message, pages.file, hint=_HINT))
