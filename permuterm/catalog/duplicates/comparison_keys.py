"""The forms in which titles, names, volumes and pages are compared."""

import re
import unicodedata

from permuterm.model.filing import fold
from permuterm.model.months import MONTHS
from permuterm.names.page_ranges import first_page

_WORD = re.compile(r"[^\W_]+")
_LANGUAGE = r"(?:(?:Article )?in )?(?:[A-Z][a-z]+(?:ish|ese|ian|ch)|German|Korean|Greek|Hebrew|Arabic|Slovak)"
_LANGUAGE_NOTE = re.compile(rf"\[{_LANGUAGE}\]")
# Ovid and Embase: "[Review] [45 refs]", "[Spanish]", "[Erratum appears in … Note: Lind, K [added]]".
_LATER_ITEM = r"(?i:(?:published )?erratum(?: appears| in|$)|retraction (?:in|by)|republished|comment in)"
_KIND = r"(?i:review|\d{1,4}(?: refs)?|see comments?|letter|editorial|abstract)"
_NESTED = r"(?:[^\[\]]|\[[^\[\]]{0,80}+\]?){0,600}+"
_NOTE = re.compile(rf"(?<=\S)[\s.]{{0,3}}\[(?:{_LATER_ITEM}{_NESTED}\]?|(?:{_LANGUAGE}|{_KIND})\])")
_NO_VOLUME = re.compile(
    rf"{MONTHS}|0+|na|none|tb[acd]|inpress|forthcoming|accepted|early\w*|online\w*|(?:epub)?aheadofprint|aop",
    re.IGNORECASE,
)
_ROMAN = re.compile(rb"[ivxlc]+")
_TRANSLATION = re.compile(r"(?<=\S)[\s;.]+\[[^\[\]]{12,}\]\.?$")  # Scopus adds the original title so
_GREEK_LETTER = re.compile("(?<![Α-ώ])[Α-ΡΣ-Ωα-ωµ]{1,3}(?![Α-ώ])")
_PUNCTUATION = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in "+#")  # C++
_OTHER_PUNCTUATION = re.compile(r"[^\w\x00-\x7f]")


def bare(text: str | None) -> bytes:
    """The letters and digits of a title or a name, without case or accents."""
    if not text:
        return b""
    folded = text.lower() if text.isascii() else _OTHER_PUNCTUATION.sub("", fold(text))
    return folded.encode().translate(None, _PUNCTUATION)


def title_key(title: str) -> bytes:
    return bare(comparable_title(title))


def comparable_title(title: str) -> str:
    """A title without the notes that databases add to it, and with Greek letters by their names."""
    if "[" in title:
        title = _TRANSLATION.sub("", _NOTE.sub("", title)) or title
    return title if title.isascii() else _GREEK_LETTER.sub(_greek_name, title)


def is_translated(title: str) -> bool:
    """Whether a database marks the title as its own translation."""
    return title.startswith("[") or bool(_LANGUAGE_NOTE.search(title))


def words_of(text: str) -> list[str]:
    return _WORD.findall(fold(text))


def _greek_name(letters: re.Match[str]) -> str:
    names = (unicodedata.name(letter).split()[-1] for letter in unicodedata.normalize("NFKC", letters[0]))
    return f" {' '.join(names).replace('LAMDA', 'LAMBDA')} "


def page_key(pages: str | None) -> bytes:
    """The first page. It is blank where a database has garbled it, as in "Suppl-61"."""
    page = bare(first_page(pages)).lstrip(b"0").removeprefix(b"e")
    return page if not page.isalpha() or _ROMAN.fullmatch(page) else b""


def number_key(text: str | None) -> bytes:
    """A volume or an issue by its first number, so that "12 Suppl 3" is 12."""
    number = re.search(r"[1-9]\d*", text or "")
    return number[0].encode() if number else bare(text)


def volume_key(text: str | None) -> bytes:
    """`number_key`, except that a month, a 0 or "in press" in place of a volume is none."""
    key = number_key(text)
    return b"" if _NO_VOLUME.fullmatch(key.decode()) else key
