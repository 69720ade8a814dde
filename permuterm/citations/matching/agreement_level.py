"""The levels at which a field of two references may agree."""

from enum import IntEnum


class Level(IntEnum):
    DIFFERENT = 0
    MISSING = 1
    """One reference or both lack the field."""
    CLOSE = 2
    """Alike enough for an error, but also for a neighbouring work."""
    SLIP = 3
    """A year off by one, a letter dropped from a page, a particle from a name."""
    SAME = 4


DIFFERENT, MISSING, CLOSE, SLIP, SAME = Level
