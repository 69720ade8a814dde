"""Compiling Contents by Issue: the items of each issue, in the order of their pages."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from permuterm.indexes.compilation import Compilation
from permuterm.indexes.text_columns import blocks
from permuterm.words.furniture import is_furniture

_LINES_PER_ITEM = 12  # running text costs several times as much to set as a line of the Subject Index


class IssueItem(NamedTuple):
    title: str
    authors: list[str]
    pages: str


class Issue(NamedTuple):
    name: str
    items: list[IssueItem]


def issue_blocks(compilation: Compilation) -> Iterator[list[Issue]]:
    scope, locators, people = compilation.scope, compilation.page_locators, compilation.people
    order = np.argsort(locators.seniority)
    if scope.settings.words.furniture == "omit":
        order = order[~is_furniture(scope.items, scope.catalog.stoplists)[scope.rows[order]]]
    by_name: dict[str, Issue] = {}
    for item in order.tolist():
        name = locators.issue(item)
        authors = [people.people[n].name.direct for n in people.of_row(int(scope.rows[item]))]
        by_name.setdefault(name, Issue(name, [])).items.append(
            IssueItem(compilation.notes.title(item), authors, locators.pages(item))
        )
    issues = list(by_name.values())
    for start, stop in blocks(np.array([_LINES_PER_ITEM * len(issue.items) for issue in issues], int)):
        yield issues[start:stop]
