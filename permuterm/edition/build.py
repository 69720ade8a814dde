"""One edition, from a period of the catalog to a published folder."""

import re
from dataclasses import asdict, dataclass
from functools import cache, partial
from pathlib import Path

from permuterm.catalog.scope import Scope
from permuterm.edition import site
from permuterm.edition.fingerprint import fingerprint
from permuterm.edition.fitting import fitted
from permuterm.edition.layout import Layout, lay_out
from permuterm.edition.manuscript import Manuscript, write_manuscript
from permuterm.edition.missing import missing_characters
from permuterm.edition.preface import preface
from permuterm.edition.proof import Compositor
from permuterm.edition.publish import MANIFEST, check_destination, publish
from permuterm.edition.results import Edition, EditionVolume
from permuterm.edition.scratch import Scratch, scratch_for
from permuterm.edition.volumes import ATLAS, JOB, Job, cover_file, set_volume
from permuterm.edition.workers import Workers, cores, workers
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter
from permuterm.typeset.design import MM, Design
from permuterm.typeset.documents import PANGO_HINT, weasyprint_works
from permuterm.typeset.front import set_covers
from permuterm.typeset.pdf.metadata import source_date
from permuterm.typeset.styles import Type

_POOL_FROM = 2000  # items; a smaller edition is set before a worker has started


@dataclass(frozen=True)
class Order:
    """What is asked of a build beyond its settings."""

    out: Path
    max_pages: int | None = None
    dry_run: bool = False
    scheduler: str | None = None
    earlier_warnings: tuple[Diagnostic, ...] = ()
    """From reading the files of a one-shot build."""


def build_edition(scope: Scope, order: Order, reporter: Reporter) -> Edition:
    heard = len(reporter.warnings)
    indexes, design = Compilation(scope, reporter), _checked(scope, order, reporter)
    preface(scope)  # a missing file is better found now than after the indexes are made
    digest, jobs = fingerprint(scope, order.max_pages), scope.settings.build.jobs or cores()
    jobs = jobs if len(scope.rows) >= _POOL_FROM else 1
    with (
        scratch_for(scope.catalog.cache, order.out, digest, reporter) as scratch,
        workers(reporter, jobs, order.scheduler) as crew,
    ):
        manuscript = write_manuscript(indexes, design, scratch)
        compositor = Compositor(manuscript, scratch, crew, _share(scope.settings.build.memory_limit, jobs))
        layouts = cache(partial(lay_out, indexes, manuscript, compositor, scratch))
        settings, changes = scope.settings, list[str]()
        if order.max_pages:
            settings, changes = fitted(settings, order.max_pages, lambda trial: layouts(trial).book.pages)
        layout = layouts(settings)
        lacking = frozenset[str]().union(*(strip.outline.missing for strip in layout.strips))
        for warning in missing_characters(indexes, lacking):
            reporter.warn(warning)
        for url in dict.fromkeys(layout.front.document.refused):
            reporter.warn(Diagnostic(f"a template names {url}, which is not a file under templates/"))
        warnings = [*map(str, [*order.earlier_warnings, *reporter.warnings[heard:]]), *manuscript.unnamed]
        edition = _described(scope, layout, order, changes, warnings)
        if not order.dry_run:
            folders = _draw(indexes, manuscript, layout, scratch, crew)
            manifest = {name: value for name, value in asdict(edition).items() if name != "folder"}
            with reporter.stage("Publishing"):
                publish(folders, manifest | {"fingerprint": digest}, order.out)
    return edition


def _checked(scope: Scope, order: Order, reporter: Reporter) -> Design:
    """Find all that can be found wrong before any work is done."""
    settings = scope.settings
    design = Design.of(settings, scope.catalog.path)
    Type(design)
    if settings.edition.page_multiple > settings.edition.volume_pages:
        raise PermutermError("edition.page_multiple is more than edition.volume_pages")
    if not order.dry_run:
        check_destination(order.out, [MANIFEST, *["index.html"] * ("html" in settings.edition.formats)])
    for omission in scope.omissions():
        reporter.warn(omission)
    scope.require_records()
    if "pdf" in settings.edition.formats and not weasyprint_works():
        if settings.build.engine == "weasyprint":
            raise PermutermError("WeasyPrint cannot run without Pango", hint=PANGO_HINT)
        message = "WeasyPrint cannot run without Pango, so the front matter is plain and there are no covers"
        reporter.warn(Diagnostic(message, hint=PANGO_HINT))
    return design


def _draw(
    indexes: Compilation, manuscript: Manuscript, layout: Layout, scratch: Scratch, crew: Workers
) -> list[Path]:
    """Write every file of the edition, and give the folders that hold them."""
    book, settings, shared = layout.book, layout.settings, scratch.work / "site"
    shared.mkdir()
    with_pdf = "pdf" in settings.edition.formats
    with indexes.reporter.stage("Setting covers and home page"):
        covers = set_covers(book, layout.context, settings.edition.paper_thickness) if with_pdf else None
        if "html" in settings.edition.formats:
            site.write_site(shared, scratch, indexes, manuscript, book, layout.atlas, layout.context)
    galleys = {strip.part: strip.galleys for strip in layout.strips}
    scratch.save(JOB, Job(book, settings, galleys, layout.front if with_pdf else None, covers, source_date()))
    layout.atlas.save(scratch.work / ATLAS)
    to_do = [volume for volume in book.volumes if not scratch.volume(volume.number).exists()]
    tasks = [partial(set_volume, scratch, volume.number) for volume in to_do]
    crew.run("Setting volumes", tasks, [volume.pages for volume in to_do])
    return [shared, *(scratch.volume(volume.number) for volume in book.volumes)]


def _described(
    scope: Scope, layout: Layout, order: Order, changes: list[str], warnings: list[str]
) -> Edition:
    book, with_pdf = layout.book, "pdf" in layout.settings.edition.formats
    volumes = [
        EditionVolume(
            file=book.file(volume.number),
            pages=volume.pages,
            cover=cover_file(book, volume.number) if weasyprint_works() else None,
            spine=round(volume.spine(layout.settings.edition.paper_thickness) / MM, 1),
            contents=tuple(stretch.range for stretch in volume.stretches),
        )
        for volume in book.volumes * with_pdf
    ]
    parts = dict.fromkeys((strip.part for strip in layout.strips), 0)
    for stretch in (stretch for volume in book.volumes for stretch in volume.stretches):
        parts[stretch.part] += stretch.pages
    return Edition(
        folder=None if order.dry_run else order.out,
        title=book.title,
        period=str(scope.period) if scope.period else None,
        items=len(scope.rows),
        entries=layout.entries,
        pages=book.pages,
        trim=(round(book.design.width / MM, 1), round(book.design.height / MM, 1)),
        bleed=round(book.design.bleed / MM, 1),
        parts={str(part): pages for part, pages in parts.items()},
        volumes=tuple(volumes),
        economies=tuple(changes),
        warnings=tuple(warnings),
    )


def _share(memory_limit: str, jobs: int) -> str:
    """One job's share of the limit."""
    amount, unit = re.findall(r"([\d.]+) ?(\w+)", memory_limit)[0]
    return f"{float(amount) / jobs:f}{unit}"
