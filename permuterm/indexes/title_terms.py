"""The terms of each item in a period, with their cross-references: what the Subject Index permutes."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import numpy as np

from permuterm.catalog import cache
from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import decisions_of, lexicon_of
from permuterm.model.arrays import Flags, Ints, take_rows
from permuterm.model.cross_references import CrossReference
from permuterm.model.diagnostics import Diagnostic, Reporter
from permuterm.model.filing import filing_key
from permuterm.model.resources import shipped
from permuterm.words.lexicon import Lexicon
from permuterm.words.see_references import cross_references
from permuterm.words.term_decisions import Decision
from permuterm.words.vocabulary import STEPS, Vocabulary, learn

T = TypeVar("T")


@dataclass(frozen=True)
class TitleTerms:
    terms: list[str]
    """The printed forms of the terms in the period, in filing order. A term's index is its rank."""
    primary: Flags
    """By rank; False for a term that is a co-term only."""
    offsets: Ints
    ranks: Ints
    """scope.rows[i] has the distinct terms ranks[offsets[i]:offsets[i + 1]], ascending."""
    crossrefs: list[CrossReference]
    """In filing order. Every target is a primary term of the period."""
    full_stop: list[str]
    never: set[tuple[int, int]]
    """The (primary term, co-term) pairs not to print."""
    overlong: list[tuple[int, int]]
    """The row of each item that has more terms than the limit, and how many it has."""


def title_terms(scope: Scope, reporter: Reporter) -> TitleTerms:
    """The terms of the items in the period, as learnt from all items up to its end."""
    found = cached_terms(
        scope, "terms", TitleTerms, lambda: _in_period(scope, reporter), scope.rows.tobytes()
    )
    limit = scope.settings.words.max_terms
    for row, count in found.overlong:
        name, title = (scope.items[column][row].as_py() for column in ("id", "title"))
        message = (
            f"record {name} (“{title[:40]}…”) has {count:,} terms, and only its first {limit:,} are indexed"
        )
        reporter.warn(Diagnostic(message, hint="shorten its title, or raise words.max_terms"))
    return found


def vocabulary(scope: Scope, reporter: Reporter, decisions: list[Decision] | None = None) -> Vocabulary:
    """The terms of every row of `scope.items`, under the catalog's decisions unless others are given."""
    in_force = decisions_of(scope.catalog) if decisions is None else decisions

    def make() -> Vocabulary:
        with reporter.stage("Finding terms", STEPS) as advance:
            return learn(
                scope.items, Lexicon(scope.settings.words, scope.catalog.stoplists, in_force), advance
            )

    return cached_terms(scope, "vocabulary", Vocabulary, make, decisions=in_force)


def cached_terms(
    scope: Scope,
    name: str,
    kind: type[T],
    make: Callable[[], T],
    *also: object,
    decisions: list[Decision] | None = None,
) -> T:
    """What `make` gives, kept in the cache until the items, the lexicon or `also` change."""

    def write(value: T, entry: Path) -> None:
        (entry / "value").write_bytes(msgspec.msgpack.encode(value, enc_hook=_from_array))

    def read(entry: Path) -> T:
        return msgspec.msgpack.decode((entry / "value").read_bytes(), type=kind, dec_hook=_to_array)

    lines = list(map(str, decisions_of(scope.catalog) if decisions is None else decisions))
    key = cache.key(scope.fingerprint, scope.settings.words, _lists(scope), lines, also)
    return cache.cached(scope.catalog.cache / name, key, make, write, read)


def _in_period(scope: Scope, reporter: Reporter) -> TitleTerms:
    known, lexicon = vocabulary(scope, reporter), lexicon_of(scope.catalog, scope.settings)
    offsets, ranks = take_rows(known.offsets, known.ranks, scope.rows)
    counts = np.bincount(ranks, minlength=len(known.terms))
    used, renumbered = np.flatnonzero(counts), (np.cumsum(counts > 0) - 1).astype(np.int32)
    headings = {known.terms[rank]: int(counts[rank]) for rank in used[known.primary[used]].tolist()}
    forms = np.flatnonzero(np.bincount(take_rows(known.form_offsets, known.form_numbers, scope.rows)[1]))
    never = [renumbered[list(pair)].tolist() for pair in known.never if counts[list(pair)].all()]
    with reporter.stage("Making cross-references"):
        crossrefs = cross_references(known, [known.forms[form] for form in forms.tolist()], headings, lexicon)
    return TitleTerms(
        terms=[known.terms[rank] for rank in used.tolist()],
        primary=known.primary[used],
        offsets=offsets,
        ranks=renumbered[ranks],
        crossrefs=crossrefs,
        full_stop=sorted(lexicon.stop_words(), key=filing_key),
        never={pair for first, second in never for pair in ((first, second), (second, first))},
        overlong=[(row, count) for row, count in known.overlong if row in scope.rows],
    )


def _lists(scope: Scope) -> list[tuple[str, bytes]]:
    folders = shipped("stoplists"), scope.catalog.stoplists
    files = (file for folder in folders for file in sorted(folder.glob("*.txt")))
    return [(file.name, file.read_bytes()) for file in files if file.is_file()]


def _from_array(array: np.ndarray[Any, Any]) -> tuple[str, bytes]:
    return array.dtype.str, array.tobytes()


def _to_array(kind: type, stored: tuple[str, bytes]) -> np.ndarray[Any, Any]:
    return np.frombuffer(stored[1], stored[0]).copy()
