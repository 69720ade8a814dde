"""Turnovers: breaking a paragraph that is too long for its column. Nothing is ever cut off."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_model import SPAN
from permuterm.entries.row_arrays import concatenated, copied
from permuterm.model.arrays import Flags, Ints, firsts
from permuterm.typeset.fonts.shaping import Memo
from permuterm.typeset.galley import Fill, Galley, Piece
from permuterm.typeset.styles import Style, Type

# The least room between a line's left and right parts, in ems.
GAPS: dict[int, float] = {Fill.SPACE: 0.7, Fill.LEADER: 1.0, Fill.RULE: 0.0}

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"  # scripts that may break after any character
_WORD = re.compile(rf"[^ /—{_UNSPACED}-]*(?:[{_UNSPACED}][、。，]?|[/—-]+|) *")
_BREAKABLE = re.compile(rf"[ /—、。，{_UNSPACED}-]")


@dataclass(slots=True)
class Line:
    indent: float
    pieces: list[Piece]
    widths: list[float]
    mid_word: bool = False
    """The next line follows on with no space between."""


class LineBreaker:
    """Fills lines of one measure as full as they will go."""

    def __init__(self, type_: Type, measure: float) -> None:
        self.type, self.measure = type_, measure
        self._widths = [Memo(partial(type_.width, style)) for style in Style]
        self._words = cache(self._cut)

    def lines(
        self, pieces: Sequence[Piece], indent: float, hang: float, inset: float = 0, fill: int = Fill.SPACE
    ) -> list[Line]:
        edge, gap = self.measure - inset, GAPS[fill] * self.type.em
        lines = self._flow([piece for piece in pieces if not piece.right], indent, hang, self.measure)
        right = [piece for piece in pieces if piece.right]
        if not right:
            return lines
        widths = [self._widths[piece.style][piece.text] for piece in right]
        if lines and lines[-1].indent + sum(lines[-1].widths) + gap + sum(widths) <= edge:
            lines[-1].pieces += right
            lines[-1].widths += widths
        elif (start := hang if lines else indent) + sum(widths) <= edge:
            lines.append(Line(start, right, widths))
        else:
            lines += self._flow(right, hang, hang, edge)
        return lines

    def _flow(self, pieces: list[Piece], indent: float, hang: float, edge: float) -> list[Line]:
        texts, widths, owners = list[str](), list[float](), list[int]()  # of each word
        for n, piece in enumerate(pieces):
            own_texts, own_widths = self._words(piece.style, piece.text, edge - hang)
            texts += own_texts
            widths += own_widths
            owners += [n] * len(own_texts)
        places = [0.0, *accumulate(widths)]  # of each word, were they all on one line

        def hangs_over(word: int, limit: float) -> bool:
            """Whether only white space would pass the limit."""
            text, space = texts[word], self._widths[pieces[owners[word]].style][" "]
            return text.isspace() or (text[-1] == " " and places[word + 1] - space <= limit)

        lines: list[Line] = []
        start = 0
        while start < len(texts):
            limit = places[start] + edge - indent
            stop = bisect_right(places, limit, start + 2) - 1
            while stop < len(texts) and hangs_over(stop, limit):
                stop += 1
            if stop < len(texts):
                # What is joined to the next word goes with it, if they fit on a line together.
                joined = stop
                while joined > start and not _BREAKABLE.match(texts[joined - 1][-1]):
                    joined -= 1
                if joined > start and hang + places[stop + 1] - places[joined] <= edge:
                    stop = joined
            line = Line(indent, [], [])
            while start < stop:
                piece, end = pieces[owners[start]], bisect_right(owners, owners[start], start, stop)
                text = "".join(texts[start:end])
                line.pieces.append(piece if len(text) == len(piece.text) else _with_text(piece, text))
                line.widths.append(sum(widths[start:end]))
                start = end
            line.mid_word = not self._strip(line) and stop < len(texts)
            lines.append(line)
            indent = hang
        return lines

    def _cut(self, style: int, text: str, room: float) -> tuple[list[str], list[float]]:
        """The words between the places where a text may break, each short enough for a line, with widths."""
        width_of = self._widths[style].__getitem__
        room -= self.type.em  # for a dot before it or a comma after it
        if style == Style.TERM and text and width_of(text) <= room:
            return [text], [width_of(text)]
        words = _WORD.findall(text)[:-1]
        widths = list(map(width_of, words))
        if widths and max(widths) > room:
            words = [part for word in words for part in self._forced(style, word, room)]
            widths = list(map(width_of, words))
        return words, widths

    def _forced(self, style: int, word: str, room: float) -> list[str]:
        if self._widths[style][word] <= room:
            return [word]
        parts = [""]
        for character in word:
            joins = character == " " or unicodedata.category(character)[0] == "M"
            if parts[-1] and not joins and self.type.width(style, parts[-1] + character) > room:
                parts.append("")
            parts[-1] += character
        return parts

    def _strip(self, line: Line) -> bool:
        """Take the spaces off the end of a line, and say whether it had any."""
        last = line.pieces[-1]
        if spaces := len(last.text) - len(text := last.text.rstrip(" ")):
            line.pieces[-1] = _with_text(last, text)
            line.widths[-1] -= spaces * self._widths[last.style][" "]
        return spaces > 0


def _with_text(piece: Piece, text: str) -> Piece:
    return Piece(piece.style, text, piece.link, piece.url, piece.right)


def turned_over(galley: Galley, breaker: LineBreaker) -> Galley:
    """Break each line that is too long. The rest, which is nearly all, is never looked at one by one."""
    lines, right = galley.lines, galley.line_widths(right=True)
    gap = np.array([GAPS[fill] for fill in Fill])[lines["fill"]] * breaker.type.em
    left_end, right_start = (
        lines["indent"] + galley.line_widths(right=False),
        breaker.measure - lines["inset"] - right,
    )
    long = left_end > np.where(right > 0, right_start - gap, breaker.measure)
    # Most often a locator has only to drop to the next line.
    dropped = (
        long & (left_end > lines["indent"]) & (left_end <= breaker.measure) & (lines["hang"] <= right_start)
    )
    long &= ~dropped
    broken = _broken(galley, long, breaker)

    counts = 1 + dropped.astype(np.int64)
    counts[long] = [len(paragraph) for paragraph in broken]
    starts = np.cumsum(counts) - counts
    kept = galley.spans.compress(~long[galley.spans["line"]])
    kept["line"] = starts[kept["line"]] + (dropped[kept["line"]] & kept["right"])
    repeated = _repeated(lines, counts, starts)
    repeated["fill"][starts[dropped]] = Fill.SPACE
    repeated["indent"][starts[dropped] + 1] = lines["hang"][dropped]
    new = [line for paragraph in broken for line in paragraph]
    return filled(replace(galley, lines=repeated, spans=kept), np.flatnonzero(np.repeat(long, counts)), new)


def _broken(galley: Galley, long: Flags, breaker: LineBreaker) -> list[list[Line]]:
    spans = galley.spans.compress(long[galley.spans["line"]])
    texts = map(galley.texts.__getitem__, spans["run"].tolist())
    others = (spans[field].tolist() for field in ("link", "url", "right"))
    pieces = list(map(Piece, galley.styles[spans["run"]].tolist(), texts, *others))
    bounds = pairwise([*np.flatnonzero(firsts(spans["line"])).tolist(), len(spans)])
    shapes = galley.lines.compress(long)[["indent", "hang", "inset", "fill"]].tolist()
    return [
        breaker.lines(pieces[start:stop], *shape) for (start, stop), shape in zip(bounds, shapes, strict=True)
    ]


def filled(galley: Galley, places: Ints, new: list[Line]) -> Galley:
    """Put the text of `new` on the empty lines at `places`."""
    pieces = [piece for line in new for piece in line.pieces]
    spans = np.zeros(len(pieces), SPAN)
    spans["line"] = np.repeat(places, [len(line.pieces) for line in new])
    spans["run"] = np.arange(len(pieces)) + len(galley.texts)
    styles, texts, spans["link"], spans["url"], spans["right"] = (
        zip(*pieces, strict=True) if pieces else [()] * 5
    )
    spans = concatenated([galley.spans, spans])
    lines = copied(galley.lines)
    lines["indent"][places] = [line.indent for line in new]
    lines["mid_word"][places] = [line.mid_word for line in new]
    lines["fill"][places] *= np.array([line.pieces[-1].right for line in new], bool)
    return Galley(
        [*galley.texts, *texts],
        np.append(galley.styles, np.array(styles, np.uint8)),
        np.append(galley.widths, np.array([width for line in new for width in line.widths], np.float32)),
        lines,
        spans.take(np.argsort(spans["line"], kind="stable")),
    )


def _repeated(paragraphs: NDArray[Any], counts: Ints, starts: Ints) -> NDArray[Any]:
    lines = np.repeat(paragraphs, counts)
    nth = np.arange(len(lines)) - np.repeat(starts, counts)
    to_go = np.repeat(counts, counts) - nth - 1
    # A column may break inside a paragraph, but never leaves one of its lines alone.
    lines["keep"] = np.where(to_go == 0, lines["keep"], (nth == 0) | (to_go == 1))
    lines["turns_over"] |= to_go > 0
    later = nth > 0
    lines["depth"] += later & (lines["label"] != NONE)
    lines["label"][later] = lines["guide"][later] = lines["anchor"][later] = NONE
    lines["opens"][later] = False
    return lines
