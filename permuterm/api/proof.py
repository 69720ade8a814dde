"""Reading an index as it will be printed, for the workbench."""

from dataclasses import dataclass

from permuterm.api.arguments import StrPath, check_choice, check_counts, period_of
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.edition.proof import Proof, proof_of
from permuterm.edition.proof_entries import EntryReader, ProofEntry, ProofName
from permuterm.edition.proof_pages import IndexPages
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.part_table import INDEXES, IndexName


@dataclass(frozen=True, slots=True)
class PageLink:
    part: str
    page: int


@dataclass(frozen=True, slots=True)
class PageLabel:
    volume: int
    folio: int
    heading: str
    """That which the page opens with or under."""


@dataclass(frozen=True, slots=True)
class ProofPage:
    part: str
    page: int
    """Counted from the opening of the index, as `preview` takes it."""
    pages: tuple[PageLabel, ...]
    """Those of the index. In a large edition, only those that have been set so far."""
    previous: PageLink | None
    next: PageLink | None
    parts: tuple[str, ...]
    """The indexes of the edition."""
    true_folios: bool
    """False if the index was set by itself, as if it opened the edition."""
    economies: tuple[str, ...]
    """The settings that were changed to fit the page budget."""
    size: tuple[float, float]
    """The width and height of the trimmed page, in points."""
    bleed: float
    fingerprint: str
    """It changes whenever the pages may have."""
    found: str | None
    """The heading that was asked for, as it prints, if the index has it."""
    entries: tuple[ProofEntry, ...]
    names: dict[str, list[ProofName]]
    """All the terms or people of each index that the page has some of."""


def proof(
    catalog: StrPath,
    part: IndexName | None = None,
    *,
    page: int | None = None,
    heading: str = "",
    period: str | None = None,
    reporter: Reporter | None = None,
) -> ProofPage:
    """One page of an index under the catalog's settings, with what each of its entries is about.

    Given a `heading`, it is the page that has it or would have it: of several, the nearest to any `page`.
    """
    check_counts(page=page)
    reporter, scope = reporter or Reporter(), Scope(Catalog.open(catalog), period_of(period))
    with proof_of(scope, None, reporter) as edition:
        parts = [each for each in edition.parts if each in INDEXES]
        if not (part := part or next(iter(parts), None)):
            raise PermutermError("the edition has no index to read", hint="choose one among its parts")
        check_choice("index", part, INDEXES)
        index = edition.index(part, lambda so_far: so_far.reaches(page or 1, heading))
        found = index.find(heading) if heading else None
        allowed = found.pages if found else range(1, len(index.places) + 1)
        page = min(max(page or 1, allowed[0]), allowed[-1])
        return _described(edition, index, page, parts, found.text if found else None)


def _described(
    edition: Proof, index: IndexPages, page: int, parts: list[str], found: str | None
) -> ProofPage:
    design, reader = index.book.design, EntryReader(edition.compilation)
    made_up = index.made_up(page)
    labels = zip(index.places, index.first_headings(), strict=True)
    return ProofPage(
        part=index.part,
        page=page,
        pages=tuple(PageLabel(place.volume.number, place.folio, heading) for place, heading in labels),
        previous=_turned(edition, index, page, parts, -1),
        next=_turned(edition, index, page, parts, 1),
        parts=tuple(parts),
        true_folios=edition.is_whole and index.part in parts,
        economies=tuple(edition.economies),
        size=(round(design.width, 2), round(design.height, 2)),
        bleed=round(design.bleed, 2),
        fingerprint=edition.fingerprint,
        found=found,
        entries=tuple(reader.entries(made_up)),
        names={each.section.part: reader.names(each.section.part) for each in made_up.sections},
    )


def _turned(edition: Proof, index: IndexPages, page: int, parts: list[str], step: int) -> PageLink | None:
    """The page before or after. It may be in another index, whose share of this page is passed over."""
    if 1 <= page + step <= len(index.places):
        return PageLink(index.part, page + step)
    if not edition.is_whole or index.part not in parts:
        return None
    here, in_order = index.places[page - 1], parts[::step]
    for part in in_order[in_order.index(index.part) + 1 :]:
        places = list(enumerate(edition.index(part, lambda _: True).places, 1))
        for number, place in places[::step]:
            if place.volume is not here.volume or place.folio != here.folio:
                return PageLink(part, number)
    return None
