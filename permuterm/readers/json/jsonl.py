"""JSON Lines: the product's own records, read at speed, or those of any JSON dialect."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated

import msgspec

from permuterm.model.identifiers import labelled_identifier
from permuterm.model.record import TYPE_LETTERS, Name, Record
from permuterm.readers.fields.types_and_languages import item_type, language_code
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.json import json_items
from permuterm.readers.json.json_values import cause, without_trailing_commas

_VALUE = re.compile(r"[^\s,]")


class _Author(msgspec.Struct, forbid_unknown_fields=True):
    family: str
    given: str | None = None
    suffix: str | None = None


class _Line(msgspec.Struct, forbid_unknown_fields=True):
    """A line exactly as `export records` writes it. Any other goes the slower, more forgiving way."""

    title: str
    authors: list[_Author] = []
    venue: str | None = None
    venue_abbreviation: str | None = None
    issn: str | None = None
    publisher: str | None = None
    year: Annotated[int, msgspec.Meta(ge=1000, lt=2100)] | None = None
    month: Annotated[int, msgspec.Meta(ge=1, le=12)] | None = None
    volume: str | None = None
    issue: str | None = None
    pages: str | None = None
    doi: str | None = None
    type: str | None = None
    language: str | None = None
    keywords: list[str] = []
    descriptors: list[str] = []
    addresses: list[str] = []
    identifiers: list[str] = []
    references: list[str] = []
    reference_count: Annotated[int, msgspec.Meta(ge=0, lt=1_000_000)] | None = None
    id: str | None = None
    heading: str | None = None
    code: str | None = None


_decode = msgspec.json.Decoder(_Line).decode
_name = lru_cache(maxsize=2**15)(Name)  # authors recur, and a name is slower to make than to find


def read(source: Source) -> Iterator[Outcome]:
    for number, line in enumerate(source.lines(), 1):
        try:
            record = None if source.columns else _record(_decode(line))
        except (ValueError, msgspec.DecodeError):
            record = None
        if record:
            yield source.accept(record, number, record.id)
        else:
            yield from _any_line(source, line.strip(), number)


def _record(line: _Line) -> Record:
    record = Record(*msgspec.structs.astuple(line)[:-2])  # the fields are in the same order
    record.authors = [_name(author.family, author.given, author.suffix) for author in line.authors]
    record.identifiers = list(filter(None, map(labelled_identifier, [*line.identifiers, line.id])))
    if line.type is not None and line.type not in TYPE_LETTERS:
        record.type = item_type(line.type)
    if line.language is not None:
        record.language = language_code(line.language)
    return record


def _any_line(source: Source, line: str, number: int) -> Iterator[Outcome]:
    decoder, position = json.JSONDecoder(strict=False), 0
    line = without_trailing_commas(line) if re.search(r",\s*+[}\]]", line) else line
    while position < len(line) and not line.startswith(("#", "//", "```")):
        try:
            value, position = decoder.raw_decode(line, position)
        except (ValueError, RecursionError) as error:
            if source.unfinished_line:
                source.warn_truncated(number, "its last line is incomplete")
            yield source.reject(f"not valid JSON: {cause(error)}", number)
            return
        yield from json_items.outcomes(source, value, number)
        position = following.start() if (following := _VALUE.search(line, position)) else len(line)
