"""Every reference up to the end of a period, unified into works: the costly step, and so cached."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog import cache
from permuterm.catalog.scope import Scope
from permuterm.citations.work_decisions import Decision, read_decisions
from permuterm.model.garbage_collection import no_collection
from permuterm.workers.runner import Workers


@dataclass(frozen=True)
class Unification:
    """The tables of `citations.unify`, and the references from which they were made."""

    variants: pa.Table
    works: pa.Table
    doubts: pa.Table
    preprints: pa.Table
    references: pa.Table
    """`item` and `variant`, row for row with `Scope.references`."""
    named: pa.Table
    """`text` and `like` for each reference that a decision names."""
    decisions: Sequence[Decision]

    @cached_property
    def named_likes(self) -> dict[str, int]:
        return dict(zip(self.named["text"].to_pylist(), self.named["like"].to_pylist(), strict=True))

    def named_works(self) -> dict[str, int]:
        """The row in `works` of each reference that a decision names, if it has one."""
        found = {}
        for text, like in self.named_likes.items():
            row = self.variants["work"][like] if like >= 0 else pc.index(self.works["item"], -1 - like)
            if row.as_py() >= 0:
                found[text] = row.as_py()
        return found


def unification(
    scope: Scope, workers: Workers, after_gathering: Callable[[], None] = lambda: None
) -> Unification:
    """`after_gathering` is called once the records are no longer needed."""
    decisions = read_decisions(scope.catalog.decisions("works"))

    def make() -> dict[str, pa.Table]:
        from permuterm.citations.unify import unify
        from permuterm.indexes.parsed_references import parse_new
        from permuterm.indexes.reference_pool import gather_pool

        with no_collection():
            pool, references = gather_pool(scope, decisions, workers)
            after_gathering()
            parser = partial(parse_new, scope.catalog.cache)
            tables = unify(pool, decisions, scope.settings.citations, workers, scope.name_lists, parser)
        named = pool.named or {}
        del pool
        pa.default_memory_pool().release_unused()
        names = {"text": pa.array(named, pa.string()), "like": pa.array(named.values(), pa.int32())}
        return tables | {"references": references, "named": pa.table(names)}

    key = cache.key(scope.fingerprint, decisions, scope.settings.citations, scope.name_lists.digest)
    return Unification(**cache.cached_tables(scope.catalog.cache / "works", key, make), decisions=decisions)
