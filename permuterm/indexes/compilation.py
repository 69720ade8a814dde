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

T = TypeVar("T")


class Compilation:
    def __init__(self, scope: Scope, reporter: Reporter) -> None:
        self.scope, self.reporter = scope, reporter
        self._indexes: dict[object, object] = {}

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
            self._indexes[make] = make(self)
        return cast(T, self._indexes[make])
