"""Building editions."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import msgspec

from permuterm.api.arguments import Overrides, StrPath, overridden, period_of
from permuterm.api.catalog import add, init
from permuterm.catalog.folder import Catalog
from permuterm.edition.edition_summary import Edition
from permuterm.edition.head_start import head_start
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings import Settings
from permuterm.model.settings.page_limit import page_limit
from permuterm.model.settings.toml_file import new_settings
from permuterm.workers.second_process import allow_second_process

__all__ = ["allow_second_process", "build", "build_files", "build_series"]


def build(
    catalog: StrPath,
    *,
    period: str | None = None,
    out: StrPath | None = None,
    settings: Overrides = (),
    max_pages: int | None = None,
    dry_run: bool = False,
    scheduler: str | None = None,
    reporter: Reporter | None = None,
) -> Edition:
    """Typeset a period of the catalog, by default into the catalog's `output/PERIOD`.

    `settings` change the catalog's for this build, as in `{"layout.columns": 3}` or, as --set takes them,
    `["layout.columns=3"]`. `max_pages` applies the fewest economies that fit the whole edition into so many
    pages, in place of the setting `edition.max_pages`. `scheduler` is a Dask cluster's address.
    """
    opened, parsed = Catalog.open(catalog), period_of(period)
    chosen = _chosen(opened, settings)
    folder = Path(out or opened.path / "output" / str(parsed or "all")).resolve()
    with head_start(chosen):
        from permuterm.catalog.scope import Scope
        from permuterm.edition.build import BuildRequest, build_edition

        request = BuildRequest(folder, page_limit(max_pages, chosen), dry_run, scheduler)
        return build_edition(Scope(opened, parsed, chosen), request, reporter or Reporter())


def build_series(
    catalog: StrPath,
    *,
    out: StrPath | None = None,
    settings: Overrides = (),
    max_pages: int | None = None,
    dry_run: bool = False,
    scheduler: str | None = None,
    reporter: Reporter | None = None,
) -> list[Edition]:
    """Build each quarterly, annual and five-year edition that is missing or out of date, and give those.

    Each goes into `out/PERIOD`, and `out/index.html` lists them all. The arguments are those of `build`.
    """
    from permuterm.edition import series
    from permuterm.edition.build import BuildRequest

    opened = Catalog.open(catalog)
    chosen, folder = _chosen(opened, settings), Path(out or opened.path / "output").resolve()
    request = BuildRequest(folder, page_limit(max_pages, chosen), dry_run, scheduler)
    return series.build_series(opened, chosen, request, reporter or Reporter())


def build_files(
    files: StrPath | Iterable[StrPath],
    *,
    period: str | None = None,
    out: StrPath | None = None,
    settings: Overrides = (),
    max_pages: int | None = None,
    dry_run: bool = False,
    strict: bool = False,
    columns: Mapping[str, str] | None = None,
    reporter: Reporter | None = None,
) -> Edition:
    """Typeset exports through a temporary catalog, by default into `output/index`.

    `strict` and `columns` are as for `add`, and the rest as for `build`.
    """
    reporter, parsed = reporter or Reporter(), period_of(period)
    chosen, heard = _chosen(None, settings), len(reporter.warnings)
    with head_start(chosen), TemporaryDirectory(prefix="permuterm-", ignore_cleanup_errors=True) as folder:
        from permuterm.catalog.scope import Scope
        from permuterm.edition.build import BuildRequest, build_edition
        from permuterm.typeset.design import Design

        Design.of(chosen, Path())  # impossible settings are refused before any file is read
        add(init(folder), files, strict=strict, columns=columns, jobs=chosen.build.jobs, reporter=reporter)
        target = Path(out or Path("output", str(parsed or "index"))).resolve()
        limit, warnings = page_limit(max_pages, chosen), tuple(reporter.warnings[heard:])
        request = BuildRequest(target, limit, dry_run, earlier_warnings=warnings, is_one_shot=True)
        return build_edition(Scope(Catalog.open(folder), parsed, chosen), request, reporter)


def _chosen(catalog: Catalog | None, overrides: Overrides) -> Settings:
    """The settings of one build. A file that `overrides` name is sought here first, then in the catalog."""
    stored = catalog.settings if catalog else new_settings()
    kept = {stored.edition.preface, stored.layout.typeface, *stored.layout.fallback_fonts}

    def located(name: str) -> str:
        is_here = Path(name).is_file() or (catalog is None and Path(name).suffix)
        return str(Path(name).absolute()) if is_here and name not in kept else name

    replace, settings = msgspec.structs.replace, overridden(stored, overrides)
    fonts = tuple(map(located, settings.layout.fallback_fonts))
    return replace(
        settings,
        edition=replace(settings.edition, preface=located(settings.edition.preface)),
        layout=replace(settings.layout, typeface=located(settings.layout.typeface), fallback_fonts=fonts),
    )
