"""The types of "see" and "see also" cross-references."""

from typing import Literal, NamedTuple


class CrossReference(NamedTuple):
    source: str
    target: str
    kind: Literal["see", "see also"]


class Pointer(NamedTuple):
    """The cross-references of one kind from one heading, each target with its heading number."""

    kind: str
    targets: list[tuple[str, int]]
