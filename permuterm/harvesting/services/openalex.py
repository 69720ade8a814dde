"""OpenAlex's API."""

from collections.abc import Sequence
from datetime import datetime

import msgspec

from permuterm.harvesting.client import Access, Client, Reply
from permuterm.harvesting.services.json_replies import decoded, json_lines, refusal
from permuterm.harvesting.services.service_types import Offer, Page
from permuterm.model.identifiers import identifier

ADDRESS = "https://api.openalex.org"
KEY_VARIABLE = "OPENALEX_API_KEY"
ACCESS = Access("OpenAlex", interval=0.02, throttling=(403, 429))
_PER_PAGE = "100"


class _Work(msgspec.Struct):
    id: str


class _Meta(msgspec.Struct):
    count: int | None = None
    next_cursor: str | None = None


class _List(msgspec.Struct):
    meta: _Meta
    results: list[msgspec.Raw]


class OpenAlex:
    reader = "json.jsonl"

    def __init__(self, client: Client, address: str, issn: str) -> None:
        self._client, self._address, self._issn = client, address, issn

    def offer(self) -> Offer:
        return Offer(tells_changes=False)  # it does so only on a paid plan

    def page(self, form: str, since: datetime | None, cursor: str | None) -> Page:
        return self._list({"filter": f"primary_location.source.issn:{self._issn}", "cursor": cursor or "*"})

    def total(self, form: str) -> int | None:
        return None

    def works(self, keys: Sequence[str]) -> Page:
        scheme = keys[0].partition(":")[0]
        return self._list({"filter": f"{scheme}:" + "|".join(key.partition(":")[2] for key in keys)})

    def _list(self, parameters: dict[str, str]) -> Page:
        def read(reply: Reply) -> Page:
            if reply.status != 200:
                raise refusal(self._client, reply, KEY_VARIABLE, parameters.get("cursor", "*") != "*")
            return _page(reply)

        return self._client.get(f"{self._address}/works", parameters | {"per_page": _PER_PAGE}, read)


def _page(reply: Reply) -> Page:
    listed = decoded(reply.body, _List)
    names = (decoded(work, _Work).id for work in listed.results)
    keys = [identifier("openalex", name) or name for name in names]
    cursor = listed.meta.next_cursor if keys else None
    return Page(reply.time, json_lines(listed.results), keys, cursor=cursor, total=listed.meta.count)
