"""The classes of words that the dictionary lacks: forenames, ranks, words for places and so on."""

from functools import cache
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.filing import fold
from permuterm.names.name_lists import load_name_lists
from permuterm.words.grammar import dictionary
from permuterm.words.word_lists import read_classes


def word_classes(items: pa.Table, stoplists: Path | None) -> dict[str, set[str]]:
    """The folded words of each class."""
    classes, lists = read_classes(stoplists), load_name_lists(stoplists)
    classes["forename"] |= lists.forenames | _authors_forenames(items)
    return classes | {"particle": set(lists.particles)}


def _authors_forenames(items: pa.Table) -> set[str]:
    """The first forenames of the items' authors, less those that are also words or as often surnames."""
    authors = items["authors"].combine_chunks().flatten()
    given, family = (_counts(authors.field(name)) for name in ("given", "family"))
    return {
        name
        for name, count in given.items()
        if len(name) > 3 and count > 2 * family.get(name, 0) and not dictionary.is_common(name)
    }


def _counts(names: pa.Array) -> dict[str, int]:
    counted = pc.value_counts(names.drop_null())
    single = counted.filter(pc.match_substring_regex(counted.field("values"), r"^\p{Lu}\p{Ll}+$"))
    return dict(
        zip(map(fold, single.field("values").to_pylist()), single.field("counts").to_pylist(), strict=True)
    )


@cache
def regions() -> frozenset[str]:
    """The folded names of the countries and of their largest divisions, such as Georgia and Washington."""
    import pycountry  # takes a tenth of a second

    names = [
        each.name.partition(" [")[0]  # "Wales [Cymru GB-CYM]"
        for each in (*pycountry.countries, *pycountry.subdivisions)
        if not getattr(each, "parent", None)
    ]
    return frozenset(map(fold, names))
