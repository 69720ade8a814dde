"""Cross-references among the headings of one edition, so that unifying and binding hide nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain

from permuterm.model.cross_references import CrossReference
from permuterm.model.filing import filing_key
from permuterm.words.lexicon import Lexicon
from permuterm.words.stems import related_forms
from permuterm.words.vocabulary import Form, Vocabulary

# Why a source leads to a target. A source's targets are listed in this order.
_SAME_TERM, _VARIANT_INSIDE, _RELATED = range(3)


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
    )
    reasons: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for source, target, reason in ways:
        if target in headings and source != target:
            reasons[source][target] = min(reason, reasons[source].get(target, reason))

    place = {heading: number for number, heading in enumerate(headings)}
    found = []
    for source in sorted(reasons, key=lambda source: (filing_key(source), source)):
        is_variant = source not in headings and min(reasons[source].values()) < _RELATED
        targets = sorted((reason, place[target], target) for target, reason in reasons[source].items())
        found += [
            CrossReference(source, target, "see" if is_variant else "see also") for *_, target in targets
        ]
    return found


def _ways_in(form: Form, heading: str, lexicon: Lexicon) -> Iterator[tuple[str, str, int]]:
    """Each place where a reader may look for a form, where it leads, and why."""
    written, printed = form.text.split("-"), heading.split("-")
    if len(written) != len(printed) or written[0] != printed[0]:
        yield form.text, heading, _SAME_TERM
    if len(written) == 1:
        return
    for word, key, own_heading in zip(written, form.keys, form.leads, strict=True):
        if not own_heading:
            continue
        # A term files under its first word, so a reader who looks there needs no pointer.
        if own_heading != printed[0]:
            yield own_heading, heading, _RELATED
        if word not in (own_heading, printed[0]) and lexicon.status(key) != "semi-stop":
            yield word, own_heading, _SAME_TERM
            yield word, heading, _VARIANT_INSIDE
