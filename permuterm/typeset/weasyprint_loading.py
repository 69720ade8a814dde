"""Importing WeasyPrint, which is slow and fails where Pango is missing."""

import io
import sys
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, nullcontext, redirect_stdout
from functools import cache

from permuterm.model.garbage_collection import no_collection
from permuterm.typeset.weasyprint_pages import warm_up
from permuterm.workers.process_pool import ProcessPool, result_of

PANGO_HINT = (
    "install Pango (Debian, Ubuntu: apt install libpango-1.0-0 libpangoft2-1.0-0; macOS: brew install pango; "
    "Windows: see WeasyPrint's installation guide)"
)

_loading_elsewhere: Future[bool] | None = None


def load_ahead(second: ProcessPool) -> None:
    """Have WeasyPrint loaded in the second process, which will then set every document."""
    global _loading_elsewhere
    _loading_elsewhere = second.begin(_load)
    second.begin(warm_up)


@cache
def weasyprint_works() -> bool:
    return result_of(_loading_elsewhere) if _loading_elsewhere else _load()


def _load() -> bool:
    """Import WeasyPrint, and say whether that worked."""
    try:
        with (
            redirect_stdout(io.StringIO()),  # it prints advice of its own on failing
            _sonames_first() if sys.platform == "linux" else nullcontext(),
            no_collection(),
        ):
            import weasyprint  # noqa: F401
    except (OSError, ImportError):
        return False
    return True


@contextmanager
def _sonames_first() -> Iterator[None]:
    """Have no search made for a library that WeasyPrint can open by its Linux name.

    It tries each library's Windows names first, and for each of those Python runs ldconfig, gcc and ld. That
    is over fifty processes, and a third of the import's time.
    """
    import ctypes.util

    search = ctypes.util.find_library

    def find_library(name: str) -> str | None:
        own = name.removeprefix("lib").startswith(("gobject", "pango", "harfbuzz", "fontconfig"))
        return None if own else search(name)

    ctypes.util.find_library = find_library
    try:
        yield
    finally:
        ctypes.util.find_library = search
