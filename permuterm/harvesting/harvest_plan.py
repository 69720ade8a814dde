"""What a harvest is to ask, from its options and from what the catalog has harvested before."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Self
from urllib.parse import parse_qsl, urlencode, urlsplit

import httpx2
import msgspec
from msgspec.structs import replace

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.catalog.storage.harvest_entries import Origin
from permuterm.catalog.storage.manifest import Manifest
from permuterm.harvesting.download import unfinished
from permuterm.harvesting.services.service_table import ADDRESSES
from permuterm.model.diagnostics import UsageError

_OAI_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier")


class Options(msgspec.Struct, frozen=True, kw_only=True):
    """The options of `permuterm.harvest`."""

    issn: str | None = None
    source: str | None = None
    oai: str | None = None
    oai_set: str | None = None
    endpoint: str | None = None
    references: bool = False
    everything: bool = False

    def checked(self) -> Self:
        """The options in their normal spelling."""
        if self.issn is not None and self.oai is not None:
            raise UsageError(
                "give an ISSN or an OAI-PMH address, not both", hint="harvest one after the other"
            )
        if self.oai_set is not None and self.oai is None:
            raise UsageError("a set needs the address of its OAI-PMH server", hint="add --oai URL")
        if self.source is not None and self.source.lower() not in ADDRESSES:
            raise UsageError(f"there is no source {self.source!r}", hint=f"use {' or '.join(ADDRESSES)}")
        if self.endpoint is not None and urlsplit(_address(self.endpoint)).query:
            raise UsageError("an endpoint has no query", hint="a key goes in the environment")
        return replace(
            self,
            issn=None if self.issn is None else _issn(self.issn),
            source=self.source and self.source.lower(),
            oai=None if self.oai is None else _address(self.oai),
            endpoint=self.endpoint and _address(self.endpoint).rstrip("/"),
        )


class HarvestPlan:
    """`folder` holds what an interrupted run has fetched."""

    def __init__(self, options: Options, manifest: Manifest, folder: Path) -> None:
        self._options, self._pending = options, folder / "works-from.json"
        harvests = [entry.harvest for entry in manifest.in_force if entry.harvest]
        origins = [listing.origin for harvest in harvests for listing in harvest.listings]
        origins += [request.origin for request in unfinished(folder)]
        self._known = {origin.label: origin for origin in origins}
        self._works_from = next((each.works_from for each in reversed(harvests) if each.works_from), {})
        with suppress(OSError, msgspec.DecodeError):
            self._works_from = msgspec.json.decode(self._pending.read_bytes(), type=dict[str, str])
        self.origins = self._origins()
        self.works_from = self._services_of_works() if options.references or self._works_from else {}
        """The address of the service that is asked for DOIs, and then of OpenAlex if that is another."""
        if not (self.origins or self.works_from):
            raise UsageError("there is nothing to harvest yet", hint="name a journal with --issn or --oai")

    def note_intent(self) -> None:
        """Save where works are looked up, so that a run with no options can go on if this one stops."""
        if self.works_from:
            self._pending.parent.mkdir(parents=True, exist_ok=True)
            with replacing(self._pending) as file:
                file.write(msgspec.json.encode(self.works_from))

    def note_done(self) -> None:
        self._pending.unlink(missing_ok=True)

    def _origins(self) -> list[Origin]:
        options = self._options
        if options.oai:
            return [_oai_origin(options.oai, options.oai_set)]
        if options.issn:
            service = options.source or "crossref"
            return [
                Origin(
                    "openalex" if service == "openalex" else "crossref",
                    self._address_of(service),
                    options.issn,
                )
            ]
        return [
            origin if origin.service == "oai" else replace(origin, address=options.endpoint or origin.address)
            for origin in self._known.values()
        ]

    def _services_of_works(self) -> dict[str, str]:
        used = [*self._works_from, *(origin.service for origin in self.origins if origin.service != "oai")]
        first = self._options.source or next(iter(used), "crossref")
        return {name: self._address_of(name) for name in (first, "openalex")}

    def _address_of(self, service: str) -> str:
        """A service's address: the one given, or else the last that the catalog used, or else its own."""
        used = [origin.address for origin in self._known.values() if origin.service == service]
        known = used[-1] if used else self._works_from.get(service)
        return self._options.endpoint or known or ADDRESSES[service]


def _issn(text: str) -> str:
    found = re.fullmatch(r"(?:[EP]-?)?(?:ISSN:? ?)?([0-9]{4})[-– ]?([0-9]{3}[0-9X])", text.strip().upper())
    if not found:
        raise UsageError(f"{text!r} is not an ISSN", hint="one looks like 1751-1577")
    digits = [10 if digit == "X" else int(digit) for digit in found[1] + found[2]]
    if sum(weight * digit for weight, digit in zip(range(8, 0, -1), digits, strict=True)) % 11:
        raise UsageError(f"{text!r} is not an ISSN, since its last digit does not fit the others")
    return f"{found[1]}-{found[2]}"


def _address(text: str) -> str:
    try:
        url = httpx2.URL(text.strip())
    except (httpx2.InvalidURL, UnicodeError):
        url = httpx2.URL()
    if url.userinfo:
        raise UsageError("an address with a password in it is not taken, since the catalog would keep it")
    if url.scheme not in ("http", "https") or not url.host:
        raise UsageError("the address is not a URL", hint="it begins with https:// or http://")
    return str(url.copy_with(fragment=None))


def _oai_origin(address: str, set_spec: str | None) -> Origin:
    """The address may be that of a request, copied from a browser."""
    url = urlsplit(address)
    arguments = parse_qsl(url.query)
    own = urlencode([pair for pair in arguments if pair[0] not in _OAI_ARGUMENTS])
    return Origin("oai", url._replace(query=own).geturl(), set_spec or dict(arguments).get("set", ""))
