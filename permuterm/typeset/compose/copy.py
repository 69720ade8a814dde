"""Copy: paragraphs and their spans, gathered in any order and then set as a galley."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, islice, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permuterm.model.arrays import Ints, firsts
from permuterm.model.crossrefs import Pointer
from permuterm.typeset.breaking import Breaker, turned_over
from permuterm.typeset.galley import LINE, NONE, SPAN, Fill, Galley, Piece, Target
from permuterm.typeset.styles import Style

_DEFAULTS = dict.fromkeys(["label", "guide", "anchor", "group", "link", "url"], NONE)
RUN_IN = ": "  # between a subentry and the locators that run in after it
_HEADING = 3  # the slots before it are for a letter and the space around it


def place(heading: Any, slot: Any = 0) -> Any:
    """The sort key of a paragraph: its main heading, counted within the block, and a slot under that."""
    return (np.int64(1) << 32) * heading + _HEADING + slot


class Copy:
    """Arguments are arrays, one value for each paragraph or span, or a single value for them all."""

    def __init__(self, breaker: Breaker) -> None:
        self.breaker, self.em, self.measure = breaker, breaker.type.em, breaker.measure
        self._runs: dict[tuple[int, str], int] = defaultdict(count().__next__)
        self._widths = np.zeros(0, np.float32)
        self._lines: list[tuple[Ints, NDArray[Any]]] = []
        self._spans: list[tuple[Ints, NDArray[Any]]] = []

    def run(self, style: int, text: str) -> int:
        return self._runs[style, text]

    def runs(self, style: int, texts: Iterable[str]) -> Ints:
        return np.fromiter(map(self._runs.__getitem__, zip(repeat(style), texts)), np.int32)

    def runs_for(self, style: int, texts: dict[int, str] | Sequence[str], numbers: Ints) -> Ints:
        """The run of `texts[n]` for each of `numbers`."""
        distinct, which = np.unique(numbers, return_inverse=True)
        return self.runs(style, map(texts.__getitem__, distinct.tolist()))[which]

    def widths(self, runs: Ints) -> NDArray[np.float32]:
        if unmeasured := list(islice(self._runs, len(self._widths), None)):
            styles = np.array([style for style, _ in unmeasured], np.uint8)
            self._widths = np.append(
                self._widths, self.breaker.type.widths(styles, [text for _, text in unmeasured])
            )
        return self._widths[runs]

    def paragraphs(self, at: Ints, **fields: Any) -> None:
        """Fields are those of a galley's lines."""
        self._lines.append((at, _rows(LINE, len(at), fields)))

    def spans(self, at: Ints, run: Any, **fields: Any) -> None:
        """Add to the end of paragraphs, in order. A run of NONE adds nothing."""
        rows = _rows(SPAN, len(at), fields | {"run": run})
        self._spans.append((at[rows["run"] != NONE], rows.compress(rows["run"] != NONE)))

    def listed(self, at: Ints, run: Ints, link: Any = NONE, mark: Any = NONE) -> None:
        """Like `spans`, with commas between those of one paragraph, and each after its mark."""
        comma = np.where(firsts(at), NONE, self.run(Style.TEXT, ", "))
        runs = np.stack(np.broadcast_arrays(comma, mark, run), axis=1)
        links = np.stack(np.broadcast_arrays(np.full(len(at), NONE), NONE, link), axis=1)
        self.spans(np.repeat(at, 3), runs.ravel(), link=links.ravel())

    def pieces(self, pieces: Sequence[tuple[int, Piece]]) -> None:
        """Like `spans`, for text that is put together a piece at a time."""
        rows = [
            (0, self._runs[style, text], link, url, right) for _, (style, text, link, url, right) in pieces
        ]
        self._spans.append((np.array([at for at, _ in pieces], np.int64), np.array(rows, SPAN)))

    def headings(self, numbers: Ints, runs: Ints, anchor: Any, keep: Any, hang: float, **fields: Any) -> None:
        fields.setdefault("guide", runs)
        self.paragraphs(place(numbers), label=runs, anchor=anchor, keep=keep, hang=hang, opens=True, **fields)
        self.spans(place(numbers), runs)

    def pointers(
        self, at: int, pointers: list[Pointer], target: Target, after_text: bool
    ) -> list[tuple[int, Piece]]:
        """ "see A, B", for `pieces`."""
        pieces: list[Piece] = []
        for kind, targets in pointers:
            pieces.append(Piece(Style.ITALIC, ("; " if pieces else "  " * after_text) + f"{kind} "))
            for n, (text, number) in enumerate(targets):
                pieces += [Piece(Style.TEXT, ", ")] * (n > 0) + [
                    Piece(Style.TERM, text, target.anchor(number))
                ]
        return [(at, piece) for piece in pieces]

    def galley(self, groups: Sequence[str], group_before: str) -> Galley:
        """Set it all. `groups` has the letter group of each main heading."""
        group_runs = self.runs(Style.TEXT, groups)
        begins = np.flatnonzero(firsts(np.append(self.run(Style.TEXT, group_before), group_runs))[1:])
        self._letters(begins, [groups[n] for n in begins.tolist()])

        at, lines = _in_order(self._lines)
        lines["group"] = group_runs[at >> 32]
        lines["opens"][np.searchsorted(at, place(begins))] = False  # its letter does
        span_at, spans = _in_order(self._spans)
        spans["line"] = np.searchsorted(at, span_at)
        styles = np.array([style for style, _ in self._runs], np.uint8)
        galley = Galley(
            [text for _, text in self._runs], styles, self.widths(np.arange(len(styles))), lines, spans
        )
        return turned_over(galley, self.breaker)

    def _letters(self, headings: Ints, names: list[str]) -> None:
        named = np.array([bool(name) for name in names], bool)
        runs = [
            self.run(Style.SECTION if name[1:2].isalpha() else Style.LETTER, name) for name in names if name
        ]
        self.paragraphs(place(headings, -3), keep=True, opens=True)
        self.paragraphs(place(headings[named], -2), keep=True, fill=Fill.RULE)
        self.spans(place(headings[named], -2), runs)
        self.paragraphs(place(headings[named], -1), keep=True)


def _rows(dtype: np.dtype[Any], size: int, fields: dict[str, Any]) -> NDArray[Any]:
    rows = np.zeros(size, dtype)
    for name, value in ({n: v for n, v in _DEFAULTS.items() if n in (dtype.names or ())} | fields).items():
        rows[name] = value
    return rows


def _in_order(batches: list[tuple[Ints, NDArray[Any]]]) -> tuple[Ints, NDArray[Any]]:
    at = np.concatenate([batch[0] for batch in batches])
    order = np.argsort(at, kind="stable")
    return at[order], np.concatenate([batch[1] for batch in batches]).take(order)
