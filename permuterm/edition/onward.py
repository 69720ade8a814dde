"""The way on from a source entry: to its subject headings, the works it cites and those that cite it."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import Markup

from permuterm.indexes.arrays import Ints
from permuterm.indexes.compilation import Compilation
from permuterm.model.settings.edition import Part
from permuterm.typeset.galley import NONE, Target
from permuterm.typeset.html.addresses import Addresses
from permuterm.typeset.html.lines import Lines, filled

_ITEMS, _TERMS, _WORKS = "onward-items.arrow", "onward-terms.arrow", "onward-works.arrow"


class Onward(NamedTuple):
    """What `site/onward.html` is told of an item."""

    subjects: list[Markup]
    references: list[Markup]
    times_cited: int
    address: str
    """Of its own entry in the Citation Index."""


def own_works(indexes: Compilation, parts: list[Part]) -> tuple[Ints, Ints]:
    """For each item, its number as a cited work, or NONE, and how many items cite that."""
    count = len(indexes.scope.rows)
    work, times = np.full(count, NONE), np.zeros(count, np.int64)
    if "citation" in parts:
        items = indexes.citation.works["item"].to_numpy()
        counts = np.bincount(indexes.citation.cited, minlength=len(items))
        own = np.flatnonzero(items >= 0)
        own = own[np.lexsort((own, -counts[own]))]
        own = own[np.unique(items[own], return_index=True)[1]]  # the most cited, should an item have two
        work[items[own]], times[items[own]] = own, counts[own]
    return work, times


def save_onward(folder: Path, indexes: Compilation, parts: list[Part]) -> None:
    """Save tables that each volume's task maps into memory, to read only its own rows."""
    count, none = len(indexes.scope.rows), np.zeros(0, np.int64)
    subjects = references = _lists(none, none, count)
    terms = works = pa.array([], pa.string())
    if "subject" in parts:
        subject = indexes.subject
        primary = subject.primary[subject.terms]
        subjects = _lists(subject.items[primary], subject.terms[primary], count)
        terms = pa.array(subject.headings, pa.string())
    if "citation" in parts:
        citation = indexes.citation
        references = _lists(citation.citing, citation.cited, count)
        headings = citation.headings.take(citation.works["heading"])
        works = pc.utf8_rtrim_whitespace(pc.binary_join_element_wise(headings, citation.works["text"], " "))
    work, times = own_works(indexes, parts)
    _save(folder / _ITEMS, subjects=subjects, references=references, work=work, times=times)
    _save(folder / _TERMS, text=terms)
    _save(folder / _WORKS, text=works)


def onward_markup(folder: Path, lines: Lines, addresses: Addresses) -> dict[int, str]:
    """The markup to follow the last line of each source entry."""
    numbers, ends = lines.item_ends()
    items = _rows(folder / _ITEMS, numbers)
    onward = map(
        Onward,
        _links(folder / _TERMS, items["subjects"], Target.TERM, addresses),
        _links(folder / _WORKS, items["references"], Target.WORK, addresses),
        items["times"].to_pylist(),
        addresses.anchors(Target.WORK.anchor(items["work"].to_numpy())),
    )
    return dict(
        zip(ends.tolist(), filled("site/onward.html", lines.design, "items", list(onward)), strict=True)
    )


def _links(path: Path, lists: pa.ChunkedArray, target: Target, addresses: Addresses) -> list[list[Markup]]:
    """Lists of terms or works as lists of links."""
    numbers, which = np.unique(pc.list_flatten(lists).to_numpy(), return_inverse=True)
    texts = pc.replace_substring(_rows(path, numbers)["text"], "\0", "\ufffd").to_pylist()
    spans = zip(["text"] * len(texts), texts, addresses.anchors(target.anchor(numbers)), strict=True)
    distinct = list(map(Markup, filled("site/spans.html", addresses.book.design, "spans", list(spans))))
    links, lengths = [distinct[n] for n in which.tolist()], pc.list_value_length(lists).to_numpy()
    return [links[end - length : end] for end, length in zip(np.cumsum(lengths), lengths, strict=True)]


def _lists(items: Ints, values: Ints, count: int) -> pa.Array:
    bounds = np.append(0, np.cumsum(np.bincount(items, minlength=count)))
    return pa.LargeListArray.from_arrays(bounds, values[np.lexsort((values, items))].astype(np.int32))


def _save(path: Path, **columns: pa.Array | Ints) -> None:
    table = pa.table(columns).combine_chunks()
    with path.open("wb") as file, pa.ipc.new_file(file, table.schema) as writer:
        writer.write_table(table)


def _rows(path: Path, numbers: Ints) -> pa.Table:
    with pa.memory_map(str(path)) as file:
        return pa.ipc.open_file(file).read_all().take(numbers)
