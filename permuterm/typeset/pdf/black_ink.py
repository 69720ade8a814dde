"""Colours, pictures and fonts of imported pages in the forms that PDF/X-1a and black ink allow."""

import io
import re
from collections.abc import Iterable
from typing import Any

from permuterm.typeset.pdf.objects import Stream, numbers

# WeasyPrint writes one operator to a line, and text in hexadecimal, so these cannot match inside a string.
_RGB = re.compile(rb"^(-?[\d.]+) (-?[\d.]+) (-?[\d.]+) (rg|RG)$", re.MULTILINE)
_LAB = re.compile(rb"^/lab-d\d+ (?:cs|CS)\n([\d.]+) \S+ \S+ (scn|SCN)$", re.MULTILINE)


def grey(colour: Iterable[Any]) -> bytes:
    red, green, blue = (min(max(float(part), 0), 1) for part in colour)
    return numbers(0.3 * red + 0.59 * green + 0.11 * blue)


def in_grey(operators: bytes) -> bytes:
    operators = _RGB.sub(lambda found: grey(found.groups()[:3]) + _setter(found[4]), operators)
    return _LAB.sub(lambda found: grey([float(found[1]) / 100] * 3) + _setter(found[2]), operators)


def grey_picture(stream: Any) -> Stream:
    """An image in grey, with the white of the paper where it was transparent."""
    picture = stream.decode_as_image().convert("LA")
    paper = picture.getchannel("L").point(lambda _: 255)
    paper.paste(picture.getchannel("L"), mask=picture.getchannel("A"))
    entries = b"/Type/XObject/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceGray/BitsPerComponent 8"
    return Stream(paper.tobytes(), entries % paper.size)


def bare_outlines(stream: Any) -> Stream:
    """The PostScript outlines of an OpenType font, without the wrapper that came only with PDF 1.6."""
    from fontTools.ttLib import TTFont

    return Stream(TTFont(io.BytesIO(stream.get_data())).reader["CFF "], b"/Subtype/CIDFontType0C")


def _setter(operator: bytes) -> bytes:
    return b" g" if operator.islower() else b" G"
