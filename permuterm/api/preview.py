"""Seeing a page before building an edition, for the workbench."""

from dataclasses import dataclass
from typing import Literal

from permuterm.api.arguments import Overrides, StrPath, check_choice, check_counts, overridden, period_of
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter
from permuterm.model.part_table import INDEXES, IndexName


@dataclass(frozen=True, slots=True)
class Preview:
    content: bytes
    page: int
    """The page asked for, or the last if the part has fewer."""


def preview(
    catalog: StrPath,
    part: IndexName = "subject",
    *,
    page: int = 1,
    period: str | None = None,
    settings: Overrides = (),
    max_pages: int | None = None,
    format: Literal["pdf", "png"] = "pdf",
    reporter: Reporter | None = None,
) -> Preview:
    """One page of one index, counted from its opening, as `build` would print it with these arguments.

    Nothing is published. An index that is not among the edition's parts is set by itself, and so is any of a
    large edition that has no page budget. Its folios then count from the edition's first.
    """
    from permuterm.catalog.scope import Scope
    from permuterm.edition.preview import page_pdf, picture
    from permuterm.edition.proof import proof_of

    check_choice("index", part, INDEXES)
    check_choice("preview format", format, ("pdf", "png"))
    check_counts(page=page)
    opened = Catalog.open(catalog)
    scope = Scope(opened, period_of(period), overridden(opened.settings, settings))
    with proof_of(scope, max_pages, reporter or Reporter()) as proof:
        index = proof.index(part, lambda so_far: so_far.reaches(page))
        page = min(page, len(index.places))
        pdf = page_pdf(index.made_up(page))
    return Preview(picture(pdf) if format == "png" else pdf, page)
