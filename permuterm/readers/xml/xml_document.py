"""XML as a stream of records: which elements are records, and which function reads each."""

from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers import marc
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.xml import (
    crossref_xml,
    doaj_xml,
    dublin_core,
    endnote_xml,
    jats,
    mods,
    oai_pmh,
    ojs_native,
    pubmed_xml,
)
from permuterm.readers.xml.element_stream import Closed, ElementStream
from permuterm.readers.xml.unread_vocabularies import refuse_by_name, root_tag
from permuterm.readers.xml.xml_repair import repaired

# It is given the record and its ancestors. For an item that is not published it returns the item's status.
_Converter = Callable[[Element, list[Element], NameLists], Record | str]


def _alone(convert: Callable[[Element, NameLists], Record]) -> _Converter:
    return lambda element, ancestors, lists: convert(element, lists)


_ENDNOTE = _alone(endnote_xml.from_xml)
# The element that is a record in each vocabulary, and the paths within it that tell it from a namesake.
_RECORDS: dict[str, list[tuple[str, _Converter]]] = {
    "PubmedArticle": [(".", _alone(pubmed_xml.from_article))],
    "PubmedBookArticle": [(".", _alone(pubmed_xml.from_book))],
    "article": [
        ("front", _alone(jats.from_article)),
        (ojs_native.SIGNS, ojs_native.from_article),
    ],
    "record": [
        ("leader datafield", _alone(marc.from_xml)),
        ("titles ref-type rec-number contributors", _ENDNOTE),
        ("journalTitle publicationDate fullTextUrl", _alone(doaj_xml.from_xml)),
    ],
    "oai_marc": [(".", _alone(marc.from_xml))],
    "doajArticle": [(".", _alone(doaj_xml.from_xml))],
    "mods": [(".", _alone(mods.from_xml))],
    **{tag: [(".", dublin_core.from_xml)] for tag in dublin_core.TAGS},
    **{tag: [(signs, crossref_xml.from_xml)] for tag, signs in crossref_xml.SIGNS.items()},
}
_REMARKS = ("about", "extension")  # of OAI-PMH and MODS: a record there describes the enclosing record
_COLLECTIONS = ("issues", "issue", "articles", "modsCollection", "PubmedArticleSet")
_FORMATS = "OJS, Crossref, OAI-PMH, DOAJ, MODS, PubMed, JATS, EndNote or MARCXML"


def read(source: Source) -> Iterator[Outcome]:
    refuse_by_name(source)
    document = _Document(source)
    others = [*oai_pmh.TAGS, *pubmed_xml.DELETIONS]
    stream = ElementStream(source, _RECORDS, others, document.take, document.reject)
    for text in repaired(source):
        stream.feed(text)
        yield from document.drain()
    whole = stream.close()
    yield from document.drain()
    document.close(whole)


class _Document:
    """Turns elements into outcomes, and counts what is left out."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._outcomes: list[Outcome] = []
        self._records = 0
        self._last_place: tuple[object, ...] = ()
        """The tag and the parent of the last record."""
        self._reply = oai_pmh.Reply(source, self.reject)
        self._deletions = pubmed_xml.Deletions()

    def take(self, closed: Closed) -> bool:
        element, ancestors, line, emptied = closed
        if element.tag in pubmed_xml.DELETIONS:
            self._deletions.add(element)
            return True
        if self._reply.take(closed, self._records):
            return True
        if emptied and element.tag in crossref_xml.WHOLES:
            return False
        if any(each.tag in _REMARKS for each in ancestors):
            return False
        place = (element.tag, *ancestors[-1:])
        if not (convert := _converter(element)):
            if among_records := place == self._last_place and not emptied:
                self.reject(f"the <{element.tag}> has none of a record's fields", line)
            return among_records
        self._records, self._last_place = self._records + 1, place
        record = convert(element, ancestors, self._source.name_lists)
        if isinstance(record, str):
            self._source.leave_out("item", "not published", record)
            return True
        if not record.month and convert is _ENDNOTE:
            self._source.warn_if_ambiguous(endnote_xml.typed_dates(element), line)
        record.identifiers += oai_pmh.enclosing_identifiers(ancestors)
        self._outcomes.append(self._source.accept(record, line))
        return True

    def reject(self, reason: str, line: int) -> None:
        self._records += 1
        self._outcomes.append(self._source.reject(reason, line))

    def drain(self) -> list[Outcome]:
        """The outcomes since the last call."""
        outcomes, self._outcomes = self._outcomes, []
        return outcomes

    def close(self, whole: bool) -> None:
        source = self._source
        self._deletions.report(source, self._records)
        self._reply.close()
        known = self._records or self._deletions.count or self._reply.is_list
        if whole and not known and root_tag(source) not in _COLLECTIONS:
            raise source.unknown(f"XML with no records of {_FORMATS}")


def _converter(element: Element) -> _Converter | None:
    for paths, convert in _RECORDS.get(element.tag, ()):
        if any(element.find(path) is not None for path in paths.split()):
            return convert
    return None
