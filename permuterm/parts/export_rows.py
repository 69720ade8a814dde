"""The indexes as plain rows, for `export`."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from permuterm.catalog.scope import Scope
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import Reporter
from permuterm.model.style_marks import unmarked
from permuterm.parts.source.compiling import SourceIndex
from permuterm.parts.subject.compiling import SubjectIndex


def entry_rows(scope: Scope, reporter: Reporter) -> Iterator[dict[str, str | None]]:
    """One row for each posting of the Subject Index, in printed order."""
    if not len(scope.rows):
        return
    compilation = Compilation(scope, reporter)
    ids = scope.items["id"].take(scope.rows[compilation.locators.order]).to_pylist()
    with TemporaryDirectory(prefix="permuterm-") as scratch:
        for block in SubjectIndex(compilation).blocks():
            postings = block.postings(
                scope.settings.economy, scope.settings.build.memory_limit, Path(scratch)
            )
            headings = {number: unmarked(text) for number, text in block.headings.items()}
            for primary, coterm, third, item in zip(*(column.tolist() for column in postings), strict=True):
                yield {
                    "primary": headings[primary],
                    "coterm": headings.get(coterm),
                    "third": headings.get(third),
                    "locator": block.labels[item],
                    "record": ids[item],
                }


def crossref_rows(scope: Scope, reporter: Reporter) -> Iterator[dict[str, str]]:
    if not len(scope.rows):
        return
    compilation = Compilation(scope, reporter)
    indexes = {
        "subject": compilation.terms.crossrefs,
        "citation": compilation.works.crossrefs,
        "source": SourceIndex(compilation).crossrefs(),
    }
    for index, crossrefs in indexes.items():
        for source, target, kind in crossrefs:
            yield {"index": index, "from": source, "to": target, "kind": kind}
