"""Cross-references among the headings of one edition, so that unifying and binding hide nothing."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from itertools import chain

from permuterm.model.cross_references import CrossReference
from permuterm.model.filing import filing_key
from permuterm.words.casing import folded
from permuterm.words.lexicon import Lexicon
from permuterm.words.stems import related_forms
from permuterm.words.term_forms import Form
from permuterm.words.tokens import tokens
from permuterm.words.vocabulary import Vocabulary
from permuterm.words.word_lists import Words

# Why a source leads to a target. A source's targets are listed in this order.
_SAME_TERM, _VARIANT_INSIDE, _RELATED = range(3)
_BETWEEN_WORDS = re.compile(r"(?:'S\b)?[-\s,.()\[\]]+")
_MOST_INVERTED = 3  # under one noun


def cross_references(
    vocabulary: Vocabulary, forms: Iterable[Form], headings: Mapping[str, int], lexicon: Lexicon
) -> list[CrossReference]:
    """`forms` are those that the edition's titles use, and `headings` its primary terms with their items."""
    terms = vocabulary.terms
    related = [(source, terms[target]) for source, target in vocabulary.see_also]
    if lexicon.settings.related_forms:
        related += related_forms(headings, lexicon)
    ways = chain(
        (
            way
            for form in forms
            if terms[form.term] in headings
            for way in _ways_in(form, terms[form.term], lexicon)
        ),
        ((source, target, _RELATED) for source, target in related),
        ((source, terms[target], _SAME_TERM) for source, target in vocabulary.see),
    )
    reasons: defaultdict[str, dict[str, int]] = defaultdict(dict)
    is_struck = _struck(lexicon)
    for source, target, reason in ways:
        if target in headings and source != target and not is_struck(source, target):
            reasons[source][target] = min(reason, reasons[source].get(target, reason))

    place = {heading: number for number, heading in enumerate(headings)}
    found = []
    for source in sorted(reasons, key=lambda source: (filing_key(source), source)):
        # Garfield's index says "see also" even from a word that has no entries of its own.
        is_see = source not in headings and (
            lexicon.settings.noun_phrases or min(reasons[source].values()) < _RELATED
        )
        targets = sorted((reason, place[target], target) for target, reason in reasons[source].items())
        found += [CrossReference(source, target, "see" if is_see else "see also") for *_, target in targets]
    return found


def inversions(
    vocabulary: Vocabulary,
    forms: Iterable[Form],
    headings: Mapping[str, int],
    crossrefs: list[CrossReference],
) -> dict[CrossReference, str]:
    """The cross-references that read better as inverted headings, such as ARTHRITIS, RHEUMATOID, and those.

    One with a single locator takes no more room than the reference, and saves the reader a step.
    """
    inverts = {(form.leads[-1], vocabulary.terms[form.term]) for form in forms if form.inverts}
    by_source = defaultdict(list)
    for crossref in crossrefs:
        if crossref.kind == "see":
            by_source[crossref.source].append(crossref)
    found: dict[CrossReference, str] = {}
    for own in by_source.values():
        if len(own) <= _MOST_INVERTED and all(
            each[:2] in inverts and headings[each.target] == 1 for each in own
        ):
            split = {each: each.target.rpartition(" ") for each in own}
            inverted = {
                each: f"{noun}, {adjectives}" for each, (adjectives, _, noun) in split.items() if adjectives
            }
            if len(inverted) == len(own) and not any(heading in headings for heading in inverted.values()):
                found |= inverted
    return found


def _struck(lexicon: Lexicon) -> Callable[[str, str], bool]:
    """Whether an editor has struck the reference from a source to a target, even if either is renamed."""

    @cache
    def key(text: str) -> Words:
        return tuple(folded(token.text) for token in tokens(text))

    first_names: dict[Words, Words] = {}

    def name(text: str) -> Words:
        return first_names.get(key(text), key(text))

    for each in (each for each in lexicon.decisions if each.verb == "print"):
        first_names[key(each.text)] = name(" ".join(each.term))
    struck = {
        (name(" ".join(each.term)), name(" ".join(each.target)))
        for each in lexicon.decisions
        if each.verb == "strike see"
    }
    return lambda source, target: bool(struck) and (name(source), name(target)) in struck


def _ways_in(form: Form, heading: str, lexicon: Lexicon) -> Iterator[tuple[str, str, int]]:
    """Each place where a reader may look for a form, where it leads, and why."""
    if form.text == heading and not any(form.leads):
        return
    printed = _words(heading)
    if form.text != heading and not form.is_person:
        written = _words(form.text)
        is_surname = len(written) == 1 and heading.startswith(f"{form.text}, ")
        if not is_surname and (len(written) != len(printed) or not _alike(written[0], printed[0], lexicon)):
            yield form.text, heading, _SAME_TERM
    for word, key, lead in zip(form.words, form.keys, form.leads, strict=True):
        if not lead:
            continue
        # A term files under its first word, so a reader who looks there needs no pointer.
        if lead != printed[0] and not (form.is_person and lead == heading):
            yield lead, heading, _RELATED
        if (
            word not in (printed[0], lead.partition(" ")[0])
            and not _alike(word, _words(lead)[0], lexicon)
            and lexicon.status(key) != "semi-stop"
        ):
            yield word, lead, _SAME_TERM
            yield word, heading, _VARIANT_INSIDE


def _words(heading: str) -> list[str]:
    return _BETWEEN_WORDS.split(heading.strip("()[]."))


def _alike(word: str, other: str, lexicon: Lexicon) -> bool:
    """Whether a reader who looks for one word will find the other. An indexer counts on that for a plural."""
    if word == other or not lexicon.settings.noun_phrases:
        return word == other
    shorter, longer = sorted((word.lower(), other.lower()), key=len)
    return longer in (f"{shorter}s", f"{shorter}es", f"{shorter[:-1]}ies")
