"""Text in one weight and slant: how wide it is, and which glyphs of which faces show it.

Nearly all text is Latin, Greek or Cyrillic in the main face, where shaping is no more than kerning each pair
of letters. HarfBuzz shapes each such pair once, and strings are put together from the pairs. All else is
shaped a word at a time, in the first face that has its characters.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from permuterm.model.arrays import offsets_of
from permuterm.typeset.fonts.faces import Face, Glyph, family, nearest, other_families, shipped_fallback
from permuterm.typeset.fonts.letter_pairs import PairedTexts, code_flags, paired, pairs

FIGURE_SPACE = "\u2007"
BREAKS_AFTER = " -/—"  # never kerned against what follows, so that the widths of a line's words add up
_LEAST_KERN = 8  # thousandths of an em; less is invisible at these sizes, and only swells the file
# By bidirectional class, or else by general category.
_KINDS = {"L": "ltr", "R": "rtl", "AL": "rtl", "EN": "digit", "AN": "digit", "Ps": "opening", "Pe": "closing"}
_WORD_OR_SPACE = re.compile(r"[^ ]+| ")

K = TypeVar("K")
V = TypeVar("V")


class Memo(dict[K, V]):
    """A dictionary of a function's results.

    Mapping `__getitem__` over many keys runs no Python once they are known.
    """

    def __init__(self, function: Callable[[K], V]) -> None:
        self._function = function

    def __missing__(self, key: K) -> V:
        self[key] = value = self._function(key)
        return value


class Segment(NamedTuple):
    face: Face
    text: str
    rtl: bool
    glyphs: list[Glyph]


class Font:
    """One weight and slant of a typeface, with its fallbacks. Widths are in thousandths of an em."""

    def __init__(
        self, typeface: str, fallbacks: tuple[str, ...], folder: Path, weight: int, italic: bool
    ) -> None:
        self._look = weight, italic
        self.face = nearest(family(typeface, folder), *self._look)
        named = [family(name, folder) for name in fallbacks]
        self._faces = [self.face, *(nearest(faces, *self._look) for faces in [*named, shipped_fallback()])]
        self.plain = frozenset(filter(_needs_no_shaping, self.face.characters)) | {FIGURE_SPACE}
        self.pair = Memo(self._pair)
        self._advance = Memo[str, int](lambda pair: self.pair[pair].advance).__getitem__
        self._is_plain = code_flags(self.plain)
        self.face_for = Memo(self._face_for)
        self.width = lru_cache(maxsize=1 << 15)(self._width)

    def _width(self, text: str) -> int:
        if self.plain.issuperset(text):
            return sum(map(self._advance, pairs(text)))
        return sum(glyph.advance for segment in self.segments(text) for glyph in segment.glyphs)

    def widths(self, texts: list[str]) -> NDArray[np.int64]:
        """`width`, for many texts at once."""
        found = self.paired(texts)
        advances = np.fromiter(map(self._advance, found.pairs), np.int64).take(found.which)
        widths: NDArray[np.int64] = np.diff(offsets_of(advances)[found.offsets])
        for n in found.left_out:
            widths[n] = self.width(texts[n])
        return widths

    def paired(self, texts: list[str]) -> PairedTexts:
        """The pairs of those texts that need no shaping."""
        return paired(texts, self._is_plain)

    def legible(self, text: str) -> str:
        """`text`, with the code of each character that no font has in its place."""
        if self.plain.issuperset(text):
            return text
        return "".join(c if self.has(c) else " " if c.isspace() else f"[U+{ord(c):04X}]" for c in text)

    def has(self, character: str) -> bool:
        return character in self.plain or _invisible(character) or self.face_for[character] is not None

    def segments(self, text: str) -> list[Segment]:
        """The text from left to right, for a line that runs that way."""
        pieces = [
            piece for word in _WORD_OR_SPACE.findall(self.legible(text)) for piece in self._pieces(word)
        ]
        ordered: list[Segment] = []
        for rtl, same_direction in groupby(
            zip(_directions(pieces), pieces, strict=True), lambda pair: pair[0]
        ):
            segments = [
                self._shaped(face, part, rtl and kind != "digit") for _, (face, kind, part) in same_direction
            ]
            ordered += reversed(segments) if rtl else segments
        return ordered

    def _shaped(self, face: Face, text: str, rtl: bool) -> Segment:
        if face is self.face and not rtl and self.plain.issuperset(text):
            return Segment(face, text, rtl, [self.pair[pair] for pair in pairs(text)])
        return Segment(face, text, rtl, face.shape(text, rtl))

    def _pieces(self, word: str) -> list[tuple[Face, str, str]]:
        """Cut a word where its face or its direction changes."""
        clusters: list[str] = []
        for character in word:
            if clusters and (unicodedata.category(character)[0] == "M" or _invisible(character)):
                clusters[-1] += character
            else:
                clusters.append(character)
        pieces: list[tuple[Face, str, str]] = []
        for cluster in clusters:
            whole = self.face_for[cluster]
            for face, part in (
                [(whole, cluster)] if whole else [(self.face_for[c] or self.face, c) for c in cluster]
            ):
                kind = _kind(cluster[0])
                if pieces and pieces[-1][:2] == (face, kind):
                    part = pieces.pop()[2] + part
                pieces.append((face, kind, part))
        return pieces

    def _face_for(self, cluster: str) -> Face | None:
        needed = {c for c in cluster if not _invisible(c) and c != FIGURE_SPACE}
        if any(unicodedata.category(c) in ("Cc", "Co", "Cs") for c in needed):
            return None  # private-use glyphs mean something else in every font
        for face in self._faces:
            if needed <= face.characters:
                return face
        others = (nearest(faces, *self._look) for faces in other_families())
        return next((face for face in others if needed <= face.characters), None)

    def _pair(self, pair: str) -> Glyph:
        """The glyph of the first character, with the advance that it has before the second."""
        if pair[0] == FIGURE_SPACE:
            return self.pair["  "]._replace(advance=self.pair["0 "].advance)
        if pair[1] == " ":
            return self.face.shape(pair[0])[0]._replace(text=pair[0], right=0, up=0)
        alone = self.pair[pair[0] + " "]
        if pair[0] in BREAKS_AFTER or pair[1] == FIGURE_SPACE:
            return alone
        kern = self.face.width(pair) - alone.advance - self.pair[pair[1] + " "].advance
        return alone._replace(advance=alone.advance + kern) if abs(kern) >= _LEAST_KERN else alone


def _needs_no_shaping(character: str) -> bool:
    simple_script = character < "\u0530" or "\u1e00" <= character < "\u2c00"
    return (
        simple_script and unicodedata.category(character)[0] not in "MC" and character not in "\u2028\u2029"
    )


def _invisible(character: str) -> bool:
    """Whether a character is a joiner, a direction mark or a variation selector."""
    return unicodedata.category(character) == "Cf" or "\ufe00" <= character <= "\ufe0f"


def _kind(character: str) -> str:
    bidi = unicodedata.bidirectional(character)
    return _KINDS.get(bidi) or _KINDS.get(unicodedata.category(character), "neutral")


def _directions(pieces: list[tuple[Face, str, str]]) -> list[bool]:
    """Which pieces are set right to left.

    Such a run holds its letters, its numbers, what lies between them, and the ends of the brackets that it
    opens.
    """
    rtl, open_at, brackets = [False] * len(pieces), None, 0
    for n, (_, kind, _) in enumerate(pieces):
        closes = kind == "closing" and brackets > 0
        brackets += (kind == "opening" and open_at is not None) - closes
        if kind == "ltr":
            open_at, brackets = None, 0
        elif kind == "rtl" or closes or (kind == "digit" and open_at is not None):
            start = n if open_at is None else open_at
            rtl[start : n + 1], open_at = [True] * (n + 1 - start), n
    return rtl
