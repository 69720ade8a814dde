"""The columns of a segment, worked out from the fields of `Record`, and the digests of a record's content."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

import msgspec
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from permuterm.model.record import FIELDS, Name, Record

DESCRIPTION = [name for name in FIELDS if name not in ("id", "references")]
"""The fields that describe an item."""
CONTESTED = {name: name for name in DESCRIPTION if name != "identifiers"} | {
    "references": "references_digest"
}
"""The fields that a record takes from just one of its versions, each with the column to compare it by."""

# Format 1 took its digests of these, in this order. A later field counts only where it has a value, so that
# adding one leaves every stored digest as it is.
_FORMAT_1_DIGEST = (
    "title", "authors", "venue", "venue_abbreviation", "issn", "publisher", "year", "month", "volume",
    "issue", "pages", "doi", "type", "language", "keywords", "descriptors", "addresses", "identifiers",
    "reference_count", "references_digest",
)  # fmt: skip
_FORMAT_1_DECIDED = ("sources", "repeat", "filed", "periodical", "code")
_FORMAT_1_NAME = ("family", "given", "suffix")
NAME_PARTS = [each.name for each in fields(Name)]
DigestedName = msgspec.defstruct(
    "DigestedName",
    [part if part in _FORMAT_1_NAME else (part, Any, None) for part in NAME_PARTS],
    omit_defaults=True,
)
"""A name that is encoded without the later parts that it lacks, and far quicker than a dataclass is."""
_encode = msgspec.json.Encoder().encode


def _arrow_type(hint: Any, text: pa.DataType) -> pa.DataType:
    if get_origin(hint) is UnionType:
        (hint,) = set(get_args(hint)) - {NoneType}
    if get_origin(hint) is list:
        return pa.list_(_arrow_type(get_args(hint)[0], text))
    if is_dataclass(hint):
        return pa.struct([(name, _arrow_type(inner, text)) for name, inner in get_type_hints(hint).items()])
    return {str: text, int: pa.int32()}[hint]


# What a source said of each record, and its digests. An import's references may pass 2 GB.
STATED = pa.schema(
    [
        (name, _arrow_type(hint, pa.large_string() if name == "references" else pa.string()))
        for name, hint in get_type_hints(Record).items()
    ]
    + [("references_held", pa.int32()), ("references_digest", pa.int64()), ("digest", pa.int64())]
)
# That, and what `add` decided about it.
SEGMENT = pa.schema(
    [
        *STATED,
        ("sources", pa.list_(pa.int64())),  # the record's mark; in format 1, those of all merged into the row
        ("repeat", pa.bool_()),  # it had been read before, so the row corrects nothing
        ("filed", pa.string()),  # the period that --issue named
        ("periodical", pa.int32()),
        ("code", pa.string()),
        ("file", pa.string()),
        ("line", pa.int64()),
        ("defers", pa.list_(pa.string())),  # the fields in which it gives way to earlier imports
        ("outranked", pa.list_(pa.string())),  # and those in which a duplicate in its own import says more
        ("second_database", pa.bool_()),  # what it overrides, it only says more fully
        # Where other files of its import had the very same row, which is stored once.
        ("copies", pa.list_(pa.struct([("file", pa.string()), ("line", pa.int64())]))),
    ]
)
FORMAT_1_COLUMNS = frozenset(
    [*_FORMAT_1_DIGEST, "id", "references", "references_held", "digest", *_FORMAT_1_DECIDED]
)
"""Those that every segment has."""


def digest(value: object) -> int:
    """A 64-bit hash of anything that JSON can hold."""
    return int.from_bytes(hashlib.blake2b(_encode(value), digest_size=8).digest(), signed=True)


def digests_of(values: Iterable[object]) -> NDArray[np.int64]:
    """The `digest` of each value."""
    return _hashed(map(_encode, values))


def _hashed(texts: Iterable[bytes]) -> NDArray[np.int64]:
    blank, digests = hashlib.blake2b(digest_size=8), bytearray()
    for text in texts:
        hashed = blank.copy()  # quicker than a new one
        hashed.update(text)
        digests += hashed.digest()
    return np.frombuffer(digests, ">i8").astype(np.int64)


def content_digests(columns: Mapping[str, list[Any]]) -> NDArray[np.int64]:
    """For each row, a digest of all that it says but its id. An author is a dictionary or a DigestedName."""
    rows: list[tuple[Any, ...]] = list(zip(*(columns[name] for name in _FORMAT_1_DIGEST), strict=True))
    for name in sorted(set(DESCRIPTION) - set(_FORMAT_1_DIGEST)):
        column = columns[name]
        if column and is_blank(column[0]) and column.count(column[0]) == len(column):  # as is usual
            continue
        for place, value in enumerate(column):
            if value is not None and value != []:
                rows[place] += ((name, value),)
    texts = list(map(_encode, rows))
    for part in NAME_PARTS[len(_FORMAT_1_NAME) :]:
        empty = f',"{part}":null'.encode()  # no string holds this, since its quotes would be escaped
        texts = [text.replace(empty, b"") for text in texts]
    return _hashed(texts)


def format_1_digests(table: pa.Table) -> list[int]:
    """What `content_digests` gave these rows before the later fields were read."""
    columns = table.select(_FORMAT_1_DIGEST).to_pydict()
    columns["authors"] = [
        [{part: name[part] for part in _FORMAT_1_NAME} for name in names] for names in columns["authors"]
    ]
    return list(map(digest, zip(*columns.values(), strict=True)))


def is_blank(value: object) -> bool:
    return value is None or value == []


def empty_column(name: str, length: int) -> pa.Array:
    """What a segment that lacks this column holds in it."""
    kind = SEGMENT.field(name).type
    if pa.types.is_list(kind):
        return pa.ListArray.from_arrays(np.zeros(length + 1, np.int32), pa.array([], kind.value_type), kind)
    return pa.nulls(length, kind)
