"""Finding cited works by author, reference, words, DOI or code, with their variants and citing items."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields
from functools import partial
from typing import Any, Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.scope import Scope
from permuterm.citations.cited_identifiers import take_identifiers
from permuterm.citations.parsing.parse import parse
from permuterm.citations.work_decisions import RECORD
from permuterm.indexes.cited_works import CitedWorks
from permuterm.indexes.item_finder import find_item
from permuterm.indexes.text_columns import numbers
from permuterm.indexes.unification import Unification
from permuterm.model.filing import filing_key, fold
from permuterm.model.record import Name
from permuterm.model.structured_references import structured_reference
from permuterm.model.tabular import Row
from permuterm.names.author_headings import ANONYMOUS, heading
from permuterm.names.cited_authors import Author
from permuterm.names.journal_titles import abbreviated, in_title_case
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import first_page
from permuterm.reports.author_query import fits, readings

_CODE = re.compile(r"\d+[-/.:]\S+")  # what looks like an article code
_YEAR = re.compile(r"\(?\b(1\d{3}|20\d\d)[a-z]?\b\)?")


@dataclass(frozen=True, slots=True)
class Variant:
    """One way in which a work is cited. The first one taken has no `like`; each other joined for a reason."""

    text: str
    citations: int
    like: str | None
    """The variant or record that it matched."""
    score: float | None
    reason: str | None


@dataclass(frozen=True, slots=True)
class CitingItem:
    record: str
    locator: str
    title: str
    venue: str | None
    year: int | None
    volume: str | None
    pages: str | None
    type: str | None


@dataclass(frozen=True, slots=True)
class CitedWork:
    work: str
    text: str
    """The preferred variant."""
    short_form: str
    heading: str | None
    year: int | None
    source: str | None
    volume: str | None
    page: str | None
    doi: str | None
    title: str | None
    record: str | None
    parsed: bool
    citations: int
    variants: tuple[Variant, ...]
    """Most cited first, counted up to the end of the period."""
    citing: tuple[CitingItem, ...]


def find_works(scope: Scope, cited: CitedWorks, text: str, by_words: bool = True) -> np.ndarray:
    """The rows of `cited.works` that `text` asks for, most cited first. The first way to find any is used.

    The last way, by words, is loose. It is not tried for an identifier or a code, which is found or is not.
    """
    text = " ".join(text.split())
    ways = [_by_name, _by_short_form, _by_identifier, _by_author, _by_reference]
    if by_words and not (take_identifiers(text)[0] or _CODE.fullmatch(text)):
        ways.append(_by_words)
    for way in ways:
        rows = np.unique(way(scope, cited, text)) if text else np.zeros(0, np.int64)
        if len(rows):
            break
    return most_cited_first(cited, rows)


def works_called(cited: CitedWorks, text: str) -> np.ndarray:
    """The rows of `cited.works` that have exactly this name or short form."""
    return np.union1d(_where(pc.equal(cited.works["work"], text)), _by_short_form(cited.scope, cited, text))


def short_form(work: Mapping[str, Any], lists: NameLists) -> str:
    """A work in one line, much as the Citation Index prints it: SELYE H 1946 J CLIN ENDOCRINOL 6 117."""
    source, volume, page = work["source"], work["volume"], work["page"]
    name = abbreviated(source, lists) if source and volume and page else source or work["title"]
    parts = work["heading"] or ANONYMOUS, work["year"], name, volume, page
    return " ".join(str(part) for part in parts if part) if name and work["parsed"] else str(work["text"])


def most_cited_first(cited: CitedWorks, rows: np.ndarray) -> np.ndarray:
    return rows[np.argsort(-numbers(cited.works["citations"])[rows], kind="stable")]


def _where(mask: pa.ChunkedArray) -> np.ndarray:
    return np.flatnonzero(mask.fill_null(False).to_numpy())


def _of_variants(cited: CitedWorks, variants: np.ndarray) -> np.ndarray:
    works = numbers(cited.unified.variants["work"].take(variants))
    return np.flatnonzero(np.isin(cited.unified_rows, works))


def _by_name(scope: Scope, cited: CitedWorks, text: str) -> np.ndarray:
    """A work's name, a variant as it is written, or a record's id, DOI or article code."""
    found = [_where(pc.equal(cited.works["work"], text))]
    found.append(_of_variants(cited, _where(pc.equal(cited.unified.variants["text"], text))))
    if (item := find_item(scope, text)) is not None:
        preprints = cited.unified.preprints
        papers = preprints["published"].filter(pc.equal(preprints["item"], item)).to_pylist()
        found.append(_where(pc.is_in(cited.works["item"], pa.array([item, *papers], pa.int32()))))
    return np.concatenate(found)


def _by_short_form(scope: Scope, cited: CitedWorks, text: str) -> np.ndarray:
    openings = [text[: space.start()] for space in re.finditer(" ", text[:200])]
    rows = _where(pc.is_in(cited.works["heading"].fill_null(ANONYMOUS), pa.array(openings, pa.string())))
    forms = map(partial(short_form, lists=scope.name_lists), cited.works.take(rows).to_pylist())
    return rows.compress([form == text for form in forms])


def _by_identifier(scope: Scope, cited: CitedWorks, text: str) -> np.ndarray:
    wanted = take_identifiers(text)[0]
    if not wanted:
        return np.zeros(0, np.int64)
    texts, value = cited.unified.variants["text"], wanted[0].partition(":")[2]
    mentions = _where(
        pc.match_substring_regex(texts, re.escape(value).replace(r"\.", r"\.?"), ignore_case=True)
    )
    exact = [
        row
        for row in mentions.tolist()
        if wanted[0] in parse(texts[row].as_py(), scope.name_lists).identifiers
    ]
    return np.concatenate(
        [_where(pc.equal(cited.works["doi"], value)), _of_variants(cited, np.array(exact, np.int64))]
    )


def _by_author(scope: Scope, cited: CitedWorks, text: str) -> np.ndarray:
    """Hirsch; Hirsch JE 2005; de Wied, D.; Eugene Garfield. A corrected heading finds its works too."""
    year = _YEAR.search(text)
    name = _YEAR.sub("", text, count=1).strip(" ,;")
    rows = np.zeros(0, np.int64)
    if any(map(str.isdigit, name)):
        return rows
    for author in readings(name, scope.name_lists):
        filed, written = cited.works["heading"], cited.unified.variants["heading"]
        rows = np.concatenate([_headed(filed, author), _of_variants(cited, _headed(written, author))])
        if year:
            rows = rows[numbers(cited.works["year"])[rows] == int(year[1])]
        if len(rows):
            break
    return rows


def _headed(headings: pa.ChunkedArray, author: Author) -> np.ndarray:
    # Arrow narrows the search to a few headings, passing over whatever a spelling may add or change.
    loose = "[^a-z]*".join(f"(?:{re.escape(letter)}|[^ -~])e?" for letter in author.surname[:4])
    near = headings.filter(pc.match_substring_regex(headings, f"^{loose}", ignore_case=True)).unique()
    fitting = [other for other in near.to_pylist() if fits(other, author)]
    return _where(pc.is_in(headings, pa.array(fitting, headings.type)))


def _by_reference(scope: Scope, cited: CitedWorks, text: str) -> np.ndarray:
    from permuterm.citations.matching.clusters import MARGIN
    from permuterm.reports.work_matching import matching_works

    reference = parse(text, scope.name_lists)
    found = matching_works(cited, [reference])[0] if reference.parsed else []
    least = max(scope.settings.citations.min_score, found[0].score - MARGIN if found else 0)
    return np.array([link.other for link in found if link.score >= least], np.int64)


def _by_words(scope: Scope, cited: CitedWorks, text: str) -> np.ndarray:
    """Every word begins a word of the work's preferred variant or title."""
    works = cited.works
    described = pc.binary_join_element_wise(
        works["text"].cast(pa.string()), works["title"].fill_null(""), " "
    )
    words = re.findall(r"[^\W_]+", text)[:20]
    rows = np.arange(len(works) if words else 0)
    for word in words:
        pattern = rf"(?:^|\PL)(?:{re.escape(word)}|{re.escape(fold(word))})"
        keep = _where(pc.match_substring_regex(described, pattern, ignore_case=True))
        rows, described = rows[keep], described.take(keep)
    return rows


def describe(scope: Scope, cited: CitedWorks, rows: np.ndarray, labels: Sequence[str]) -> list[CitedWork]:
    """The works at `rows` in full. `labels` are the locators of `scope.rows`."""
    variants = cited.unified.variants
    wanted = pa.array(cited.unified_rows[rows], pa.int32())
    variants = variants.filter(pc.and_(pc.is_in(variants["work"], wanted), pc.greater(variants["count"], 0)))
    by_work: dict[int, list[Variant]] = {}
    for row in variants.sort_by([("count", "descending")]).to_pylist():
        like = None if row["like"] is None else named_like(scope, cited.unified, row["like"])[1]
        by_work.setdefault(row["work"], []).append(
            Variant(row["text"], row["count"], like, row["score"], row["reason"])
        )
    works, items = cited.citations["work"].to_numpy(), cited.citations["item"].to_numpy()
    described = cited.works.drop_columns("item").take(rows).to_pylist()
    return [
        CitedWork(
            **columns,
            short_form=short_form(columns, scope.name_lists),
            variants=tuple(by_work.get(int(cited.unified_rows[row]), ())),
            citing=_citing(scope, items[slice(*np.searchsorted(works, [row, row + 1]))], labels),
        )
        for row, columns in zip(rows.tolist(), described, strict=True)
    ]


def works_table(
    works: Sequence[CitedWork], each: Literal["works", "variants", "citing"]
) -> tuple[list[str], Iterator[Row]]:
    """Columns and rows: one for each work, or with the work's own columns repeated for its parts."""
    own = [field.name for field in fields(CitedWork) if field.name not in ("parsed", "variants", "citing")]
    if each == "works":
        return own, ({name: getattr(work, name) for name in own} for work in works)
    prefix, kind = ("variant_", Variant) if each == "variants" else ("citing_", CitingItem)
    rows = (
        {name: getattr(work, name) for name in own} | {prefix + k: v for k, v in asdict(part).items()}
        for work in works
        for part in getattr(work, each)
    )
    return own + [prefix + field.name for field in fields(kind)], rows


def _citing(scope: Scope, items: np.ndarray, labels: Sequence[str]) -> tuple[CitingItem, ...]:
    described = (
        scope.items.select(["id", "title", "venue", "year", "volume", "pages", "type"])
        .take(items)
        .to_pylist()
    )
    described = [
        row | {"venue": row["venue"] and in_title_case(row["venue"], scope.name_lists)} for row in described
    ]
    places = np.searchsorted(scope.rows, items).tolist()
    citing = [CitingItem(row.pop("id"), labels[at], **row) for row, at in zip(described, places, strict=True)]
    return tuple(sorted(citing, key=lambda item: (item.year or 0, filing_key(item.locator))))


def named_like(scope: Scope, unified: Unification, like: int) -> tuple[str, str]:
    """A variant or a record, as a decision names it and as a reader would know it."""
    if like >= 0:
        text: str = unified.variants["text"][like].as_py()
        return text, text
    return RECORD + scope.items["id"][-1 - like].as_py(), record_as_reference(scope, -1 - like)


def record_as_reference(scope: Scope, row: int) -> str:
    """A source item, written as a reference."""
    item = scope.items.slice(row, 1).to_pylist()[0]
    return structured_reference(
        author=heading(Name(**item["authors"][0]), scope.name_lists) if item["authors"] else None,
        year=item["year"],
        source=item["venue_abbreviation"] or item["venue"],
        volume=item["volume"],
        page=first_page(item["pages"]),
        doi=item["doi"],
        title=item["title"],
    )
