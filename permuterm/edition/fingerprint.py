"""A digest of all that an edition is made from. While it holds, the edition is up to date."""

from pathlib import Path

from permuterm.catalog import cache
from permuterm.catalog.scope import Scope
from permuterm.model.resources import shipped
from permuterm.typeset.pdf.metadata import source_date


def fingerprint(scope: Scope, max_pages: int | None) -> str:
    settings, catalog = scope.settings, scope.catalog.path
    folders = [shipped("stoplists"), shipped("templates")]
    folders += [catalog / name for name in ("stoplists", "decisions", "templates", "fonts")]
    files = [
        [(path.relative_to(folder).as_posix(), _content(path)) for path in sorted(folder.rglob("[!.]*"))]
        for folder in folders
    ]
    layout = settings.layout
    named = [
        _content(catalog / name)
        for name in (settings.edition.preface, layout.typeface, *layout.fallback_fonts)
    ]
    tables = (
        settings.edition,
        layout,
        settings.entries,
        settings.economy,
        settings.words,
        settings.citations,
        settings.build.engine,
    )
    return cache.key(
        cache.code_digest("."),
        scope.fingerprint,
        str(scope.period),
        tables,
        files,
        named,
        max_pages,
        source_date(),
    )


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""
