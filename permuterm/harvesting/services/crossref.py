"""Crossref's REST API."""

from collections.abc import Sequence
from datetime import datetime

import msgspec

from permuterm.harvesting.client import Access, Client, Reply
from permuterm.harvesting.services.json_replies import decoded, json_lines, refusal
from permuterm.harvesting.services.service_types import NotOffered, Offer, Page
from permuterm.model.identifiers import normal_doi

ADDRESS = "https://api.crossref.org"
KEY_VARIABLE = "CROSSREF_API_KEY"
ACCESS = Access("Crossref", key_header="Crossref-Plus-API-Token", interval=1)
_ROWS = 500  # half of what it allows, since works come with all their references


class _Work(msgspec.Struct):
    DOI: str


class _List(msgspec.Struct, rename="kebab"):
    items: list[msgspec.Raw]
    total_results: int | None = None
    items_per_page: int | None = None
    next_cursor: str | None = None


class _Envelope(msgspec.Struct):
    message: _List


class Crossref:
    reader = "json.jsonl"

    def __init__(self, client: Client, address: str, issn: str) -> None:
        self._client, self._address, self._issn = client, address, issn

    def offer(self) -> Offer:
        # The first route knows both ISSNs of a journal, and the second knows series of proceedings too.
        return Offer(["journals", "works"], tells_changes=True)

    def page(self, form: str, since: datetime | None, cursor: str | None) -> Page:
        changed = [f"from-index-date:{since:%Y-%m-%d}"] if since else []
        return self._journal(form, changed, {"rows": str(_ROWS), "cursor": cursor or "*"})

    def total(self, form: str) -> int | None:
        return self._journal(form, [], {"rows": "0"}).total

    def works(self, keys: Sequence[str]) -> Page:
        return self._list("works", {"filter": ",".join(keys), "rows": str(len(keys))})

    def _journal(self, form: str, filters: list[str], parameters: dict[str, str]) -> Page:
        route = f"journals/{self._issn}/works" if form == "journals" else "works"
        filters = filters if form == "journals" else [f"issn:{self._issn}", *filters]
        return self._list(route, parameters | ({"filter": ",".join(filters)} if filters else {}))

    def _list(self, route: str, parameters: dict[str, str]) -> Page:
        past_the_start = parameters.get("cursor", "*") != "*"

        def read(reply: Reply) -> Page:
            if reply.status == 404 and "cursor" in parameters and not past_the_start:
                raise NotOffered(f"Crossref knows no journal with the ISSN {self._issn}")
            if reply.status != 200:
                raise refusal(self._client, reply, KEY_VARIABLE, past_the_start)
            return _page(reply)

        return self._client.get(f"{self._address}/{route}", parameters, read)


def _page(reply: Reply) -> Page:
    listed = decoded(reply.body, _Envelope).message
    dois = (decoded(work, _Work).DOI for work in listed.items)
    keys = [f"doi:{normal_doi(doi) or doi}" for doi in dois]
    # Even the last page has a cursor, and it may be the same on every page.
    full = len(keys) >= (listed.items_per_page or 1)
    cursor = listed.next_cursor if full else None
    return Page(reply.time, json_lines(listed.items), keys, cursor=cursor, total=listed.total_results)
