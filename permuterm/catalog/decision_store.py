"""Recording decisions and taking them back, with the order of each for undo and redo."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, cast

from permuterm.catalog.decision_files import HEADERS, DecisionFile, append_line, decisions_in, delete_line
from permuterm.catalog.decision_meanings import meaning_of
from permuterm.catalog.storage.atomic_files import locked
from permuterm.catalog.storage.manifest import Manifest
from permuterm.model.diagnostics import UsageError
from permuterm.model.questions import Subject
from permuterm.model.textfile import without_comment

_UNDONE_KEPT = 50

Check = Callable[[list[str]], object]
"""Given the lines that a file is about to have, it raises an error if they must not be saved."""


class Entry(NamedTuple):
    subject: Subject
    line: str
    """For a correction of records, its number."""

    def __str__(self) -> str:
        return f"{self.subject} {self.line}"


class DecisionStore:
    def __init__(self, catalog: Path) -> None:
        self._catalog, self._lock = catalog, catalog / "store" / ".decisions.lock"
        self._decided = catalog / "store" / "decided.log"  # the files cannot show the order between them
        self._undone = catalog / "store" / "undone.log"

    def path(self, subject: Subject) -> Path:
        if subject not in HEADERS:
            hint = f"use {' or '.join(HEADERS)}"
            raise UsageError(f"there is no file of decisions on {subject!r}", hint=hint)
        return self._catalog / "decisions" / f"{subject}.txt"

    def record(self, subject: Subject, line: str, check: Check | None = None) -> str:
        """Add a line, unless one says the same, in place of any that it contradicts. Give it as stored."""
        if len((line := line.strip()).splitlines()) != 1:
            raise UsageError(f"a decision is one line of text, not {line!r}")
        with locked(self._lock):
            file, meaning = DecisionFile(self.path(subject), HEADERS[subject]), meaning_of(subject, line)
            before = [(old, meaning_of(subject, old)) for old in file.decisions]
            line = next((old for old, other in before if other.statement == meaning.statement), line)
            for old in (old for old, other in before if meaning.contradicts(other)):
                file.replace(old, line)
            overlapping = [old for old, other in before if other.references & meaning.references]
            if is_new := line not in file.decisions or overlapping[-1:] not in ([], [line]):
                file.delete_all(line)
                file.append(line)
            if check:
                check(file.decisions)
            if is_new:
                append_line(self._decided, f"{subject} {line}")
            file.save()
            if f"{subject} {line}" in decisions_in(self._undone):
                delete_line(self._undone, f"{subject} {line}")
        return line

    def take_back(self, subject: Subject, line: str, check: Check | None = None) -> str | None:
        """Take back a line, and restore any that it replaced. Give it as stored, unless it was gone."""
        with locked(self._lock):
            file, statement = DecisionFile(self.path(subject)), meaning_of(subject, line.strip()).statement
            found = [old for old in file.decisions if meaning_of(subject, old).statement == statement]
            self._take_back(subject, file, found, check)
        return found[-1] if found else None

    def take_back_last(self, subject: Subject | None = None) -> str | None:
        """Take back the last line of `subject`'s file, or the latest of any file, and give it."""
        with locked(self._lock):
            order = self._order()
            last = [
                (order.get(f"{each} {line}", -1), each, line)
                for each in ([subject] if subject else HEADERS)
                for line in decisions_in(self.path(each))[-1:]
            ]
            if not last:
                return None
            _, chosen, line = max(last)
            self._take_back(chosen, DecisionFile(self.path(chosen)), [line])
        return line

    def note_correction(self, number: int) -> None:
        """Give a correction of records its place in the order of decisions."""
        with locked(self._lock):
            append_line(self._decided, f"records {number}")

    def note_undone_correction(self, number: int, manifest: Manifest) -> None:
        with locked(self._lock):
            self._note_undone(_undone_correction(number, manifest))

    def standing(self, manifest: Manifest) -> list[Entry]:
        """The decisions in force, the latest first. Those that were written by hand come last."""
        entries = [Entry(subject, line) for subject in HEADERS for line in decisions_in(self.path(subject))]
        entries += [Entry("records", str(each.number)) for each in manifest.standing]
        order = self._order()
        return sorted(dict.fromkeys(entries), key=lambda entry: order.get(str(entry), -1))[::-1]

    def last_correction(self, manifest: Manifest) -> int | None:
        """The number of the standing correction that is later than every other decision."""
        latest = [entry for entry in self.standing(manifest)[:1] if str(entry) in self._order()]
        return int(latest[0].line) if latest and latest[0].subject == "records" else None

    def undone(self, manifest: Manifest) -> list[Entry]:
        """Those that can be redone, the one taken back last first.

        A correction can be until the next import or correction, which may rest on its being undone.
        """
        numbers = (each.number for each in manifest.corrections if each.undone)
        corrections = {_undone_correction(number, manifest): str(number) for number in numbers}
        standing = set(self.standing(manifest))
        found = []
        for text in reversed(decisions_in(self._undone)):
            subject, _, line = text.partition(" ")
            if subject in HEADERS or text in corrections:
                found.append(Entry(cast(Subject, subject), corrections.get(text, line)))
        return [entry for entry in found if entry not in standing]

    def _take_back(
        self, subject: Subject, file: DecisionFile, lines: list[str], check: Check | None = None
    ) -> None:
        if not lines:
            return
        for line in lines:
            has_note = subject != "works" and without_comment(line) != line
            (file.comment_out if has_note else file.delete)(line)
            file.restore(line)
        if check:
            check(file.decisions)
        file.save()
        for line in lines:
            if f"{subject} {line}" in self._order():
                delete_line(self._decided, f"{subject} {line}")
        self._note_undone(f"{subject} {lines[-1]}")

    def _note_undone(self, text: str) -> None:
        log = DecisionFile(self._undone)
        for old in [text, *log.decisions[: 1 - _UNDONE_KEPT]]:
            log.delete_all(old)
        log.append(text)
        log.save()

    def _order(self) -> dict[str, int]:
        return {entry: place for place, entry in enumerate(decisions_in(self._decided))}


def _undone_correction(number: int, manifest: Manifest) -> str:
    return f"records {number} of {len(manifest.corrections)}, after import {len(manifest.imports)}"
