"""Links from a source entry to its subject headings, references and citations."""

import os
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.entries.anchors import NONE, WORK, headings_of
from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import Ints
from permuterm.model.part_table import Part
from permuterm.parts.citation.compiling import CitationIndex, Section
from permuterm.parts.subject.compiling import SubjectIndex
from permuterm.typeset.html.lines import Lines
from permuterm.typeset.html.slots import distinct, escaped, filled, gathered, strings
from permuterm.writers.html.site_urls import SiteUrls

_ITEMS, _TERMS, _WORKS = "links-items.arrow", "links-terms.arrow", "links-works.arrow"


def own_works(compilation: Compilation, parts: list[Part]) -> tuple[Ints, Ints]:
    """For each item, the anchor of its entry as a cited work, or NONE, and how many items cite that."""
    count = len(compilation.scope.rows)
    work, times = np.full(count, NONE), np.zeros(count, np.int64)
    if "citation" in parts:
        items = compilation.index(CitationIndex).works["item"].to_numpy()
        counts = np.bincount(compilation.index(CitationIndex).cited, minlength=len(items))
        own = np.flatnonzero(items >= 0)
        own = own[np.lexsort((own, -counts[own]))]
        own = own[np.unique(items[own], return_index=True)[1]]  # the most cited, should an item have two
        work[items[own]], times[items[own]] = _work_anchors(compilation)[own], counts[own]
    return work, times


def _work_anchors(compilation: Compilation) -> Ints:
    """The anchor of each cited work. A bare identifier or an unparsed reference is printed as a heading."""
    citation = compilation.index(CitationIndex)
    heading = citation.works["heading"].to_numpy()
    has_line = citation.sections[heading] < Section.IDENTIFIERS
    own, of_heading = WORK.anchor(np.arange(len(heading))), headings_of("citation").anchor(heading)
    anchors: Ints = np.where(has_line, own, of_heading)
    return anchors


def save_source_links(folder: Path, compilation: Compilation, parts: list[Part]) -> None:
    """Save tables that each volume's task maps into memory, to read only its own rows."""
    count, none = len(compilation.scope.rows), np.zeros(0, np.int64)
    subjects = references = _lists(none, none, count)
    terms = works = pa.array([], pa.string())
    work_anchors: Ints = none
    if "subject" in parts:
        subject = compilation.index(SubjectIndex)
        subjects = _lists(subject.items[subject.heads], subject.terms[subject.heads], count)
        terms = pa.array(subject.headings, pa.string())
    if "citation" in parts:
        citation = compilation.index(CitationIndex)
        references = _lists(citation.citing, citation.cited, count)
        works, work_anchors = citation.references(), _work_anchors(compilation)
    work, times = own_works(compilation, parts)
    _save(folder / _ITEMS, subjects=subjects, references=references, work=work, times=times)
    _save(folder / _TERMS, text=terms, anchor=headings_of("subject").anchor(np.arange(len(terms))))
    _save(folder / _WORKS, text=works, anchor=work_anchors)


def source_links_markup(folder: Path, lines: Lines, urls: SiteUrls) -> pa.Array:
    """The markup to follow each line, which only the last line of a source entry has."""
    numbers, ends = lines.item_ends()
    items = _rows(folder / _ITEMS, numbers)
    counts = [pc.list_value_length(items[name]).to_numpy() for name in ("subjects", "references")]
    shapes, which = distinct(*counts, items["times"].to_numpy())
    slots = {
        "subjects": _links(folder / _TERMS, items["subjects"], "term", urls),
        "references": _links(folder / _WORKS, items["references"], "work", urls),
        "url": urls.anchors(items["work"].to_numpy()),
    }
    markup = filled("site/onward.html", lines.design, shapes, which, [], **slots)
    return gathered(markup, np.searchsorted(ends, np.arange(len(lines.galley.lines) + 1)))


def _links(path: Path, lists: pa.ChunkedArray, shape: str, urls: SiteUrls) -> pa.Array:
    """Each list of terms or works as a run of links."""
    rows = _rows(path, pc.list_flatten(lists).to_numpy())
    text, url = escaped(strings(rows["text"])), urls.anchors(rows["anchor"].to_numpy())
    shapes, which = [shape], np.zeros(len(rows), np.int64)
    links = filled("site/onward-link.html", urls.book.design, shapes, which, ["text"], text=text, url=url)
    return gathered(links, np.append(0, np.cumsum(pc.list_value_length(lists).to_numpy())))


def _lists(items: Ints, values: Ints, count: int) -> pa.Array:
    bounds = np.append(0, np.cumsum(np.bincount(items, minlength=count)))
    return pa.LargeListArray.from_arrays(bounds, values[np.lexsort((values, items))].astype(np.int32))


def _save(path: Path, **columns: pa.Array | Ints) -> None:
    table = pa.table(columns).combine_chunks()
    with path.open("wb") as file, pa.ipc.new_file(file, table.schema) as writer:
        writer.write_table(table)


def _rows(path: Path, numbers: Ints) -> pa.Table:
    with pa.memory_map(os.fsencode(path)) as file:
        return pa.ipc.open_file(file).read_all().take(numbers)
