"""Tracing the characters that no font has back to the records that hold them."""

import unicodedata
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import Diagnostic
from permuterm.typeset.design import Design
from permuterm.typeset.styles import Style, Type

_PRINTED = ("title", "venue", "venue_abbreviation", "publisher", "volume", "issue", "pages", "doi")
_LISTS = ("keywords", "descriptors", "addresses", "authors")


def missing_characters(
    compilation: Compilation, printed: frozenset[str], design: Design
) -> Iterator[Diagnostic]:
    """One warning for each record that holds a `printed` character that no font has."""
    font = Type(design).fonts[Style.TEXT]
    characters = {character for character in printed if not font.has(character) and not character.isspace()}
    if not characters:
        return
    wanted = {form for c in characters for form in (c, c.lower()) if len(form) == 1}
    pattern = "[" + "".join(rf"\x{{{ord(c):x}}}" for c in sorted(wanted)) + "]"
    found: dict[int, set[str]] = {}
    for positions, texts in _texts(compilation):
        hits = np.flatnonzero(pc.match_substring_regex(texts, pattern).fill_null(False))
        for position, text in zip(positions[hits].tolist(), texts.take(hits).to_pylist(), strict=True):
            found.setdefault(position, set()).update(wanted.intersection(text))
    hint = "its code is printed instead: name a font that has it in layout.fallback_fonts"
    for position, lacking in sorted(found.items()):
        record = compilation.scope.items["id"][compilation.scope.rows[position]].as_py()
        yield Diagnostic(
            f"record {record} ({compilation.locators.labels[position]}): no font has {_named(lacking)}",
            hint=hint,
        )
    if untraced := {c for c in characters if not any({c, c.lower()} & lacking for lacking in found.values())}:
        yield Diagnostic(f"no font has {_named(untraced)}", hint=hint)


def _texts(compilation: Compilation) -> Iterator[tuple[np.ndarray, pa.Array]]:
    """Each column of text, with the position in `scope.rows` that each value belongs to."""
    scope = compilation.scope
    items = scope.items.take(scope.rows)
    for name in _PRINTED:
        yield np.arange(len(items)), items[name]
    for name in _LISTS:
        lists = items[name].combine_chunks()
        values = lists.flatten()
        for texts in values.flatten() if name == "authors" else [values]:
            yield pc.list_parent_indices(lists).to_numpy(), texts
    references = scope.references()
    own = np.isin(references["item"].to_numpy(), scope.rows)
    yield np.searchsorted(scope.rows, references["item"].to_numpy()[own]), references["text"].filter(own)


def _named(characters: set[str]) -> str:
    return ", ".join(f"U+{ord(c):04X} {unicodedata.name(c, '')}".strip() for c in sorted(characters))
