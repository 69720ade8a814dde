"""The task that reads one copy of a file or of a part, in any process."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter
from permuterm.model.import_report import ColumnChoice, TableRead
from permuterm.names.name_lists import NameLists
from permuterm.readers.fields.column_choices import ColumnChoices
from permuterm.readers.files.file_copies import Copy
from permuterm.readers.files.input_source import Accepted, Rejected, Source
from permuterm.readers.files.list_pages import Page
from permuterm.readers.format_table import reader

Packed = TypeVar("Packed")
Event = Rejected | Diagnostic | PermutermError | Callable[[Source], None]
"""What happened in reading. A function tells the whole file's source of something that it tallies."""


@dataclass(frozen=True)
class CopyRead(Generic[Packed]):
    records: Packed
    accepted: int
    events: list[Event]
    page: Page
    """The entries after the last page that ended."""
    tables: list[TableRead]
    choices: list[ColumnChoice]


@dataclass(frozen=True)
class ReadingTask(Generic[Packed]):
    name: str
    format: str
    copy: Copy
    choices: ColumnChoices
    lists: NameLists
    pack: Callable[[Iterable[Accepted]], Packed]
    follows_records: bool
    """Whether to read it as if an earlier part had records. That is a guess until those have been read."""

    def __call__(self) -> CopyRead[Packed]:
        log, choices = _Log(), self.choices.unused()
        source = _CopySource(self.name, self.copy, log, choices, self.lists)
        source.accepted = int(self.follows_records)
        records = self.pack(self._accepted(source, log.events))
        accepted = source.accepted - self.follows_records
        return CopyRead(records, accepted, log.events, source.page, source.tables, choices.used)

    def _accepted(self, source: Source, events: list[Event]) -> Iterator[Accepted]:
        try:
            for outcome in reader(self.format)(source):
                if isinstance(outcome, Rejected):
                    events.append(outcome)
                else:
                    yield outcome
        except PermutermError as error:
            events.append(error)


class _Log(Reporter):
    def __init__(self) -> None:
        super().__init__()
        self.events: list[Event] = []

    def warn(self, diagnostic: Diagnostic) -> None:
        self.events.append(diagnostic)


class _CopySource(Source):
    """A source that tallies nothing, and logs it for the source of the whole file."""

    def __init__(self, name: str, copy: Copy, log: _Log, choices: ColumnChoices, lists: NameLists) -> None:
        blocks = copy.content(log) if copy.lines_before is None else iter(())
        super().__init__(name, blocks, log, choices, lists)
        self.lines_before = copy.lines_before or 0
        self._copy, self._log = copy, log

    def pieces(self) -> Iterator[str]:
        if self._copy.lines_before is None:
            yield from super().pieces()
        else:
            yield from self._copy.content(self._log)
            self.unfinished_line = self._copy.unfinished_line

    def pass_on(self, warning: Diagnostic, kind: str) -> None:
        self._log.events.append(partial(Source.pass_on, warning=warning, kind=kind))

    def leave_out(self, noun: str, reason: str, kind: str = "") -> None:
        self._log.events.append(partial(Source.leave_out, noun=noun, reason=reason, kind=kind))

    def end_page(self, total: int) -> None:
        self._log.events.append(partial(_end_page, page=self.page, total=total))
        self.page = Page()


def _end_page(source: Source, page: Page, total: int) -> None:
    source.page.extend(page)
    source.end_page(total)
