"""Italics, subscripts and superscripts: from marks within a text to runs of their own."""

from dataclasses import replace

import numpy as np

from permuterm.entries.entry_model import Emphasis, Entries
from permuterm.model.arrays import offsets_of, take_rows
from permuterm.model.markup import STYLE_MARKS
from permuterm.model.style_marks import STYLE_MARK, unmarked

_EMPHASES = {"i": Emphasis.ITALIC, "sub": Emphasis.SUBSCRIPT, "sup": Emphasis.SUPERSCRIPT}
_OPENS = {STYLE_MARKS[style][0]: emphasis for style, emphasis in _EMPHASES.items()}


def with_emphasis(entries: Entries) -> Entries:
    """The entries with each span of marked text cut into a span for each emphasis.

    The run itself stays, without its marks, for the guide words and continued headings that name it.
    """
    marked = [run for run, text in enumerate(entries.texts) if not text.isascii() and STYLE_MARK.search(text)]
    if not marked:
        return entries
    texts, count = list(entries.texts), len(entries.texts)
    pieces = [_pieces(texts[run]) for run in marked]
    sizes = np.ones(count, np.int64)
    sizes[marked] = list(map(len, pieces))
    runs = np.repeat(np.arange(count), sizes)
    is_new = np.isin(runs, marked)
    roles = np.append(entries.roles, entries.roles[runs[is_new]])
    runs[is_new] = count + np.arange(is_new.sum())
    for run in marked:
        texts[run] = unmarked(texts[run])
    texts += [text for own in pieces for text, _ in own]
    emphases = np.array([emphasis for own in pieces for _, emphasis in own], np.uint8)
    spans = np.repeat(entries.spans, sizes[entries.spans["run"]])
    spans["run"] = take_rows(offsets_of(sizes), runs, entries.spans["run"])[1]
    return replace(
        entries, texts=texts, roles=roles, emphases=np.append(entries.emphases, emphases), spans=spans
    )


def _pieces(text: str) -> list[tuple[str, Emphasis]]:
    """The stretches of one emphasis. Italics within italics are upright, as a title within a title is."""
    found, open_ = [], [Emphasis.NONE]
    for piece in filter(None, STYLE_MARK.split(text)):
        if piece in _OPENS:
            open_.append(Emphasis.NONE if _OPENS[piece] == open_[-1] == Emphasis.ITALIC else _OPENS[piece])
        elif STYLE_MARK.fullmatch(piece):
            open_ = open_[:-1] or open_
        else:
            found.append((piece, open_[-1]))
    return found
