"""Alerts as plain text, as a web page, and as Atom (RFC 4287) and RSS 2.0 feeds.

A feed's dates are those of publication and its ids those of the records, so the same items give the same
bytes, and a feed reader shows each once however often it is fetched.
"""

import re
import textwrap
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from email.utils import format_datetime
from typing import Any, NamedTuple

from lxml import etree
from lxml.builder import ElementMaker

from permuterm.indexes.record_text import RecordText, with_final_period
from permuterm.model.diagnostics import counted
from permuterm.model.identifiers import doi_url
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.reports.alerts.clippings import Alert, Clipping, last_added_first

_ATOM, _DUBLIN_CORE = "http://www.w3.org/2005/Atom", "http://purl.org/dc/elements/1.1/"
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")  # to XML, or to a terminal
_LIKE_HTML = re.compile(r"<[A-Za-z/!]|&#?\w+;")
_IDS = uuid.uuid5(uuid.NAMESPACE_URL, "urn:permuterm:alerts")
_AUTHORS_NAMED = 10
_UNDATED = datetime(1970, 1, 1, tzinfo=UTC)


class _Entry(NamedTuple):
    """One item of a feed, with all the profiles that it meets."""

    clipping: Clipping
    profiles: list[str]

    @property
    def id(self) -> str:
        return uuid.uuid5(_IDS, f"record {self.clipping.record.id}").urn

    def summary(self, citing: RecordText) -> str:
        reasons = [str(reason) for reason in self.clipping.reasons]
        return _sentences(byline(citing, self.clipping.record), *(r[0].upper() + r[1:] for r in reasons))


def alerts_text(alerts: Sequence[Alert], citing: RecordText) -> str:
    """The alerts as lines short enough for mail, or "" if there are none."""
    return "\n".join("\n".join(_text_lines(alert, citing)) + "\n" for alert in alerts if alert.clippings)


def atom_feed(alerts: Sequence[Alert], title: str, citing: RecordText, link: str | None = None) -> str:
    """The alerts as Atom. `link` is where the feed is served, if it is."""
    make, entries = _maker(_ATOM, {None: _ATOM}), _entries(alerts, citing.lists)
    updated = _updated(entries)
    feed = make.feed(
        make.id(uuid.uuid5(_IDS, "\n".join([title, *(alert.profile for alert in alerts)])).urn),
        make.title(_feed_title(alerts, title)),
        make.updated(updated.isoformat()),
        make.author(make.name(title)),
        make.generator("Permuterm"),
        *([make.link(rel="self", href=link)] if link else []),
    )
    for entry in entries:
        record = entry.clipping.record
        element = make.entry(
            make.id(entry.id),
            make.title(record.title),
            make.updated((_published(record) or updated).isoformat()),
            *(make.author(make.name(name)) for name in _names(record)),
            *([make.link(rel="alternate", href=doi_url(record.doi))] if record.doi else []),
            *(make.category(term=_clean(profile)) for profile in entry.profiles),
            make.content(entry.summary(citing), type="text"),
        )
        feed.append(element)
    return _serialized(feed)


def rss_feed(alerts: Sequence[Alert], title: str, citing: RecordText, link: str | None = None) -> str:
    """The alerts as RSS. That requires a `link`, so a feed that is not served points at localhost.

    Feed readers take its descriptions for HTML, and its titles too if they look like it.
    """
    make, dublin_core = _maker(None, {"dc": _DUBLIN_CORE}), _maker(_DUBLIN_CORE, {"dc": _DUBLIN_CORE})
    channel = make.channel(
        make.title(_feed_title(alerts, title)),
        make.link(link or "http://localhost/"),
        make.description(_as_html(f"Items of {title} that meet saved profiles.")),
        make.generator("Permuterm"),
    )
    for entry in _entries(alerts, citing.lists):
        record = entry.clipping.record
        published = _published(record)
        element = make.item(
            make.title(_as_html(record.title) if _LIKE_HTML.search(record.title) else record.title),
            make.guid(entry.id, isPermaLink="false"),
            *([make.link(doi_url(record.doi))] if record.doi else []),
            *([make.pubDate(format_datetime(published, usegmt=True))] if published else []),
            *(dublin_core.creator(name) for name in _names(record)),
            *(make.category(profile) for profile in entry.profiles),
            make.description(_as_html(entry.summary(citing))),
        )
        channel.append(element)
    return _serialized(make.rss(channel, version="2.0"))


def byline(citing: RecordText, record: Record) -> str:
    """Who and where, each with its full stop."""
    return _sentences(citing.authors_of(record, _AUTHORS_NAMED), citing.place_of(record))


def _text_lines(alert: Alert, citing: RecordText) -> Iterator[str]:
    heading = f"{_clean(alert.profile)}: {counted(len(alert.clippings), 'item')}"
    yield from (heading, "=" * len(heading))
    for clipping in alert.clippings:
        record = clipping.record
        yield ""
        yield from _wrapped(
            _sentences(citing.authors_of(record, _AUTHORS_NAMED), record.title, citing.place_of(record)),
            "",
            "  ",
        )
        if record.doi:
            yield f"  {doi_url(record.doi)}"
        for reason in clipping.reasons:
            yield from _wrapped(str(reason), "  - ", "    ")


def _wrapped(text: str, first: str, rest: str) -> list[str]:
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.wrap(_clean(text), 78, initial_indent=first, subsequent_indent=rest, **options)


def _sentences(*parts: str) -> str:
    return " ".join(with_final_period(part) for part in parts if part)


def _entries(alerts: Sequence[Alert], lists: NameLists) -> list[_Entry]:
    entries: dict[str | None, _Entry] = {}
    for alert in alerts:
        for clipping in alert.clippings:
            known, profiles = entries.get(clipping.record.id, (clipping, []))
            merged = replace(clipping, reasons=tuple(dict.fromkeys(known.reasons + clipping.reasons)))
            entries[clipping.record.id] = _Entry(merged, [*profiles, alert.profile])
    ordered = last_added_first((entry.clipping for entry in entries.values()), lists)
    return [entries[clipping.record.id] for clipping in ordered]


def _names(record: Record) -> list[str]:
    return [
        " ".join(filter(None, [name.given, name.family, name.suffix]))
        for name in record.authors[:_AUTHORS_NAMED]
    ]


def _feed_title(alerts: Sequence[Alert], title: str) -> str:
    return f"{title}: {alerts[0].profile if len(alerts) == 1 else 'alerts'}"


def _published(record: Record) -> datetime | None:
    dated = record.year and 1 <= record.year <= datetime.max.year
    return datetime(record.year or 1, record.month or 1, 1, tzinfo=UTC) if dated else None


def _updated(entries: list[_Entry]) -> datetime:
    return max(filter(None, (_published(entry.clipping.record) for entry in entries)), default=_UNDATED)


def _as_html(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _clean(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def _maker(namespace: str | None, prefixes: dict[str | None, str]) -> Any:
    def add_text(element: Any, text: str) -> None:
        element.text = _clean(text)

    return ElementMaker(typemap={str: add_text}, namespace=namespace, nsmap=prefixes)


def _serialized(root: Any) -> str:
    etree.cleanup_namespaces(root, keep_ns_prefixes=["dc"])
    body: str = etree.tostring(root, encoding="unicode", pretty_print=True)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + body
