"""Looking up cited works, and resolving references against a catalog."""

from dataclasses import dataclass

import numpy as np

from permuterm.api.arguments import StrPath, Texts, check_counts, joined, open_scope
from permuterm.indexes.cited_works import cited_works
from permuterm.indexes.locators import locators
from permuterm.model.diagnostics import Reporter
from permuterm.names.name_lists import load_name_lists
from permuterm.reports.reference_resolver import Resolved, resolve_references
from permuterm.reports.work_search import CitedWork, describe, find_works, most_cited_first


@dataclass(frozen=True, slots=True)
class Cited:
    works: tuple[CitedWork, ...]
    """Most cited first, up to the limit."""
    found: int
    """How many works there are in all."""


def cited(
    catalog: StrPath,
    text: Texts = "",
    *,
    period: str | None = None,
    unparsed: bool = False,
    limit: int | None = 50,
    reporter: Reporter | None = None,
) -> Cited:
    """The cited works that match an author, reference, title words, DOI, article code or work's name.

    With no text, the most cited works. With `unparsed`, only references that could not be parsed.
    """
    check_counts(limit=limit)
    text, reporter = joined(text), reporter or Reporter()
    scope = open_scope(catalog, period, reporter)
    index = cited_works(scope, reporter)
    rows = find_works(scope, index, text) if text else most_cited_first(index, np.arange(len(index.works)))
    if unparsed:
        rows = rows[~index.works["parsed"].to_numpy().astype(bool)[rows]]
    labels = locators(scope).labels if len(rows) else []
    return Cited(tuple(describe(scope, index, rows[:limit], labels)), len(rows))


def resolve(
    catalog: StrPath,
    references: Texts,
    *,
    period: str | None = None,
    reporter: Reporter | None = None,
) -> list[Resolved]:
    """Match references with the catalog's records, giving a score and a reason for each.

    `references` is a list of them, or one text: a pasted list, or a whole paper with a reference section.
    """
    from permuterm.citations.parsing.reference_sections import references_in

    reporter = reporter or Reporter()
    scope = open_scope(catalog, period, reporter)
    texts = (
        references_in(references, scope.name_lists)
        if isinstance(references, str)
        else [joined(text) for text in references]
    )
    return resolve_references(scope, cited_works(scope, reporter), [text for text in texts if text])


def read_text(path: str, reporter: Reporter) -> str:
    """The plain text of a file, or of "-" for standard input, unpacked and decoded as exports are."""
    from permuterm.readers.fields.column_choices import ColumnChoices
    from permuterm.readers.files.input_source import Source
    from permuterm.readers.files.unpacking import members

    texts = []
    for member in members(path, reporter):
        source = Source(member.name, member.blocks, reporter, ColumnChoices({}), load_name_lists())
        if source.start.startswith(b"%PDF") or "\0" in source.head:
            raise source.error(
                "this is not plain text", hint="save the paper as text first, as pdftotext does"
            )
        texts.append("".join(source.pieces()))
    return "\n".join(texts)
