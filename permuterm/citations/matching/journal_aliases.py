"""The names that a catalog proves to be one journal's, though neither abbreviates the other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from permuterm.citations.reference import Reference
from permuterm.names.journal_matching import journal_key, source_similarity
from permuterm.names.name_lists import NameLists

_Name = tuple[str, ...]


class JournalAliases:
    """Pairs of names, learnt from records that give both, and from one paper's being cited under both.

    Pairs are not chained, since a vague name such as BULLETIN would then tie two journals together.
    """

    def __init__(
        self, references: Sequence[Reference], recorded: Iterable[tuple[str, str]], lists: NameLists
    ) -> None:
        self._lists = lists
        self._others: defaultdict[_Name, dict[_Name, str]] = defaultdict(dict)
        self._found: dict[str, tuple[str, ...]] = {}
        for a, b in dict.fromkeys([*recorded, *_cited_under_two_names(references)]):
            if source_similarity(a, b, lists) < 1:
                first, second = journal_key(a, lists), journal_key(b, lists)
                self._others[first].setdefault(second, b)
                self._others[second].setdefault(first, a)

    def of(self, source: str) -> tuple[str, ...]:
        """The other names of a source."""
        if not self._others:
            return ()
        if source not in self._found:
            self._found[source] = tuple(self._others.get(journal_key(source, self._lists), {}).values())
        return self._found[source]

    def link(self, a: str, b: str) -> bool:
        """Whether either source is another name of the other, in full or abbreviated."""
        return any(
            source_similarity(alias, other, self._lists) == 1
            for source, other in ((a, b), (b, a))
            for alias in self.of(source)
        )


def _cited_under_two_names(references: Sequence[Reference]) -> Iterator[tuple[str, str]]:
    """The sources of references that agree in identifier, author, volume and page.

    The identifier alone would not do, since databases attach wrong ones.
    """
    proofs = [each for each in references if each.identifiers and each.source and each.volume and each.page]
    hashes = np.fromiter((hash(each.identifiers[0]) for each in proofs), np.int64, len(proofs))
    order = np.argsort(hashes, kind="stable")
    first = np.searchsorted(hashes[order], hashes[order])
    later = np.flatnonzero(first != np.arange(len(order)))
    # In the order of the references, since that of hashes changes from run to run.
    for one, other in sorted(zip(order[first[later]].tolist(), order[later].tolist(), strict=True)):
        a, b = proofs[one], proofs[other]
        if a.source != b.source and _place(a) == _place(b):
            yield a.source, b.source


def _place(reference: Reference) -> tuple[str, ...]:
    return reference.identifiers[0], reference.author.surname, reference.volume, reference.page
