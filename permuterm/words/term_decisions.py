"""The editors' decisions about terms: the lines of decisions/terms.txt, and VOSviewer thesaurus files."""

import csv
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from permuterm.model.textfile import Line, read_lines, without_comment
from permuterm.words.word_lists import Words, words_of

_ONE_TERM = ("accept", "stop", "semi-stop", "bind", "unbind", "distinct")
_TWO_TERMS = ("correct", "see also", "see", "strike see", "never", "unlike", "print", "file")
_ON_ONE_ITEM = ("add heading", "strike heading", "qualify")
_DECISION = re.compile(
    r"\s*(see[ -]also|strike[ -]see|(?:add|strike)[ -]heading|semi[ -]?stop|\S+?):?(?:\s+(.*))?",
    re.IGNORECASE | re.DOTALL,
)
_VERBS = {re.sub("[ -]", "", verb): verb for verb in _ONE_TERM + _TWO_TERMS + _ON_ONE_ITEM}
_QUALIFIED = re.compile(r"(.+?)\s*\([^()]*\w[^()]*\)")
_ARROW = re.compile("->|→")
_THESAURUS_HEADER = re.compile(r'\s*"?label"?\s*([\t,;])\s*"?replace by"?\s*', re.IGNORECASE)


class Decision(NamedTuple):
    verb: str
    term: Words
    target: Words
    """Empty unless the verb relates two terms."""
    line: Line
    text: str = ""
    """As typed: the heading that is added, or the form that is to be printed or filed."""
    record: str = ""
    """The id of the item, if the decision is about one item."""

    def __str__(self) -> str:
        if self.record:
            return f"{self.verb} {self.record} | {self.text}"
        if self.text:
            return f"{self.verb} {'-'.join(self.term)} -> {self.text}"
        return f"{self.verb} " + " -> ".join("-".join(words) for words in (self.term, self.target) if words)


def verb_of(text: str) -> str | None:
    """The verb that a line opens with, if it is one for terms."""
    found = _DECISION.fullmatch(text)
    return _VERBS.get(re.sub("[ -]", "", found[1].lower())) if found else None


def parse_decision(line: Line) -> Decision:
    """Read one line, such as "correct TUBERCOLOSIS -> TUBERCULOSIS"."""
    found = _DECISION.fullmatch(without_comment(line.text))
    verb = verb_of(line.text)
    if not found or not verb:
        hint = f"begin the line with one of: {', '.join(_VERBS.values())}"
        raise line.error(f"{line.text.strip()[:80]!r} is not a decision", hint)
    if verb in _ON_ONE_ITEM:
        return _on_one_item(verb, found[2] or "", line)
    terms = _ARROW.split(found[2] or "")
    if len(terms) != (2 if verb in _TWO_TERMS else 1):
        wanted, form = ("two terms", "TERM -> TERM") if verb in _TWO_TERMS else ("one term", "TERM")
        raise line.error(f"{verb!r} takes {wanted}", f"write: {verb} {form}")
    term = words_of(line, terms[0])
    if verb in ("bind", "unbind") and len(term) < 2:
        raise line.error(f"{verb!r} takes a phrase of two words or more", f"write: {verb} BIRTH CONTROL")
    if verb == "distinct" and len(term) > 1:
        raise line.error("'distinct' takes one word", "write: distinct AIDS")
    target = words_of(line, terms[1]) if verb in _TWO_TERMS else ()
    return Decision(verb, term, target, line, " ".join(terms[1].split()) if verb in ("print", "file") else "")


def _on_one_item(verb: str, rest: str, line: Line) -> Decision:
    record, bar, heading = (" ".join(part.split()) for part in rest.partition("|"))
    qualified = _QUALIFIED.fullmatch(heading)
    if not (record and bar) or (verb == "qualify" and not qualified):
        form = "READING (town)" if verb == "qualify" else "HEADING"
        raise line.error(f"{verb!r} takes a record and a heading", f"write: {verb} RECORD | {form}")
    term = words_of(line, qualified[1] if qualified and verb == "qualify" else heading)
    return Decision(verb, term, (), line, heading, record)


def read_decisions(path: Path | None) -> list[Decision]:
    """The decisions in a file, which need not exist. It may be a thesaurus, or have one pasted into it."""
    return list(parse_decisions(read_lines(path))) if path and path.is_file() else []


def read_thesaurus(path: Path) -> list[Decision]:
    """A VOSviewer thesaurus as decisions: each label is corrected to its replacement, or else stopped."""
    lines = list(read_lines(path))
    if not lines or not _THESAURUS_HEADER.fullmatch(lines[0].text):
        hint = 'its first line must name the columns "label" and "replace by"'
        raise Line("", str(path)).error("this is not a VOSviewer thesaurus", hint)
    separator = _THESAURUS_HEADER.sub(r"\1", lines[0].text)
    return [_thesaurus_row(line, separator) for line in lines[1:]]


def parse_decisions(lines: Iterable[Line]) -> Iterator[Decision]:
    """Read the lines of one file, among which may be the header and rows of a thesaurus."""
    separator = None
    for line in lines:
        if header := _THESAURUS_HEADER.fullmatch(line.text):
            separator = header[1]
        elif separator and separator in line.text and not _ARROW.search(line.text):
            yield _thesaurus_row(line, separator)
        else:
            yield parse_decision(line)


def _thesaurus_row(line: Line, separator: str) -> Decision:
    try:
        label, replacement, *rest = [*next(csv.reader([line.text], delimiter=separator)), ""]
    except csv.Error as error:
        raise line.error(f"this row cannot be read: {error}") from None
    if "".join(rest).strip():
        raise line.error("there are more than two columns", "put a label that holds the separator in quotes")
    if replacement.strip():
        return Decision("correct", words_of(line, label), words_of(line, replacement), line)
    return Decision("stop", words_of(line, label), (), line)
