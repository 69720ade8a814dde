"""Giving a second process its first work, before this one loads the libraries that a build needs."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from permuterm.model.settings import Settings
from permuterm.typeset.weasyprint_loading import load_ahead
from permuterm.workers.process_pool import import_all
from permuterm.workers.second_process import start_second_process


@contextmanager
def head_start(settings: Settings) -> Iterator[None]:
    with start_second_process(settings.build.jobs) as second:
        if second and (settings.edition.front_matter or settings.edition.cover):
            load_ahead(second)
        elif second:
            second.begin(partial(import_all, ["permuterm.edition.compiled_parts"]))
        yield
