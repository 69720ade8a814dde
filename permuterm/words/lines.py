"""The lines of text that are indexed: titles and their pieces, keywords, and headings that editors add."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Flags, Ints
from permuterm.model.settings.words import WordSettings
from permuterm.words.title_pieces import MAY_HAVE_NOTES, MAY_HAVE_PIECES, Kind, pieces, without_notes

# A descriptor may have subheadings, as in "Neoplasms/therapy" and "Guam--History".
_SUBHEADING = {"keywords": r"--|;", "descriptors": r"--|[/;]| - "}
_DOTTED_I = pa.array(["tr", "az"])
_ENGLISH = r"(?i)\b(?:the|of|and|in|for|with)\b"


class Lines(NamedTuple):
    texts: pa.Array
    items: Ints
    kinds: Ints


def lines_of(
    items: pa.Table,
    settings: WordSettings,
    furniture: Flags | None = None,
    added: Sequence[tuple[int, str]] = (),
) -> Lines:
    """The lines of the items. The title of `furniture` is all apparatus; `added` has rows and headings."""
    found = [_listed([(row, Kind.ADDED, heading) for row, heading in added])]
    for source in sorted(set(settings.sources), reverse=True):
        found += _titles(items, settings, furniture) if source == "title" else [_keywords(items, source)]
    texts = pa.concat_arrays([lines.texts.cast(pa.large_string()).fill_null("") for lines in found])
    rows = np.concatenate([lines.items for lines in found]).astype(np.int32)
    kinds = np.concatenate([lines.kinds for lines in found]).astype(np.int8)
    whole = kinds >= Kind.KEYWORD
    if whole.any():
        texts = pc.replace_with_mask(texts, whole, pc.replace_substring(texts.filter(whole), " & ", " and "))
    return Lines(_with_dotted_i(texts, pc.is_in(items["language"], _DOTTED_I).take(rows)), rows, kinds)


def _titles(items: pa.Table, settings: WordSettings, furniture: Flags | None) -> Iterator[Lines]:
    titles = items["title"].combine_chunks().fill_null("")
    kinds = np.full(len(items), Kind.TITLE)
    if furniture is not None:
        kinds[furniture] = Kind.APPARATUS
    marked = _flags(
        pc.match_substring_regex(titles, MAY_HAVE_PIECES if settings.noun_phrases else MAY_HAVE_NOTES)
    )
    review = _flags(pc.equal(items["type"], "book review"))
    if settings.noun_phrases:
        marked = marked | review | _flags(items["title_markup"].is_valid())
    rows = np.flatnonzero(marked & (kinds == Kind.TITLE))
    marked_titles = titles.take(rows).to_pylist()
    if settings.noun_phrases:
        split = list(map(pieces, marked_titles, items["title_markup"].take(rows).to_pylist(), review[rows]))
    else:
        split = list(map(without_notes, marked_titles))
    rest = pa.array([found[0][1] for found in split], titles.type)
    yield Lines(
        pc.replace_with_mask(titles, marked & (kinds == Kind.TITLE), rest), np.arange(len(items)), kinds
    )
    yield _listed(
        [(row, *piece) for row, found in zip(rows.tolist(), split, strict=True) for piece in found[1:]]
    )


def _keywords(items: pa.Table, source: str) -> Lines:
    column = items[source].combine_chunks()
    parts = pc.split_pattern_regex(column.flatten(), _SUBHEADING[source])
    rows = pc.list_parent_indices(column).take(pc.list_parent_indices(parts)).to_numpy()
    return Lines(parts.flatten(), rows, np.full(len(rows), Kind.KEYWORD))


def _listed(lines: list[tuple[int, Kind, str]]) -> Lines:
    rows, kinds, texts = zip(*lines, strict=True) if lines else ((), (), ())
    return Lines(pa.array(texts, pa.string()), np.array(rows, int), np.array(kinds, int))


def _with_dotted_i(texts: pa.Array, turkish: pa.ChunkedArray) -> pa.Array:
    """Give each i of a Turkish line a combining dot, which it keeps as a capital."""
    chosen = _flags(turkish)
    if not chosen.any():
        return texts
    chosen = chosen & ~_flags(pc.match_substring_regex(texts, _ENGLISH))  # databases translate titles
    return pc.replace_with_mask(texts, chosen, pc.replace_substring(texts.filter(chosen), "i", "i\u0307"))


def _flags(values: pa.Array | pa.ChunkedArray) -> Flags:
    found: Flags = values.fill_null(False).to_numpy(zero_copy_only=False)
    return found
