"""The letters of a language and their order, from ICU, the Unicode collation library that DuckDB holds.

ICU's own sort keys are not used, because an index files word by word and numbers by value.
"""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from string import ascii_lowercase

from permuterm.model.filing import LETTER_CODES, fold

_LATIN = (0x41, 0x250), (0x1E00, 0x1F00)
_GREEK_AND_CYRILLIC = (0x370, 0x530), (0x1F00, 0x2000)
_BEFORE_A = "$"  # in a key it follows the numbers, so Russian puts its own letters before the Latin ones
_END_OF_WEIGHT = b"\x01"


@dataclass(frozen=True)
class Letters:
    codes: dict[str, str]
    """What stands in a filing key for each letter that does not file as its folded form does."""
    heads: dict[str, str]
    """The capital of each code, and of each plain letter."""
    pattern: re.Pattern[str]

    def coded(self, text: str) -> str:
        return self.pattern.sub(lambda found: self.codes[found[0]], text)


def letters_of(language: str, with_latin: bool) -> Letters:
    """A letter with a place of its own is coded as the plain letter before it, and then its rank."""
    blocks = (*_LATIN, *_GREEK_AND_CYRILLIC) if with_latin else _GREEK_AND_CYRILLIC
    singles = [
        char for block in blocks for char in map(chr, range(*block)) if char.isupper() or char.islower()
    ]
    several = _digraphs() if with_latin else []
    keys = _sort_keys(list({*ascii_lowercase, *singles, *several, *map(fold, singles)}), language)
    weight = {text: key.partition(_END_OF_WEIGHT)[0] for text, key in keys.items()}
    several = [text for text in several if _is_one_letter(text, weight)]

    alike = defaultdict(list)
    for letter in sorted({*ascii_lowercase, *singles, *several}, key=lambda letter: (keys[letter], letter)):
        alike[weight[letter]].append(letter)
    plain = [letter for letters in alike.values() for letter in letters if letter in set(ascii_lowercase)]
    # Estonian has its Z between S and T.
    in_place = {letter for at, letter in enumerate(plain) if letter == min(plain[at:])}

    codes, heads, previous = dict[str, str](), dict[str, str](), _BEFORE_A
    for rank, letters in enumerate(alike.values()):
        if own := in_place.intersection(letters):
            code = previous = min(own)
        elif not weight[letters[0]] or _is_ligature(letters[0], weight):
            continue
        else:
            code = previous + chr(LETTER_CODES[0] + rank)
        codes |= {letter: code for letter in letters if fold(letter) != code}
        heads[code] = next(filter(str.isupper, letters), letters[0].upper())
    return Letters(codes, heads, re.compile("|".join(sorted(codes, key=lambda text: (-len(text), text)))))


def _digraphs() -> list[str]:
    texts = [*map("".join, product(ascii_lowercase, repeat=2)), "dž", "dzs"]
    return [cased for text in texts for cased in (text, text.title(), text.upper())]


def _is_one_letter(text: str, weight: dict[str, bytes]) -> bool:
    return weight[text] != weight[text[:-1]] + weight[text[-1]]


def _is_ligature(letter: str, weight: dict[str, bytes]) -> bool:
    """Whether a letter files as the several plain ones that it folds to, as ß does."""
    return len(letter) == 1 and len(plain := fold(letter)) > 1 and weight[letter] == weight[plain]


def _sort_keys(texts: list[str], language: str) -> dict[str, bytes]:
    import duckdb

    locale = language.partition("-")[0]
    with duckdb.connect(config={"autoinstall_known_extensions": False, "threads": 1}) as sql:
        query = "SELECT text, icu_sort_key(text, $locale) FROM unnest($texts) AS each(text)"
        rows = sql.execute(query, {"locale": locale, "texts": texts}).fetchall()
    return {text: bytes.fromhex(key) for text, key in rows}
