"""Keeping a build within `build.memory_limit`: sharing it out, and releasing memory between stages."""

import ctypes
import gc
import re
import sys
from dataclasses import dataclass
from typing import Self

import pyarrow as pa

from permuterm.catalog.scope import Scope

_MEMOS = tuple(
    f"permuterm.{name}." for name in ("model", "names", "readers", "citations", "indexes", "parts")
)

# Bytes, as measured on the generated year.
_PROCESS, _ITEM, _REFERENCE = 200_000_000, 1500, 400


@dataclass(frozen=True)
class MemoryBudget:
    """In bytes: the limit, and about what it takes to compile one part and to unify the references."""

    limit: int
    jobs: int
    part: int
    references: int

    @classmethod
    def of(cls, scope: Scope, jobs: int) -> Self:
        amount, prefix, binary = re.findall(r"([\d.]+) ?([KMGT])(i?)B", scope.settings.build.memory_limit)[0]
        limit = int(float(amount) * (1024 if binary else 1000) ** (1 + "KMGT".index(prefix)))
        references = int(scope.items["references_held"].to_numpy().sum())
        return cls(limit, jobs, _ITEM * len(scope.items), _REFERENCE * references)

    @property
    def of_job(self) -> str:
        """One job's share, as DuckDB takes it."""
        return f"{self.limit // self.jobs}B"

    @property
    def is_tight(self) -> bool:
        """Whether there is no room for every job to compile a part while the references are unified."""
        return (self.jobs + 1) * self.part + self.references > self._spare

    @property
    def parts_at_once(self) -> int:
        return max(1, self._spare // max(1, self.part))

    @property
    def _spare(self) -> int:
        return self.limit - (self.jobs + 1) * _PROCESS


def release_memory() -> None:
    # Memos are small, but their entries lie scattered among a stage's dead objects and pin that memory.
    for name, module in list(sys.modules.items()):
        if name.startswith(_MEMOS):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and value.cache_parameters()["maxsize"]:
                    value.cache_clear()
    gc.collect()
    pa.default_memory_pool().release_unused()
    if sys.platform == "linux" and hasattr(system := ctypes.CDLL(None), "malloc_trim"):
        system.malloc_trim(0)
