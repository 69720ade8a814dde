"""Text as PDF operators, and the record of which glyphs one file has used."""

from collections import defaultdict
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.typeset.fonts.faces import Face, Glyph
from permuterm.typeset.fonts.letter_pairs import pairs
from permuterm.typeset.fonts.shaping import Font, Memo, Segment
from permuterm.typeset.pdf.objects import escaped, numbers, string


class TextWriter:
    """A character code is the glyph's number in its font file, so no code depends on what else is printed."""

    def __init__(self) -> None:
        self.used: defaultdict[Face, dict[int, str]] = defaultdict(dict)
        """The text that each glyph stands for."""
        self._pairs = Memo[Font, Memo[str, bytes]](lambda font: Memo(partial(self._pair, font)))

    def select(self, face: Face, size: float) -> bytes:
        self.used[face]  # selecting a face is using it
        return b"/%b %b Tf" % (face.resource.encode(), numbers(size))

    def shown(self, font: Font, size: float, text: str) -> bytes:
        """Operators that show `text`. They expect the font's main face to be selected, and leave it so."""
        if font.plain.issuperset(text):
            return b"[(%b)]TJ" % b"".join(map(self._pairs[font].__getitem__, pairs(text)))
        segments = (self._segment(segment, size) for segment in font.segments(text))
        return b" ".join([*segments, self.select(font.face, size)])

    def all_shown(self, font: Font, size: float, texts: list[str]) -> pa.Array:
        """`shown`, for many texts at once."""
        found = font.paired(texts)
        glyphs = pa.array(list(map(self._pairs[font].__getitem__, found.pairs)), pa.binary())
        strings = pc.binary_join(pa.LargeListArray.from_arrays(found.offsets, glyphs.take(found.which)), b"")
        is_shaped = np.zeros(len(texts), bool)
        is_shaped[found.left_out] = True
        shaped = pa.array([self.shown(font, size, texts[n]) for n in found.left_out], pa.binary())
        return pc.replace_with_mask(
            pc.binary_join_element_wise(b"[(", strings, b")]TJ", b""), is_shaped, shaped
        )

    def placed(self, font: Font, size: float, text: str, x: float, y: float) -> bytes:
        return b"BT %b %b Td%b ET\n" % (
            self.select(font.face, size),
            numbers(x, y),
            self.shown(font, size, text),
        )

    def _pair(self, font: Font, pair: str) -> bytes:
        return self._glyph(font.face, font.pair[pair])

    def _glyph(self, face: Face, glyph: Glyph) -> bytes:
        """One glyph as it is written inside a string of a TJ array, whose numbers move left."""
        known = self.used[face].get(glyph.id)
        self.used[face][glyph.id] = min(
            filter(None, [known, glyph.text]), key=lambda t: (len(t), t), default=""
        )
        before, after = -glyph.right, face.advance(glyph.id) - glyph.advance + glyph.right
        code = escaped(glyph.id.to_bytes(2))
        return (b")%d(" % before if before else b"") + code + (b")%d(" % after if after else b"")

    def _segment(self, segment: Segment, size: float) -> bytes:
        shown, rise = [self.select(segment.face, size), b"[("], 0
        for glyph in segment.glyphs:
            if glyph.up != rise:
                rise = glyph.up
                shown.append(b")]TJ %b Ts[(" % numbers(rise * size / 1000))
            shown.append(self._glyph(segment.face, glyph))
        operators = b"".join(shown) + b")]TJ" + b" 0 Ts" * bool(rise)
        if segment.rtl or [glyph.text for glyph in segment.glyphs] == list(segment.text):
            return operators
        # Where glyphs are joined or reordered, as in Devanagari, the text is given beside them.
        return b"/Span<</ActualText%b>>BDC %b EMC" % (string(segment.text), operators)
