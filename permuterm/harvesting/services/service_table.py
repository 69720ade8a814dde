"""The services by name, each made ready to call."""

import ipaddress
from dataclasses import replace
from types import ModuleType
from urllib.parse import urlsplit

import httpx2

from permuterm.catalog.storage.harvest_entries import Origin
from permuterm.harvesting.client import Client, environment_value
from permuterm.harvesting.services import crossref, oai_pmh, openalex
from permuterm.harvesting.services.service_types import Service, WorksService
from permuterm.model.diagnostics import Reporter

ADDRESSES = {"crossref": crossref.ADDRESS, "openalex": openalex.ADDRESS}
_MODULES: dict[str, ModuleType] = {"crossref": crossref, "openalex": openalex}


class Services:
    """`endpoint` is the address that was given for this run, if any."""

    def __init__(self, http: httpx2.Client, endpoint: str | None, reporter: Reporter) -> None:
        self._http, self._endpoint, self._reporter = http, endpoint, reporter
        self._clients: dict[tuple[str, str], Client] = {}

    def of(self, origin: Origin) -> Service:
        if origin.service == "oai":
            client = Client(self._http, oai_pmh.ACCESS, self._reporter)
            return oai_pmh.OaiPmh(client, origin.address, origin.journal)
        return self.of_works(origin.service, origin.address, origin.journal)

    def of_works(self, name: str, address: str, issn: str = "") -> WorksService:
        if (name, address) not in self._clients:
            module = _MODULES[name]
            key = environment_value(module.KEY_VARIABLE) if self._may_have_key(name, address) else ""
            self._clients[name, address] = Client(self._http, replace(module.ACCESS, key=key), self._reporter)
        kind = crossref.Crossref if name == "crossref" else openalex.OpenAlex
        return kind(self._clients[name, address], address, issn)

    def _may_have_key(self, name: str, address: str) -> bool:
        """A catalog may be someone else's, so an address that only the catalog names is not trusted."""
        return address in (ADDRESSES[name], self._endpoint) or _is_this_machine(urlsplit(address).hostname)


def _is_this_machine(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"
