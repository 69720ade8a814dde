"""JSON Lines: the product's own records, read at speed, or those of any JSON dialect."""

import dataclasses
import json
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from types import GenericAlias
from typing import Annotated, Any

import msgspec

from permuterm.model.identifiers import labelled_identifier
from permuterm.model.record import FIELDS, TYPE_LETTERS, Name, Record
from permuterm.readers.fields.types_and_languages import item_type, language_code
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.json import json_items
from permuterm.readers.json.json_values import cause, without_trailing_commas

_VALUE = re.compile(r"[^\s,]")


_BOUNDS = {"year": (1000, 2099), "month": (1, 12), "day": (1, 31), "reference_count": (0, 999_999)}


def _strict_struct(model: type, hints: dict[str, Any], extra: Sequence[str] = ()) -> Any:
    """A struct with the fields of a dataclass, in their order, that refuses any others but `extra`."""
    rows: list[Any] = []
    for each in dataclasses.fields(model):
        default = each.default if each.default_factory is dataclasses.MISSING else each.default_factory()
        rows.append(
            (
                each.name,
                hints.get(each.name, each.type),
                *([] if default is dataclasses.MISSING else [default]),
            )
        )
    rows += [(name, str | None, None) for name in extra]
    return msgspec.defstruct(f"_{model.__name__}", rows, forbid_unknown_fields=True, frozen=True)


_Author = _strict_struct(Name, {})
_HINTS: dict[str, Any] = {
    name: Annotated[int, msgspec.Meta(ge=a, le=b)] | None for name, (a, b) in _BOUNDS.items()
}
# A line exactly as `export records` writes it. Any other goes the slower, more forgiving way.
_Line = _strict_struct(Record, _HINTS | {"authors": GenericAlias(list, _Author)}, extra=["heading", "code"])
_decode = msgspec.json.Decoder(_Line).decode


def read(source: Source) -> Iterator[Outcome]:
    for number, line in enumerate(source.lines(), source.lines_before + 1):
        try:
            record = None if source.choices.given else _record(_decode(line))
        except (ValueError, msgspec.DecodeError):
            record = None
        if record:
            yield source.accept(record, number, record.id)
        else:
            yield from _any_line(source, line.strip(), number)


def _record(line: Any) -> Record:
    record = Record(*msgspec.structs.astuple(line)[: len(FIELDS)])
    record.authors = list(map(_name, line.authors))
    record.identifiers = list(filter(None, map(labelled_identifier, [*line.identifiers, line.id])))
    if line.type is not None and line.type not in TYPE_LETTERS:
        record.type = item_type(line.type)
    if line.language is not None:
        record.language = language_code(line.language)
    return record


@lru_cache(maxsize=2**15)  # authors recur, and a name is slower to make than to find
def _name(author: Any) -> Name:
    return Name(*msgspec.structs.astuple(author))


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
