"""Removing the characters with which a text could drive a terminal, or reorder the text around it."""

import re

_BREAKS = r"\x0b\x0c\r\x1c-\x1f\x85\u2028\u2029"
_DIRECTIONS = r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"
_OTHERS = r"\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f"
_CONTROL = re.compile(rf"\x1b\[[\d;]{{0,20}}m|([{_BREAKS}])|[{_OTHERS}{_DIRECTIONS}]")
_SPACING = re.compile(r"[\t\n]")


def without_controls(text: str) -> str:
    """`text` with tabs and line feeds kept, any other break as a space, and other controls dropped."""
    return text if text.isprintable() else _CONTROL.sub(lambda found: " " if found[1] else "", text)


def printable(text: str) -> str:
    """`without_controls`, on one line."""
    return text if text.isprintable() else _SPACING.sub(" ", without_controls(text))


def cleaned(value: object) -> object:
    """`without_controls`, for each text in a value that is made of lists and dictionaries."""
    if isinstance(value, str):
        return without_controls(value)
    if isinstance(value, list | tuple):
        return list(map(cleaned, value))
    return {key: cleaned(part) for key, part in value.items()} if isinstance(value, dict) else value
