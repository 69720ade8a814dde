"""Laying out a proof. Front matter is slow to set and changes no folio, so it is set only where it counts."""

from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import msgspec

from permuterm.catalog.cache import key
from permuterm.edition.composed_parts import Compositor
from permuterm.edition.facts import EditionFacts
from permuterm.edition.layout import Layout, lay_out
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings import Settings
from permuterm.workers.scratch import Scratch

_MOST_FRONT = 50  # pages of front matter


class _FrontLength(NamedTuple):
    pages: list[int]
    """In each volume."""
    details: str
    """A digest of what a correction may change in it: the stop lists and the worked example."""


_front_lengths: dict[str, _FrontLength] = {}
"""As earlier proofs found them, by a digest of the settings and all else that it depends on."""


class ProofLayouts:
    """`templates` is a digest of the catalog's own templates and fonts."""

    def __init__(self, facts: EditionFacts, compositor: Compositor, scratch: Scratch, templates: str) -> None:
        self._whole, self._without_example = (
            cache(partial(lay_out, own, compositor, scratch, Reporter()))
            for own in (facts, replace(facts, example=None))
        )
        gathered, item = facts.gathered, facts.example
        explained = [*facts.names], sorted(facts.types), gathered.features, bool(item)
        self._outline = key(templates, facts.book.title, facts.preface, explained)
        example = item and (item.locator, item.primary, item.coterms, item.cited)
        self._details = key(gathered.full_stop, gathered.semi_stop, example)
        self._lengths_hold = False

    def layout(self, settings: Settings) -> Layout:
        """It has the front matter only if that may bear on where volumes are cut."""
        edition, bare = settings.edition, self._bare(settings)
        may_cut = edition.front_matter and bare.book.pages + _MOST_FRONT > edition.volume_pages
        return self._whole(settings) if may_cut else bare

    def pages(self, most: int, settings: Settings) -> int:
        """The edition's pages. If they are far fewer than `most`, the front matter is not counted."""
        book = (layout := self.layout(settings)).book
        has_front = settings.edition.front_matter and layout is self._bare(settings)
        if not has_front or book.pages + _MOST_FRONT <= most:
            return book.pages
        lengths = self._front_pages(settings, len(book.volumes))
        return sum(replace(each, front_pages=n).pages for each, n in zip(book.volumes, lengths, strict=True))

    def _front_pages(self, settings: Settings, volumes: int) -> list[int]:
        """New details that leave its length alone under one choice of economies are taken to under all."""
        name = key(self._outline, settings, volumes)
        known = _front_lengths.get(name)
        if known and (known.details == self._details or self._lengths_hold):
            pages = known.pages
        else:
            pages = [volume.front_pages for volume in self._whole(settings).book.volumes]
            self._lengths_hold = known is not None and known.pages == pages
        _front_lengths[name] = _FrontLength(pages, self._details)
        return pages

    def _bare(self, settings: Settings) -> Layout:
        edition = msgspec.structs.replace(settings.edition, front_matter=False)
        return self._without_example(msgspec.structs.replace(settings, edition=edition))
