"""Turning the garbage collector off during steps that allocate heavily, and letting go of cached values."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property


@contextmanager
def no_collection() -> Iterator[None]:
    """Turn the collector off for a step that makes millions of objects and keeps them all."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def drop_cached(*owners: object) -> None:
    """Delete the values of the owners' cached properties, which are made again if they are needed."""
    for owner in owners:
        for name, member in vars(type(owner)).items():
            if isinstance(member, cached_property):
                vars(owner).pop(name, None)
