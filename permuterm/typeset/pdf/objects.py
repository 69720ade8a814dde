"""PDF objects that are already bytes. pydyf numbers and files them without looking inside."""

import deflate as libdeflate
import pydyf

_LEVEL = 3  # past it, index pages take much longer to shrink by a few per cent


class Literal(pydyf.Object):  # type: ignore[misc]
    def __init__(self, data: bytes = b"") -> None:
        super().__init__()
        self.content = data

    @property
    def data(self) -> bytes:
        return self.content


class Stream(Literal):
    compressible = False  # a stream cannot lie in an object stream

    def __init__(self, content: bytes, entries: bytes = b"", deflate: bool = True) -> None:
        if deflate:
            content = bytes(libdeflate.zlib_compress(content, _LEVEL))  # in little over half of zlib's time
            entries += b"/Filter/FlateDecode"
        super().__init__(b"<<%b/Length %d>>\nstream\n%b\nendstream" % (entries, len(content), content))


def add(pdf: pydyf.PDF, item: pydyf.Object) -> bytes:
    """Add an object, and give the reference to it."""
    pdf.add_object(item)
    return bytes(item.reference)


def string(text: str) -> bytes:
    return b"<feff%b>" % text.encode("utf-16-be", "replace").hex().encode()


def escaped(data: bytes) -> bytes:
    """Bytes as they stand between the parentheses of a string."""
    for raw, written in (b"\\", b"\\\\"), (b"(", b"\\("), (b")", b"\\)"), (b"\r", b"\\r"), (b"\n", b"\\n"):
        data = data.replace(raw, written)
    return data


def numbers(*values: float) -> bytes:
    return b" ".join((b"%.2f" % value).rstrip(b"0").rstrip(b".") for value in values)


def artifact(operators: bytes, kind: bytes = b"") -> bytes:
    """Marked as no part of the text, for readers that speak or reflow a page."""
    opener = b"<</Type/%b>>BDC" % kind if kind else b" BMC"
    return b"/Artifact%b\n%bEMC\n" % (opener, operators)
