"""The first stage of a build: compiling each part into blocks, or into the HTML of a report."""

from dataclasses import dataclass, field

from permuterm.edition.memory import release_memory
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import Diagnostic, PermutermError
from permuterm.model.part_table import INDEXES, PARTS, Part
from permuterm.model.wording import english
from permuterm.parts import load_index, load_part
from permuterm.parts.part_types import ReportPart
from permuterm.typeset.design import Design
from permuterm.workers.scratch import Scratch

_LARGE = 20_000  # items; below this, releasing memory costs more than it is worth


@dataclass
class CompiledParts:
    blocks: dict[Part, int] = field(default_factory=dict)
    """How many blocks each index has, saved under `block_name`."""
    reports: dict[Part, str] = field(default_factory=dict)
    """The HTML of each report."""
    parts: list[Part] = field(default_factory=list)
    """Those that have anything in them, in order."""
    further_warnings: list[str] = field(default_factory=list)
    """Those that were too many for the terminal."""


def block_name(part: Part, number: int) -> str:
    return f"block-{part}-{number}"


def compile_parts(compilation: Compilation, design: Design, scratch: Scratch) -> CompiledParts:
    compiled, asked = CompiledParts(), list(dict.fromkeys(compilation.scope.settings.edition.parts))
    indexes = [load_index(name) for name in asked if name in INDEXES]
    _make_room(compilation)
    for index in indexes:
        index.prepare(compilation)
    for name in asked:
        _make_room(compilation)
        _compile(name, compilation, design, scratch, compiled)
    _make_room(compilation)
    if not compiled.parts:
        raise PermutermError("there is nothing to print", hint="see edition.parts")
    compiled.further_warnings = [warning for index in indexes for warning in index.left_out(compilation)]
    by_author = compilation.scope.settings.entries.locator == "author"
    if by_author and "source" not in asked and any(PARTS[name].locators for name in compiled.parts):
        compilation.reporter.warn(
            Diagnostic("edition.parts leaves out the Source Index, to which locators lead")
        )
    return compiled


def _compile(
    name: Part, compilation: Compilation, design: Design, scratch: Scratch, compiled: CompiledParts
) -> None:
    """Add one part to `compiled`, or warn that it is empty."""
    part, title = load_part(name), english()(f"parts.{name}.short")
    if isinstance(part, ReportPart):
        if html := part.html(compilation, design):
            compiled.reports[name] = html
    else:
        with compilation.reporter.stage(f"Compiling the {title}"):
            for number, block in enumerate(part.blocks(compilation)):
                scratch.save(block_name(name, number), block)
                compiled.blocks[name] = number + 1
    if name in compiled.blocks or name in compiled.reports:
        compiled.parts.append(name)
    elif part.why_empty:
        compilation.reporter.warn(
            Diagnostic(f"no {title}: {part.why_empty.reason}", hint=part.why_empty.hint)
        )


def _make_room(compilation: Compilation) -> None:
    if len(compilation.scope.rows) >= _LARGE:
        release_memory()
