"""The look-up indexes that a long-running process keeps open, for as long as their catalogs are unchanged."""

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
class _Slot:
    """The open index of one catalog and period, with the locks for fetching it."""

    held: tuple[str, Index] | None = None
    """The state of the catalog, and the index made from it."""
    fetching: threading.Lock = field(default_factory=threading.Lock)
    renewing: threading.Lock = field(default_factory=threading.Lock)


class OpenIndexes:
    """Holds the indexes of the `size` periods last asked for. Threads wait for one fetching of each."""

    def __init__(self, fetch: Callable[[Catalog, Period | None, Reporter], Index], size: int) -> None:
        self._fetch, self._size = fetch, size
        self._slots: dict[tuple[Path, Period | None], _Slot] = {}
        self._lock = threading.Lock()

    def get(self, catalog: Catalog, period: Period | None, reporter: Reporter, wait: bool = True) -> Index:
        """The index of a period.

        Without `wait`, the one from before a change serves until the next is ready.
        """
        slot, state = self._slot(catalog, period), catalog.state
        held = slot.held
        if held and held[0] == state:
            return held[1]
        if held and not wait:
            if slot.renewing.acquire(blocking=False):
                threading.Thread(target=self._renew, args=(slot, catalog, period), daemon=True).start()
            return held[1]
        with slot.fetching:
            if not slot.held or slot.held[0] != state:
                slot.held = state, self._fetch(catalog, period, reporter)
            return slot.held[1]

    def discard(self, catalog: Catalog, period: Period | None) -> None:
        with self._lock:
            self._slots.pop((catalog.path, period), None)

    def _renew(self, slot: _Slot, catalog: Catalog, period: Period | None) -> None:
        """Build the index in a child process, away from the busy threads, and then open it."""
        command = [sys.executable, "-P", "-m", __package__, str(catalog.path), str(period or "")]
        try:
            with suppress(OSError):
                subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
            self.get(Catalog.open(catalog.path), period, Reporter())
        except Exception:  # noqa: BLE001 (with no index at hand, the next caller meets the error itself)
            self.discard(catalog, period)
        finally:
            slot.renewing.release()

    def _slot(self, catalog: Catalog, period: Period | None) -> _Slot:
        with self._lock:
            slot = self._slots.pop((catalog.path, period), None) or _Slot()
            self._slots[catalog.path, period] = slot
            if len(self._slots) > self._size:
                del self._slots[next(iter(self._slots))]
            return slot
