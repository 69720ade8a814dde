"""The steps of one build, from a period of the catalog to a published folder."""

from contextlib import AbstractContextManager, closing
from dataclasses import asdict, dataclass, replace
from functools import cache, partial
from pathlib import Path

from permuterm.catalog.scope import Scope
from permuterm.edition.build_folder import scratch_for
from permuterm.edition.compiled_parts import CompiledPart, compile_parts
from permuterm.edition.composed_parts import Compositor
from permuterm.edition.edition_summary import Edition, EditionVolume, Inputs
from permuterm.edition.facts import edition_facts
from permuterm.edition.fingerprint import digest_of, inputs_of
from permuterm.edition.layout import Layout, lay_out
from permuterm.edition.memory_budget import MemoryBudget
from permuterm.edition.missing_characters import missing_characters
from permuterm.edition.page_budget import fitted
from permuterm.edition.preface import preface
from permuterm.edition.publish import MANIFEST, PUBLISHING, check_destination, publish
from permuterm.edition.volume_task import JOB, POSITIONS, Job, set_volume, volume_files
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import Diagnostic, FirstTimeReporter, PermutermError, Reporter, writing_to
from permuterm.model.part_table import INDEXES, Part
from permuterm.model.settings import Settings
from permuterm.model.writer_table import WRITERS
from permuterm.typeset.design import MM, Design
from permuterm.typeset.pdf.promises import shortfalls
from permuterm.typeset.styles import Type
from permuterm.typeset.weasyprint_loading import weasyprint_works
from permuterm.workers import start_workers
from permuterm.workers.process_pool import cores
from permuterm.workers.runner import Workers
from permuterm.workers.scratch import Scratch
from permuterm.workers.second_process import TwoProcesses, end_second_process, second_process
from permuterm.writers import load_writers
from permuterm.writers.writer_types import EditionContent

POOL_FROM = 2000  # items; a smaller edition is set before a worker has started
_SHARED_FROM = 100  # items; a smaller one is set before the second process has loaded its libraries


@dataclass(frozen=True)
class BuildRequest:
    """What is asked of a build beyond its settings."""

    out: Path
    max_pages: int | None = None
    dry_run: bool = False
    scheduler: str | None = None
    earlier_warnings: tuple[Diagnostic, ...] = ()
    """From reading the files of a one-shot build."""
    is_one_shot: bool = False
    """Whether the catalog goes when the build ends, so that nothing is worth keeping."""
    in_series: bool = False
    """Whether the edition is one of a series, whose page it then links to."""


def build_edition(scope: Scope, request: BuildRequest, reporter: Reporter) -> Edition:
    earlier = len(reporter.warnings)
    design = _checked(scope, request, reporter)
    preface(scope)  # a missing file is better found now than after the indexes are made
    inputs = inputs_of(scope, request.max_pages)
    digest, jobs = digest_of(inputs, scope.period), scope.settings.build.jobs or cores()
    is_small = len(scope.rows) < POOL_FROM
    jobs = 1 if is_small else jobs
    budget = MemoryBudget.of(scope, jobs, on_cluster=bool(request.scheduler))
    with (
        scratch_for(scope.catalog.cache, request.out, digest, reporter) as scratch,
        writing_to(scratch.folder),
        _workers(scope, jobs, request.scheduler, budget.is_tight, reporter) as workers,
    ):
        for writer in load_writers(scope.settings):  # loading takes a while, in which the workers start
            writer.check(scope.settings, reporter)
        if budget.is_tight:
            _release_memory(workers)
        # Several tasks may meet the same fault, and so may this process after them.
        compilation = Compilation(scope, FirstTimeReporter(reporter), scratch)
        asked = compile_parts(compilation, design, scratch, workers, budget)
        compiled = {name: part for name, part in asked.items() if not part.is_empty}
        if budget.is_tight:
            compilation.forget_stored_versions()
        facts = edition_facts(compilation, compiled, design)
        if budget.is_tight:
            compilation.forget()
        kept = None if is_small or request.is_one_shot else scope.catalog.cache / "galleys"
        compositor = Compositor(compiled, scratch, workers, budget.of_job, kept)
        layouts = cache(partial(lay_out, facts, compositor, scratch, reporter))
        settings, changes = scope.settings, list[str]()
        if request.max_pages:
            settings, changes = fitted(settings, request.max_pages, lambda trial: layouts(trial).book.pages)
        layout = layouts(settings)
        _warn_of(layout, compilation, reporter)
        warnings = [
            *map(str, [*request.earlier_warnings, *reporter.warnings[earlier:]]),
            *(warning for part in asked.values() for warning in part.further_warnings),
        ]
        edition = _described(scope, layout, request, changes, warnings)
        if not request.dry_run:
            before_writing = len(reporter.warnings)
            content = _content(compilation, compiled, compositor, layout, scratch)
            content = replace(content, fingerprint=digest, in_series=request.in_series)
            folders = _write(content, layout, workers)
            edition = replace(edition, warnings=(*warnings, *map(str, reporter.warnings[before_writing:])))
            with reporter.stage(PUBLISHING, 1) as advance, writing_to(request.out):
                publish(folders, _manifest(edition, request, digest, inputs), request.out, advance)
    return edition


def _checked(scope: Scope, request: BuildRequest, reporter: Reporter) -> Design:
    """Find all that can be found wrong before any work is done."""
    settings = scope.settings
    design = Design.of(settings, scope.catalog.path)
    Type(design)
    if settings.edition.page_multiple > settings.edition.volume_pages:
        raise PermutermError("edition.page_multiple is more than edition.volume_pages")
    if not request.dry_run:
        fixed = [name for format in settings.edition.formats for name in WRITERS[format].fixed_files]
        check_destination(request.out, [MANIFEST, *fixed])
    for omission in scope.omissions():
        reporter.warn(omission)
    scope.require_records()
    return design


def _warn_of(layout: Layout, compilation: Compilation, reporter: Reporter) -> None:
    for warning in missing_characters(compilation, layout.characters, layout.book.design):
        reporter.warn(warning)
    for warning in shortfalls(layout.settings.edition, layout.book):
        reporter.warn(warning)
    for url in dict.fromkeys(layout.front.document.refused):
        reporter.warn(Diagnostic(f"a template names {url}, which is not a file under templates/"))


def _workers(
    scope: Scope, jobs: int, scheduler: str | None, is_tight: bool, reporter: Reporter
) -> AbstractContextManager[Workers]:
    modules, second = _worker_modules(scope.settings), second_process()
    if second and jobs == 1 and not (scheduler or is_tight) and len(scope.rows) >= _SHARED_FROM:
        return closing(TwoProcesses(reporter, second, modules))
    return start_workers(reporter, jobs, scheduler, modules)


def _release_memory(workers: Workers) -> None:
    if second_process():
        weasyprint_works()  # the answer comes from that process, and is remembered
        end_second_process()
    workers.release_memory()  # a one-shot build has just read its files


def _worker_modules(settings: Settings) -> list[str]:
    """The modules that the tasks will need."""
    parts = [f"permuterm.parts.{name}" for name in settings.edition.parts if name in INDEXES]
    return [
        set_volume.__module__,
        *parts,
        *(f"permuterm.writers.{name}" for name in settings.edition.formats),
    ]


def _content(
    compilation: Compilation,
    compiled: dict[Part, CompiledPart],
    compositor: Compositor,
    layout: Layout,
    scratch: Scratch,
) -> EditionContent:
    return EditionContent(
        compilation=compilation,
        settings=layout.settings,
        parts=list(compiled),
        entries=partial(compositor.entries, layout.settings, layout.book.design),
        reports={name: part.html for name, part in compiled.items() if part.html},
        book=layout.book,
        positions=layout.positions,
        characters=layout.characters,
        front=layout.front,
        front_context=layout.context,
        scratch=scratch,
    )


def _write(content: EditionContent, layout: Layout, workers: Workers) -> list[Path]:
    """Write every file of the edition, and give the folders that hold them."""
    book, scratch, shared = content.book, content.scratch, content.scratch.work / "shared"
    shared.mkdir()
    writers = load_writers(content.settings)
    for writer in writers:
        writer.prepare(content)

    def write_the_rest() -> None:
        with workers.reporter.stage("Writing the other files"):
            for writer in writers:
                writer.write_edition(content, shared)

    scratch.save(JOB, Job(book, content.settings, {each.part: each.galleys for each in layout.parts}))
    content.positions.save(scratch.work / POSITIONS)
    files = volume_files(book, content.settings, workers.are_elsewhere)
    to_do = [each for each in files if not scratch.has_volume(each.name)]
    tasks = [partial(set_volume, scratch, each) for each in to_do]
    workers.run("Setting volumes", tasks, [each.pages for each in to_do], meanwhile=write_the_rest)
    return [shared, *(scratch.volume(each.name) for each in files)]


def _described(
    scope: Scope, layout: Layout, request: BuildRequest, changes: list[str], warnings: list[str]
) -> Edition:
    book, with_pdf = layout.book, "pdf" in layout.settings.edition.formats
    volumes = [
        EditionVolume(
            file=book.file(volume.number),
            pages=volume.pages,
            cover=book.cover_file(volume.number)
            if layout.settings.edition.cover and weasyprint_works()
            else None,
            spine=round(volume.spine(layout.settings.edition.paper_thickness) / MM, 1),
            contents=tuple(section.range for section in volume.sections),
        )
        for volume in book.volumes * with_pdf
    ]
    parts = dict.fromkeys((composed.part for composed in layout.parts), 0)
    for section in (section for volume in book.volumes for section in volume.sections):
        parts[section.part] += section.pages
    return Edition(
        folder=None if request.dry_run else request.out,
        title=book.title,
        period=str(scope.period) if scope.period else None,
        items=layout.context["facts"].item_count,
        entries=layout.entries,
        pages=book.pages,
        trim=(round(book.design.width / MM, 1), round(book.design.height / MM, 1)),
        bleed=round(book.design.bleed / MM, 1),
        parts={str(part): pages for part, pages in parts.items()},
        volumes=tuple(volumes),
        economies=tuple(changes),
        warnings=tuple(warnings),
    )


def _manifest(edition: Edition, request: BuildRequest, digest: str, inputs: Inputs) -> dict[str, object]:
    """What edition.json says."""
    summary = {name: value for name, value in asdict(edition).items() if name != "folder"}
    return (
        summary
        | ({"in_series": True} if request.in_series else {})
        | {"fingerprint": digest, "inputs": asdict(inputs)}
    )
