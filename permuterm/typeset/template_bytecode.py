"""Keeping the shipped templates compiled, in the folder where Python keeps this package's bytecode."""

import sys
from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket

from permuterm.model.resources import shipped


class TemplateBytecode(jinja2.FileSystemBytecodeCache):
    """As with Python's own bytecode, none is written where that is turned off or the folder is read-only.

    `module` is the file that sets up the environment, whose options and filters the compiled code depends on.
    """

    def __init__(self, module: Path) -> None:
        folder = Path(cache_from_source(module)).parent
        super().__init__(str(folder), f"template-%s.{sys.implementation.cache_tag}.cache")
        self._compiler = jinja2.__version__ + module.read_text("utf-8")

    def get_source_checksum(self, source: str) -> str:
        return super().get_source_checksum(self._compiler + source)

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        """Empty for a catalog's own template, which is not kept, since nothing would ever delete it."""
        is_shipped = filename and Path(filename).is_relative_to(shipped("templates"))
        return super().get_cache_key(name, filename) if is_shipped else ""

    def load_bytecode(self, bucket: Bucket) -> None:
        try:
            super().load_bytecode(bucket)
        except Exception:  # noqa: BLE001 - a damaged file can fail in any way, and is only compiled again
            bucket.reset()

    def dump_bytecode(self, bucket: Bucket) -> None:
        if bucket.key and not sys.dont_write_bytecode:
            with suppress(OSError):
                super().dump_bytecode(bucket)
