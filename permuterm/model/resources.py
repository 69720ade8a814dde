"""Where the shipped templates and stop lists are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent.parent


def shipped(folder: Literal["templates", "stoplists"]) -> Path:
    """The folder beside the package in a checkout, and inside it once installed from a wheel."""
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder
