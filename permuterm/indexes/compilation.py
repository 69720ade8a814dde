"""What the parts of one period's edition are compiled from, each thing made when it is first needed."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TypeVar, cast

from permuterm.catalog.scope import Scope
from permuterm.indexes.cited_works import CitedWorks, cited_works
from permuterm.indexes.item_notes import ItemNotes
from permuterm.indexes.locators import AuthorHeadings, Locators, locators
from permuterm.indexes.page_locators import PageLocators
from permuterm.indexes.people import People
from permuterm.indexes.sole_periodical import sole_periodical
from permuterm.indexes.title_terms import TitleTerms, title_terms
from permuterm.model.diagnostics import Reporter
from permuterm.model.garbage_collection import drop_cached
from permuterm.workers.releasing_memory import release_memory
from permuterm.workers.scratch import Scratch

T = TypeVar("T")


class Compilation:
    """Another process gets only the scope and the `scratch`, through which it can share compiled indexes."""

    def __init__(self, scope: Scope, reporter: Reporter, scratch: Scratch | None = None) -> None:
        self.scope, self.reporter, self._scratch = scope, reporter, scratch
        self._indexes: dict[object, object] = {}

    def __reduce__(self) -> tuple[type["Compilation"], tuple[Scope, Reporter, Scratch | None]]:
        return Compilation, (self.scope, Reporter(), self._scratch)

    @cached_property
    def has_references(self) -> bool:
        return bool(self.scope.items["references_held"].to_numpy()[self.scope.rows].any())

    @cached_property
    def sole_periodical(self) -> str:
        """The name of the one periodical that all the items are in, or ""."""
        return sole_periodical(self.scope)

    @cached_property
    def author_headings(self) -> AuthorHeadings:
        return AuthorHeadings(self.scope, self.people if self.scope.settings.entries.namesakes else None)

    @cached_property
    def locators(self) -> Locators:
        found = locators(self.scope, self.author_headings)
        if self.scope.settings.entries.locator == "author":
            return found
        return replace(found, labels=self.page_locators.labels)

    @cached_property
    def page_locators(self) -> PageLocators:
        return PageLocators(self.scope, self.sole_periodical, self.reporter)

    @cached_property
    def people(self) -> People:
        return People(self.scope, self.reporter)

    @cached_property
    def notes(self) -> ItemNotes:
        return ItemNotes(self.scope, self.locators.labels, self.page_locators)

    @cached_property
    def terms(self) -> TitleTerms:
        return title_terms(self.scope, self.reporter)

    @cached_property
    def works(self) -> CitedWorks:
        return cited_works(self.scope, self.reporter)

    def index(self, make: Callable[["Compilation"], T]) -> T:
        """What `make` gives, made only once. Parts and writers share a compiled index in this way."""
        if make not in self._indexes:
            shared = self._scratch and self._scratch.has(_name(make)) and self._scratch.load(_name(make))
            self._indexes[make] = shared or make(self)
        return cast(T, self._indexes[make])

    def share(self, make: Callable[["Compilation"], object]) -> None:
        """Save an index, if it was made here, for other processes to find."""
        if self._scratch and make in self._indexes:
            self._scratch.save(_name(make), self._indexes[make])

    def forget(self) -> None:
        """Let go of the records and all that was made from them. They are read again if they are needed."""
        self._indexes.clear()
        drop_cached(self, self.scope, self.scope.catalog)
        release_memory()

    def forget_stored_versions(self) -> None:
        """Read the items, and let go of the stored versions that they are merged from."""
        self.scope.require_records()
        drop_cached(self.scope.catalog)
        release_memory()


def _name(make: Callable[..., object]) -> str:
    return f"index-{make.__module__}.{make.__name__}"
