"""Finding which cited sources are books."""

from collections import Counter
from collections.abc import Iterable

from permuterm.citations.reference import Reference, is_preprint_server
from permuterm.names.journal_matching import source_words
from permuterm.names.name_lists import NameLists

_WELL_ATTESTED = 4
_FEW_AUTHORS = 8


def monographs(
    references: Iterable[Reference], counts: Iterable[int], lists: NameLists
) -> set[tuple[str, str]]:
    """The (surname, source) of books, in which a page is a place in the work and not the start of another.

    A book is cited several times, at least once with neither volume nor page, and mostly under one name.
    A few authors may give their books one title, and then three such bare citations are enough.
    """
    bare: Counter[tuple[str, str]] = Counter()
    cited: Counter[tuple[str, str]] = Counter()
    sources: Counter[str] = Counter()
    numbered: Counter[str] = Counter()
    for reference, count in zip(references, counts, strict=True):
        source, surname = reference.source, reference.author.surname
        if reference.volume:
            numbered[source] += count
        elif source and surname:
            sources[source] += count
            cited[surname, source] += count
            if not reference.page:
                bare[surname, source] += count
    authors = Counter(source for _, source in cited)
    return {
        (surname, source)
        for (surname, source), whole in bare.items()
        if (own := cited[surname, source]) >= max(_WELL_ATTESTED, numbered[source])
        and ((whole >= 3 and authors[source] <= _FEW_AUTHORS) or 3 * own > 2 * sources[source])
        and lists.serial_words.isdisjoint(source_words(source, lists))
        and not is_preprint_server(source)
    }
