"""Pages of another PDF, WeasyPrint's as a rule, copied in as forms that a page can draw."""

import io
from typing import Any

import pydyf
from pypdf import PdfReader
from pypdf.generic import ArrayObject, DictionaryObject, IndirectObject, StreamObject

from permuterm.typeset.pdf.black_ink import bare_outlines, grey, grey_picture, in_grey
from permuterm.typeset.pdf.imported_marks import marks_in, renumbered, unmarked, with_groups_marked
from permuterm.typeset.pdf.objects import Literal, Stream, add, numbers
from permuterm.typeset.pdf.structure import Marks

_TRANSPARENCY = ("/Group", "/SMask", "/ca", "/CA", "/BM")
_GRADIENT_ENDS = ("/C0", "/C1")


class Importer:
    """Copies each object once, so that pages share their fonts. For the press, ink is black and opaque."""

    def __init__(self, source: bytes, pdf: pydyf.PDF, for_press: bool) -> None:
        self._pages, self._pdf, self._for_press = PdfReader(io.BytesIO(source)).pages, pdf, for_press
        self._copied: dict[int, bytes] = {}

    def size(self, number: int) -> tuple[float, float]:
        box = self._pages[number].mediabox
        return float(box.width), float(box.height)

    def form(self, number: int) -> bytes:
        content = self._inked(unmarked(self._operators(number)))
        return add(self._pdf, Stream(content, self._form_entries(number)))

    def marks(self, number: int) -> set[int]:
        """The numbers of a page's marked content."""
        return set(marks_in(self._marked(number)))

    def tagged_form(self, number: int, marks: Marks, kept: dict[int, int]) -> bytes:
        """Fill the form of `marks` with a page. `kept` has the new number of each mark that is read."""
        assert marks.form is not None, "these are the marks of a page"
        entries = self._form_entries(number) + b"/StructParents %d" % marks.key
        marks.form.content = Stream(renumbered(self._marked(number), kept), entries).content
        return bytes(marks.form.reference)

    def _operators(self, number: int) -> bytes:
        content: Any = self._pages[number]["/Contents"]
        return bytes(content.get_data())

    def _marked(self, number: int) -> bytes:
        resources: Any = self._pages[number]["/Resources"]
        return with_groups_marked(
            self._operators(number), lambda name: resources["/XObject"][name].get_data()
        )

    def _form_entries(self, number: int) -> bytes:
        page = self._pages[number]
        entries = b"/Type/XObject/Subtype/Form/BBox[%b]" % numbers(*map(float, page.mediabox))
        return entries + b"/Resources " + self._copy(page.raw_get("/Resources"))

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
        if self._for_press and stream.get("/Subtype") == "/Image":
            return grey_picture(stream)
        if self._for_press and stream.get("/Subtype") == "/OpenType":
            return bare_outlines(stream)
        if stream.get("/Subtype") == "/Image":  # in a filter of its own, which pypdf offers no way round
            return Stream(stream._data, self._entries(stream, "/Length"), deflate=False)
        drawn = stream.get("/Subtype") == "/Form" or "/PatternType" in stream
        data = self._inked(unmarked(stream.get_data())) if drawn else stream.get_data()
        return Stream(data, self._entries(stream, "/Length", "/Filter", "/DecodeParms"))

    def _entries(self, dictionary: Any, *omitted: str) -> bytes:
        greys = b""
        if self._for_press:
            omitted += (*_TRANSPARENCY, "/ColorSpace", *_GRADIENT_ENDS)
            greys = b"/ColorSpace/DeviceGray" * ("/ShadingType" in dictionary) + b"".join(
                b"%b[%b]" % (end.encode(), grey(dictionary[end]))
                for end in _GRADIENT_ENDS
                if end in dictionary
            )
        return greys + b"".join(
            b"%b %b" % (self._copy(key), self._copy(dictionary.raw_get(key)))
            for key in dictionary
            if key not in omitted
        )

    def _inked(self, content: bytes) -> bytes:
        return in_grey(content) if self._for_press else content
