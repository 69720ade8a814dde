"""Pages of another PDF, WeasyPrint's as a rule, copied in as forms that a page can draw."""

import io
import re
from typing import Any

import pydyf
from pypdf import PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, StreamObject

from permuterm.typeset.pdf.objects import Literal, Stream, add, numbers

# WeasyPrint writes one operator to a line, and text in hexadecimal, so this cannot match inside a string.
_COLOUR = re.compile(rb"^([\d.]+) ([\d.]+) ([\d.]+) (rg|RG)$", re.MULTILINE)
_TRANSPARENCY = ("/Group", "/SMask", "/ca", "/CA", "/BM")


class Importer:
    """Copies each object once, so that pages share their fonts. For the press, ink is black and opaque."""

    def __init__(self, source: bytes, pdf: pydyf.PDF, for_press: bool) -> None:
        self._pages, self._pdf, self._for_press = PdfReader(io.BytesIO(source)).pages, pdf, for_press
        self._copied: dict[int, bytes] = {}

    def size(self, number: int) -> tuple[float, float]:
        box = self._pages[number].mediabox
        return float(box.width), float(box.height)

    def form(self, number: int) -> bytes:
        page = self._pages[number]
        entries = b"/Type/XObject/Subtype/Form/BBox[%b]" % numbers(*map(float, page.mediabox))
        entries += b"/Resources " + self._copy(page.raw_get("/Resources"))
        content: Any = page["/Contents"]
        return add(self._pdf, Stream(self._inked(content.get_data()), entries))

    def _copy(self, item: Any) -> bytes:
        if isinstance(item, IndirectObject):
            if item.idnum not in self._copied:
                target = item.get_object()
                copy = Stream(b"") if isinstance(target, StreamObject) else Literal()
                self._copied[item.idnum] = add(self._pdf, copy)  # first, since it may refer to itself
                copy.content = self._copy(target)
            return self._copied[item.idnum]
        if isinstance(item, StreamObject):
            return self._stream(item).content
        if isinstance(item, DictionaryObject):
            return b"<<%b>>" % self._entries(item)
        if isinstance(item, ArrayObject):
            return b"[%b]" % b" ".join(map(self._copy, item))
        written = io.BytesIO()
        item.write_to_stream(written)
        return written.getvalue()

    def _stream(self, stream: Any) -> Stream:
        if stream.get("/Subtype") == "/Image":  # in a filter of its own, which pypdf offers no way round
            return Stream(stream._data, self._entries(stream, "/Length"), deflate=False)
        drawn = stream.get("/Subtype") == "/Form" or "/PatternType" in stream
        data = self._inked(stream.get_data()) if drawn else stream.get_data()
        return Stream(data, self._entries(stream, "/Length", "/Filter", "/DecodeParms"))

    def _entries(self, dictionary: Any, *omitted: str) -> bytes:
        omitted += _TRANSPARENCY * self._for_press
        return b"".join(
            b"%b %b" % (self._copy(key), self._copy(dictionary.raw_get(key)))
            for key in dictionary
            if key not in omitted
        )

    def _inked(self, content: bytes) -> bytes:
        return _COLOUR.sub(_grey, content) if self._for_press else content


def _grey(colour: re.Match[bytes]) -> bytes:
    red, green, blue = map(float, colour.groups()[:3])
    return numbers(0.3 * red + 0.59 * green + 0.11 * blue) + (b" g" if colour[4] == b"rg" else b" G")
