"""Reading files as tasks, with the same records, warnings and errors, in the same order, as `reading`.

This process unpacks the files and copies them to a folder. Tasks read the copies, and what happened to them
is then gone through here, in the order of the files.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Generic

from permuterm.model.diagnostics import Diagnostic, PermutermError
from permuterm.readers.files.file_copies import Copier, Copy
from permuterm.readers.files.input_source import Accepted, Outcome, Rejected, Source
from permuterm.readers.files.unpacking import Member, members
from permuterm.readers.format_table import BIBTEX, BOUNDARIES, format_of
from permuterm.readers.reading import Reading
from permuterm.readers.reading_task import CopyRead, Packed, ReadingTask
from permuterm.readers.task_queue import TaskQueue
from permuterm.workers.runner import Workers


@dataclass(frozen=True)
class _CopiedFile:
    name: str
    alone: bool
    tasks: range = range(0)
    bibtex: Copy | None = None
    error: PermutermError | None = None
    """Why it has no format."""


class ParallelReading(Generic[Packed]):
    """`pack` runs in each task, and puts its records in the form in which they come back."""

    def __init__(
        self, reading: Reading, workers: Workers, pack: Callable[[Iterable[Accepted]], Packed]
    ) -> None:
        self.reading, self.pack = reading, pack
        self._tasks: list[ReadingTask[Packed]] = []
        self._queue: TaskQueue[CopyRead[Packed]] = TaskQueue(workers)

    def outcomes(self, paths: Sequence[str], folder: Path) -> Iterator[Outcome | Packed]:
        """`folder` is for the copies. It must be empty, and the workers must see it."""
        reporter, copier = self.reading.reporter, Copier(folder)
        with reporter.stage("Unpacking"):
            copied = [list(self._copied(path, copier)) for path in paths]
        with reporter.stage("Reading", len(self._tasks)) as advance:

            def result(task: int) -> CopyRead[Packed]:
                read = self._queue.result(task)
                advance(1)
                return read

            for path, steps in zip(paths, copied, strict=True):
                files = ((file.alone, self._of_file(file, result)) for file in self._files(steps))
                yield from self.reading.of_path(path, files)
            yield from self.reading.finish()

    def _copied(self, path: str, copier: Copier) -> Iterator[_CopiedFile | Diagnostic | PermutermError]:
        try:
            for member in members(path, copier):
                yield from copier.take_warnings()
                yield self._copy(member, copier)
        except PermutermError as error:
            yield from copier.take_warnings()
            yield error

    def _copy(self, member: Member, copier: Copier) -> _CopiedFile:
        choices, lists = self.reading.columns.unused(), self.reading.lists
        source, first = Source(member.name, member.blocks, copier, choices, lists), len(self._tasks)
        try:
            name = format_of(source)
        except PermutermError as error:
            return _CopiedFile(member.name, member.alone, error=error.with_traceback(None))
        if name == BIBTEX:
            return _CopiedFile(member.name, member.alone, bibtex=copier.whole(source))
        copies = copier.in_parts(source, BOUNDARIES[name]) if name in BOUNDARIES else [copier.whole(source)]
        for copy in copies:
            task = ReadingTask(member.name, name, copy, choices, lists, self.pack, bool(copy.lines_before))
            self._tasks.append(task)
            self._queue.append(task)
        return _CopiedFile(member.name, member.alone, range(first, len(self._tasks)))

    def _files(self, steps: Iterable[_CopiedFile | Diagnostic | PermutermError]) -> Iterator[_CopiedFile]:
        for step in steps:
            if isinstance(step, PermutermError):
                raise step
            if isinstance(step, Diagnostic):
                self.reading.reporter.warn(step)
            else:
                yield step

    def _of_file(
        self, file: _CopiedFile, result: Callable[[int], CopyRead[Packed]]
    ) -> Iterator[Outcome | Packed]:
        if file.error:
            raise file.error
        if file.bibtex:
            yield from self.reading.of_file(file.name, file.bibtex.content(self.reading.reporter))
            return
        source, rejected = self.reading.source(file.name, iter(())), 0
        for number in file.tasks:
            read, task = result(number), self._tasks[number]
            if task.follows_records and not source.accepted:
                read = replace(task, follows_records=False)()
            yield read.records
            for rejection in self._replayed(read, source):
                rejected += 1
                yield rejection
        self.reading.close(source, is_empty=not (source.accepted or rejected))

    def _replayed(self, read: CopyRead[Packed], source: Source) -> Iterator[Rejected]:
        source.accepted += read.accepted
        source.tables += read.tables
        source.choices.note_used(read.choices)
        for event in read.events:
            if isinstance(event, PermutermError):
                raise event
            if isinstance(event, Rejected):
                yield event
            elif isinstance(event, Diagnostic):
                self.reading.reporter.warn(event)
            else:
                event(source)
        source.page.extend(read.page)
