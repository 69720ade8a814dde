"""Decisions and corrections in plain words, for an editor who never sees their lines."""

import re
from contextlib import suppress

from permuterm.catalog.folder import Catalog
from permuterm.catalog.removal import find_record
from permuterm.catalog.storage.manifest import Correction, Edit, Join
from permuterm.citations.work_decisions import RECORD, parse_line
from permuterm.model.diagnostics import PermutermError, shortened
from permuterm.model.field_text import value_text
from permuterm.model.questions import Subject
from permuterm.model.textfile import Line, without_comment
from permuterm.names.people_decisions import parse_person_decision
from permuterm.words.term_decisions import Decision, parse_decision, read_decisions, verb_of

_LONGEST = 70  # characters of a title or a value
_MOST_LISTED = 3  # items of a list that an edit has changed
_VERB = re.compile(r"^\s*(?:see[ -]also|strike[ -]see|semi[ -]?stop|\S+)", re.IGNORECASE)

# {0} and {1} are the parts of a line, in order, and {all} is a list of them.
_SENTENCES: dict[Subject, dict[str, str]] = {
    "terms": {
        "accept": "{0} is kept as a heading",
        "stop": "{0} is struck from the index",
        "semi-stop": "{0} is struck as a heading, and stands only under others",
        "correct": "{0} is merged into {1}",
        "bind": "{0} is bound as one term",
        "unbind": "The words of {0} are kept apart",
        "distinct": "{0} is kept apart from its other forms",
        "see also": "{0} has a cross-reference to {1}",
        "see": "{0} has a cross-reference to {1}",
        "strike see": "The cross-reference from {0} to {1} is struck",
        "unlike": "{0} and {1} need no cross-reference",
        "never": "{0} and {1} are not printed under each other",
        "print": "{0} is renamed {1}",
        "file": "{0} is filed as if it were {1}",
        "add heading": "{0} is added under the heading {1}",
        "strike heading": "{0} no longer has the term {1}",
        "qualify": "{0} has the heading {1} in place of the plain one",
    },
    "works": {
        "same": "These references are one work: {all}",
        "different": "These references are different works: {all}",
        "extract": "Taken out of a cited work, to stand alone: {all}",
        "add": "{0} also cites {1}",
        "strike": "{0} does not cite {1}",
        "heading": "In the Citation Index, {0} is moved to {1}",
    },
    "people": {
        "join people": "The author {0} is the same person as {1}",
        "part people": "The authors {0} and {1} are different people",
        "keep person": "The author {0} is joined to no other",
        "rename person": "The author {0} is renamed {1}",
        "identify": "In {0}, the author {1} is {2}",
    },
}
_FIELDS = {
    "venue": "journal",
    "venue_abbreviation": "journal’s abbreviation",
    "filed": "period",
    "doi": "DOI",
}


class DecisionWording:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._terms: dict[str, Decision] | None = None
        with suppress(PermutermError):  # the list must be shown, so that the faulty line can be taken back
            self._terms = {
                each.line.text.strip(): each for each in read_decisions(catalog.decisions("terms"))
            }

    def of_line(self, subject: Subject, line: str) -> tuple[str, str | None]:
        """The sentence, and the id of any record that the line is about."""
        try:
            verb, parts, record = self._parsed(subject, line)
        except PermutermError:
            if subject == "terms" and self._terms is not None:
                return "A thesaurus begins here", None
            return f"This line, written by hand, cannot be read: “{line}”", None
        quoted = [f"“{part}”" for part in parts]
        if record:
            record, quoted[0] = self._record(record)
        if subject == "works":
            quoted = [
                self._record(a)[1] if a.startswith(RECORD) else b for a, b in zip(parts, quoted, strict=True)
            ]
        return _SENTENCES[subject][verb].format(*quoted, all="; ".join(quoted)), record

    def of_correction(self, correction: Correction) -> tuple[str, str | None]:
        record, title = self._record(correction.record)[0], _title(correction.title)
        if isinstance(correction, Edit):
            values = {name: value for name, value in correction.values.items() if name != "title_markup"}
            changes = "; ".join(map(_change, values, values.values())) or "the title’s italics are changed"
            return f"In {title}, {changes}", record
        if isinstance(correction, Join):
            return f"{title} is joined with another record of the same item", record
        other_id, other = self._record(correction.other)
        if other_id and other_id != record and other != title:
            return f"{title} and {other} are different items", record
        return f"{title} is parted into two items", record

    def _parsed(self, subject: Subject, line: str) -> tuple[str, tuple[str, ...], str | None]:
        """The verb, the parts, and the first part if it names a record."""
        if subject == "people":
            verb, parts, _ = parse_person_decision(Line(line))
            return verb, parts, parts[0] if verb == "identify" else None
        if subject == "works":
            work = parse_line(line)
            assert work
            return work.verb, work.parts, work.parts[0] if work.verb in ("add", "strike") else None
        decision = (self._terms or {}).get(without_comment(line).strip()) or parse_decision(Line(line))
        if decision.record:
            return decision.verb, (decision.record, decision.text), decision.record
        return decision.verb, _as_written(decision), None

    def _record(self, name: str) -> tuple[str | None, str]:
        try:
            record, title = find_record(self._catalog.stored, name.removeprefix(RECORD))
        except PermutermError:
            return None, "a record that the catalog no longer holds"
        return record, _title(title)


def _as_written(decision: Decision) -> tuple[str, ...]:
    """The terms with their hyphens and commas, unless they are a row of a thesaurus."""
    if verb_of(decision.line.text) != decision.verb:
        return " ".join(decision.term), " ".join(decision.target)
    return tuple(map(str.strip, re.split("->|→", _VERB.sub("", without_comment(decision.line.text)))))


def _title(title: str) -> str:
    return f"“{shortened(title, _LONGEST)}”"


def _change(field: str, value: object) -> str:
    name = _FIELDS.get(field, field.replace("_", " "))
    verb = "are" if name.endswith("s") else "is"
    if isinstance(value, list) and len(value) > _MOST_LISTED:
        return f"the {name} {verb} corrected"
    text = value_text(value)
    return (
        f"the {name} {verb} now “{shortened(text, 2 * _LONGEST)}”" if text else f"the {name} {verb} removed"
    )
