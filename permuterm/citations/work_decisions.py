"""Reading and writing the editor's decisions on cited works: the lines of decisions/works.txt."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from permuterm.model.diagnostics import PermutermError
from permuterm.model.textfile import text_lines

RECORD = "record:"
"""With a record's id after it, this stands where a reference may."""
BY_THE_EDITOR = "the editor's decision"

# Each verb, the fewest and the most parts that follow it, and its form.
_VERBS = {
    "same": (2, None, "same REFERENCE | REFERENCE"),
    "different": (2, None, "different REFERENCE | REFERENCE"),
    "extract": (1, None, "extract REFERENCE"),
    "add": (2, 2, "add CITING-ITEM | REFERENCE"),
    "strike": (2, 2, "strike CITING-ITEM | REFERENCE"),
    "heading": (2, 2, "heading OLD HEADING OR REFERENCE | NEW HEADING"),
}
_PART = re.compile(r"((?:\\.|[^\\|]|\\$)*+)(?:\||$)")  # up to a | that is not escaped
_ESCAPE = re.compile(r"\\([\\|])")


@dataclass(frozen=True, slots=True)
class Decision:
    verb: str
    parts: tuple[str, ...]
    line: int = 0

    @property
    def references(self) -> tuple[str, ...]:
        """The parts that name cited works."""
        if self.verb == "heading":  # a heading has no digits, and a reference always has some
            return self.parts[:1] if any(map(str.isdigit, self.parts[0])) else ()
        return self.parts[1:] if self.verb in ("add", "strike") else self.parts


def decision_line(verb: str, *parts: str) -> str:
    """The line that `parse_line` reads back as this verb and these parts."""
    escaped = (" ".join(part.split()).replace("\\", "\\\\").replace("|", "\\|") for part in parts)
    return f"{verb} {' | '.join(escaped)}"


def parse_line(text: str, file: str | None = None, line: int | None = None) -> Decision | None:
    """The decision on one line, or None for a blank line or a comment. A mistake raises PermutermError."""
    verb, _, rest = " ".join(text.split()).partition(" ")
    if not verb or verb.startswith("#"):
        return None
    verb = verb.lower().rstrip(":")
    if verb not in _VERBS:
        close = get_close_matches(verb[:20], _VERBS, 1)
        hint = f"did you mean {close[0]!r}?" if close else f"begin the line with one of {', '.join(_VERBS)}"
        raise PermutermError(f"{verb[:40]!r} is not a decision about cited works", file, line, hint)
    fewest, most, form = _VERBS[verb]
    parts = tuple(_split(rest))
    if not all(parts) or not fewest <= len(parts) <= (most or len(parts)):
        wanted = f"{fewest} parts" if most else "a reference" if fewest == 1 else "two references or more"
        raise PermutermError(f"{verb!r} takes {wanted}, with | between parts", file, line, f"write: {form}")
    if verb in ("same", "different") and len(set(parts)) < len(parts):
        raise PermutermError(f"{verb!r} names one reference twice", file, line, f"write: {form}")
    return Decision(verb, parts, line or 0)


def _split(text: str) -> Iterable[str]:
    at = 0
    while found := _PART.match(text, at):
        yield _ESCAPE.sub(r"\1", found[1].strip())
        if found.end() == found.end(1):
            return
        at = found.end()


def read_decisions(path: Path) -> list[Decision]:
    """Every decision in the file, in order. There are none if there is no file."""
    decisions = (parse_line(text, str(path), number) for number, text in enumerate(text_lines(path), 1))
    return [decision for decision in decisions if decision]
