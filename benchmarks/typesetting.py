"""The same Subject Index through four engines, as lines per CPU second.

    python benchmarks/typesetting.py [--lines 200000]

The lines are the first of ECO's Subject Index: a heading, or a co-term, a leader and a locator. Every engine
sets them in four columns on A4 in 7 pt type, with turnovers, and embeds its fonts. Each is timed as a whole
process that starts from a file of those lines, so start-up counts. Only ours also repeat headings over
columns and print guide words. WeasyPrint and Typst get the first lines only, since they are slow or need
gigabytes; the other two get the median of five runs. Needs the `benchmarks` extra, and pdflatex.
"""

import argparse
import pickle
import re
import shutil
import sys
import tempfile
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

from measure import CORPORA, measure

from permuterm.catalog.scope import Scope

Line = tuple[str, str | None]  # a heading and None, or a co-term and its locator

LATEX = r"""\documentclass{article}\usepackage[a4paper,top=18mm,bottom=15mm,left=16mm,right=13mm]{geometry}
\usepackage{multicol}\setlength{\columnsep}{10pt}\setlength{\parindent}{0pt}\hbadness=10000\hfuzz=99pt
\newcommand{\h}[1]{{\bfseries #1}\par\nopagebreak}
\newcommand{\e}[2]{\hangindent17pt\hskip6pt #1\leaders\hbox{- }\hfill
\penalty0\hbox{}\nobreak\hfill\mbox{#2}\par}
\begin{document}\begin{multicols}{4}\fontsize{7}{7.98}\fontfamily{phv}\fontseries{mc}\selectfont
%s
\end{multicols}\end{document}"""
TYPST = """#set page(paper: "a4", margin: (top: 18mm, bottom: 15mm, left: 16mm, right: 13mm))
#set page(columns: 4, numbering: "1")
#set columns(gutter: 10pt)
#set text(font: "Fira Sans Condensed", size: 7pt)
#set par(leading: 3.1pt, spacing: 3.1pt, hanging-indent: 17pt)
#let h(t) = block(sticky: true, strong(t))
#let e(t, l) = par[#std.h(6pt)#t #box(width: 1fr, repeat[\\- ]) #box(l)]
%s"""
RUN_TYPST = """import sys, typst, fontpkg_fira_sans_condensed as fira
typst.compile(sys.argv[1], output=sys.argv[2], font_paths=[str(fira.ROOT)], ignore_system_fonts=True)"""


def eco_lines(scratch: Path, count: int) -> list[Line]:
    from permuterm.api.catalog import add, init
    from permuterm.catalog.folder import Catalog
    from permuterm.model.diagnostics import Reporter
    from permuterm.model.settings.toml_file import with_overrides
    from permuterm.parts.export_rows import entry_rows

    add(init(scratch / "eco"), sorted(CORPORA.glob("wos-plain/ecology-*")))
    catalog = Catalog.open(scratch / "eco")
    by_words = with_overrides(catalog.settings, ["words.noun_phrases=false"])  # which gives enough lines
    rows = entry_rows(Scope(catalog, None, by_words), Reporter())
    plain = re.compile(r"[A-Za-z0-9 .-]+")  # what pdfLaTeX's fonts have
    rows = (row for row in rows if plain.fullmatch(f"{row['primary']}{row['coterm']}{row['locator']}"))
    lines: list[Line] = []
    for primary, group in groupby(rows, itemgetter("primary")):
        lines += [(primary, None), *((row["coterm"] or "", row["locator"]) for row in group)]
    return list(islice(lines, count))


def ours(engine: str, source: Path, target: Path) -> None:
    """Compose, paginate and draw, with the product's own stages."""
    import numpy as np

    from permuterm.entries.entry_builder import EntryBuilder, entry_at
    from permuterm.entries.entry_model import Paragraph, Role
    from permuterm.model.settings import Settings
    from permuterm.typeset.book import AnchorPositions, Book, PartName, Volume, VolumeSection
    from permuterm.typeset.composition import Composition, Indent
    from permuterm.typeset.design import Design
    from permuterm.typeset.line_breaking import LineBreaker
    from permuterm.typeset.pages import make_up, skeleton
    from permuterm.typeset.paginator import paginate
    from permuterm.typeset.styles import Type
    from permuterm.writers.pdf.volume_pdf import VolumePdf

    lines, design = pickle.loads(source.read_bytes()), Design.of(Settings(), source.parent)
    grid = design.grid(design.columns)
    builder, breaker = EntryBuilder(design.wording), LineBreaker(Type(design), grid.measure)
    headings = [text for text, locator in lines if locator is None]
    is_entry = np.array([locator is not None for _, locator in lines])
    at = entry_at(np.cumsum(~is_entry) - 1, np.arange(len(lines)))[is_entry]
    coterms = builder.runs(Role.TERM, (text for text, locator in lines if locator))
    builder.add_headings(np.arange(len(headings)), builder.runs(Role.HEADING, headings), keep=True)
    builder.add_paragraphs(at, Paragraph.SUBENTRY, depth=1, label=coterms)
    builder.add_spans(at, coterms)
    builder.add_spans(
        at, builder.runs(Role.LOCATOR, (locator for _, locator in lines if locator)), right=True
    )
    entries = builder.finish([""] * len(headings), "")
    indents = {Paragraph.HEADING: Indent(0, 17 / 7), Paragraph.SUBENTRY: Indent(6 / 7, 17 / 7)}
    galley = Composition(entries, breaker, indents, leaders=True).galley()
    starts = paginate(skeleton(galley, breaker), 0, len(galley.lines), grid)
    section, pages = (
        VolumeSection(
            "subject",
            grid,
            starts,
            1,
            "",
            "",
            True,
            [],
            PartName("Subject Index", "Subject Index", ""),
            design.wording,
        ),
        make_up(galley, starts, grid, breaker),
    )
    book = Book("ECO", "", design, [volume := Volume(1, 0, [section])])
    pdf = VolumePdf(book, volume, AnchorPositions(np.zeros(0, AnchorPositions.PLACE)), linked=False)
    if engine == "direct":
        pdf.add_columns(section, pages)
    else:
        from permuterm.typeset.html.sheets import set_with_weasyprint

        pdf.add_set_columns(section, pages, set_with_weasyprint(book, volume, section, pages))
    pdf.write(target, None)


def command(engine: str, lines: list[Line], source: Path, target: Path) -> list[object]:
    """Write the engine's input, and give the command that sets it."""
    if engine == "pdfLaTeX":
        body = (rf"\e{{{text}}}{{{locator}}}" if locator else rf"\h{{{text}}}" for text, locator in lines)
        source.write_text(LATEX % "\n".join(body), encoding="utf-8")
        return ["pdflatex", "-interaction=batchmode", f"-output-directory={source.parent}", source]
    if engine == "Typst":
        body = (f'#e("{text}", "{locator}")' if locator else f'#h("{text}")' for text, locator in lines)
        source.write_text(TYPST % "\n".join(body), encoding="utf-8")
        return [sys.executable, "-c", RUN_TYPST, source, target]
    source.write_bytes(pickle.dumps(lines))
    return [sys.executable, __file__, "child", engine, source, target]


def main() -> None:
    if sys.argv[1:2] == ["child"]:
        ours(sys.argv[2], Path(sys.argv[3]), Path(sys.argv[4]))
        return
    from pypdf import PdfReader

    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--lines", type=int, default=200_000)
    count, rates = parser.parse_args().lines, {}
    if not shutil.which("pdflatex"):
        sys.exit("pdflatex is not installed (Debian: texlive-latex-base and texlive-fonts-recommended)")
    with tempfile.TemporaryDirectory() as folder:
        lines = eco_lines(Path(folder), count)
        for engine, share, times in (
            ("direct", 1, 5),
            ("pdfLaTeX", 1, 5),
            ("Typst", 4, 1),
            ("WeasyPrint", 20, 1),
        ):
            source, given = Path(folder, f"{engine}.in"), lines[: len(lines) // share]
            runs = [
                measure(*command(engine, given, source, source.with_suffix(".pdf"))) for _ in range(times)
            ]
            run = sorted(runs, key=lambda each: each.cpu)[times // 2]
            rates[engine], pages = len(given) / run.cpu, len(PdfReader(source.with_suffix(".pdf")).pages)
            size = f"{len(given):,} lines, {pages} pages"
            print(f"{engine:11}{rates[engine]:9,.0f} lines per CPU second  ({size}, {run})", flush=True)
    for peer in "pdfLaTeX", "Typst":
        print(f"direct: {rates['direct'] / rates[peer]:.1f} times {peer}")


if __name__ == "__main__":
    main()
