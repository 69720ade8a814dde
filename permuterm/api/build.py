"""Building editions."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from permuterm.api.arguments import (
    StrPath,
    Texts,
    listed,
    period_of,
)
from permuterm.api.catalog import add, init
from permuterm.catalog.store import Catalog
from permuterm.edition.results import Edition
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings import Settings
from permuterm.model.settings.file import with_overrides


def build(
    catalog: StrPath,
    *,
    period: str | None = None,
    out: StrPath | None = None,
    settings: Texts = (),
    max_pages: int | None = None,
    dry_run: bool = False,
    scheduler: str | None = None,
    reporter: Reporter | None = None,
) -> Edition:
    """Typeset a period of the catalog, by default into the catalog's `output/PERIOD`.

    `settings` change the catalog's for this build, as in `["layout.paper=Letter"]`. `max_pages` applies the
    fewest economies that fit the whole edition into so many pages. `scheduler` is a Dask cluster's address.
    """
    from permuterm.edition.build import Order, build_edition

    opened, parsed = Catalog.open(catalog), period_of(period)
    scope = opened.scope(parsed, with_overrides(opened.settings, listed(settings)))
    folder = Path(out or opened.path / "output" / str(parsed or "all")).resolve()
    return build_edition(scope, Order(folder, max_pages, dry_run, scheduler), reporter or Reporter())


def build_series(
    catalog: StrPath,
    *,
    out: StrPath | None = None,
    settings: Texts = (),
    max_pages: int | None = None,
    dry_run: bool = False,
    scheduler: str | None = None,
    reporter: Reporter | None = None,
) -> list[Edition]:
    """Build each quarterly, annual and five-year edition that is missing or out of date, and give those.

    Each goes into `out/PERIOD`, and `out/index.html` lists them all. The arguments are those of `build`.
    """
    from permuterm.edition import series
    from permuterm.edition.build import Order

    opened = Catalog.open(catalog)
    order = Order(Path(out or opened.path / "output").resolve(), max_pages, dry_run, scheduler)
    return series.build_series(
        opened, with_overrides(opened.settings, listed(settings)), order, reporter or Reporter()
    )


def build_files(
    files: StrPath | Iterable[StrPath],
    *,
    period: str | None = None,
    out: StrPath | None = None,
    settings: Texts = (),
    max_pages: int | None = None,
    dry_run: bool = False,
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reporter: Reporter | None = None,
) -> Edition:
    """Typeset exports through a temporary catalog, by default into `output/index`.

    `strict` and `columns` are as for `add`, and the rest as for `build`.
    """
    from permuterm.edition.build import Order, build_edition
    from permuterm.typeset.design import Design

    reporter, parsed = reporter or Reporter(), period_of(period)
    chosen, heard = _from_here(with_overrides(Settings(), listed(settings))), len(reporter.warnings)
    Design.of(chosen, Path())  # impossible settings are refused before any file is read
    with TemporaryDirectory(prefix="permuterm-", ignore_cleanup_errors=True) as folder:
        add(init(folder), files, strict=strict, columns=columns, reporter=reporter)
        target = Path(out or Path("output", str(parsed or "index"))).resolve()
        order = Order(target, max_pages, dry_run, earlier_warnings=tuple(reporter.warnings[heard:]))
        return build_edition(Catalog.open(folder).scope(parsed, chosen), order, reporter)


def _from_here(settings: Settings) -> Settings:
    """With no catalog to be relative to, the files that settings name are relative to the current folder."""

    def located(name: str) -> str:
        return str(Path(name).absolute()) if Path(name).suffix or Path(name).is_file() else name

    replace, layout = msgspec.structs.replace, settings.layout
    fonts = tuple(map(located, layout.fallback_fonts))
    return replace(
        settings,
        edition=replace(settings.edition, preface=located(settings.edition.preface)),
        layout=replace(layout, typeface=located(layout.typeface), fallback_fonts=fonts),
    )
