"""XML as a stream of records. No document type reaches the parser, so no entity is ever loaded or expanded."""

import re
from collections.abc import Callable, Iterator
from html.entities import html5
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers.expat import ErrorString

from permuterm.model.record import Record
from permuterm.readers import endnote_xml, jats, limits, marc, pubmed_xml
from permuterm.readers.source import Outcome, Source

# The element that is a record in each vocabulary, and a path within it that tells it from a namesake.
_RECORDS: dict[str, list[tuple[str, Callable[[Element], Record]]]] = {
    "PubmedArticle": [(".", pubmed_xml.from_article)],
    "PubmedBookArticle": [(".", pubmed_xml.from_book)],
    "article": [("front", jats.from_article)],
    "record": [(path, marc.from_xml) for path in ("leader", "datafield")]
    + [(path, endnote_xml.from_xml) for path in ("titles", "ref-type", "contributors")],
}
_PROLOG = re.compile(
    r"<\?xml\s[^<>]*+>|<!DOCTYPE[^\[>]*+(?:\[.{0,20000}?\]\s*)?>|^```\w*$", re.DOTALL | re.MULTILINE
)
_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)(?:#(\d{1,7})|#x([\da-fA-F]{1,6})|(\w{1,32}))?(;?)")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Several documents may have been joined, so all go inside one root, with the prefixes that DTDs declare.
_ROOT = '<documents xmlns:xlink="xlink" xmlns:mml="mml" xmlns:xsi="xsi" xmlns:ali="ali">'


def recognises(source: Source) -> bool:
    return bool(re.match(r"(?:```\w*\s*)?<(?:\?xml|!DOCTYPE|!--|[A-Za-z][\w:.-]*[\s>])", source.head))


def read(source: Source) -> Iterator[Outcome]:
    if re.match(r"(?:<\?xml[^>]*>\s*)?<(?:!DOCTYPE )?html", source.head, re.IGNORECASE):
        raise source.unknown(
            "this is a web page, not an export", "download the export again, or save it as CSV"
        )
    path: list[tuple[Element, int]] = []  # the open elements, each with its line
    found = False
    for event, element, line in _events(source):
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            path.append((element, line))
            if len(path) > limits.NESTING:
                raise source.error(f"elements are nested deeper than the limit of {limits.NESTING}", line)
            continue
        _, start = path.pop()
        if element.tag in _RECORDS and (convert := _converter(element)):
            found = True
            yield source.accept(convert(element), start)
            path[-1][0].remove(element)
    yield from _unfinished(source, path)
    if not found and len(path) <= 1:
        raise source.unknown("XML with no records of PubMed, JATS, EndNote or MARCXML")


def _converter(element: Element) -> Callable[[Element], Record] | None:
    return next((convert for path, convert in _RECORDS[element.tag] if element.find(path) is not None), None)


def _unfinished(source: Source, path: list[tuple[Element, int]]) -> Iterator[Outcome]:
    if len(path) > 1:
        source.warn_truncated(path[-1][1], f"it ends inside <{path[-1][0].tag}>")
    if cut := [line for element, line in path if element.tag in _RECORDS]:
        yield source.reject("the record is cut short", cut[-1])


def _events(source: Source) -> Iterator[tuple[str, Element, int]]:
    parser: XMLPullParser[Element] = XMLPullParser(["start", "end"])
    parser.feed(_ROOT)
    flush = getattr(parser, "flush", lambda: None)  # newer parsers put off their work unless told
    line = 1
    try:
        for text in _cleaned(source):
            for piece in re.split(
                r"(?=<(?:\w+:)?(?:record|article|Pubmed\w*Article)[\s>])", text
            ):  # to know their lines
                parser.feed(piece)
                flush()
                for event, element in parser.read_events():  # type: ignore[misc]
                    yield event, element, line  # type: ignore[misc]
                line += piece.count("\n")
    except ParseError as error:
        raise source.error(f"not well-formed XML: {ErrorString(error.code)}", error.position[0]) from None


def _cleaned(source: Source) -> Iterator[str]:
    def reference(found: re.Match[str]) -> str:
        if found[4] and (found[1] or found[2]):
            code = int(found[1]) if found[1] else int(found[2], 16)
            return (
                found[0]
                if code in (9, 10, 13)
                or 32 <= code < 0xD800
                or 0xE000 <= code < 0xFFFE
                or 0xFFFF < code < 0x110000
                else " "
            )
        if found[4] and found[3] and f"{found[3]};" in html5:
            return "".join(f"&#{ord(char)};" for char in html5[f"{found[3]};"])
        if found[4] and found[3]:
            source.warn(f"the entity {found[0]} is left as it stands", kind="entities not expanded")
        return "&amp;" + found[0][1:]

    rest = ""
    for piece in source.pieces():
        text = _PROLOG.sub(lambda found: "\n" * found[0].count("\n"), rest + piece)
        cut = text.rfind(">") + 1  # a tag or an entity may go on in the next piece
        text, rest = text[:cut], text[cut:]
        source.check_size(len(rest), limits.RECORD, "the text of an element")
        yield _REFERENCE.sub(reference, _FORBIDDEN.sub(" ", text))
