"""Data as script files, which are all that a page opened from disk may load. assets/site.js reads them."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import msgspec

_SHARD = 96_000  # bytes; the row that passes this is the last of its file


def write_script(assets: Path, name: str, value: object) -> None:
    path = assets / f"{name}.js"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"permuterm.loaded(%b,%b);\n" % (msgspec.json.encode(name), msgspec.json.encode(value)))


def write_table(
    assets: Path, name: str, rows: Mapping[str, object] | Iterable[object]
) -> list[str] | list[int]:
    """Write NAME-0.js, NAME-1.js and so on, and give the key or the number of the first row of each."""
    keys = None
    if isinstance(rows, Mapping):
        keys = sorted(rows, key=lambda key: key.encode("utf-16-be"))  # as JavaScript compares them
        rows = zip(keys, map(rows.__getitem__, keys), strict=True)
    starts = [0]
    for number, shard in enumerate(_shards(rows)):
        write_script(assets, f"{name}-{number}", msgspec.Raw(b"[%b]" % b",".join(shard)))
        starts.append(starts[-1] + len(shard))
    return [keys[start] for start in starts[:-1]] if keys else starts[:-1]


def _shards(rows: Iterable[object]) -> Iterator[list[bytes]]:
    shard, size = [], 0
    for row in map(msgspec.json.encode, rows):
        shard.append(row)
        size += len(row) + 1
        if size >= _SHARD:
            yield shard
            shard, size = [], 0
    if shard:
        yield shard
