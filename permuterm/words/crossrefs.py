"""Cross-references among the headings of one edition, so that unifying and binding hide nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from permuterm.model.crossrefs import CrossReference
from permuterm.model.filing import filing_key
from permuterm.words.lexicon import Lexicon
from permuterm.words.stems import related_forms
from permuterm.words.vocabulary import Form, Vocabulary


def cross_references(
    vocabulary: Vocabulary, forms: Iterable[Form], headings: Mapping[str, int], lexicon: Lexicon
) -> list[CrossReference]:
    """`forms` are those that the edition's titles use, and `headings` its primary terms with their items."""
    terms = vocabulary.terms
    pairs = {pair for form in forms for pair in _ways_in(form, terms[form.term], headings, lexicon)}
    if lexicon.settings.related_forms:
        pairs.update((source, target, False) for source, target in related_forms(headings, lexicon))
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
