"""Finding the forms of one stem, which suggest cross-references and never merge headings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from permuterm.words.lexicon import Lexicon

_SHORTEST_STEM = 4
# Snowball leaves an I on CLASSIFY and GEOGRAPHY that it takes off CLASSIFICATION and GEOGRAPHIC.
_LEFT_WITH_I = ("ifi", "phi", "omi", "ogi", "tri", "opi")


def stem(word: str) -> str:
    root: str = _stemmer().stem(word)
    return root[:-1] if root.endswith(_LEFT_WITH_I) else root


def related_forms(headings: Mapping[str, int], lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    """Cross-references from each form of a stem to the one with most items, and from that to the rest."""
    by_start = defaultdict(list)
    for heading in headings:
        if len(heading) >= _SHORTEST_STEM and heading.isalpha() and heading.isascii() and heading.isupper():
            key = lexicon.term([heading])[0]
            by_start[key[:_SHORTEST_STEM]].append((heading, key))
    families = defaultdict(list)
    for heading, key in (pair for group in by_start.values() if len(group) > 1 for pair in group):
        families[stem(key)].append(heading)
    unrelated = set(map(stem, lexicon.unrelated)) if families else set()
    for root, family in families.items():
        if len(root) >= _SHORTEST_STEM and root not in unrelated:
            centre = max(family, key=lambda heading: (headings[heading], heading))
            for heading in family:
                if heading != centre and _derived(heading.lower(), centre.lower(), lexicon):
                    yield from ((heading, centre), (centre, heading))


def _derived(first: str, second: str, lexicon: Lexicon) -> bool:
    """Whether two words of one stem are related. A final E or S alone is not enough: HUMANE is not HUMAN."""
    shorter, longer = sorted((first, second), key=len)
    if first.rstrip("es") != second.rstrip("es") or longer.endswith("ics"):
        return True
    return not lexicon.settings.plurals and shorter in lexicon.plurals.singulars(longer)


@cache
def _stemmer() -> Any:
    from nltk.stem.snowball import EnglishStemmer  # takes a second, so not until there is a word to stem

    return EnglishStemmer()
