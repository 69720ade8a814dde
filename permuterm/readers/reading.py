"""Files in, records and rejections out."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from permuterm.model.diagnostics import Reporter
from permuterm.readers.formats import reader_for
from permuterm.readers.source import Outcome, Source
from permuterm.readers.unpacking import members


def read(
    paths: Sequence[str | Path], reporter: Reporter, *, columns: Mapping[str, str] | None = None
) -> Iterator[Outcome]:
    for path in paths:
        for member in members(path, reporter):
            source = Source(member.name, member.blocks, reporter, columns or {})
            reader = reader_for(source)
            if not reader:
                raise source.error("the file is empty" if not source.head else "not in a known format")
            yield from reader(source)
