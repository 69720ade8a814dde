"""Texts as pairs of characters, each character with the one after it. A space follows the last."""

from collections.abc import Iterator
from operator import add
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from permuterm.model.arrays import Flags, Ints, offsets_of

_CODES = 1 << 16  # of the characters that may be in a pair


class PairedTexts(NamedTuple):
    """Many texts, so that each distinct pair need be looked at only once."""

    pairs: list[str]
    which: Ints
    """The pair of each character of the texts, end to end."""
    offsets: Ints
    """Where each text begins in `which`, and last, where they end."""
    left_out: list[int]
    """The texts that have a character that is not plain. They count as empty."""


def pairs(text: str) -> Iterator[str]:
    return map(add, text, text[1:] + " ")


def code_flags(plain: frozenset[str]) -> Flags:
    """For each code, whether its character is plain. The last flag stands for all higher codes."""
    flags = np.zeros(_CODES + 1, bool)
    flags[list(map(ord, plain))] = True
    return flags


def paired(texts: list[str], is_plain: Flags) -> PairedTexts:
    """`is_plain` is from `code_flags`."""
    sizes = np.fromiter(map(len, texts), np.int64, len(texts))
    codes = _codes(texts)
    odd = np.flatnonzero(~is_plain.take(codes, mode="clip"))
    whole = np.ones(len(texts), bool)
    whole[np.searchsorted(np.cumsum(sizes), odd, side="right")] = False
    codes, offsets = codes[np.repeat(whole, sizes)], offsets_of(sizes * whole)
    following = np.roll(codes, -1)
    following[offsets[offsets > 0] - 1] = ord(" ")
    coded = pa.array(codes * _CODES + following).dictionary_encode()
    found = [chr(key // _CODES) + chr(key % _CODES) for key in coded.dictionary.to_numpy().tolist()]
    return PairedTexts(found, coded.indices.to_numpy(), offsets, np.flatnonzero(~whole).tolist())


def characters_in(texts: list[str]) -> frozenset[str]:
    return frozenset(map(chr, np.flatnonzero(np.bincount(_codes(texts))).tolist()))


def _codes(texts: list[str]) -> Ints:
    return np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.uint32)
