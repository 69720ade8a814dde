"""Sharing out `build.memory_limit` among the stages and the jobs of a build."""

import re
from dataclasses import dataclass
from typing import Self

from permuterm.catalog.scope import Scope
from permuterm.model.part_table import PARTS

# Bytes, as measured on the generated year.
_PROCESS, _ITEM, _REFERENCE = 200_000_000, 1500, 400
_LARGE_PARTS = 4  # subject, citation, source and corporate


@dataclass(frozen=True)
class MemoryBudget:
    of_job: str
    """One job's share of the limit, as DuckDB takes it."""
    is_tight: bool
    """Whether there is no room to compile the parts side by side while the references are unified."""
    parts_at_once: int
    """If it is tight."""

    @classmethod
    def of(cls, scope: Scope, jobs: int, on_cluster: bool) -> Self:
        amount, prefix, binary = re.findall(r"([\d.]+) ?([KMGT])(i?)B", scope.settings.build.memory_limit)[0]
        limit = int(float(amount) * (1024 if binary else 1000) ** (1 + "KMGT".index(prefix)))
        part = _PROCESS + _ITEM * len(scope.items)
        references = _REFERENCE * int(scope.items["references_held"].to_numpy().sum())
        return cls(
            of_job=f"{limit // jobs}B",
            is_tight=(min(jobs, _LARGE_PARTS) + 1) * part + references > limit,
            parts_at_once=len(PARTS) if on_cluster else max(1, limit // part - 1),
        )
