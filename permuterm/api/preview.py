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
    format: Literal["pdf", "png"] = "pdf",
    reporter: Reporter | None = None,
) -> Preview:
    """One page of one index, counted from its opening, under `settings` as `build` takes them.

    Nothing is published. The lines and columns are those of a build; the folio and the volume may differ.
    """
    from permuterm.catalog.scope import Scope
    from permuterm.edition.preview import picture, preview_page

    check_choice("index", part, INDEXES)
    check_choice("preview format", format, ("pdf", "png"))
    check_counts(page=page)
    opened = Catalog.open(catalog)
    scope = Scope(opened, period_of(period), overridden(opened.settings, settings))
    pdf, page = preview_page(scope, part, page, reporter or Reporter())
    return Preview(picture(pdf) if format == "png" else pdf, page)
