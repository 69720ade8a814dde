"""Building the editions of many periods: small ones side by side, and large ones in turn."""

import gc
from dataclasses import replace
from functools import partial
from itertools import groupby

import msgspec

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.edition.build import POOL_FROM, BuildRequest, build_edition
from permuterm.edition.edition_summary import Edition
from permuterm.model.diagnostics import Diagnostic, FirstTimeReporter, Reporter
from permuterm.model.periods import Period
from permuterm.model.settings import Settings
from permuterm.workers import start_workers
from permuterm.workers.process_pool import cores

Built = tuple[Edition, list[Diagnostic]]

_WORTH_A_POOL = 4  # editions; fewer are built before a second process has loaded its libraries


def build_editions(
    catalog: Catalog, settings: Settings, sizes: dict[Period, int], request: BuildRequest, reporter: Reporter
) -> list[Edition]:
    """An edition of each period, in order, in a folder of its name. `sizes` has the items of each."""
    jobs, once = settings.build.jobs or cores(), FirstTimeReporter(reporter)
    small = [period for period, size in sizes.items() if size < POOL_FROM]
    done: dict[Period, Built] = {}
    if jobs > 1 and len(small) >= _WORTH_A_POOL and not request.scheduler:
        # Periods that end together have the same terms and cited works, so one task takes a year's.
        years = [list(periods) for _, periods in groupby(small, lambda period: period.last)]
        years = years if len(years) >= jobs else [[period] for period in small]
        alone = msgspec.structs.replace(settings, build=msgspec.structs.replace(settings.build, jobs=1))
        tasks = [partial(_build_each, catalog, alone, periods, request) for periods in years]
        with start_workers(reporter, min(jobs, len(tasks))) as workers:
            results = workers.run("Building editions", tasks, list(map(len, years)))
        done = dict(zip(small, (built for year in results for built in year), strict=True))
    editions = []
    for period in sizes:
        once.prefix = f"{period}: "
        edition, warnings = done.get(period) or (_build(catalog, settings, period, request, once), [])
        for warning in warnings:
            once.warn(warning)
        editions.append(edition)
    return editions


def _build_each(
    catalog: Catalog, settings: Settings, periods: list[Period], request: BuildRequest
) -> list[Built]:
    built = []
    for period in periods:
        reporter = Reporter()
        built.append((_build(catalog, settings, period, request, reporter), reporter.warnings))
        gc.collect(0)  # tasks run without the collector, and WeasyPrint's pages are full of cycles
    gc.collect()
    return built


def _build(
    catalog: Catalog, settings: Settings, period: Period, request: BuildRequest, reporter: Reporter
) -> Edition:
    return build_edition(
        Scope(catalog, period, settings), replace(request, out=request.out / str(period)), reporter
    )
