"""Running any stage's tasks: in this process, in a pool of processes, or on a cluster."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from permuterm.model.diagnostics import Reporter
from permuterm.workers.cluster import Cluster
from permuterm.workers.process_pool import ProcessPool
from permuterm.workers.runner import Workers


@contextmanager
def start_workers(
    reporter: Reporter, jobs: int, scheduler: str | None = None, preload: Sequence[str] = ()
) -> Iterator[Workers]:
    """The Dask cluster at `scheduler`, or else `jobs` processes, which import `preload` at once."""
    if scheduler:
        workers: Workers = Cluster(reporter, scheduler)
    else:
        workers = ProcessPool(reporter, jobs, preload) if jobs > 1 else Workers(reporter)
    with closing(workers):
        yield workers
