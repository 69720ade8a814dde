"""English plurals, by rule and by the exceptions in plurals.txt."""

from collections.abc import Iterable

from permuterm.model.textfile import Line
from permuterm.words.casing import folded
from permuterm.words.word_lists import words_of

NOT_PLURAL = ("ss", "us", "is", "ics")
# The first of these endings that a plural has, and those that its singular may have, the likeliest first.
ENDINGS = {
    "sses": ("ss", "sse"),
    "uses": ("use", "us"),
    "ches": ("ch", "che"),
    "shes": ("sh",),
    "doses": ("dose", "dosis"),
    "ses": ("sis", "se", "s"),
    "ies": ("y", "ie"),
    "xes": ("x", "xe"),
    "oes": ("oe", "o"),
    "s": ("",),
}
SHORTEST_SINGULAR = 3


class Plurals:
    """Proposes the other number of a folded word. Only the catalog can say which proposal is a word."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self.listed: dict[str, list[str]] = {}
        for line in lines:
            plural, *singular = map(folded, words_of(line))
            if len(singular) > 1:
                raise line.error(
                    "there are more than two words", "write a plural and its singular, or one word"
                )
            self.listed[plural] = singular
        self.irregular: dict[str, list[str]] = {}
        for plural, singular in self.listed.items():
            if singular:
                self.irregular.setdefault(singular[0], []).append(plural)

    def singulars(self, word: str) -> list[str]:
        """What `word` may be the plural of, the likeliest first."""
        if word in self.listed:
            return self.listed[word]
        if not word.endswith("s") or word.endswith(NOT_PLURAL):
            return []
        ending = next(ending for ending in ENDINGS if word.endswith(ending))
        found = [word.removesuffix(ending) + singular for singular in ENDINGS[ending]]
        return [
            singular for singular in found if len(singular) >= SHORTEST_SINGULAR and not singular.isdigit()
        ]

    def plurals(self, word: str) -> list[str]:
        """The words that may be the plural of `word`."""
        regular = word + "s", word + "es", word[:-1] + "ies", word[:-2] + "es"
        return self.irregular.get(word, []) + [plural for plural in regular if word in self.singulars(plural)]
