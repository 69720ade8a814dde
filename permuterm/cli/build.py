"""The command that typesets: build."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from permuterm.api.messages import UsageError, counted
from permuterm.cli.catalog import ColumnOption
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder
from permuterm.cli.output import print_json

if TYPE_CHECKING:
    from permuterm.api.report_output import Edition


def _text(help_: str, *names: str, metavar: str = "TEXT") -> Any:
    return typer.Option(*names, help=help_, metavar=metavar)


def build(
    context: typer.Context,
    files: Annotated[
        list[str] | None, typer.Argument(metavar="FILE...", help="Exports to print without a catalog.")
    ] = None,
    period: PeriodOption = None,
    series: Annotated[
        bool,
        typer.Option(
            "--series", help="Build each quarter, year and five years that is missing or out of date."
        ),
    ] = False,
    out: Annotated[
        Path | None, _text("The folder to write. Default: one under output/.", metavar="DIR")
    ] = None,
    title: Annotated[str | None, _text("The title of the edition.")] = None,
    preset: Annotated[
        str | None,
        _text("sci: a book of its own. journal: an index to bind into an issue.", metavar="sci|journal"),
    ] = None,
    formats: Annotated[
        str | None,
        _text(
            "Any of html, pdf, docx and latex, with commas. Default: html,pdf; the journal preset adds docx.",
            "--format",
            metavar="LIST",
        ),
    ] = None,
    profile: Annotated[str | None, _text("What the PDF is for.", metavar="screen|print|archive")] = None,
    paper: Annotated[str | None, _text("A4, Letter, 6x9in, 170x240mm...", metavar="SIZE")] = None,
    style: Annotated[
        str | None, _text("The type size, margins and columns.", metavar="readable|dense|journal")
    ] = None,
    engine: Annotated[str | None, _text("What draws the index pages.", metavar="direct|weasyprint")] = None,
    overrides: Annotated[
        list[str] | None,
        _text("Any setting, as layout.columns=3. May be repeated.", "--set", metavar="NAME=VALUE"),
    ] = None,
    max_pages: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Set entries closer until the edition fits; 0 for no limit."),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Count pages and volumes; write nothing.")
    ] = False,
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="Processes to work in. Default: build.jobs, or one for each core."
        ),
    ] = None,
    scheduler: Annotated[str | None, _text("Work on this Dask cluster.", metavar="ADDRESS")] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail if a record is rejected.")] = False,
    column: ColumnOption = None,
    as_json: JsonOption = False,
) -> None:
    """Typeset a period of the catalog, or some exports, as PDF, HTML, Word or LaTeX."""
    from permuterm.api import build as api
    from permuterm.api.arguments import columns_of
    from permuterm.api.choices import assignments

    if files and (series or scheduler):
        raise UsageError("--series and --scheduler need a catalog", hint="`init` one and `add` the files")
    if not files and (strict or column):
        raise UsageError("--strict and --column are for reading files", hint="give them to `add`")
    if series and period:
        raise UsageError("--series builds every period", hint="leave out --period")
    shorthands = {
        "edition.preset": preset,
        "edition.title": title,
        "edition.formats": formats and [name.strip().lower() for name in formats.split(",")],
        "edition.profile": profile,
        "layout.paper": paper,
        "layout.style": style,
        "build.engine": engine,
        "build.jobs": jobs,
    }
    given = {name: value for name, value in shorthands.items() if value}
    settings = assignments(given | {"edition.max_pages": max_pages})
    options: dict[str, Any] = {"out": out, "dry_run": dry_run}
    options |= {"settings": [*(overrides or ()), *settings], "reporter": TerminalReporter()}
    api.allow_second_process()
    if series:
        editions = api.build_series(catalog_folder(context), scheduler=scheduler, **options)
    elif files:
        editions = [
            api.build_files(files, period=period, strict=strict, columns=columns_of(column or ()), **options)
        ]
    else:
        editions = [api.build(catalog_folder(context), period=period, scheduler=scheduler, **options)]

    if as_json:
        print_json(editions if series else editions[0])
    else:
        print(
            "\n".join(line for edition in editions for line in _summary(edition))
            or "Every edition is up to date."
        )


def _summary(edition: "Edition") -> list[str]:
    sizes = [counted(edition.items, "item"), counted(edition.entries, "subject entry", "subject entries")]
    name = " ".join(filter(None, [edition.title, edition.period]))
    lines = [f"{name}: {', '.join(sizes)}, {counted(edition.pages, 'page')}."]
    lines.append(
        "  Pages by part: " + ", ".join(f"{part} {pages:,}" for part, pages in edition.parts.items())
    )
    if not edition.volumes and _for_typesetter(edition):
        lines.append("  Those are Permuterm's own pages. Word and LaTeX will break theirs differently.")
    if edition.economies:
        lines.append("  Made to fit with " + " ".join(f"--set {change}" for change in edition.economies))
    folder = _near(edition.folder) if edition.folder else Path()
    for volume in edition.volumes:
        lines.append(
            f"  {folder / volume.file}  {counted(volume.pages, 'page')}  {'; '.join(volume.contents)}"
        )
        if volume.cover:
            lines.append(f"  {folder / volume.cover}  spine {volume.spine:g} mm")
    lines += [f"  {folder / name}" for name in _for_typesetter(edition)]
    if edition.bleed and edition.volumes:
        size, bleed = "{:g} × {:g} mm".format(*edition.trim), f"{edition.bleed:g} mm of bleed on each side"
        lines.append(f"  Trimmed size {size}, with {bleed}; --set edition.bleed=0 gives none.")
    if edition.folder is None:
        lines.append("  A dry run: nothing was written.")
    elif (folder / "index.html").exists():
        lines.append(f"  {folder / 'index.html'}")
    return lines


def _for_typesetter(edition: "Edition") -> list[str]:
    files = sorted(edition.folder.glob("*")) if edition.folder else []
    return [file.name for file in files if file.suffix in (".docx", ".tex")]


def _near(folder: Path) -> Path:
    return folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
