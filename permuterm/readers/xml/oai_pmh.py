"""The envelope of an OAI-PMH reply: identifiers, deletions, errors and the sign of further pages."""

from collections.abc import Callable
from xml.etree.ElementTree import Element

from permuterm.model.diagnostics import counted, shortened
from permuterm.model.identifiers import OAI, identifier
from permuterm.readers.fields.multi_valued import count
from permuterm.readers.files.input_source import Source
from permuterm.readers.xml.element_stream import Closed
from permuterm.readers.xml.element_text import content, text

_OTHER_VERBS = ("Identify", "ListSets", "ListMetadataFormats", "ListIdentifiers")
TAGS = ("record", "resumptionToken", "error", "ListRecords", *_OTHER_VERBS)
ONE_PAGE_HINT = "`permuterm harvest --oai URL` fetches the whole list"
_FORMATS_HINT = "ask the server for oai_dc, jats, nlm, marcxml, oai_marc, mods or oai_doaj"


def enclosing_identifiers(ancestors: list[Element]) -> list[str]:
    """The identifier of the OAI record that an element with these ancestors lies in, if there is one."""
    found = (_identifier(each) for each in reversed(ancestors) if _is_record(each))
    return list(filter(None, found))[:1]


class Reply:
    """What the envelopes in one file say, besides their records."""

    def __init__(self, source: Source, reject: Callable[[str, int], None]) -> None:
        self._source, self._reject = source, reject
        self.is_list = False
        """Whether the file is known to be a list of records, though perhaps an empty one."""
        self._listed = 0
        self._token: Element | None = None
        self._token_list: Element | None = None

    def take(self, closed: Closed, records_read: int) -> bool:
        """Note an element if it is part of the envelope, and return whether it is."""
        element, parent = closed.element, closed.ancestors[-1].tag if closed.ancestors else None
        if _is_record(element):
            self._record(closed, records_read)
        elif element.tag == "resumptionToken" and parent == "ListRecords":
            self._token, self._token_list = element, closed.ancestors[-1]
        elif parent != "OAI-PMH" or element.tag not in TAGS or element.tag == "record":
            return False
        elif element.tag == "error":
            self._error(closed, records_read)
        elif element.tag == "ListRecords" and self._token is not None and element is not self._token_list:
            self._token.text = None  # a later page without a token is the last
        elif element.tag in _OTHER_VERBS:
            message = f"this is an OAI-PMH reply to {element.tag}, which holds no records"
            raise self._refusal(message, "ask with verb=ListRecords", closed.line, records_read)
        self.is_list = True
        return True

    def close(self) -> None:
        if self._token is None:
            return
        total, before = count(self._token.get("completeListSize")), count(self._token.get("cursor"))
        # The last page has an empty token.
        if content(self._token) or self._listed < (total or (before or 0) + 1):
            share = f"{self._listed:,} of {total:,} records" if total else counted(self._listed, "record")
            self._source.warn(f"this is one page of a longer list, with {share}", hint=ONE_PAGE_HINT)

    def _record(self, closed: Closed, records_read: int) -> None:
        record = closed.element
        self._listed += 1
        if record.find("header[@status='deleted']") is not None and not closed.emptied:
            self._source.leave_out("record", "that the server marks as deleted")
        elif not closed.emptied:
            name, held = _identifier(record) or "", record.find("metadata/*")
            if held is None:
                self._reject(f"the record {name} has no metadata", closed.line)
            elif records_read or held.tag in ("article", "record"):
                self._reject(f"the record {name} holds <{held.tag}> of a kind that is not read", closed.line)
            else:
                kind = "DataCite XML" if held.tag in ("resource", "oai_datacite") else f"<{held.tag}>"
                message = f"this OAI-PMH reply holds its records as {kind}, which is not read"
                raise self._source.unknown(message, _FORMATS_HINT)

    def _error(self, closed: Closed, records_read: int) -> None:
        code, said = closed.element.get("code", "with no code"), shortened(content(closed.element), 300)
        message = f"the OAI-PMH server answered {shortened(code, 60)}" + (f" ({said})" if said else "")
        if code != "noRecordsMatch":
            raise self._refusal(message, None, closed.line, records_read)
        self._source.warn(f"no records: {message}", closed.line)

    def _refusal(self, message: str, hint: str | None, line: int, records_read: int) -> Exception:
        """A file that has given records may not be skipped as no export."""
        return (
            self._source.error(message, line, hint) if records_read else self._source.unknown(message, hint)
        )


def _is_record(element: Element) -> bool:
    return element.tag == "record" and element.find("header") is not None


def _identifier(record: Element) -> str | None:
    return identifier(OAI, text(record, "header/identifier"))
