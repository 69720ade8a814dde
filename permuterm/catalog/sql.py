"""Opening DuckDB connections."""

import os
import tempfile
import uuid
from pathlib import Path

import duckdb


def connect(memory_limit: str, scratch: Path, threads: int | None = None) -> duckdb.DuckDBPyConnection:
    """A database in memory that spills into `scratch` past `memory_limit`, and downloads nothing.

    Give each connection a `scratch` folder of its own. Rows come in no set order without ORDER BY.
    """
    config: dict[str, str | bool | int | float | list[str]] = {
        "memory_limit": memory_limit,
        "temp_directory": _in_utf8(scratch),
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "preserve_insertion_order": False,
    }
    if threads:
        config["threads"] = threads
    connection = duckdb.connect(config=config)
    connection.execute("SET enable_progress_bar = false")
    return connection


def _in_utf8(scratch: Path) -> str:
    """The folder's path, or a temporary one if it is not UTF-8, which DuckDB assumes whatever the locale."""
    try:
        return os.fsencode(scratch).decode()
    except UnicodeDecodeError:
        return str(Path(tempfile.gettempdir(), f"permuterm-{uuid.uuid4().hex}"))
