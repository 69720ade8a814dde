"""What a line of a decision file means: whether two say the same, and whether one contradicts another."""

from collections.abc import Hashable
from typing import NamedTuple

from permuterm.citations.work_decisions import parse_line
from permuterm.model.diagnostics import PermutermError
from permuterm.model.questions import Subject
from permuterm.model.textfile import Line
from permuterm.names.people_decisions import parse_person_decision
from permuterm.words.casing import folded
from permuterm.words.term_decisions import parse_decision


class Meaning(NamedTuple):
    statement: Hashable
    """Equal for two lines that say the same, however they are written."""
    questions: frozenset[Hashable] = frozenset()
    """Those that it answers. A new answer to one of them replaces the old."""
    references: frozenset[str] = frozenset()
    """Of two lines that name the same cited work, the later holds."""

    def contradicts(self, other: "Meaning") -> bool:
        return self.statement != other.statement and not self.questions.isdisjoint(other.questions)


def meaning_of(subject: Subject, line: str) -> Meaning:
    """A line that cannot be read is like no other, and contradicts none."""
    try:
        return {"terms": _on_terms, "works": _on_works, "people": _on_people}[subject](line)
    except PermutermError:
        return Meaning(line)


def _on_terms(line: str) -> Meaning:
    decision = parse_decision(Line(line))
    verb, term, target = decision.verb, tuple(map(folded, decision.term)), tuple(map(folded, decision.target))
    use, form, link = ("use", term), ("form", term), ("link", term, target)
    reference = "reference", term, target
    questions: dict[str, list[Hashable]] = {
        **{verb: [use] for verb in ("accept", "stop", "semi-stop")},
        **{verb: [("phrase", term)] for verb in ("bind", "unbind")},
        **{verb: [(verb, term)] for verb in ("print", "file")},
        **{verb: [(decision.record, term)] for verb in ("add heading", "strike heading", "qualify")},
        "correct": [use, form, link],
        "distinct": [form],
        **{verb: [reference] for verb in ("see", "strike see")},
        "see also": [link, reference],
        "unlike": [link, ("link", target, term)],
    }
    terms = frozenset([term, target]) if verb in ("never", "unlike") else (term, decision.target)
    text = "" if verb == "strike heading" else decision.text
    return Meaning((verb, decision.record, terms, text), frozenset(questions.get(verb, ())))


def _on_works(line: str) -> Meaning:
    decision = parse_line(line)
    if decision is None:
        return Meaning(line)
    verb, references = decision.verb, frozenset(decision.references)
    parts = references if verb in ("same", "different", "extract") else decision.parts
    questions = {"extract": [], "heading": [(verb, decision.parts[0].upper())]}.get(verb, [parts])
    return Meaning((verb, parts), frozenset(questions), references)


def _on_people(line: str) -> Meaning:
    verb, parts, _ = parse_person_decision(Line(line))
    who, pair = ("who", parts[0]), frozenset(parts)
    questions: dict[str, list[Hashable]] = {
        "join people": [who, pair],
        "part people": [pair],
        "keep person": [who],
    }
    statement = verb, pair if verb == "part people" else parts
    return Meaning(statement, frozenset(questions.get(verb, [(verb, parts[:-1])])))
