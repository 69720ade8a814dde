"""Rewording the library's messages, which speak to a user of the command, for an editor at a screen."""

import re
from collections.abc import Callable
from dataclasses import fields, replace
from functools import cached_property
from pathlib import Path

import msgspec

from permuterm.api.catalog_facts import setting_names, title_finder
from permuterm.api.messages import Diagnostic, PermutermError, shortened
from permuterm.web.screen_phrases import PHRASES
from permuterm.web.setting_controls import BY_SETTING

SCREEN_HEADER = "Permuterm-Screen"
"""The workbench's own scripts send this header, and get messages as a screen words them."""

_PHRASES = [
    (re.compile(re.escape(phrase).replace(r"\{\}", r"([^\s`]+)")), PHRASES[phrase].replace("{}", r"\1"))
    for phrase in sorted(PHRASES, key=len, reverse=True)  # some are parts of others
]
_SETTING = re.compile(rf"(?:the setting )?(?<![\w./“'])({'|'.join(map(re.escape, setting_names()))})\b")
# The typesetter names margins and columns without their table.
_OF_LAYOUT = re.compile(r"^(?=margin_[a-z]+ is |(?:wide_)?columns = )")
_RECORD = re.compile(r"(?:record )?\b(r[0-9a-f]{10})\b(?:,? (“[^”]*”)| \((“[^”]*”)\))?")
# The Decisions screen shows no files or lines.
_IDLE_DECISION = re.compile(r"^.*decisions[/\\]\w+\.txt, line \d+: this (decision changes nothing.*)")
_DECISION_LINE = re.compile(r"(?<=editor's decision), line \d+")
_FIELDS = {field.name for field in fields(Diagnostic)}
_LONGEST_TITLE = 60


def reworded(text: str) -> str:
    """`text` with the screens and their controls in place of commands, options and settings."""
    text = _IDLE_DECISION.sub(r"a \1; you can undo it under Decisions", _DECISION_LINE.sub("", text))
    for pattern, wording in _PHRASES:
        text = pattern.sub(wording, text)
    return _SETTING.sub(lambda found: _setting_on_screen(found[1]), _OF_LAYOUT.sub("layout.", text))


def _setting_on_screen(name: str) -> str:
    if control := BY_SETTING.get(name):
        return f"“{control.label}”"
    return f"“{name.partition('.')[2]}” in the catalog’s settings file"


class ScreenWording:
    """Rewords the messages of one request. Given the catalog, it names records by title and not by id."""

    def __init__(self, catalog: Path | None = None) -> None:
        self._catalog = catalog

    def text(self, text: str) -> str:
        return _RECORD.sub(self._titled, reworded(text))

    def diagnostic(self, diagnostic: Diagnostic) -> Diagnostic:
        if _IDLE_DECISION.match(str(diagnostic)):
            return Diagnostic(self.text(str(diagnostic)))
        if self._catalog and diagnostic.file == self._catalog.name and diagnostic.message.startswith("the "):
            diagnostic = replace(diagnostic, file=None)
        hint = diagnostic.hint and self.text(diagnostic.hint)
        return replace(diagnostic, message=self.text(diagnostic.message), hint=hint)

    def data(self, value: object) -> object:
        """JSON values with every diagnostic among them reworded, such as those in the state of a build."""
        if isinstance(value, dict) and value.keys() == _FIELDS:
            return self.diagnostic(msgspec.convert(value, Diagnostic))
        if isinstance(value, dict):
            return {key: self.data(inner) for key, inner in value.items()}
        return list(map(self.data, value)) if isinstance(value, list | tuple) else value

    def _titled(self, found: re.Match[str]) -> str:
        if given := found[2] or found[3]:
            return given
        title = self._title_of(found[1])
        return f"“{shortened(title, _LONGEST_TITLE)}”" if title else found[0]

    @cached_property
    def _title_of(self) -> Callable[[str], str | None]:
        try:
            return title_finder(self._catalog) if self._catalog else lambda name: None
        except (PermutermError, OSError):  # the message may be about that very damage
            return lambda name: None
