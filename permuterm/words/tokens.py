"""Split plain text into words, each with the way it is joined to the word before."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

# How a word follows the one before it.
BREAK = 0  # punctuation, which no phrase crosses
DOT = 1  # the full stop after a lone letter, which may be an initial
SPACE = 2
HYPHEN = 3
KEYWORD = 4  # a space inside a keyword, which is one term whatever the frequencies say


class Token(NamedTuple):
    text: str
    link: int


class Chunk(NamedTuple):
    """The words of a stretch of text without spaces."""

    words: list[Token]
    gaps: list[str]
    """What stands before the first word, and then after each: punctuation, and any possessive ending."""
    link: int
    """The link that it leaves for the next word."""


_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau "
    "upsilon phi chi psi omega"
)
_GREEK = dict(zip("αβγδεζηθικλμνξοπρςστυφχψω", _GREEK_NAMES.split(), strict=True))

# Applied before NFKC, which would make "TM" of a trade mark and a combining accent of ´.
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\u00ad\u200c\u200d\u2060\ufeff")
    | dict.fromkeys("™®©℠\u200b", " ")
    | dict.fromkeys("‐‑‒–−", "-")
    | dict.fromkeys("’‘ʼʻʹ\u0374´`′", "'")
    | {"∆": "Δ"}
)

_HAN = "\u3005\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003134f"
_HIRAGANA = "\u3041-\u3096"
_KATAKANA = "\u30a1-\u30fa\u30fc"
_SOUTH_EAST_ASIAN = "\u0e01-\u0e4e\u0e81-\u0ece\u1000-\u103f\u1780-\u17d3"
_UNSPACED = _HAN + _HIRAGANA + _KATAKANA + _SOUTH_EAST_ASIAN
# Python's \w leaves out combining accents, and the vowel signs of Hebrew, Arabic and the Indic scripts.
_MARKS = "\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u064b-\u065f\u0670\u0900-\u0963\u0966-\u0dff\u0f71-\u0fbc"
_LETTER = rf"[^\W_{_UNSPACED}]"
_WORD = re.compile(
    rf"""(?P<unspaced>[{_HAN}]+|[{_HIRAGANA}]+|[{_KATAKANA}]+|[{_SOUTH_EAST_ASIAN}]+)
    |(?P<dotted>(?:Ph|[A-Za-z])(?:\.[A-Za-z])+(?!{_LETTER})\.?)         # U.S.A.
    |[A-Z](?:\+\+|\#|&[A-Z]{{1,2}})(?!{_LETTER})                        # C++, R&D
    |{_LETTER}(?:{_LETTER}|[{_MARKS}]|(?<=\d)[.,/](?=\d)|'(?={_LETTER}))*""",
    re.VERBOSE,
)
_ELIDED = re.compile(
    r"(?:[cdjlmnst]|qu|jusqu|un|(?:a|da|de|ne|su)ll)'(?=[aeiouyhàâéèêîïôœ]\w)", re.IGNORECASE
)
_OF = re.compile("(?<!目)的")  # the Chinese "of", except in the word for "purpose"
_CIRCA = re.compile(r"\b(?:ca?|fl)\.(?=\d{3,4}s?(?![\w>+]))")  # but c.123A>G is a mutation
_CLITIC = re.compile(r"'(?:s|re|ve|ll|d|m)$", re.IGNORECASE)
_GREEK_LETTER = re.compile("((?<![Ͱ-Ͽἀ-῿])(?:[αβγδ]{2}|[Α-ΡΣ-Ωα-ω])(?![Ͱ-Ͽἀ-῿]))")
_LOCANT = re.compile(
    r"(?<=[A-Za-z]{3})[\[(][a-z\d](?:[a-z]|,[a-z\d]|-[a-z])*[\])](?=[A-Za-z]{3})"
)  # benzo[k]…
_PLAIN = re.compile(r'([(\["]?)((?!s\))[A-Za-z0-9]+(?:-[A-Za-z0-9]+)*)([.,:;?)\]"]*)')
_MICRO_UNIT = re.compile(r"[\d.,]*μ(?:[gLlmMsSVAFWT]|mol|Ci|Gy|Sv|Eq|IU)\d?")
_NUMBER = re.compile(r"[\d.,/]+(?:s|st|nd|rd|th)?|(?=[ivx]{2})x{0,3}(?:ix|iv|v?i{0,3})")


def exported_rules() -> dict[str, object]:
    """The tables and patterns by which the site's script splits a query."""
    patterns = {"elided": _ELIDED, "of": _OF, "circa": _CIRCA, "clitic": _CLITIC, "number": _NUMBER}
    patterns |= {"greekLetter": _GREEK_LETTER, "microUnit": _MICRO_UNIT}
    return {
        "greek": _GREEK,
        "typography": {chr(code): text or "" for code, text in _TYPOGRAPHY.items()},
        "scripts": [_HAN, _HIRAGANA, _KATAKANA, _SOUTH_EAST_ASIAN],
        "marks": _MARKS,
        "patterns": {name: pattern.pattern for name, pattern in patterns.items()},
    }


def tokens(text: str) -> list[Token]:
    """The words of `text`. A hyphenated word gives a token for each part."""
    found: list[Token] = []
    link = BREAK
    for chunk in text.split():
        words, _, after = chunk_tokens(chunk)
        if words:
            found += [Token(words[0].text, min(link, words[0].link)), *words[1:]]
        link = after
    return found


def chunk_tokens(chunk: str) -> Chunk:
    if not chunk.isascii():
        chunk = unicodedata.normalize("NFKC", chunk.translate(_TYPOGRAPHY))
    elif chunk.isalnum():
        return Chunk([Token(chunk, SPACE)], ["", ""], SPACE)
    elif plain := _PLAIN.fullmatch(chunk):
        return _plain_chunk(*plain.groups())
    chunk = _CIRCA.sub("", chunk.replace("(s)", ""))
    brackets = {place for locant in _LOCANT.finditer(chunk) for place in (locant.start(), locant.end() - 1)}
    found: list[Token] = []
    gaps, end = [""], 0
    for match in _WORD.finditer(chunk):
        gap = chunk[end : match.start()]
        joins = gap in ("-", "+-") or end in brackets
        link = (HYPHEN if joins else BREAK) if found else (BREAK if gap else SPACE)
        gaps[-1] += gap
        end = match.end()
        if match.lastgroup == "unspaced":
            words = [Token(piece, BREAK) for run in _OF.split(match[0]) if run for piece in _unspaced(run)]
        else:
            parts = [match[0].replace(".", "")] if match.lastgroup else _parts(match[0])
            words = [Token(part, HYPHEN if place else link) for place, part in enumerate(parts)]
        found += words
        gaps += [""] * len(words)
        if match[0].endswith(("'s", "'S")):
            gaps[-1] = "'S"
    gaps[-1] += chunk[end:]
    return Chunk(found, gaps, _link_after(found, chunk[end:]))


def _plain_chunk(opening: str, word: str, closing: str) -> Chunk:
    """A short cut for most chunks: letters and digits, perhaps hyphenated, with a mark or two around them."""
    first, *others = word.split("-")
    found = [Token(first, BREAK if opening else SPACE), *(Token(part, HYPHEN) for part in others)]
    return Chunk(found, [opening, *"-" * len(others), closing], _link_after(found, closing))


def is_number(key: str) -> bool:
    """Whether a folded word is a number: 12, 2.5, 1990s, 21st or viii."""
    return _NUMBER.fullmatch(key) is not None


def is_letter(key: str) -> bool:
    """Whether a folded word is one letter of an alphabet. One ideograph is a word."""
    return len(key) == 1 and key.isalpha() and key < "\u0900"


def is_unspaced(word: str) -> bool:
    """Whether a word is a piece of a script that is written without spaces."""
    match = _WORD.match(word)
    return match is not None and match.lastgroup == "unspaced"


def _link_after(found: list[Token], rest: str) -> int:
    if not found:
        return BREAK
    if rest == "." and is_letter(found[-1].text):
        return DOT
    return SPACE if rest in ("", "'", "+") else BREAK


def _parts(word: str) -> list[str]:
    if "'" in word:
        if word.lower().endswith("n't"):
            return ["not"]
        word = _CLITIC.sub("", word)
        if elided := _ELIDED.match(word):
            word = word[elided.end() :]
    if word.isascii() or _MICRO_UNIT.fullmatch(word):
        return [word]
    if word == "ß":  # typed for β
        return ["beta"]
    parts: list[str] = []
    for place, piece in enumerate(_GREEK_LETTER.split(word)):
        parts += [_GREEK[letter] for letter in piece.lower()] if place % 2 else [piece.strip("'")]
    return [part for part in parts if any(map(str.isalnum, part))]


def _unspaced(run: str) -> Iterator[str]:
    """Overlapping pairs of characters, so that any word is found without a dictionary of the language."""
    if "\u30a1" <= run[0] <= "\u30fc":  # a run of katakana is one loan word
        yield run
        return
    if "\u3041" <= run[0] <= "\u3096" and len(run) == 1:  # a particle
        return
    characters: list[str] = []
    for character in run:
        if characters and unicodedata.category(character).startswith("M"):
            characters[-1] += character
        else:
            characters.append(character)
    for start in range(max(len(characters) - 1, 1)):
        yield "".join(characters[start : start + 2])
