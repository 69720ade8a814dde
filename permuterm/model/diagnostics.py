"""Errors and warnings as data, and the one channel through which long steps report."""

import errno
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """What is wrong, where, and what to do about it."""

    message: str
    file: str | None = None
    line: int | None = None
    hint: str | None = None

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else None]))
        text = f"{place}: {self.message}" if place else self.message
        return f"{text}; {self.hint}" if self.hint else text


class PermutermError(Exception):
    """A failure that the user can act on. Nothing stored has changed."""

    def __init__(
        self, message: str, file: str | None = None, line: int | None = None, hint: str | None = None
    ) -> None:
        super().__init__(message, file, line, hint)  # all four, so that it crosses to and from workers
        self.diagnostic = Diagnostic(message, file, line, hint)

    def __str__(self) -> str:
        return str(self.diagnostic)


class UsageError(PermutermError):
    """An argument that could not be right for any catalog, such as the period 2015Q5."""


def diagnosis_of(error: Exception, if_unexpected: str) -> Diagnostic:
    """Any failure as a diagnostic. `if_unexpected` is the hint for one that is a fault in Permuterm."""
    if isinstance(error, PermutermError):
        return error.diagnostic
    if isinstance(error, OSError) and error.strerror:
        return Diagnostic(error.strerror, error.filename and str(error.filename))
    return Diagnostic(f"unexpected {type(error).__name__}: {error}", hint=if_unexpected)


class Reporter:
    """Receives warnings and progress. This base class keeps the warnings and shows nothing."""

    def __init__(self) -> None:
        self.warnings: list[Diagnostic] = []

    def warn(self, diagnostic: Diagnostic) -> None:
        self.warnings.append(diagnostic)

    @contextmanager
    def stage(self, name: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        """Enclose a long step. Call what it yields with each amount of `total` as that gets done."""
        yield lambda amount: None


class FirstTimeReporter(Reporter):
    """Keeps every warning, and passes each on to another reporter only the first time."""

    def __init__(self, reporter: Reporter) -> None:
        super().__init__()
        self._reporter, self._passed_on = reporter, set[Diagnostic]()
        self.prefix = ""
        """For what it passes on."""

    def warn(self, diagnostic: Diagnostic) -> None:
        super().warn(diagnostic)
        if diagnostic not in self._passed_on:
            self._passed_on.add(diagnostic)
            self._reporter.warn(replace(diagnostic, message=self.prefix + diagnostic.message))

    def stage(self, name: str, total: int | None = None) -> Any:
        return self._reporter.stage(self.prefix + name, total)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """ "1 record", "2,500 records"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width - 1]}…"


@contextmanager
def writing_to(place: object) -> Iterator[None]:
    """Name `place` in any error of a write, such as a full disk, for which the system names no file."""
    try:
        yield
    except OSError as error:
        if error.filename is None and error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT, errno.EIO):
            raise PermutermError(f"cannot be written ({error.strerror})", str(place)) from error
        raise
