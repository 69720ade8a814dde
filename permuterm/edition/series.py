"""A series: every quarterly, annual and five-year edition of a catalog, and a page that lists them."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.catalog.storage.atomic_files import replacing
from permuterm.edition.build import BuildRequest
from permuterm.edition.edition_summary import Edition
from permuterm.edition.fingerprint import fingerprint
from permuterm.edition.many_editions import build_editions
from permuterm.edition.publish import read_manifest, unpublish
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter
from permuterm.model.periods import Period
from permuterm.model.settings import Settings
from permuterm.typeset.design import Design
from permuterm.typeset.html.sheets import MEASURES
from permuterm.typeset.templating import render
from permuterm.writers.html.asset_versions import version

_CUMULATION = 5  # years, from one that ends in 0 or 5, as the Science Citation Index had them
_LISTED = re.compile(r'"(\d{4}(?:Q[1-4]|-\d{4})?)/')
_OURS = "<!-- The list of editions. Each `permuterm build --series` writes it anew. -->\n"


def build_series(
    catalog: Catalog, settings: Settings, request: BuildRequest, reporter: Reporter
) -> list[Edition]:
    """Build the editions that are missing or out of date, and give those."""
    periods, listing = series_periods(catalog), request.out / "index.html"
    if listing.exists() and not listing.read_bytes().endswith(_OURS.encode()):
        message = "is in the way of the list of editions, and no series wrote it"
        raise PermutermError(message, str(listing), hint="move it, or choose another --out")
    _withdraw_emptied(request, periods, reporter)
    if not periods:
        if not request.dry_run:
            listing.unlink(missing_ok=True)
        raise PermutermError(
            "the catalog has no record with a year", str(catalog.path), hint="see `add --issue`"
        )
    scopes = (Scope(catalog, period, settings) for period in periods)
    sizes = {
        scope.period: len(scope.rows)
        for scope in scopes
        if scope.period
        and not _current(request.out / str(scope.period), fingerprint(scope, request.max_pages))
    }
    built = build_editions(catalog, settings, sizes, replace(request, in_series=True), reporter)
    if not request.dry_run:
        editions = [(period, read_manifest(request.out / str(period)) or {}) for period in periods]
        page = _list_page(editions, Design.of(settings, catalog.path))
        page += "".join(
            f'<!-- "{period}/" -->\n' for period in periods
        )  # whatever a template has made of them
        with replacing(listing) as file:
            file.write((page + _OURS).encode())
    return built


def _list_page(editions: list[tuple[Period, dict[str, Any]]], design: Design) -> str:
    """The list of editions. It borrows the style sheet and fonts of the last that has a site, if any has."""
    sheets = [
        f"{period}/assets/site.css?v={version(edition['fingerprint'])}"
        for period, edition in editions
        if "assets/site.css" in edition["files"]
    ]
    return render("series.html", design, **MEASURES, editions=editions, sheet=sheets[-1] if sheets else None)


def series_periods(catalog: Catalog) -> list[Period]:
    """Those that have records, each year after its quarters and each cumulation after its years."""
    items = Scope(catalog).items
    dates = np.stack(
        [items[name].fill_null(0).to_numpy() for name in ("filed_year", "filed_quarter")], axis=1
    )
    periods = set()
    for year, quarter in np.unique(dates[dates[:, 0] > 0], axis=0).tolist():
        first = year - year % _CUMULATION
        periods |= {
            Period(year, year, quarter or None),
            Period(year, year),
            Period(first, first + _CUMULATION - 1),
        }
    return sorted(periods, key=lambda period: (period.last, -period.first, period.quarter or 5))


def _withdraw_emptied(request: BuildRequest, periods: list[Period], reporter: Reporter) -> None:
    """Delete the editions that the series listed last time, and whose periods now have no records."""
    listing = request.out / "index.html"
    listed = set(_LISTED.findall(listing.read_text("utf-8", "replace"))) if listing.exists() else set()
    for name in sorted(listed.difference(map(str, periods))):
        if read_manifest(request.out / name):
            if not request.dry_run:
                unpublish(request.out / name)
            fate = "would be" if request.dry_run else "was"
            reporter.warn(
                Diagnostic(
                    f"{name} has no records now, so its edition {fate} deleted", str(request.out / name)
                )
            )


def _current(folder: Path, digest: str) -> bool:
    """Whether the edition is up to date and whole, and its site, if it has one, links to the series."""
    manifest: dict[str, Any] = read_manifest(folder) or {}
    return (
        manifest.get("fingerprint") == digest
        and all((folder / name).is_file() for name in manifest["files"])
        and ("in_series" in manifest or "index.html" not in manifest["files"])
    )
