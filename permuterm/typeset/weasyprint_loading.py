"""Importing WeasyPrint, which is slow and fails where Pango is missing."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stdout

from permuterm.model.garbage_collection import no_collection


def load_weasyprint() -> bool:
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
