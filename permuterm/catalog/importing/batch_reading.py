"""Reading the files of an import into its batch: in this process or, if they are large, as tasks."""

from collections.abc import Iterable
from functools import partial
from pathlib import Path

from permuterm.catalog.importing.import_batch import ImportBatch
from permuterm.catalog.importing.import_workers import ImportWorkers
from permuterm.model.diagnostics import Diagnostic
from permuterm.readers.files.input_source import Accepted, Outcome, Rejected
from permuterm.readers.files.unpacking import likely_size
from permuterm.readers.reading import Reading

_TASKS_FROM = 40 * 2**20  # unpacked bytes; less is read about as soon as workers have started


def read_batch(
    paths: list[str], reading: Reading, workers: ImportWorkers
) -> tuple[ImportBatch, list[Diagnostic]]:
    """The records of the files, and the reason for each rejection, which is also given as a warning."""
    if sum(map(likely_size, paths)) < _TASKS_FROM:
        return _gathered(reading.outcomes(paths), ImportBatch(paths), reading)
    batch = ImportBatch(paths, workers.scratch)
    if not workers.are_elsewhere:
        return _gathered(reading.outcomes(paths), batch, reading)
    from permuterm.readers.parallel_reading import ParallelReading

    in_tasks = ParallelReading(reading, workers, partial(_packed, workers.scratch))
    read = _gathered(in_tasks.outcomes(paths, workers.scratch), batch, reading)
    workers.release()
    return read


def _gathered(
    outcomes: Iterable[Outcome | ImportBatch], batch: ImportBatch, reading: Reading
) -> tuple[ImportBatch, list[Diagnostic]]:
    rejections = []
    for outcome in outcomes:
        if isinstance(outcome, Accepted):
            batch.accept(*outcome)
        elif isinstance(outcome, Rejected):
            rejections.append(outcome.diagnostic)
            reading.reporter.warn(outcome.diagnostic)
        else:
            batch.extend(outcome)
    batch.rejected, batch.column_choices = len(rejections), reading.columns.used
    return batch, rejections


def _packed(folder: Path, records: Iterable[Accepted]) -> ImportBatch:
    """A task's records, as Arrow columns."""
    batch = ImportBatch([], folder)
    for record in records:
        batch.accept(*record)
    batch.pack()
    return batch
