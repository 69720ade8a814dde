"""XML as a stream of records. No DTD reaches the parser, so no entity is ever loaded or expanded."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from html.entities import html5
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers.expat import ErrorString

from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers import limits, marc
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.xml import endnote_xml, jats, pubmed_xml

# The element that is a record in each vocabulary, and a path within it that tells it from a namesake.
_RECORDS: dict[str, list[tuple[str, Callable[[Element, NameLists], Record]]]] = {
    "PubmedArticle": [(".", pubmed_xml.from_article)],
    "PubmedBookArticle": [(".", pubmed_xml.from_book)],
    "article": [("front", jats.from_article)],
    "record": [
        ("leader", marc.from_xml),
        ("datafield", marc.from_xml),
        ("titles", endnote_xml.from_xml),
        ("ref-type", endnote_xml.from_xml),
        ("rec-number", endnote_xml.from_xml),
        ("contributors", endnote_xml.from_xml),
    ],
}
_PROLOG = re.compile(
    r"<\?xml\s[^<>]*+>|<!DOCTYPE[^\[<>]*+(?:\[(?:[^\]<]|<(?!!DOCTYPE))*+\]\s*)?>|^```\w*$", re.MULTILINE
)
_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)(?:#(\d{1,7})|#x([\da-fA-F]{1,6})|(\w{1,32}))?(;?)")
_RECORD_START = re.compile(rf"(?=<(?:\w{{1,20}}:)?(?:{'|'.join(_RECORDS)})[\s>])")
_BARE_LESS_THAN = re.compile(r"<(?=[\s\d=.<>-])")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Several documents may have been joined, so all go inside one root, with the prefixes that DTDs declare.
_ROOT = '<documents xmlns:xlink="xlink" xmlns:mml="mml" xmlns:xsi="xsi" xmlns:ali="ali">'


def read(source: Source) -> Iterator[Outcome]:
    if re.match(r"(?:<\?xml[^>]*>\s*)?<(?:!DOCTYPE )?html", source.head, re.IGNORECASE):
        raise source.unknown("this is a web page, not an export", "download it again, or save it as CSV")
    document = _Document(source)
    for text in _cleaned(source):
        for piece in _RECORD_START.split(text):  # a record at a time, to know its line
            yield from document.feed(piece)
    yield from document.close()


class _Document:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.line, self.unclaimed, self.records = 1, 0, 0
        self.opening = ""
        """The text before the first record, from which parsing can start afresh after a bad one."""
        self.begun = self.skipping = False
        self._restart()

    def feed(self, piece: str) -> Iterator[Outcome]:
        opens_record = bool(_RECORD_START.match(piece))
        self.begun |= opens_record
        self.opening += "" if self.begun else piece
        self.unclaimed += len(piece)
        self.source.check_size(self.unclaimed, limits.RECORD, "the record", self.line)
        try:
            if self.skipping and opens_record:
                self._restart()
                yield from self._parse(self.opening)
                self.lines_before = self.line - 1 - self.opening.count("\n")
            if not self.skipping:
                yield from self._parse(piece)
        except ParseError as error:
            yield self._malformed(error)
        self.line += piece.count("\n")

    def close(self) -> Iterator[Outcome]:
        if len(self.path) > 1 and not self.skipping:
            self.source.warn_truncated(self.line, f"it ends inside <{self.path[-1][0].tag}>")
            if self._in_record():
                yield self.source.reject("the record is cut short", self.path[-1][1])
        elif not self.records:
            raise self.source.unknown("XML with no records of PubMed, JATS, EndNote or MARCXML")

    def _restart(self) -> None:
        self.parser: Any = XMLPullParser(["start", "end"])
        self.parser.feed(_ROOT)
        self.path: list[tuple[Element, int]] = []
        """The open elements, each with its line."""
        self.skipping, self.lines_before = False, 0

    def _parse(self, piece: str) -> Iterator[Outcome]:
        self.parser.feed(piece)
        try:
            if hasattr(self.parser, "flush"):  # newer parsers put off their work unless told
                self.parser.flush()
        except ParseError:
            yield from self._events()  # those before the fault tell which record it is in
            raise
        yield from self._events()

    def _events(self) -> Iterator[Outcome]:
        for event, element in self.parser.read_events():
            if event == "start":
                element.tag = element.tag.rpartition("}")[2]
                self.path.append((element, self.line))
                if len(self.path) > limits.NESTING:
                    message = f"elements are nested deeper than the limit of {limits.NESTING}"
                    raise self.source.error(message, self.line)
                continue
            _, line = self.path.pop()
            if element.tag in _RECORDS and (convert := _converter(element)):
                self.records, self.unclaimed = self.records + 1, 0
                record = convert(element, self.source.name_lists)
                if not record.month and convert is endnote_xml.from_xml:
                    self.source.warn_if_ambiguous(endnote_xml.typed_dates(element), line)
                yield self.source.accept(record, line)
                self.path[-1][0].remove(element)

    def _in_record(self) -> bool:
        return any(element.tag in _RECORDS for element, _ in self.path)

    def _malformed(self, error: ParseError) -> Outcome:
        reason, line = (
            f"not well-formed XML: {ErrorString(error.code)}",
            self.lines_before + error.position[0],
        )
        if not self._in_record():
            raise self.source.error(reason, line) from None
        self.skipping, self.records, self.unclaimed = True, self.records + 1, 0
        return self.source.reject(reason, line)


def _converter(element: Element) -> Callable[[Element, NameLists], Record] | None:
    return next((convert for path, convert in _RECORDS[element.tag] if element.find(path) is not None), None)


def _cleaned(source: Source) -> Iterator[str]:
    """The text without declarations, and with what XML forbids, but people write, made harmless."""
    rest = ""
    for piece in source.pieces():
        text = _PROLOG.sub(lambda found: "\n" * found[0].count("\n"), rest + piece)
        cut = text.rfind(">") + 1  # a tag or an entity may go on in the next piece
        text, rest = _BARE_LESS_THAN.sub("&lt;", _FORBIDDEN.sub(" ", text[:cut])), text[cut:]
        source.check_size(len(rest), limits.RECORD, "the text of an element")
        yield _REFERENCE.sub(partial(_reference, source), text)


def _reference(source: Source, found: re.Match[str]) -> str:
    """What the parser may be given for "&#1;", "&eacute;" or the "&" of "R&D"."""
    decimal, hexadecimal, name, semicolon = found.groups()
    if semicolon and (decimal or hexadecimal):
        code = int(decimal) if decimal else int(hexadecimal, 16)
        return found[0] if code < 0x110000 and not _FORBIDDEN.match(chr(code)) else " "
    if semicolon and f"{name};" in html5:
        return "".join(f"&#{ord(char)};" for char in html5[f"{name};"])
    if semicolon and name:
        source.warn(f"the entity {found[0]} is left as it stands", kind="entities not expanded")
    return "&amp;" + found[0][1:]
