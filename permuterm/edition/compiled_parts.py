"""The first stage of a build: a task for each part compiles it into blocks, or into the HTML of a report."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from permuterm.edition.memory_budget import MemoryBudget
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.unification import unification
from permuterm.model.diagnostics import Diagnostic, PermutermError
from permuterm.model.part_table import PARTS, Part
from permuterm.model.wording import english
from permuterm.parts import load_part
from permuterm.parts.part_types import IndexPart, PartFacts, ReportPart
from permuterm.typeset.design import Design
from permuterm.workers.runner import Workers
from permuterm.workers.scratch import Scratch


@dataclass(frozen=True)
class CompiledPart:
    """What the rest of a build needs to know of a part. Its blocks are saved under `block_name`."""

    blocks: int = 0
    html: str | None = None
    """Of a report."""
    facts: PartFacts = field(default_factory=PartFacts)
    note: str | None = None
    further_warnings: list[str] = field(default_factory=list)
    """Those that were too many for the terminal."""

    @property
    def is_empty(self) -> bool:
        return not (self.blocks or self.html)


def block_name(part: Part, number: int) -> str:
    return f"block-{part}-{number}"


def compile_parts(
    compilation: Compilation, design: Design, scratch: Scratch, workers: Workers, budget: MemoryBudget
) -> dict[Part, CompiledPart]:
    """Each part that was asked for, in order."""
    settings, reporter = compilation.scope.settings, compilation.reporter
    asked = list(dict.fromkeys(settings.edition.parts))
    citing = [name for name in asked if load_part(name).needs_works and compilation.has_references]
    task = partial(_compile, compilation, design, scratch, workers.are_elsewhere, budget.is_tight)
    results: dict[Part, tuple[CompiledPart, list[Diagnostic]]] = {}

    def run(names: list[Part], meanwhile: Callable[[], object] = lambda: None) -> None:
        done = workers.run("Compiling", [partial(task, name) for name in names], meanwhile=meanwhile)
        results.update(zip(names, done, strict=True))

    def unify(after_gathering: Callable[[], None] = lambda: None) -> None:
        if citing:  # the parts' tasks will find the works in the cache
            unification(compilation.scope, workers, after_gathering)

    if budget.is_tight:
        unify(after_gathering=compilation.forget)
        compilation.forget()
        waiting = iter(asked)
        while names := list(islice(waiting, budget.parts_at_once)):
            run(names)
            workers.release_memory()
    elif workers.are_elsewhere:
        run([name for name in asked if name not in citing], meanwhile=unify)
        run(citing)
    else:
        run(asked)

    for name in asked:
        for warning in results[name][1]:
            reporter.warn(warning)
    compiled = {name: results[name][0] for name in asked}
    printed = [name for name, part in compiled.items() if not part.is_empty]
    if not printed:
        raise PermutermError("there is nothing to print", hint="see edition.parts")
    by_author = settings.entries.locator == "author"
    if by_author and "source" not in asked and any(PARTS[name].locators for name in printed):
        reporter.warn(Diagnostic("edition.parts leaves out the Source Index, to which locators lead"))
    return compiled


def _compile(
    compilation: Compilation, design: Design, scratch: Scratch, elsewhere: bool, is_large: bool, name: Part
) -> tuple[CompiledPart, list[Diagnostic]]:
    """The task. It gives back the warnings too, since it may have no way to show them."""
    part, title, reporter = load_part(name), english()(f"parts.{name}.short"), compilation.reporter
    with reporter.stage(f"Compiling the {title}"):
        if is_large:
            compilation.forget_stored_versions()
        if isinstance(part, ReportPart):
            compiled = CompiledPart(html=part.html(compilation, design))
        else:
            compiled = _compile_index(name, part, compilation, scratch)
    if compiled.is_empty and part.why_empty:
        reporter.warn(Diagnostic(f"no {title}: {part.why_empty.reason}", hint=part.why_empty.hint))
    if (elsewhere or is_large) and isinstance(part, IndexPart) and part.shared:
        compilation.share(part.shared)
    if is_large:
        compilation.forget()
    return compiled, reporter.warnings.copy()


def _compile_index(
    name: Part, part: IndexPart[Any], compilation: Compilation, scratch: Scratch
) -> CompiledPart:
    count = 0
    for count, block in enumerate(part.blocks(compilation), 1):
        scratch.save(block_name(name, count - 1), block)
    further = part.left_out(compilation)
    if not count:
        return CompiledPart(further_warnings=further)
    return CompiledPart(count, None, part.facts(compilation), part.note(compilation), further)
