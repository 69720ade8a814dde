"""Releasing memory between the stages of a large build, so that their peaks do not add up."""

import ctypes
import gc
import sys

_MEMOS = tuple(
    f"permuterm.{name}." for name in ("model", "names", "readers", "citations", "indexes", "parts")
)


def release_memory() -> None:
    import pyarrow as pa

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
