"""Facts with which the workbench words its messages. It is not part of the public library."""

from collections.abc import Callable

import msgspec

from permuterm.api.arguments import StrPath, open_scope
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings import Settings


def setting_names() -> list[str]:
    """Every setting as messages name it, such as layout.paper."""
    return [f"{table}.{name}" for table, values in msgspec.to_builtins(Settings()).items() for name in values]


def period_is_empty(catalog: StrPath, period: str) -> bool:
    return not len(open_scope(catalog, period, Reporter()).rows)


def title_finder(catalog: StrPath) -> Callable[[str], str | None]:
    """A function from a record's id to its title, even if it is withdrawn or has been joined."""
    import pyarrow.compute as pc

    stored = Catalog.open(catalog).stored

    def title(name: str) -> str | None:
        row = pc.index(stored.table["id"], stored.identity.record_of(name)).as_py()
        return stored.table["title"][row].as_py() if row >= 0 else stored.manifest.withdrawn.get(name)

    return title
