"""Telling whether a finished edition is out of date, and what has made it so."""

from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, get_args

from permuterm.catalog import cache
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.edition.edition_summary import Input, Inputs, SettingChange
from permuterm.edition.fingerprint import catalog_inputs
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.periods import Period
from permuterm.model.settings.presets import PRESETS, defaults_of, dotted

_KEPT_DIGESTS = 1000  # a series has five or six editions a year
_UNORDERED = ("edition.formats", "words.sources")


class Comparer:
    """Compares editions with one catalog as it now is."""

    def __init__(self, catalog: Path, reporter: Reporter) -> None:
        self._path, self._reporter = catalog, reporter

    def changes(
        self, then: Inputs | None, period: str | None
    ) -> tuple[tuple[Input, ...] | None, tuple[SettingChange, ...]]:
        """The inputs that differ, or None if that cannot be told; and the settings that differ."""
        if then is None or str(then.settings.get("edition.preset")) not in PRESETS:
            return None, ()
        try:
            now = replace(self._shared_inputs, records=self._records(period))
        except PermutermError as error:  # a damaged catalog must not hide its editions
            self._reporter.warn(error.diagnostic)
            return None, ()
        settings = _setting_changes(then.settings, now.settings)
        now = now if settings else replace(now, settings=then.settings)  # they are only written differently
        return tuple(name for name in get_args(Input) if getattr(then, name) != getattr(now, name)), settings

    @cached_property
    def _catalog(self) -> Catalog:
        return Catalog.open(self._path)

    @cached_property
    def _shared_inputs(self) -> Inputs:
        settings = self._catalog.settings
        return catalog_inputs(self._catalog.path, settings, settings.edition.max_pages, records="")

    def _records(self, period: str | None) -> str:
        """The digest is kept, since it takes a reading of every record and a list has many editions."""
        return cache.cached(
            self._catalog.cache / "digests",
            cache.key(self._catalog.records_state, period),
            lambda: Scope(self._catalog, Period.parse(period) if period else None).fingerprint,
            lambda digest, entry: (entry / "records").write_text(digest, "ascii"),
            lambda entry: (entry / "records").read_text("ascii"),
            _KEPT_DIGESTS,
        )


def _setting_changes(then: dict[str, Any], now: dict[str, Any]) -> tuple[SettingChange, ...]:
    """A setting that merely follows the preset on both sides is not named."""
    old, new = _in_full(then), _in_full(now)
    return tuple(
        SettingChange(name, old[name], new[name])
        for name in new
        if (name in then or name in now) and _comparable(name, old[name]) != _comparable(name, new[name])
    )


def _in_full(settings: dict[str, Any]) -> dict[str, Any]:
    return dotted(defaults_of(settings["edition.preset"])) | settings


def _comparable(name: str, value: object) -> object:
    if not isinstance(value, list | tuple):
        return value
    return sorted(map(str, value)) if name in _UNORDERED else list(value)
