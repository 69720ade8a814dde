"""One list of records, fetched page by page into the cache, so that a later run can go on with it."""

import gzip
import shutil
import zlib
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import msgspec

from permuterm.catalog import cache
from permuterm.catalog.storage.atomic_files import replacing
from permuterm.catalog.storage.harvest_entries import Origin
from permuterm.harvesting.services.service_types import CursorLost, Page, Service
from permuterm.model.diagnostics import PermutermError, Reporter

_MOST_RECORDS = 5_000_000
_MOST_STALE_PAGES = 5  # in a row, with no record that the pass has not had
_MOST_RESTARTS = 2


class DownloadRequest(msgspec.Struct, frozen=True):
    origin: Origin
    form: str
    """One of `Offer.forms`."""
    since: datetime | None
    """If given, only the records that have changed since then."""


class _SavedPage(msgspec.Struct):
    request: DownloadRequest
    page: Page
    opens: bool
    """Whether it is the first page of a pass through the list."""


class Download:
    """Begins with the pages that earlier runs saved. A *pass* is one reading of the list from its start."""

    def __init__(self, folder: Path, request: DownloadRequest) -> None:
        self.request = request
        self.deleted: dict[str, bool] = {}
        """For each key listed, whether it was last said to be deleted."""
        self.total: int | None = None
        self.time: datetime | None = None
        self._folder = (
            folder / cache.key(request.origin.label)[:16] / cache.key(msgspec.to_builtins(request))[:16]
        )
        self._pages, self._passes, self._stale_pages = 0, 0, 0
        self._cursor: str | None = None
        self._in_this_pass: set[str] = set()
        while saved := _read_page(self._path(self._pages)):
            self._take(saved)

    @property
    def short(self) -> bool:
        """Whether fewer records have come than the service counts."""
        return len(self.deleted) < (self.total or 0)

    def finish(self, service: Service, reporter: Reporter) -> None:
        """Fetch what is lacking."""
        restarts = 0
        while not self._pages or self._cursor or (self.short and self._passes == 1):
            try:
                # A lost reply or a list that shifted may have skipped records, so a short list is read twice.
                self._fetch_pass(service, reporter)
            except CursorLost:
                self._cursor, restarts = None, restarts + 1
                if restarts > _MOST_RESTARTS:
                    raise
                self._fetch_page(service)

    def contents(self) -> Iterator[bytes]:
        """The records of each page, from the last page to the first."""
        for number in reversed(range(self._pages)):
            if not (saved := _read_page(self._path(number))):
                raise PermutermError(
                    "has gone", str(self._path(number)), hint="run `permuterm harvest` again"
                )
            if saved.page.content:
                yield saved.page.content

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def discard_all_of_origin(self) -> None:
        shutil.rmtree(self._folder.parent, ignore_errors=True)

    def _fetch_pass(self, service: Service, reporter: Reporter) -> None:
        name = f"Fetching {self.request.origin.label}"
        if not self._cursor:
            with reporter.stage(name):
                self._fetch_page(service)
        with reporter.stage(name, self.total) as advance:
            shown = 0
            while self._cursor:
                advance(len(self._in_this_pass) - shown)
                shown = len(self._in_this_pass)
                self._fetch_page(service)

    def _fetch_page(self, service: Service) -> None:
        page = service.page(self.request.form, self.request.since, self._cursor)
        saved, path = _SavedPage(self.request, page, opens=not self._cursor), self._path(self._pages)
        self._folder.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(gzip.compress(msgspec.msgpack.encode(saved), compresslevel=1))
        self._take(saved)
        if self._cursor and (self._stale_pages >= _MOST_STALE_PAGES or len(self.deleted) > _MOST_RECORDS):
            self.discard()
            fault = "sends the same records over and over" if self._stale_pages else "has no end"
            message = f"the list {fault}, after {len(self.deleted):,} of {self.total or 'its'}"
            raise PermutermError(
                message, self.request.origin.label, hint="nothing was stored; try again later"
            )

    def _take(self, saved: _SavedPage) -> None:
        page, listed = saved.page, {*saved.page.keys, *saved.page.deleted}
        if saved.opens:
            self._passes, self._in_this_pass = self._passes + 1, set()
        self._stale_pages = self._stale_pages + 1 if listed <= self._in_this_pass else 0
        self._in_this_pass |= listed
        self.deleted |= dict.fromkeys(page.deleted, True) | dict.fromkeys(page.keys, False)
        self.total = self.total if page.total is None else page.total
        self.time = self.time or page.time
        self._pages += 1
        # Some servers begin again where they should end.
        is_done = self._stale_pages and self.total is not None and not self.short
        self._cursor = None if is_done and self._passes == 1 else page.cursor

    def _path(self, number: int) -> Path:
        return self._folder / f"{number:06}.page"


def unfinished(folder: Path) -> list[DownloadRequest]:
    """The requests whose records have begun to arrive, but have not been stored."""
    first_pages = map(_read_page, sorted(folder.glob("*/*/000000.page")))
    return [saved.request for saved in first_pages if saved]


def _read_page(path: Path) -> _SavedPage | None:
    with suppress(OSError, EOFError, zlib.error, msgspec.DecodeError):
        return msgspec.msgpack.decode(gzip.decompress(path.read_bytes()), type=_SavedPage)
    return None
