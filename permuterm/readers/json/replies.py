"""What a service's JSON reply says of itself: that it is an error, lists no works, or is one page of many."""

import re
from typing import Any

from permuterm.model.diagnostics import shortened
from permuterm.readers.json.json_values import Value

# Where Crossref, ADS, DBLP, Europe PMC, OJS, OpenAlex and DataCite say how long the whole list is.
_TOTALS = ("total-results", "numFound", "@total", "hitCount", "itemsMax", "meta.count", "meta.total")
_OPENALEX_ID = re.compile(r"https?://openalex\.org/([A-Z])\d+")
_OPENALEX_KINDS = {"S": "a journal or other source", "V": "a journal or other source", "A": "an author"}
_HARVEST = "`permuterm harvest --issn ISSN` fetches a journal's works"


def declared_total(reply: dict[str, Any]) -> int | None:
    """The length of the list that `reply` is a page of."""
    page = Value(reply)
    text = page.text(*_TOTALS)
    if text is None and not reply.keys().isdisjoint(["results", "data", "items"]):  # DOAJ, the Lens
        text = page.text("total")
    return int(text) if text and re.fullmatch(r"[0-9]{1,15}", text) else None


def refusal(reply: dict[str, Any]) -> tuple[str, str] | None:
    """What `reply` is and what to do, if it is an error or describes something other than works."""
    item, keys = Value(reply), reply.keys()
    kind = item.text("message-type") if "message-type" in keys else None
    if (kind and item.text("status") not in (None, "ok")) or keys == {"type", "value", "message"}:
        return _error("Crossref", item.text("message.message", "message", "message.description") or kind)
    if keys <= {"error", "message", "status"} and (error := item.text("error")):
        service = "OpenAlex" if keys == {"error", "message"} else "a service"
        return _error(service, ": ".join(filter(None, [error.rstrip("."), item.text("message")])))
    if keys == {"errors"} or keys == {"errors", "meta"}:
        return _error("a service", item.text("errors.title", "errors"))
    if kind in ("journal", "journal-list") or "last-status-check-time" in keys:
        return "this is Crossref's description of a journal or publisher, not its works", _HARVEST
    if kind and kind not in ("work", "work-list"):
        return f"this is Crossref's {shortened(kind, 40)!r} reply, which holds no works", _HARVEST
    if "works_count" in keys and (found := _OPENALEX_ID.fullmatch(item.text("id") or "")):
        what = _OPENALEX_KINDS.get(found[1], "an institution, topic or the like")
        return f"this is OpenAlex's description of {what}, not its works", _HARVEST
    if "bibjson" in keys and (item["bibjson.eissn"] or item["bibjson.pissn"]) and not item["bibjson.journal"]:
        return "this is DOAJ's description of a journal, not its articles", _HARVEST
    if "currentPublicationId" in keys:
        hint = "export the issues as native XML, or use `permuterm harvest --oai URL`"
        return "this is OJS's list of submissions, published or not", hint
    return None


def _error(service: str, words: str | None) -> tuple[str, str]:
    said = f" ({shortened(' '.join(words.split()), 160)!r})" if words else ""
    return f"this is an error reply from {service}, not records{said}", "mend the request and fetch it again"
