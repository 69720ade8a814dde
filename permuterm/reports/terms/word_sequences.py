"""Sequences of words, as their keys or their numbers."""

from collections.abc import Iterator
from typing import TypeVar

Word = TypeVar("Word")


def contiguous_parts(words: tuple[Word, ...]) -> Iterator[tuple[Word, ...]]:
    """Every run of neighbouring words, the whole included."""
    return (words[start:end] for start in range(len(words)) for end in range(start + 1, len(words) + 1))
