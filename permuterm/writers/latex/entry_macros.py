"""Paragraphs and tables as macros that are named for their styles."""

from collections.abc import Iterator, Sequence

from permuterm.model.part_table import REPORTS
from permuterm.typeset.fonts.shaping import Memo
from permuterm.writers.latex.tex_text import tex_text
from permuterm.writers.manuscript.manuscript_model import Block, Cell, ManuscriptPart, Run, Table, printable

_RUNS_TO_A_LINE = 12  # TeX reads no line longer than its buffer
_MOST_CACHED = 200_000  # runs


def macro_name(style: str) -> str:
    return "ptm" + style.replace(" ", "")


class EntryMacros:
    def __init__(self) -> None:
        self.characters: set[str] = set()
        """Those of all the source that it has made."""
        self._run = Memo(self._new_run)

    def text(self, text: str) -> str:
        source = tex_text(printable(text))
        self.characters.update(source)
        return source

    def part(self, part: ManuscriptPart) -> Iterator[str]:
        environment = "ptmReport" if part.part in REPORTS else "ptmIndex"
        title, note = self.text(part.name.title), self.text(part.name.note)
        yield f"\n\\begin{{{environment}}}{{{part.part}}}{{{title}}}{{{note}}}\n"
        yield from map(self.block, part.blocks)
        yield f"\\end{{{environment}}}\n"

    def block(self, block: Block) -> str:
        if len(self._run) > _MOST_CACHED:
            self._run.clear()
        if isinstance(block, Table):
            return self._table(block)
        text = self._runs(block.runs)
        if block.lead:
            text = f"\\ptmLead{{{self._runs(block.lead)}}}{text}"
        if block.guide:
            text = f"\\ptmGuide{{{self.text(block.guide)}}}{text}"
        if block.right:
            text += f"\\ptmRight{{{self._runs(block.right)}}}"
        return f"\\{macro_name(block.style)}{{{text}}}\n"

    def _runs(self, runs: Sequence[Run]) -> str:
        pieces = list(map(self._run.__getitem__, runs))
        for n in range(_RUNS_TO_A_LINE, len(pieces), _RUNS_TO_A_LINE):
            pieces[n] = "%\n" + "{}" * pieces[n].startswith(" ") + pieces[n]
        return "".join(pieces)

    def _new_run(self, run: Run) -> str:
        text = self.text(run.text)
        if text.startswith(("-", "‘", "’")) or (text.startswith(",") and run.style):
            text = r"\ptmApart{}" + text  # from the end of the run before
        if run.emphasis:
            text = f"\\ptm{run.emphasis.name.title()}{{{text}}}"
        return f"\\{macro_name(run.style)}{{{text}}}" if run.style else text

    def _table(self, table: Table) -> str:
        columns = "".join(f"\\ptmColumn{{{int(1000 * share) / 1000}}}" for share in table.widths)
        head, body = ("".join(map(self._row, rows)) for rows in (table.head, table.body))
        return f"\\begin{{ptmTable}}{{{columns}}}\n{head}\\ptmEndHead\n{body}\\end{{ptmTable}}\n"

    def _row(self, cells: list[Cell]) -> str:
        row = " & ".join(f"\\{macro_name(cell.style)}{{{self._runs(cell.runs)}}}" for cell in cells)
        return f"{row} \\tabularnewline\n"
