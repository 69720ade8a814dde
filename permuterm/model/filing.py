"""The filing key: the order of headings in English. An `Alphabet` adapts it to a language."""

import re
import unicodedata

# Letters that Unicode does not decompose into a Latin letter and an accent.
_UNDECOMPOSED = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "ŧ": "t", "æ": "ae", "œ": "oe", "þ": "th"}
    | {"ŋ": "n", "ə": "e", "ŀ": "l", "ʼ": "", "ʻ": "", "ʹ": "", "ʿ": "", "ʾ": "", "’": ""}
)
_TONOS = str.maketrans("ΆΈΉΊΌΎΏ", "ΑΕΗΙΟΥΩ")
_ACCENTS = re.compile("[\u0300-\u036f\ufe20-\ufe2f]")
_LETTER = r"[^\W_]|[\u0590-\u1cff\u3099\u309a]"  # with the vowel signs that \w leaves out
_NUMBER = re.compile(r"0*(\d{1,40})(\.\d+)?", re.ASCII)
LETTER_CODES = range(0xE000, 0xF000)
"""The private characters by which an `Alphabet` gives a letter a place of its own."""
_PIECE = re.compile(rf"\d+\.\d+|(?:{_LETTER}|\$?[{chr(LETTER_CODES[0])}-{chr(LETTER_CODES[-1])}])+")
# These two only spare most texts the slower patterns above.
_ASCII_PIECE = re.compile(r"[0-9]+\.[0-9]+|[a-z0-9]+")
_DIGIT = re.compile("[0-9]")


def fold(text: str) -> str:
    """Lower case without accents: the form in which words and names are compared."""
    if text.isascii():
        return text.lower()
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", bare).translate(_UNDECOMPOSED)


def in_capitals(text: str) -> str:
    """Greek drops its stress marks in capitals. Other accents stay."""
    return text.upper() if text.isascii() else text.upper().translate(_TONOS).replace("I\u0307", "İ")


def filing_key(text: str) -> str:
    """A string that sorts by code point as `text` files.

    Word by word, hyphens as spaces, without case or accents; numbers by value and before letters; other
    scripts after Z. Texts that differ only in those ways have equal keys: break the tie with the text.
    """
    folded = fold(text).replace("'", "")
    key = " ".join((_ASCII_PIECE if folded.isascii() else _PIECE).findall(folded))
    return _NUMBER.sub(_by_value, key) if _DIGIT.search(key) else key


def _by_value(number: re.Match[str]) -> str:
    # The count of digits leads, so that 2 files before 10; "#" files after a space and before any letter.
    return f"#{len(number[1]):02}{number[1]}{number[2] or ''}"


def letter_group(text: str) -> str:
    """The section that `text` files in: "0–9", a Latin capital, or the name of another script."""
    first = text[0].lower() if text[:1].isascii() and text[:1].isalpha() else filing_key(text)[:1]
    if first < "a":
        return "0–9"
    if first <= "z":
        return first.upper()
    script = unicodedata.name(first, "OTHER").split()[0].split("-")[0]
    return script if script == "CJK" else script.title()
