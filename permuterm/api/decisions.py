"""Listing decisions in plain words, and redoing one, for the workbench."""

from dataclasses import dataclass

from msgspec.structs import replace

from permuterm.api.arguments import StrPath
from permuterm.api.review import decide, named_corrections, subject_of
from permuterm.catalog.corrections.correction_list import correction_status
from permuterm.catalog.decision_store import DecisionStore, Entry
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter
from permuterm.model.questions import Subject
from permuterm.reports.decision_wording import DecisionWording


@dataclass(frozen=True, slots=True)
class Decided:
    subject: Subject
    line: str
    """What `undo` and `redo` take: the line of a decision file, or the number of a correction."""
    text: str
    """In plain words."""
    record: str | None
    """The id of any record that it is about."""


@dataclass(frozen=True, slots=True)
class Decisions:
    standing: tuple[Decided, ...]
    """The latest first. Those that were written by hand come last."""
    total: int
    """Of those that stand, whatever the limit."""
    undone: tuple[Decided, ...]
    """Those that can be redone, the one taken back last first."""


def decisions(catalog: StrPath, *, subject: Subject | None = None, limit: int | None = None) -> Decisions:
    """The decisions on terms, works and people, and the corrections of records."""
    opened = Catalog.open(catalog)
    store, wording = DecisionStore(opened.path), DecisionWording(opened)

    def worded(entry: Entry) -> Decided:
        if entry.subject == "records":
            text, record = wording.of_correction(opened.manifest.corrections[int(entry.line) - 1])
        else:
            text, record = wording.of_line(*entry)
        return Decided(*entry, f"{text[:1].upper()}{text[1:]}.", record)

    standing, undone = (
        [entry for entry in entries if subject in (None, entry.subject)]
        for entries in (store.standing(opened.manifest), store.undone(opened.manifest))
    )
    return Decisions(tuple(map(worded, standing[:limit])), len(standing), tuple(map(worded, undone[:limit])))


def redo(
    catalog: StrPath,
    line: str | None = None,
    *,
    subject: Subject | None = None,
    reporter: Reporter | None = None,
) -> str | None:
    """Make a decision that was taken back again, by default the last, and give its line if there was one."""
    opened = Catalog.open(catalog)
    subject = subject or (subject_of(line) if line else None)
    names = [line] if subject != "records" or not line else map(str, named_corrections(opened.manifest, line))
    wanted = set(names)
    for entry in DecisionStore(opened.path).undone(opened.manifest):
        if subject in (None, entry.subject) and (not line or entry.line in wanted):
            if entry.subject == "records":
                return _redo_correction(opened, entry, reporter)
            return decide(catalog, entry.line, subject=entry.subject, reporter=reporter)
    return None


def _redo_correction(catalog: Catalog, entry: Entry, reporter: Reporter | None) -> str | None:
    from permuterm.catalog.manifest_changes import commit_change

    store, number = DecisionStore(catalog.path), int(entry.line)
    with catalog.writing(reporter):
        if entry not in store.undone(manifest := catalog.manifest):
            return None
        again = [
            replace(each, undone=False) if each.number == number else each for each in manifest.corrections
        ]
        store.note_correction(number)
        commit_change(catalog, replace(manifest, corrections=again))
    return correction_status(again[number - 1]).text
