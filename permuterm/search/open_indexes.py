"""The indexes that a long-running process keeps at hand, for as long as their catalogs are unchanged."""

import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter
from permuterm.model.periods import Period
from permuterm.search.lookup_index import Index


@dataclass
class _Place:
    held: tuple[str, Index] | None = None
    """The state of the catalog, and the index made from it."""
    fetching: threading.Lock = field(default_factory=threading.Lock)
    renewing: threading.Lock = field(default_factory=threading.Lock)


class OpenIndexes:
    """Holds the indexes of the `size` periods last asked for. Threads wait for one fetching of each."""

    def __init__(self, fetch: Callable[[Catalog, Period | None, Reporter], Index], size: int) -> None:
        self._fetch, self._size = fetch, size
        self._places: dict[tuple[Path, Period | None], _Place] = {}
        self._turn = threading.Lock()

    def get(self, catalog: Catalog, period: Period | None, reporter: Reporter, wait: bool = True) -> Index:
        """Without `wait`, the index from before a change to the catalog serves until the next is ready."""
        place, state = self._place(catalog, period), catalog.state
        held = place.held
        if held and held[0] == state:
            return held[1]
        if held and not wait:
            if place.renewing.acquire(blocking=False):
                threading.Thread(target=self._renew, args=(place, catalog, period), daemon=True).start()
            return held[1]
        with place.fetching:
            if not place.held or place.held[0] != state:
                place.held = state, self._fetch(catalog, period, reporter)
            return place.held[1]

    def discard(self, catalog: Catalog, period: Period | None) -> None:
        with self._turn:
            self._places.pop((catalog.path, period), None)

    def _renew(self, place: _Place, catalog: Catalog, period: Period | None) -> None:
        """Another process does the work if it can. Here it would starve among busy threads, and slow them."""
        command = [sys.executable, "-P", "-m", __package__, str(catalog.path), str(period or "")]
        try:
            with suppress(OSError):
                subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
            self.get(Catalog.open(catalog.path), period, Reporter())
        except Exception:  # noqa: BLE001 (with no index at hand, the next caller meets the error itself)
            self.discard(catalog, period)
        finally:
            place.renewing.release()

    def _place(self, catalog: Catalog, period: Period | None) -> _Place:
        with self._turn:
            place = self._places.pop((catalog.path, period), None) or _Place()
            self._places[catalog.path, period] = place
            if len(self._places) > self._size:
                del self._places[next(iter(self._places))]
            return place
