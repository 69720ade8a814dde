"""A pointer from one heading to another."""

from typing import Literal, NamedTuple


class CrossReference(NamedTuple):
    source: str
    target: str
    kind: Literal["see", "see also"]
