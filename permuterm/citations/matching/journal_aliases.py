"""The names that a catalog proves to be one journal's, though neither abbreviates the other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.citations.reference_table import BETWEEN_IDENTIFIERS, values
from permuterm.names.journal_matching import journal_key, source_similarity
from permuterm.names.name_lists import NameLists

_Name = tuple[str, ...]


class JournalAliases:
    """Pairs of names, learnt from records that give both, and from one paper's being cited under both.

    Pairs are not chained, since a vague name such as BULLETIN would then tie two journals together.
    """

    def __init__(self, references: pa.Table, recorded: Iterable[tuple[str, str]], lists: NameLists) -> None:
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


def _cited_under_two_names(references: pa.Table) -> Iterator[tuple[str, str]]:
    """The sources of references that agree in identifier, author, volume and page.

    The identifier alone would not do, since databases attach wrong ones.
    """
    fields = ["identifiers", "surname", "volume", "page", "source"]
    proofs = references.select(fields).filter(
        reduce(pc.and_, (pc.not_equal(references[name], "") for name in fields if name != "surname"))
    )
    identifier = pc.list_element(pc.split_pattern(proofs["identifiers"], BETWEEN_IDENTIFIERS), 0)
    earliest = pc.index_in(identifier, identifier.combine_chunks())
    first = proofs.take(earliest)
    agree = reduce(pc.and_, (pc.equal(first[name], proofs[name]) for name in ("surname", "volume", "page")))
    pairs = pa.table({"earliest": earliest, "first": first["source"], "later": proofs["source"]})
    pairs = pairs.filter(pc.and_(agree, pc.not_equal(pairs["first"], pairs["later"]))).sort_by("earliest")
    return zip(values(pairs["first"]), values(pairs["later"]), strict=True)
