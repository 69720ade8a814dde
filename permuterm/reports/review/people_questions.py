"""What to ask an editor about authors: the names that fit more than one person."""

from collections import defaultdict

from permuterm.catalog.scope import Scope
from permuterm.indexes.people import People, Person
from permuterm.indexes.title_terms import cached_terms
from permuterm.model.diagnostics import Reporter
from permuterm.model.questions import Choice, Question
from permuterm.names.people_decisions import read_person_decisions

_MOST_CHOICES = 9
_TITLES_SHOWN = 2
_LINES_PER_ITEM = 3


def namesakes(scope: Scope, reporter: Reporter) -> list[Question]:
    """A question for each name in the period that fits several people."""
    decided = list(map(str, read_person_decisions(scope.catalog.decisions("people"))))
    also = decided, scope.rows.tobytes(), scope.name_lists.digest
    return cached_terms(
        scope, "namesakes", list[Question], lambda: _questions(scope, reporter), *also, decisions=[]
    )


def _questions(scope: Scope, reporter: Reporter) -> list[Question]:
    people, inside = People(scope, reporter), set(scope.rows.tolist())
    rows: defaultdict[Person, list[int]] = defaultdict(list)
    for row in range(len(scope.items)):
        for number in people.of_row(row):
            rows[people.people[number]].append(row)

    questions = []
    for person in people.people:
        others = sorted(
            (other for other in person.may_be if other in rows),
            key=lambda other: (-len(rows[other]), other.heading),
        )
        if len(others) > 1 and not inside.isdisjoint(rows[person]):
            questions.append(_question(scope, person, others, rows))
    return questions


def _question(scope: Scope, person: Person, others: list[Person], rows: dict[Person, list[int]]) -> Question:
    """Which of the `others` is meant by `person`. `rows` has the items of each."""
    shown = others[:_MOST_CHOICES]
    choices = [
        Choice(str(n), other.heading, f"join people {person.heading} | {other.heading}")
        for n, other in enumerate(shown, 1)
    ]
    items = [(each, row) for each in (person, *shown) for row in rows[each][:_TITLES_SHOWN]]
    return Question(
        "people",
        "namesake",
        (person.heading,),
        f"{person.heading} fits {len(others)} people: {'; '.join(other.heading for other in shown)}",
        tuple(f"{each.heading}: {scope.items['title'][row].as_py()}" for each, row in items),
        (*choices, Choice("k", "Keep as it is", f"keep person {person.heading}")),
        lines=_LINES_PER_ITEM * len(rows[person]),
        records=tuple(scope.items["id"][row].as_py() for _, row in items),
    )
