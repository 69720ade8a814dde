"""The editors' decisions about people: the lines of decisions/people.txt."""

import re
from pathlib import Path
from typing import NamedTuple

from permuterm.model.textfile import Line, read_lines, without_comment

_FORMS = {
    "join people": "NAME | NAME",
    "part people": "NAME | NAME",
    "rename person": "NAME | NAME",
    "keep person": "NAME",
    "identify": "RECORD | NAME | NAME",
}
_VERB = re.compile(rf"\s*({'|'.join(_FORMS)})\b:?(.*)", re.IGNORECASE | re.DOTALL)


class PersonDecision(NamedTuple):
    verb: str
    parts: tuple[str, ...]
    line: Line

    def __str__(self) -> str:
        return f"{self.verb} {' | '.join(self.parts)}"


def is_about_people(text: str) -> bool:
    return _VERB.match(text) is not None


def parse_person_decision(line: Line) -> PersonDecision:
    """Read one line, such as "join people Smith, J. | Smith, Jane"."""
    if not (found := _VERB.fullmatch(without_comment(line.text))):
        hint = f"begin the line with one of: {', '.join(_FORMS)}"
        raise line.error(f"{line.text.strip()[:80]!r} is not a decision", hint)
    verb, parts = found[1].lower(), tuple(" ".join(part.split()) for part in found[2].split("|"))
    if len(parts) != _FORMS[verb].count("|") + 1 or not all(re.search(r"\w", part) for part in parts):
        raise line.error(f"{verb!r} lacks a name, or has one too many", f"write: {verb} {_FORMS[verb]}")
    return PersonDecision(verb, parts, line)


def read_person_decisions(path: Path) -> list[PersonDecision]:
    """The decisions in a file, which need not exist."""
    return list(map(parse_person_decision, read_lines(path))) if path.is_file() else []
