"""Galleys kept from earlier builds, so that a block that has not changed is not composed again."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import numpy as np
import pyarrow as pa

from permuterm.catalog import cache
from permuterm.entries.entry_model import SPAN
from permuterm.typeset.fonts.letter_pairs import characters_in
from permuterm.typeset.galley import LINE, Galley
from permuterm.typeset.styles import Type

KEPT_BLOCKS = 64  # each takes up to about 10 MB


class ComposedBlock(NamedTuple):
    galley: Galley
    postings: int


class _Stored(msgspec.Struct, array_like=True):
    texts: list[str]
    styles: bytes
    widths: bytes
    lines: bytes
    spans: bytes
    postings: int
    fonts: str


def kept_galley(
    folder: Path, name: str, block: object, type_: Type, compose: Callable[[], ComposedBlock]
) -> ComposedBlock:
    """What `compose` gives for `block`. `name` stands for the settings that it is composed under."""

    def write(composed: ComposedBlock, entry: Path) -> None:
        galley = composed.galley
        arrays = (each.tobytes() for each in (galley.styles, galley.widths, galley.lines, galley.spans))
        stored = [galley.texts, *arrays, composed.postings, _fonts_used(type_, galley.texts)]
        (entry / "galley").write_bytes(msgspec.msgpack.encode(stored))

    def read(entry: Path) -> ComposedBlock:
        stored = msgspec.msgpack.decode((entry / "galley").read_bytes(), type=_Stored)
        if stored.fonts != _fonts_used(type_, stored.texts):
            raise ValueError("its text was measured in other fonts")
        galley = Galley(
            stored.texts,
            np.frombuffer(stored.styles, np.uint8),
            np.frombuffer(stored.widths, np.float32),
            np.frombuffer(stored.lines, LINE),
            np.frombuffer(stored.spans, SPAN),
        )
        return ComposedBlock(galley, stored.postings)

    content = msgspec.msgpack.encode(block, enc_hook=_as_bytes)
    key = cache.key(cache.code_digest("."), name, type_.wording.messages, content)
    return cache.cached(folder, key, compose, write, read, KEPT_BLOCKS)


def _as_bytes(value: Any) -> object:
    """What tells an array or a table from any other."""
    if isinstance(value, np.ndarray | np.generic):
        return value.dtype.str, value.tobytes()
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, value.schema) as writer:
        writer.write_table(value)
    return sink.getvalue().to_pybytes()


def _fonts_used(type_: Type, texts: list[str]) -> str:
    """A digest of the font files that these texts are measured in."""
    characters, faces = characters_in(texts), set()
    for font in set(type_.fonts):
        faces |= {font.face, *(font.face_for[each] for each in characters - font.plain)}
    files = sorted({face.path for face in faces if face})
    return cache.key([(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in files])
