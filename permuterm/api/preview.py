"""Seeing a page before building an edition."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from permuterm.catalog.store import Catalog
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.periods import Period
from permuterm.model.settings.file import with_overrides

Index = Literal["subject", "citation", "source", "corporate", "periodicals"]


@dataclass(frozen=True, slots=True)
class Preview:
    content: bytes
    page: int
    """The page asked for, or the last if the part has fewer."""


def preview(
    catalog: str | os.PathLike[str],
    part: Index = "subject",
    *,
    page: int = 1,
    period: str | None = None,
    settings: Sequence[str] = (),
    format: Literal["pdf", "png"] = "pdf",
    reporter: Reporter | None = None,
) -> Preview:
    """One page of one index, counted from its opening, under `settings` as `build` takes them.

    Nothing is published. The lines and columns are those of a build; the folio and the volume may differ.
    """
    from permuterm.edition.preview import picture, preview_page

    if part not in get_args(Index):
        raise UsageError(f"{part!r} cannot be previewed", hint=f"use one of {', '.join(get_args(Index))}")
    if format not in ("pdf", "png"):
        raise UsageError(f"a preview cannot be {format!r}", hint="use pdf or png")
    if page < 1:
        raise UsageError(f"there is no page {page}", hint="give 1 or more")
    opened = Catalog.open(catalog)
    scope = opened.scope(Period.parse(period) if period else None, with_overrides(opened.settings, settings))
    pdf, page = preview_page(scope, part, page, reporter or Reporter())
    return Preview(picture(pdf) if format == "png" else pdf, page)
