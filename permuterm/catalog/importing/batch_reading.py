"""Reading the files of an import into its batch: in this process or, if they are large, as tasks."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.import_batch import ImportBatch
from permuterm.catalog.importing.import_workers import ImportWorkers
from permuterm.catalog.storage.atomic_files import locked
from permuterm.model.diagnostics import Diagnostic, Reporter
from permuterm.readers.files.input_source import Accepted, Outcome, Rejected
from permuterm.readers.files.unpacking import likely_size
from permuterm.readers.reading import Reading

_TASKS_FROM = 40 * 2**20  # unpacked bytes; less is read about as soon as workers have started


def read_batch(
    catalog: Catalog, paths: list[str], reading: Reading, workers: ImportWorkers
) -> tuple[ImportBatch, list[Diagnostic]]:
    """The records of the files, and the reason for each rejection, which is also given as a warning."""
    if sum(map(likely_size, paths)) < _TASKS_FROM or not workers.are_elsewhere:
        return _gathered(reading.outcomes(paths), paths, reading)
    from permuterm.readers.parallel_reading import ParallelReading

    with _scratch(catalog, reading.reporter) as folder:
        return _gathered(ParallelReading(reading, workers, _packed).outcomes(paths, folder), paths, reading)


def _gathered(
    outcomes: Iterable[Outcome | ImportBatch], paths: list[str], reading: Reading
) -> tuple[ImportBatch, list[Diagnostic]]:
    batch, rejections = ImportBatch(paths), []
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


def _packed(records: Iterable[Accepted]) -> ImportBatch:
    """A task's records, as Arrow columns."""
    batch = ImportBatch([])
    for record in records:
        batch.accept(*record)
    batch.pack()
    return batch


@contextmanager
def _scratch(catalog: Catalog, reporter: Reporter) -> Iterator[Path]:
    """An empty folder that workers share. What a killed import left in it is deleted."""
    folder = catalog.cache.absolute() / "import"
    with suppress(OSError):  # taking the lock then says what is wrong
        catalog.cache.mkdir(exist_ok=True)
    with locked(folder.with_suffix(".lock"), reporter):
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        try:
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)
