"""All the indexes of one period, each made when it is first asked for."""

from functools import cached_property

from permuterm.catalog.scope import Scope
from permuterm.indexes.citation import CitationIndex
from permuterm.indexes.locators import Locators, locators
from permuterm.indexes.source import SourceIndex
from permuterm.indexes.subject import SubjectIndex
from permuterm.indexes.terms import TitleTerms, title_terms
from permuterm.indexes.works import CitedWorks, cited_works
from permuterm.model.diagnostics import Reporter


class Compilation:
    def __init__(self, scope: Scope, reporter: Reporter) -> None:
        self.scope, self.reporter = scope, reporter

    @cached_property
    def has_references(self) -> bool:
        return bool(self.scope.items["references_held"].to_numpy()[self.scope.rows].any())

    @cached_property
    def locators(self) -> Locators:
        return locators(self.scope)

    @cached_property
    def terms(self) -> TitleTerms:
        return title_terms(self.scope, self.reporter)

    @cached_property
    def works(self) -> CitedWorks:
        return cited_works(self.scope, self.reporter)

    @cached_property
    def subject(self) -> SubjectIndex:
        return SubjectIndex(self.terms, self.locators)

    @cached_property
    def citation(self) -> CitationIndex:
        return CitationIndex(self.scope, self.works, self.locators)

    @cached_property
    def source(self) -> SourceIndex:
        return SourceIndex(self.scope, self.locators)

    def row(self, item: int) -> int:
        """The row of `scope.items` that has this item number."""
        return int(self.scope.rows[self.locators.order[item]])
