"""The questions that await an editor, and the decisions that answer them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from permuterm.api.arguments import StrPath, Texts, check_counts, listed, open_scope
from permuterm.catalog.corrections.correction_list import correction_status
from permuterm.catalog.decision_store import DecisionStore
from permuterm.catalog.folder import Catalog
from permuterm.catalog.storage.atomic_files import replacing
from permuterm.catalog.storage.manifest import Manifest
from permuterm.indexes.catalog_lexicon import decisions_of, lexicon_of
from permuterm.model.diagnostics import PermutermError, Reporter, UsageError
from permuterm.model.questions import KINDS, Question, Subject
from permuterm.model.textfile import Line, without_comment
from permuterm.names.people_decisions import is_about_people, parse_person_decision
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_decisions import parse_decision, parse_decisions, read_thesaurus, verb_of

if TYPE_CHECKING:
    from permuterm.catalog.scope import Scope

_MEANING = "like meaning"
_ON_RECORDS = re.compile(r"(join|part) +([^|]*[^| ]) *\| *([^|]+)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Thesaurus:
    file: Path
    """The copy among the decisions."""
    rows: int


def review(
    catalog: StrPath,
    *,
    kinds: Texts = (),
    period: str | None = None,
    limit: int | None = None,
    reporter: Reporter | None = None,
) -> list[Question]:
    """The open questions, those that bear on most printed lines first.

    `kinds` names subjects ("terms", "works", "records", "people") or kinds of question; none means all.
    `limit` is for each kind. "like meaning" needs a model, so it is asked only by name, or once the catalog
    has used one.
    """
    wanted = _kinds(listed(kinds))
    check_counts(limit=limit)
    reporter = reporter or Reporter()
    scope = open_scope(catalog, period, reporter)
    if _MEANING in wanted and not _wants_meaning(scope.catalog, listed(kinds)):
        wanted.remove(_MEANING)
    found = list(_questions(scope, wanted, limit, reporter))
    found.sort(key=lambda question: -question.lines)
    chosen = [question for kind in wanted for question in [q for q in found if q.kind == kind][:limit]]
    return sorted(chosen, key=lambda question: -question.lines)


def decide(
    catalog: StrPath, line: str, *, subject: Subject | None = None, reporter: Reporter | None = None
) -> str:
    """Record a decision, such as "correct TUBERCOLOSIS -> TUBERCULOSIS", if it is sound, and give its line.

    The first word tells the `subject`. A work's name or short form is recorded as its preferred variant.
    No decision is stored twice, and one that it contradicts is set aside until this is taken back.
    Given a `reporter`, the decision is tried at once, with a warning if it finds nothing to act on.
    """
    from permuterm.catalog.removal import find_record
    from permuterm.catalog.scope import Scope
    from permuterm.indexes.cited_works import cited_works
    from permuterm.indexes.people import People
    from permuterm.reports.review import decision_checks

    opened, line = Catalog.open(catalog), line.strip()
    if len(line.splitlines()) != 1 or line.startswith("#"):
        raise UsageError(f"a decision is one line, and no comment, not {line[:80]!r}")
    store, subject = DecisionStore(opened.path), subject or subject_of(line)
    if subject == "records":
        return _decide_on_records(catalog, line)
    if subject == "people":
        line = store.record(subject, _on_people(opened, line))
        if reporter:
            People(Scope(opened), reporter)
    elif subject == "works":
        line = store.record(subject, decision_checks.in_variants(opened, line))
        if reporter:
            cited_works(Scope(opened), reporter)
    else:
        decision = parse_decision(Line(line))
        if decision.record:  # a DOI or a code may change, but an id does not
            decision = decision._replace(record=find_record(opened.stored, decision.record)[0])
            line = str(decision)
        if reporter:
            decision_checks.try_on_titles(Scope(opened), decision, reporter)
        line = store.record(subject, line, partial(_check_terms, opened))
    return line


def undo(
    catalog: StrPath,
    line: str | None = None,
    *,
    subject: Subject | None = None,
    reporter: Reporter | None = None,
) -> str | None:
    """Take back a decision or correction, and give its line, or None if there was none to take back.

    It is the one that `line` states, or else the last, on one subject or on any. With the subject "records",
    `line` may be a correction's number.
    """
    opened = Catalog.open(catalog)
    store, manifest = DecisionStore(opened.path), opened.manifest
    if line is not None:
        if not (line := line.strip()):
            raise UsageError("an empty line names no decision")
        subject = subject or subject_of(line)
    if subject == "records":
        named = named_corrections(manifest, line) if line else range(len(manifest.corrections) + 1)
        number = max((each.number for each in manifest.standing if each.number in named), default=None)
    elif subject and line:
        is_checked = subject == "terms" and _is_sound(opened)
        return store.take_back(subject, line, partial(_check_terms, opened) if is_checked else None)
    elif subject or not (number := store.last_correction(manifest)):
        return store.take_back_last(subject)
    return _undo_correction(opened, number, reporter) if number else None


def named_corrections(manifest: Manifest, line: str) -> list[int]:
    """The numbers of the corrections, standing or not, that have this number or this line."""
    return [
        each.number
        for each in manifest.corrections
        if line in (str(each.number), correction_status(each).text)
    ]


def _undo_correction(catalog: Catalog, number: int, reporter: Reporter | None) -> str | None:
    from permuterm.api.catalog import remove

    try:
        removed = remove(catalog.path, corrections=number, reporter=reporter)
    except PermutermError:
        if Catalog.open(catalog.path).manifest.corrections[number - 1].undone:  # by another request, just now
            return None
        raise
    DecisionStore(catalog.path).note_undone_correction(number, catalog.manifest)
    return removed.corrections[0].text


def _check_terms(catalog: Catalog, lines: list[str]) -> None:
    """Refuse lines for the file of terms that could not all hold, such as corrections in a circle."""
    path = str(catalog.decisions("terms"))
    thesauri = [each for each in decisions_of(catalog) if each.line.file != path]
    own = parse_decisions(Line(without_comment(line)) for line in lines)
    Lexicon(catalog.settings.words, catalog.stoplists, [*thesauri, *own])


def _is_sound(catalog: Catalog) -> bool:
    """Whether the decisions on terms can be read. If not, taking any back is a way out."""
    try:
        lexicon_of(catalog)
    except PermutermError:
        return False
    return True


def add_thesaurus(catalog: StrPath, file: StrPath) -> Thesaurus:
    """Copy a VOSviewer thesaurus in among the decisions, once it is known to be sound."""
    opened, source = Catalog.open(catalog), Path(file)
    rows = read_thesaurus(source)
    name = source.stem if source.stem.startswith("thesaurus") else f"thesaurus-{source.stem}"
    copy = opened.decisions("terms").with_name(f"{name}.txt")
    Lexicon(opened.settings.words, opened.stoplists, decisions_of(opened, {copy: rows}))
    content = source.read_bytes()
    copy.parent.mkdir(exist_ok=True)
    with replacing(copy) as out:
        out.write(content)
    return Thesaurus(copy, len(rows))


def _on_people(catalog: Catalog, line: str) -> str:
    from permuterm.catalog.removal import find_record

    decision = parse_person_decision(Line(line))
    if decision.verb == "identify":
        record, *names = decision.parts
        decision = decision._replace(parts=(find_record(catalog.stored, record)[0], *names))
    return str(decision)


def _decide_on_records(catalog: StrPath, line: str) -> str:
    from permuterm.api import corrections

    if not (found := _ON_RECORDS.fullmatch(line)):
        raise UsageError(
            f"{line[:80]!r} is no decision on records", hint='write "join A | B" or "part A | B"'
        )
    standing = map(correction_status, Catalog.open(catalog).manifest.standing[::-1])
    latest = next((each for each in standing if set(each.records) == {found[2], found[3]}), None)
    if latest and latest.kind == found[1].lower():
        return latest.text
    done = (corrections.join if found[1].lower() == "join" else corrections.part)(catalog, found[2], found[3])
    made = (each.text for each in done.records[0].corrections if each.number == done.number)
    return next(made, line)


def _kinds(names: Sequence[str]) -> list[str]:
    plain = {kind.replace("-", " "): kind for kind in KINDS}
    wanted = []
    for name in names:
        written = name.lower().replace("-", " ").replace("_", " ")
        found = [kind for text, kind in plain.items() if written in (text, f"{text}s", KINDS[kind])]
        if not found:
            known = ", ".join(kind.replace(" ", "-") for kind in KINDS)
            raise UsageError(
                f"there are no questions of the kind {name!r}",
                hint=f"use terms, works, records, people, {known}",
            )
        wanted += found
    return list(dict.fromkeys(wanted or KINDS))


def _wants_meaning(catalog: Catalog, names: list[str]) -> bool:
    from permuterm.search.meaning import has_been_used

    return any(_kinds([name]) == [_MEANING] for name in names) or has_been_used(catalog)


def _questions(scope: "Scope", kinds: list[str], limit: int | None, reporter: Reporter) -> Iterator[Question]:
    from permuterm.reports.review import list_suggestions, word_questions

    if "misspelling" in kinds:
        yield from word_questions.misspellings(scope, reporter)
    if "new term" in kinds:
        yield from word_questions.new_terms(scope, reporter)
    if "acronym" in kinds:
        yield from word_questions.acronyms(scope, reporter)
    if "semi-stop" in kinds or "phrase" in kinds:
        from permuterm.typeset.design import Design

        design = Design.of(scope.settings, scope.catalog.path)
        yield from list_suggestions.suggestions(
            scope, reporter, design.columns * design.grid(design.columns).rows
        )
    if _MEANING in kinds:
        from permuterm.reports.review import meaning_questions

        yield from meaning_questions.like_meanings(scope, reporter)
    if any(KINDS[kind] == "works" for kind in kinds):
        from permuterm.reports.review import work_questions

        yield from work_questions.questions(scope, reporter, limit)
    if "namesake" in kinds:
        from permuterm.reports.review import people_questions

        yield from people_questions.namesakes(scope, reporter)
    if "possible duplicate" in kinds:
        from permuterm.reports.review import record_questions

        yield from record_questions.possible_duplicates(scope, reporter, limit)


def subject_of(line: str) -> Subject:
    """Which decision file a line is meant for.

    One that fits neither goes to the one that it looks more like.
    """
    if is_about_people(line):
        return "people"
    if line.split()[0].lower() in ("join", "part", "edit"):
        return "records"
    return "works" if not verb_of(line) and ("|" in line or line.split()[0].lower() == "extract") else "terms"
