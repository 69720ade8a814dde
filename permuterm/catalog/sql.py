"""The one way to open DuckDB."""

from pathlib import Path

import duckdb


def connect(memory_limit: str, scratch: Path, threads: int | None = None) -> duckdb.DuckDBPyConnection:
    """A database in memory that spills into `scratch` past `memory_limit`, and downloads nothing.

    Give each connection a `scratch` folder of its own. Rows come in no set order without ORDER BY.
    """
    config: dict[str, str | bool | int | float | list[str]] = {
        "memory_limit": memory_limit,
        "temp_directory": str(scratch),
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "preserve_insertion_order": False,
    }
    if threads:
        config["threads"] = threads
    connection = duckdb.connect(config=config)
    connection.execute("SET enable_progress_bar = false")
    return connection
