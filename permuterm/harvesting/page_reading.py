"""Reading fetched pages into records, with the readers that files go through."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from permuterm.model.diagnostics import Diagnostic, Reporter
from permuterm.names.name_lists import NameLists
from permuterm.readers.fields.column_choices import ColumnChoices
from permuterm.readers.files.input_source import Accepted, Rejected, Source
from permuterm.readers.format_table import reader


class _WithoutLines(Reporter):
    """Passes warnings on without their lines, since nobody has the pages as a file."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter

    def warn(self, diagnostic: Diagnostic) -> None:
        self._reporter.warn(replace(diagnostic, line=None))


def read_pages(
    label: str, reader_name: str, pages: Iterable[bytes], lists: NameLists, reporter: Reporter
) -> Iterator[Accepted | Diagnostic]:
    """Each record of the pages, or why it was rejected."""
    source = Source(label, iter(pages), _WithoutLines(reporter), ColumnChoices({}), lists)
    for outcome in reader(reader_name)(source) if source.start else ():
        yield replace(outcome.diagnostic, line=None) if isinstance(outcome, Rejected) else outcome
    source.close()
