"""An edition set by the stages of a build as far as its pages, which are kept to be drawn one at a time."""

import shutil
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from tempfile import mkdtemp

from permuterm.catalog.scope import Scope
from permuterm.edition.compiled_parts import CompiledPart, block_name, compile_parts
from permuterm.edition.composed_parts import Compositor
from permuterm.edition.facts import edition_facts
from permuterm.edition.fingerprint import fingerprint, inputs_of
from permuterm.edition.layout import Layout
from permuterm.edition.memory_budget import MemoryBudget
from permuterm.edition.missing_characters import missing_characters
from permuterm.edition.page_budget import fitted
from permuterm.edition.proof_layouts import ProofLayouts
from permuterm.edition.proof_pages import IndexPages
from permuterm.edition.titles import part_names, titled_book
from permuterm.edition.volume_plan import Planner
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.garbage_collection import no_collection
from permuterm.model.part_table import Part
from permuterm.model.settings.page_limit import page_limit
from permuterm.model.wording import english
from permuterm.parts import load_index
from permuterm.typeset.book import Volume
from permuterm.typeset.design import Design
from permuterm.workers.runner import Workers
from permuterm.workers.scratch import Scratch

WHOLE_UP_TO = 3000  # items; a larger edition takes too long to set for the sake of one page's folio
_KEPT = 2  # the latest proof, and the one that an undo leads back to

_proofs: dict[tuple[Path, str], "Proof"] = {}
_lock = threading.Lock()


@contextmanager
def proof_of(scope: Scope, max_pages: int | None, reporter: Reporter) -> Iterator["Proof"]:
    """The proof of a scope, for one thread at a time. It is set again once anything in it has changed."""
    max_pages = page_limit(max_pages, scope.settings)
    with _lock, no_collection():
        key = scope.catalog.path, fingerprint(scope, max_pages)
        proof = _proofs.pop(key, None)
        if not proof or not proof.scratch.work.is_dir():
            proof = Proof(scope, max_pages, key[1])
        try:
            yield proof
        finally:
            for warning in dict.fromkeys(proof.compilation.reporter.warnings):
                reporter.warn(warning)
        # If a file has changed meanwhile, the proof may have read either form of it.
        if proof.fingerprint == fingerprint(scope, max_pages):
            _proofs[key] = proof
        for old in list(_proofs)[:-_KEPT]:
            del _proofs[old]


class Proof:
    """Each stage runs when a page first needs it."""

    def __init__(self, scope: Scope, max_pages: int | None, digest: str) -> None:
        self.scope, self._max_pages, self.fingerprint = scope, max_pages, digest
        self._design = Design.of(scope.settings, scope.catalog.path)
        scope.require_records()
        self.scratch = Scratch(Path(mkdtemp(prefix="permuterm-")))
        weakref.finalize(self, shutil.rmtree, self.scratch.folder, ignore_errors=True)
        self.scratch.work.mkdir()
        self.compilation = Compilation(scope, Reporter())
        self.compilation.reporter.warnings += scope.omissions()
        self._workers = Workers(self.compilation.reporter)
        self._budget = MemoryBudget.of(scope, jobs=1, on_cluster=False)
        self._indexes: dict[Part, IndexPages] = {}
        self._begun: dict[Part, Iterator[IndexPages]] = {}

    @property
    def is_whole(self) -> bool:
        """Whether the whole edition is set, so that its folios are true."""
        return bool(self._max_pages) or len(self.scope.rows) <= WHOLE_UP_TO

    @property
    def parts(self) -> list[Part]:
        """Those of the edition, less any that are known to be empty."""
        if self.is_whole:
            return [composed.part for composed in self._edition[0].parts]
        return list(dict.fromkeys(self.scope.settings.edition.parts))

    @property
    def economies(self) -> list[str]:
        """The settings that were changed to fit the page budget."""
        return self._edition[1] if self.is_whole else []

    def index(self, part: Part, is_enough: Callable[[IndexPages], bool]) -> IndexPages:
        """The pages of an index. One that is set by itself is set only until it `is_enough`."""
        if self.is_whole and part in self.scope.settings.edition.parts and part in self.parts:
            layout = self._edition[0]
            return self._indexes.setdefault(part, IndexPages(part, layout.book, layout.parts, self.scratch))
        begun = self._begun.setdefault(part, self._by_itself(part))
        while not (found := self._indexes.get(part)) or (found.has_more and not is_enough(found)):
            self._indexes[part] = next(begun)
        return found

    @cached_property
    def _edition(self) -> tuple[Layout, list[str]]:
        compilation, settings = self.compilation, self.scope.settings
        asked = compile_parts(compilation, self._design, self.scratch, self._workers, self._budget)
        compiled = {name: part for name, part in asked.items() if not part.is_empty}
        facts, compositor = edition_facts(compilation, compiled, self._design), self._compositor(compiled)
        templates = inputs_of(self.scope, self._max_pages).templates
        layouts, changes = ProofLayouts(facts, compositor, self.scratch, templates), list[str]()
        if most := self._max_pages:
            settings, changes = fitted(settings, most, partial(layouts.pages, most))
        layout = layouts.layout(settings)
        compilation.reporter.warnings += missing_characters(
            compilation, layout.characters, layout.book.design
        )
        return layout, changes

    def _by_itself(self, part: Part) -> Iterator[IndexPages]:
        """An index as if it opened the edition, with twice as many blocks each time."""
        compilation, settings = self.compilation, self.scope.settings
        blocks, count = iter(load_index(part).blocks(compilation)), 0
        if not (coming := list(islice(blocks, 1))):
            raise PermutermError(f"these records give no {english()(f'parts.{part}.short')}")
        book = titled_book(compilation, self._design)
        names = part_names(self.scope, {part: load_index(part).note(compilation)})
        while coming:
            for block in coming:
                self.scratch.save(block_name(part, count), block)
                count += 1
            composed = self._compositor({part: CompiledPart(count)}).compose(settings, self._design)
            volume = Volume(1, 0, [Planner(composed, names, book, settings.layout).unbroken()])
            coming = list(islice(blocks, count))
            yield IndexPages(part, replace(book, volumes=[volume]), composed, self.scratch, bool(coming))

    def _compositor(self, compiled: dict[Part, CompiledPart]) -> Compositor:
        """It keeps its galleys, so an index that a decision leaves alone is not composed again."""
        kept = self.scope.catalog.cache / "proof-galleys"
        return Compositor(compiled, self.scratch, self._workers, self._budget.of_job, kept)
