"""The indexes as plain rows, for `export`."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from permuterm.catalog.scope import Scope
from permuterm.indexes.locators import locators
from permuterm.indexes.source import SourceIndex
from permuterm.indexes.subject import SubjectIndex
from permuterm.indexes.terms import title_terms
from permuterm.indexes.works import cited_works
from permuterm.model.diagnostics import Reporter


def entry_rows(scope: Scope, reporter: Reporter) -> Iterator[dict[str, str | None]]:
    """One row for each posting of the Subject Index, in printed order."""
    if not len(scope.rows):
        return
    located = locators(scope)
    ids = scope.items["id"].take(scope.rows[located.order]).to_pylist()
    with TemporaryDirectory(prefix="permuterm-") as scratch:
        for block in SubjectIndex(title_terms(scope, reporter), located).blocks():
            postings = block.postings(
                scope.settings.economy, scope.settings.build.memory_limit, Path(scratch)
            )
            for primary, coterm, third, item in zip(*(column.tolist() for column in postings), strict=True):
                yield {
                    "primary": block.headings[primary],
                    "coterm": block.headings.get(coterm),
                    "third": block.headings.get(third),
                    "locator": block.labels[item],
                    "record": ids[item],
                }


def crossref_rows(scope: Scope, reporter: Reporter) -> Iterator[dict[str, str]]:
    if not len(scope.rows):
        return
    indexes = {
        "subject": title_terms(scope, reporter).crossrefs,
        "citation": cited_works(scope, reporter).crossrefs,
        "source": SourceIndex(scope, locators(scope)).crossrefs(),
    }
    for index, crossrefs in indexes.items():
        for source, target, kind in crossrefs:
            yield {"index": index, "from": source, "to": target, "kind": kind}
