"""Text from XML elements."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

# Footnote marks, labels and second renderings, which are not part of a title, a name or an address.
_ASIDES = frozenset(["xref", "fn", "label", "annotation", "email", "institution-id"])


def content(element: Element) -> str:
    return " ".join("".join(_pieces(element)).split())


def text(element: Element, *paths: str) -> str | None:
    """The first text at any of `paths`."""
    return next((found for path in paths for found in texts(element, path)), None)


def texts(element: Element, path: str) -> list[str]:
    return [found for each in element.iterfind(path) if (found := content(each))]


def _pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag == "break":
            yield " "
        elif child.tag not in _ASIDES and (child.tag != "tex-math" or element.find("math") is None):
            yield from _pieces(child)
        yield child.tail or ""
