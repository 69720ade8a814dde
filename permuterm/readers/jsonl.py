"""JSON Lines: the product's own records, read at speed, or those of any other JSON format."""

import re
from collections.abc import Iterator

import msgspec

from permuterm.model.identifiers import labelled_identifier
from permuterm.model.record import Name, Record
from permuterm.readers.source import Outcome, Source

_decode = msgspec.json.Decoder(Record).decode


def recognises(source: Source) -> re.Match[str] | None:
    return re.match(r"\{", source.head)


def read(source: Source) -> Iterator[Outcome]:
    for number, line in enumerate(source.lines(), 1):
        if line.strip():
            try:
                record = _decode(line)
            except msgspec.DecodeError as error:
                yield source.reject(str(error), number)
                continue
            if found := labelled_identifier(record.id):
                record.identifiers.append(found)
            yield source.accept(record, number)
