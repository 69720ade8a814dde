"""The review command: work through the open questions in a terminal, or list them."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from permuterm.api.choices import KINDS, Question
from permuterm.api.messages import PermutermError, UsageError, counted, printable
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import limit_option, print_json, print_lines

_KINDS = ", ".join(kind.replace(" ", "-") for kind in KINDS)
_KIND_HELP = f"Only terms, works, records, people, or one of {_KINDS}. May be repeated."


def review(
    context: typer.Context,
    kind: Annotated[list[str] | None, typer.Option("--kind", metavar="KIND", help=_KIND_HELP)] = None,
    period: PeriodOption = None,
    limit: Annotated[int, limit_option("questions of each kind")] = 0,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="List the questions, but ask none.")] = False,
    as_json: JsonOption = False,
    decide: Annotated[
        str | None,
        typer.Option(
            metavar="LINE",
            help='Record one decision, such as "stop WEEKLY", "correct FJRODS -> FJORDS" or "same A | B".',
        ),
    ] = None,
    undo: Annotated[
        bool, typer.Option("--undo", help="Take back the last decision, or correction of a record.")
    ] = False,
    thesaurus: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Adopt a VOSviewer thesaurus.")
    ] = None,
) -> None:
    """Decide on misspellings, new terms, semi-stop words, phrases, references, duplicates and namesakes."""
    from permuterm.api import review as api

    folder = catalog_folder(context)
    if sum([dry_run or as_json, decide is not None, undo, thesaurus is not None]) > 1:
        raise UsageError("give only one of --dry-run or --json, --decide, --undo and --thesaurus")
    if decide is not None:
        _say(f"Recorded: {api.decide(folder, decide, reporter=TerminalReporter())}")
    elif undo:
        _say_undone(api.undo(folder))
    elif thesaurus is not None:
        adopted = api.add_thesaurus(folder, thesaurus)
        _say(f"Adopted {counted(adopted.rows, 'row')} as {adopted.file}. Delete that file to take them back.")
    else:
        questions = api.review(
            folder, kinds=kind or (), period=period, limit=limit or None, reporter=TerminalReporter()
        )
        if as_json:
            print_json(questions)
        elif not questions:
            _say("There is nothing to review.")
        elif dry_run:
            for question in questions:
                print_lines(_listed(question))
        else:
            _ReviewLoop(folder, questions).run()


def _listed(question: Question) -> list[str]:
    if question.subject in ("terms", "people"):
        return [f"{question.kind}: {' | '.join(question.about)}: {question.reason}"]
    lines = list(question.about)
    if question.subject == "records":
        lines = [
            f"{record} “{title}”" for record, title in zip(question.evidence, question.about, strict=True)
        ]
    return [f"{question.kind}: {question.reason}", *(f"    {line}" for line in lines)]


class _ReviewLoop:
    """Asks the questions.

    An answer is a line of standard input: a key, then any text that the choice asks for.
    """

    def __init__(self, folder: Path, questions: list[Question]) -> None:
        self._folder, self._questions = folder, questions
        self._place = 0
        self._answered: list[int] = []

    def run(self) -> None:
        try:
            while True:
                if self._place < len(self._questions):
                    self._ask(self._questions[self._place])
                elif self._answered and _reply("\nThat was the last. [u] Undo  [q] Quit\n> ").lower() == "u":
                    self._undo()
                else:
                    break
        except EOFError:
            print()
        _say(f"{counted(len(self._answered), 'decision')} recorded.")

    def _ask(self, question: Question) -> None:
        if self._settled(question):
            self._place += 1
            return
        self._show(question)
        key, _, text = _reply("> ").partition(" ")
        choice = next((choice for choice in question.choices if choice.key == key.lower()), None)
        if choice and (choice.asks or not text):
            self._record(
                choice.line + (text.strip() or _reply(f"{choice.asks}: ") if choice.asks else ""), question
            )
        elif key.lower() in ("n", ""):
            self._place += 1
        elif key.lower() == "u":
            self._undo()
        elif key.lower() == "q":
            raise EOFError
        else:
            note(f"{f'{key} {text}'.strip()!r} is not one of the answers.")

    def _settled(self, question: Question) -> bool:
        """Whether an earlier answer settles this question, as correcting a slip does that of the new term."""
        answered = (self._questions[place] for place in self._answered)
        return question.subject == "terms" and any(other.about[0] == question.about[0] for other in answered)

    def _show(self, question: Question) -> None:
        print(f"\n{question.kind.capitalize()}, {self._place + 1:,} of {len(self._questions):,}")
        for line in question.about:
            _say(f"  {line}")
        _say(f"{question.reason[:1].upper()}{question.reason[1:]}.")
        for line in question.evidence:
            _say(f"    {line}")
        keys = [f"[{choice.key}] {choice.label}" for choice in question.choices]
        _say("  ".join([*keys, "[n] Next", "[u] Undo", "[q] Quit"]))

    def _record(self, line: str, question: Question) -> None:
        from permuterm.api.review import decide

        try:
            decide(self._folder, line, subject=question.subject)
        except PermutermError as error:
            note(f"Not recorded: {error}")
            return
        _say(f"Recorded: {line}")
        self._answered.append(self._place)
        self._place += 1

    def _undo(self) -> None:
        from permuterm.api.review import undo

        _say_undone(undo(self._folder))
        if self._answered:
            self._place = self._answered.pop()


def _reply(prompt: str) -> str:
    reply = input(prompt).strip()
    if not sys.stdin.isatty():  # so that the transcript of a script reads as a sitting does
        _say(reply)
    return reply


def _say_undone(line: str | None) -> None:
    _say(f"Took back: {line}" if line else "There is no decision to take back.")


def _say(text: str) -> None:
    print(printable(text))
