"""Changing settings in the text of permuterm.toml, and leaving the rest of it as the editor wrote it."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import tomlkit

from permuterm.model.diagnostics import PermutermError
from permuterm.model.settings import Settings
from permuterm.model.settings.presets import defaults_of, dotted

_SHOWN = dotted(defaults_of(Settings().edition.preset))  # in the comments of a new catalog's file


def chosen_in(text: str) -> dict[str, Any]:
    """The settings that the text gives, by their dotted names."""
    return dotted(tomllib.loads(text))


def with_changes(text: str, changes: Mapping[str, object]) -> str:
    """The text with these settings. One whose value is None is left to its default."""
    for name, value in changes.items():
        if chosen_in(text).get(name) != value:
            text = _unset(text, name) if value is None else _set(text, name, value)
    return text


def _set(text: str, name: str, value: object) -> str:
    """A default that stands as a comment gives up its line, so the setting stays under its explanation."""
    key, chosen = name.partition(".")[2], chosen_in(text)
    opened = _first_giving(chosen | {name: _SHOWN[name]}, _each_edit(text, rf"# (?={key} = )", ""))
    return _required(_first_giving(chosen | {name: value}, [_assigned(opened or text, name, value)]), name)


def _unset(text: str, name: str) -> str:
    """The line becomes a comment again, and so keeps any remark at its end."""
    key, rest = name.partition(".")[2], chosen_in(text)
    del rest[name]
    commented = _each_edit(_assigned(text, name, _SHOWN[name]), rf"(?=.*\b{key}\b.*=)", "# ")
    return _required(_first_giving(rest, [*commented, _assigned(text, name, None)]), name)


def _assigned(text: str, name: str, value: object) -> str:
    table, _, key = name.partition(".")
    document = tomlkit.parse(text)
    settings = document.setdefault(table, tomlkit.table())
    if value is None:
        del settings[key]
    else:
        settings[key] = list(value) if isinstance(value, tuple) else value
    return document.as_string()


def _each_edit(text: str, start: str, replacement: str) -> Iterable[str]:
    """For each line that begins with the pattern `start`, the text with that beginning replaced."""
    for found in re.finditer(f"^{start}", text, re.MULTILINE):
        yield text[: found.start()] + replacement + text[found.end() :]


def _first_giving(chosen: dict[str, Any], texts: Iterable[str]) -> str | None:
    for text in texts:
        with suppress(tomllib.TOMLDecodeError, AttributeError):  # not TOML, or a setting outside any table
            if chosen_in(text) == chosen:
                return text
    return None


def _required(text: str | None, name: str) -> str:
    if text is None:
        raise PermutermError(f"{name} cannot be changed without disturbing other settings")
    return text
