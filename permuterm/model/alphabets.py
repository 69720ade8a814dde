"""National alphabets: the order of headings, and their letter heads, in an edition's language."""

import re
import unicodedata
from functools import cache, cached_property

from permuterm.model.collation import Letters, letters_of
from permuterm.model.filing import filing_key, letter_group

_GREEK_OR_CYRILLIC = re.compile("[\u0370-\u052f\u1f00-\u1fff]")
_QUALIFIER = re.compile(r", | \(")
_INITIALS = re.compile(r" (?=(?:[^\W\d]{1,3}|[^\W\dAEIOU]{4,5})$)")
_BEFORE_A_SPACE = "\x1f"


class Alphabet:
    """Files as `filing_key` does, but with the letters of a language in their own order."""

    def __init__(self, language: str) -> None:
        self.language = language
        self._is_english = language.partition("-")[0] == "en"

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return alphabet_of, (self.language,)

    def key(self, heading: str) -> str:
        """A string that sorts as `heading` files. MORE, THOMAS and MORE (TOWN) come before MORE PLACES."""
        if not self._is_plain(heading):
            heading = self._letters.coded(unicodedata.normalize("NFC", heading))
        if "," not in heading and "(" not in heading:
            return filing_key(heading)
        return _BEFORE_A_SPACE.join(filter(None, map(filing_key, _QUALIFIER.split(heading))))

    def author_key(self, heading: str) -> str:
        """Like `key`, for a surname and initials: RUVAL Z comes before RUVAL ORTIGA A."""
        return self.key(_INITIALS.sub(", ", heading))

    def group(self, heading: str) -> str:
        """The letter head that a heading files under, "0–9", or the name of a script that has none."""
        if self._is_plain(heading):
            return letter_group(heading)
        key, heads = self.key(heading), self._letters.heads
        return heads.get(key[:2]) or heads.get(key[:1]) or letter_group(heading)

    def is_letter(self, group: str) -> bool:
        """Whether a letter group is one letter of an alphabet, as Å and the Czech CH are."""
        return group.isupper() and (len(group) == 1 or (not self._is_english and group in self._heads))

    def _is_plain(self, text: str) -> bool:
        return self._is_english and (text.isascii() or not _GREEK_OR_CYRILLIC.search(text))

    @cached_property
    def _letters(self) -> Letters:
        return letters_of(self.language, with_latin=not self._is_english)

    @cached_property
    def _heads(self) -> set[str]:
        return set(self._letters.heads.values())


@cache
def alphabet_of(language: str) -> Alphabet:
    return Alphabet(language)
