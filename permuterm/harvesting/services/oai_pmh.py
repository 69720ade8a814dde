"""OAI-PMH 2.0. Only the envelope of a reply is read here: the XML reader takes its records."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any, NamedTuple

from lxml import etree

from permuterm.harvesting.client import Access, Client, Reply, Unavailable
from permuterm.harvesting.services.service_types import CursorLost, NotOffered, Offer, Page
from permuterm.model.identifiers import OAI, identifier

ACCESS = Access("The OAI-PMH server", throttling=(429, 503))
# The formats that are read, the richest first. OJS gives pages and keywords in Dublin Core, but not in MARC.
_FORMATS = ("jats", "pmc", "nlm", "mods", "oai_doaj", "oai_dc", "marcxml", "marc21", "oai_marc")
_OPENING = re.compile(rb"<(?:\w+:)?OAI-PMH[\s>]")
_CLOSING = re.compile(rb"</(?:\w+:)?OAI-PMH\s*>")
_TOKEN = re.compile(rb"<((?:\w+:)?resumptionToken)\b(?:[^<>]*/>|[^<>]*>[^<]*</\1\s*>)")
_NOT_TEXT = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_BARE_AMPERSAND = re.compile(rb"&(?!#?\w+;)")


class _Answer(NamedTuple):
    root: Any
    content: bytes
    time: datetime
    errors: dict[str, str]
    """The text of each error, by its code."""


class OaiPmh:
    reader = "xml.xml_document"

    def __init__(self, client: Client, address: str, set_spec: str) -> None:
        self._client, self._address, self._set = client, address, set_spec
        self._date_form = "%Y-%m-%d"

    def offer(self) -> Offer:
        identity = self._checked(self._ask(verb="Identify")).root
        if "hh" in identity.findtext(".//{*}granularity", ""):
            self._date_form = "%Y-%m-%dT%H:%M:%SZ"
        formats = self._checked(self._ask(verb="ListMetadataFormats")).root
        offered = {name.lower(): name for name in _texts(formats, "metadataPrefix")}
        if not (forms := [offered[name] for name in _FORMATS if name in offered]):
            raise self._client.error(f"offers no format that is read, only {', '.join(offered) or 'none'}")
        return Offer(forms, tells_changes=_texts(identity, "deletedRecord") == ["persistent"])

    def page(self, form: str, since: datetime | None, cursor: str | None) -> Page:
        if cursor:
            answer = self._ask(verb="ListRecords", resumptionToken=cursor)
        else:
            limits = {"set": self._set, "from": since.strftime(self._date_form) if since else ""}
            given = {name: value for name, value in limits.items() if value}
            answer = self._ask(verb="ListRecords", metadataPrefix=form, **given)
        if "noRecordsMatch" in answer.errors:
            return Page(answer.time)
        if cursor and "badResumptionToken" in answer.errors:
            raise CursorLost("the OAI-PMH server no longer knows its resumption token")
        if "cannotDisseminateFormat" in answer.errors:  # OJS offers JATS even if only some articles have it
            raise NotOffered(f"the OAI-PMH server cannot give every record as {form}")
        if (listed := self._checked(answer).root.find("{*}ListRecords")) is None:
            raise self._client.error("answered with neither records nor an error")
        return _page(listed, answer)

    def total(self, form: str) -> int | None:
        return None

    def _ask(self, **parameters: str) -> _Answer:
        return self._client.get(self._address, parameters, self._answer)

    def _answer(self, reply: Reply) -> _Answer:
        if not (opening := _OPENING.search(reply.body)):
            what = "with something else than OAI-PMH" if reply.status == 200 else reply.status
            hint = "check the address: for OJS it is the journal's own, with /oai after it"
            raise self._client.error(f"answered {what}", hint)
        if not (closing := _CLOSING.search(reply.body, opening.end())):
            raise Unavailable("sent a reply that is cut short")
        content = reply.body[opening.start() : closing.end()]  # PHP may print its warnings around it
        # A fault within one record must not hide the others. The reader reports it.
        parser = etree.XMLParser(recover=True, resolve_entities=False, no_network=True, huge_tree=True)
        root = etree.fromstring(_BARE_AMPERSAND.sub(b"&amp;", _NOT_TEXT.sub(b" ", content)), parser)
        if root is None:
            raise Unavailable("sent a reply that is not XML")
        errors = {error.get("code", ""): error.text or "" for error in root.findall("{*}error")}
        return _Answer(root, content, _time(root.findtext("{*}responseDate", "")) or reply.time, errors)

    def _checked(self, answer: _Answer) -> _Answer:
        for code, text in answer.errors.items():
            raise self._client.error(f"answered {code}: {text}")
        return answer


def _page(listed: Any, answer: _Answer) -> Page:
    keys: dict[bool, list[str]] = {False: [], True: []}
    for header in listed.iterfind(".//{*}record/{*}header"):
        name = header.findtext("{*}identifier", "").strip()
        keys[header.get("status") == "deleted"].append(identifier(OAI, name) or name)
    token = answer.root.find(".//{*}resumptionToken")
    if token is None and _TOKEN.search(answer.content):
        raise NotOffered("the OAI-PMH server sent a page too damaged to find the next by")
    size = "" if token is None else token.get("completeListSize", "")
    return Page(
        answer.time,
        _TOKEN.sub(b"", answer.content) + b"\n" if keys[False] else b"",
        keys[False],
        keys[True],
        cursor=None if token is None else (token.text or "").strip() or None,
        total=int(size) if re.fullmatch("[0-9]{1,12}", size) else None,
    )


def _texts(root: Any, tag: str) -> list[str]:
    return [(element.text or "").strip() for element in root.iter(f"{{*}}{tag}")]


def _time(text: str) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = datetime.fromisoformat(text.strip())
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None
