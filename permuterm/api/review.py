"""The questions that await an editor, and the decisions that answer them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from permuterm.api.arguments import StrPath, Texts, check_counts, listed, open_scope
from permuterm.catalog.folder import Catalog
from permuterm.catalog.storage.atomic_files import replacing
from permuterm.indexes.catalog_lexicon import decisions_of
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.questions import KINDS, Question, Subject
from permuterm.model.textfile import Line
from permuterm.names.people_decisions import is_about_people, parse_person_decision
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_decisions import parse_decision, read_thesaurus, verb_of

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
    if (subject or _subject_of(line)) == "records":
        return _decide_on_records(catalog, line)
    if (subject or _subject_of(line)) == "people":
        opened.decide("people", line := _on_people(opened, line))
        if reporter:
            People(Scope(opened), reporter)
    elif (subject or _subject_of(line)) == "works":
        line = decision_checks.in_variants(opened, line)
        opened.decide("works", line)
        if reporter:
            cited_works(Scope(opened), reporter)
    else:
        decision = parse_decision(Line(line))
        if decision.record:  # a DOI or a code may change, but an id does not
            decision = decision._replace(record=find_record(opened.stored, decision.record)[0])
            line = str(decision)
        Lexicon(opened.settings.words, opened.stoplists, [*decisions_of(opened), decision])
        if reporter:
            decision_checks.try_on_titles(Scope(opened), decision, reporter)
        opened.decide(subject or "terms", line)
    return line


def undo(catalog: StrPath, *, subject: Subject | None = None) -> str | None:
    """Take back the last decision or correction, on one subject or on any, and give its line."""
    from permuterm.api.catalog import remove

    opened = Catalog.open(catalog)
    if subject == "records":
        number = next((each.number for each in reversed(opened.manifest.standing)), None)
    elif subject or not (number := opened.correction_decided_last()):
        return opened.undo(subject)
    return remove(catalog, corrections=number).corrections[0].text if number else None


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


def _subject_of(line: str) -> Subject:
    """Which decision file a line is meant for.

    One that fits neither goes to the one that it looks more like.
    """
    if is_about_people(line):
        return "people"
    if line.split()[0].lower() in ("join", "part"):
        return "records"
    return "works" if not verb_of(line) and ("|" in line or line.split()[0].lower() == "extract") else "terms"
