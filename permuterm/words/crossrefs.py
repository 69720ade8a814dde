"""Cross-references among the headings of one edition, so that unifying and binding hide nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from permuterm.model.crossrefs import CrossReference
from permuterm.model.filing import filing_key
from permuterm.words.casing import folded
from permuterm.words.lexicon import Lexicon
from permuterm.words.vocabulary import Form, Vocabulary

_SHORTEST_STEM = 4


def cross_references(
    vocabulary: Vocabulary, forms: Iterable[Form], headings: Mapping[str, int], lexicon: Lexicon
) -> list[CrossReference]:
    """`forms` are those that the edition's titles use, and `headings` its primary terms with their items."""
    terms = vocabulary.terms
    pairs = {pair for form in forms for pair in _ways_in(form, terms[form.term], headings, lexicon)}
    if lexicon.settings.related_forms:
        pairs.update((source, target, False) for source, target in _related(headings, lexicon))
    pairs.update((source, terms[target], False) for source, target in vocabulary.see_also)
    pairs = {
        (source, target, variant)
        for source, target, variant in pairs
        if target in headings and source != target
    }

    variants = {source for source, _, variant in pairs if variant and source not in headings}
    targets = defaultdict(set)
    for source, target, _ in pairs:
        targets[source].add(target)
    place = {heading: number for number, heading in enumerate(headings)}
    return [
        CrossReference(source, target, "see" if source in variants else "see also")
        for source in sorted(targets, key=lambda source: (filing_key(source), source))
        for target in sorted(targets[source], key=place.__getitem__)
    ]


def _ways_in(
    form: Form, heading: str, headings: Mapping[str, int], lexicon: Lexicon
) -> Iterator[tuple[str, str, bool]]:
    """Each place where a reader may look for a form, where it leads, and whether that place is a variant."""
    if len(form.keys) == 1:
        if form.text != heading:
            yield form.text, heading, True
        return
    if heading not in headings:
        return
    written, printed = form.text.split("-"), heading.split("-")
    if form.text != heading and (len(written) != len(printed) or written[0] != printed[0]):
        yield form.text, heading, True
    for word, key, own_heading in zip(written, form.keys, form.leads, strict=True):
        if not own_heading:
            continue
        # A term files under its first word, so a reader who looks there needs no pointer.
        if own_heading != printed[0]:
            yield own_heading, heading, False
        if word not in (own_heading, printed[0]) and lexicon.status(key) != "semi-stop":
            yield word, heading, True
            yield word, own_heading, True


def _related(headings: Mapping[str, int], lexicon: Lexicon) -> Iterator[tuple[str, str]]:
    """Each form of a stem points to the most used form, and that one to all the others."""
    by_start = defaultdict(list)
    for heading in headings:
        if len(heading) >= _SHORTEST_STEM and heading.isalpha() and heading.isascii() and heading.isupper():
            by_start[heading[:_SHORTEST_STEM]].append(heading)
    candidates = [heading for group in by_start.values() if len(group) > 1 for heading in group]
    if not candidates:
        return
    unrelated = set(map(stem, lexicon.unrelated))
    families = defaultdict(list)
    for heading in candidates:
        families[stem(lexicon.spellings.american(folded(heading)))].append(heading)
    for root, family in families.items():
        if len(family) > 1 and len(root) >= _SHORTEST_STEM and root not in unrelated:
            centre = max(family, key=lambda heading: (headings[heading], heading))
            for heading in family:
                if _derived(heading, centre, lexicon):
                    yield from ((heading, centre), (centre, heading))


def _derived(first: str, second: str, lexicon: Lexicon) -> bool:
    """A final E or S makes no new form: AIDS and AID were kept apart with reason, as are HUMANE and HUMAN."""
    shorter, longer = sorted((first, second), key=len)
    if longer.removeprefix(shorter) in ("S", "E", "ES") or first.removesuffix("E") == second.removesuffix(
        "S"
    ):
        return longer.endswith("ICS") or (
            not lexicon.settings.plurals and shorter.lower() in lexicon.plurals.singulars(longer.lower())
        )
    return True


def stem(word: str) -> str:
    """The Snowball stem, which leaves an I on CLASSIFY that it takes off CLASSIFICATION."""
    root: str = _stemmer().stem(word)
    return root[:-1] if root.endswith(("ifi", "phi", "omi", "ogi", "tri", "opi")) else root


@cache
def _stemmer() -> Any:
    from nltk.stem.snowball import EnglishStemmer  # takes a second to import

    return EnglishStemmer()
