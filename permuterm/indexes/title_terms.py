"""The terms of each item in a period, with their cross-references: what the Subject Index permutes."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import numpy as np

from permuterm.catalog import cache
from permuterm.catalog.removal import find_record
from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import decisions_of, lexicon_of, list_contents
from permuterm.model.arrays import Flags, Ints, take_rows
from permuterm.model.cross_references import CrossReference
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter
from permuterm.model.filing import filing_key
from permuterm.model.garbage_collection import no_collection
from permuterm.words.division import HEADING
from permuterm.words.lexicon import Lexicon
from permuterm.words.see_references import cross_references, inversions
from permuterm.words.term_decisions import Decision
from permuterm.words.vocabulary import STEPS, Vocabulary, learn

T = TypeVar("T")


@dataclass(frozen=True)
class TitleTerms:
    terms: list[str]
    """The printed forms of the terms in the period, in filing order. A term's index is its rank."""
    primary: Flags
    """By rank; whether the term is a heading for any item."""
    offsets: Ints
    ranks: Ints
    """scope.rows[i] has the distinct terms ranks[offsets[i]:offsets[i + 1]], ascending."""
    uses: Ints
    """For each of `ranks`: HEADING, COTERM or HIDDEN, which only look-up finds."""
    crossrefs: list[CrossReference]
    """In filing order. Every target is a primary term of the period."""
    inversions: dict[str, str]
    """From each inverted heading, which has the items of a term but no co-terms, to that term."""
    filed_as: dict[str, str]
    furniture: Ints
    """The places in scope.rows of the items that are left out as furniture."""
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
    in_force = _with_current_ids(
        scope, decisions_of(scope.catalog) if decisions is None else decisions, reporter
    )

    def make() -> Vocabulary:
        with reporter.stage("Finding terms", STEPS) as advance, no_collection():
            return learn(
                scope.items, Lexicon(scope.settings.words, scope.catalog.stoplists, in_force), advance
            )

    return cached_terms(scope, "vocabulary", Vocabulary, make, decisions=in_force)


def _with_current_ids(scope: Scope, decisions: list[Decision], reporter: Reporter) -> list[Decision]:
    """The decisions with each record's present id, since it may be typed as a DOI or have been joined."""
    found = []
    for decision in decisions:
        try:
            record = decision.record and find_record(scope.catalog.stored, decision.record)[0]
        except PermutermError as error:
            reporter.warn(
                decision.line.error(f"{error.diagnostic.message}, so this line does nothing").diagnostic
            )
        else:
            found.append(decision._replace(record=record))
    return found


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
    key = cache.key(scope.fingerprint, scope.settings.words, list_contents(scope.catalog), lines, also)
    return cache.cached(scope.catalog.cache / name, key, make, write, read)


def _in_period(scope: Scope, reporter: Reporter) -> TitleTerms:
    known, lexicon = vocabulary(scope, reporter), lexicon_of(scope.catalog, scope.settings)
    offsets, ranks = take_rows(known.offsets, known.ranks, scope.rows)
    counts = np.bincount(ranks, minlength=len(known.terms))
    used, renumbered = np.flatnonzero(counts), (np.cumsum(counts > 0) - 1).astype(np.int32)
    uses = take_rows(known.offsets, known.uses, scope.rows)[1]
    headed = np.bincount(ranks[uses == HEADING], minlength=len(known.terms))
    headings = {known.terms[rank]: int(headed[rank]) for rank in np.flatnonzero(headed).tolist()}
    numbers = np.flatnonzero(np.bincount(take_rows(known.form_offsets, known.form_numbers, scope.rows)[1]))
    forms = [known.forms[number] for number in numbers.tolist()]
    never = [renumbered[list(pair)].tolist() for pair in known.never if counts[list(pair)].all()]
    with reporter.stage("Making cross-references"), no_collection():
        crossrefs = cross_references(known, forms, headings, lexicon)
        inverted = inversions(known, forms, headings, crossrefs)
    return TitleTerms(
        terms=[known.terms[rank] for rank in used.tolist()],
        primary=headed[used] > 0,
        offsets=offsets,
        ranks=renumbered[ranks],
        uses=uses,
        crossrefs=[crossref for crossref in crossrefs if crossref not in inverted],
        inversions={heading: crossref.target for crossref, heading in inverted.items()},
        filed_as=known.filed_as,
        furniture=np.flatnonzero(np.isin(scope.rows, known.furniture)),
        full_stop=sorted(lexicon.stop_words(), key=filing_key),
        never={pair for first, second in never for pair in ((first, second), (second, first))},
        overlong=[(row, count) for row, count in known.overlong if row in scope.rows],
    )


def _from_array(array: np.ndarray[Any, Any]) -> tuple[str, bytes]:
    return array.dtype.str, array.tobytes()


def _to_array(kind: type, stored: tuple[str, bytes]) -> np.ndarray[Any, Any]:
    return np.frombuffer(stored[1], stored[0]).copy()
