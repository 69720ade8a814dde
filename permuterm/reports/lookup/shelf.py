"""What a long-running process keeps at hand of each catalog, for as long as that catalog is unchanged."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.periods import Period

T = TypeVar("T")


@dataclass
class _Place(Generic[T]):
    held: tuple[str, T] | None = None
    """The state of the catalog, and what was made from it."""
    making: threading.Lock = field(default_factory=threading.Lock)


class Shelf(Generic[T]):
    """Holds what `make` gives for the `size` periods last asked for. Threads wait for one making of each."""

    def __init__(self, make: Callable[[Catalog, Period | None, Reporter], T], size: int) -> None:
        self._make, self._size = make, size
        self._places: dict[tuple[Path, Period | None], _Place[T]] = {}
        self._turn = threading.Lock()

    def get(self, catalog: Catalog, period: Period | None, reporter: Reporter, wait: bool = True) -> T:
        """Without `wait`, what was made before the catalog changed serves until its successor is ready."""
        place, state = self._place(catalog, period), catalog.state
        held = place.held
        if held and held[0] == state:
            return held[1]
        if held and not wait:
            if not place.making.locked():
                threading.Thread(target=self._renew, args=(catalog, period), daemon=True).start()
            return held[1]
        with place.making:
            if not place.held or place.held[0] != state:
                place.held = state, self._make(catalog, period, reporter)
            return place.held[1]

    def discard(self, catalog: Catalog, period: Period | None) -> None:
        with self._turn:
            self._places.pop((catalog.path, period), None)

    def _renew(self, catalog: Catalog, period: Period | None) -> None:
        try:
            self.get(catalog, period, Reporter())
        except (PermutermError, OSError):
            self.discard(catalog, period)  # so that the next caller meets the error itself

    def _place(self, catalog: Catalog, period: Period | None) -> _Place[T]:
        with self._turn:
            place = self._places.pop((catalog.path, period), None) or _Place()
            self._places[catalog.path, period] = place
            if len(self._places) > self._size:
                del self._places[next(iter(self._places))]
            return place
