"""Text from XML elements."""

from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element

from permuterm.model.markup import STYLE_TAGS, marked

# Footnote marks, labels and second renderings, which are not part of a title, a name or an address.
_ASIDES = frozenset(["xref", "fn", "label", "annotation", "email", "institution-id"])
_SCRIPTS = {"msub": ("sub",), "msup": ("sup",), "msubsup": ("sub", "sup")}


def content(element: Element) -> str:
    return " ".join("".join(_pieces(element)).split())


def content_without(element: Element, tags: Collection[str]) -> str:
    """Like `content`, less the children that have these tags."""
    kept = Element(element.tag)
    kept.text = element.text
    for child in element:
        stand_in = Element("break")
        stand_in.tail = child.tail
        kept.append(stand_in if child.tag in tags else child)
    return content(kept)


def text(element: Element, *paths: str) -> str | None:
    """The first text at any of `paths`."""
    return next((found for path in paths for found in texts(element, path)), None)


def texts(element: Element, path: str) -> list[str]:
    return [found for each in element.iterfind(path) if (found := content(each))]


def styled(element: Element, *paths: str) -> str | None:
    """Like `text`, with STYLE_MARKS around italics, subscripts and superscripts."""
    found = (each for path in paths for each in element.iterfind(path) if content(each))
    return next((" ".join("".join(_pieces(each, styles=True)).split()) for each in found), None)


def _pieces(element: Element, styles: bool = False) -> Iterator[str]:
    yield element.text or ""
    for place, child in enumerate(element):
        if child.tag == "break":
            yield " "
        elif child.tag not in _ASIDES and (child.tag != "tex-math" or element.find("math") is None):
            style = STYLE_TAGS.get(child.tag) or _script(element.tag, place)
            inner = _pieces(child, styles)
            yield from [marked(style, "".join(inner))] if styles and style else inner
        yield child.tail or ""


def _script(tag: str, place: int) -> str | None:
    """The style of the child at `place` of a MathML element."""
    scripts = _SCRIPTS.get(tag, ())
    return scripts[place - 1] if 0 < place <= len(scripts) else None
