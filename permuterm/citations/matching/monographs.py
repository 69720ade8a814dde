"""Finding which cited sources are books."""

from collections import Counter
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.citations.reference import is_preprint_server
from permuterm.citations.reference_table import tally
from permuterm.model.arrays import Flags, Ints
from permuterm.names.journal_matching import source_words
from permuterm.names.name_lists import NameLists

_WELL_ATTESTED = 4  # citations
_FEW_AUTHORS = 8
_FIELDS = ("surname", "source", "volume", "page")


def monographs(references: pa.Table, counts: Ints, lists: NameLists) -> set[tuple[str, str]]:
    """The (surname, source) of books, in which a page is a place in the work and not the start of another.

    A book is cited several times, at least once with neither volume nor page, and mostly under one name.
    A few authors may give their books one title, and then three such bare citations are enough.
    """
    has = {name: np.asarray(pc.not_equal(references[name], "")) for name in _FIELDS}

    def citations(wanted: Flags, *names: str) -> Counter[Any]:
        return tally(references.select(names).filter(wanted), counts[wanted])

    unnumbered = ~has["volume"] & has["source"] & has["surname"]
    numbered, sources = citations(has["volume"], "source"), citations(unnumbered, "source")
    cited, bare = (
        citations(wanted, "surname", "source") for wanted in (unnumbered, unnumbered & ~has["page"])
    )
    authors = Counter(source for _, source in cited)
    return {
        (surname, source)
        for (surname, source), whole in bare.items()
        if (own := cited[surname, source]) >= max(_WELL_ATTESTED, numbered[source,])
        and ((whole >= 3 and authors[source] <= _FEW_AUTHORS) or 3 * own > 2 * sources[source,])
        and lists.serial_words.isdisjoint(source_words(source, lists))
        and not is_preprint_server(source)
    }
