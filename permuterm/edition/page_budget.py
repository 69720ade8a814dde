"""Finding the most generous settings under which an edition fits a number of pages."""

import math
from collections.abc import Callable
from functools import cache, reduce

from permuterm.model.diagnostics import PermutermError
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import with_overrides
from permuterm.typeset.design import LEAST_PRINT_SIZE

EVERY_TERM = 1_000_000_000

# Each costs the reader more than the one before. None drops an item or a primary term.
_ECONOMIES = (
    "layout.type_size=7.5",
    "layout.type_size=7",
    "economy.run_in_single_items=true",
    "economy.citing_locators_only=true",
    "economy.run_in_locators=true",
    "economy.rare_items=1",
    "layout.type_size=6.5",
    "layout.type_size=6",
    "layout.style=dense",
    "economy.rare_items=2",
    "economy.rare_items=3",
    "economy.rare_items=5",
    "economy.third_terms_from=0",
    "economy.rare_items=10",
    "economy.rare_items=20",
    "economy.rare_items=50",
    "economy.rare_items=200",
    f"economy.rare_items={EVERY_TERM}",
)


def fitted(
    settings: Settings, most: int, pages_under: Callable[[Settings], int]
) -> tuple[Settings, list[str]]:
    """The settings chosen, and the changes that make them, as `--set` takes them."""
    steps = [step for step in _ECONOMIES if _saves(settings, step)]

    @cache
    def pages(taken: tuple[str, ...]) -> int:
        return pages_under(with_overrides(settings, taken))

    if pages(()) <= most:
        return settings, []
    if (least := pages(tuple(steps))) > most:
        message = f"the edition does not fit in {most:,} pages: the least it can take is {least:,}"
        raise PermutermError(message, hint="allow more pages, larger paper, or fewer edition.parts")
    low, high = 0, len(steps)  # too few steps, and enough
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if pages(tuple(steps[:middle])) <= most else (middle, high)

    # A large saving may have made smaller ones needless: give back each that is, dearest first.
    def without(taken: tuple[str, ...], step: str) -> tuple[str, ...]:
        fewer = tuple(other for other in taken if other != step)
        return fewer if pages(fewer) <= most else taken

    needed = tuple({step.partition("=")[0]: step for step in steps[:high]}.values())
    taken = reduce(without, sorted(needed, key=steps.index, reverse=True)[1:], needed)
    return with_overrides(settings, taken), list(taken)


def _saves(settings: Settings, step: str) -> bool:
    changed = with_overrides(settings, [step])
    if step.startswith("layout.type_size"):  # the other styles have small type already
        least = LEAST_PRINT_SIZE * (settings.edition.profile == "print")
        is_smaller = least <= changed.layout.type_size < (settings.layout.type_size or math.inf)
        return settings.layout.style == "journal" and is_smaller
    return changed != settings and changed.economy.rare_items >= settings.economy.rare_items
