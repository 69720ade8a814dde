"""Quarters, years and runs of years."""

import re
from dataclasses import dataclass
from typing import Self

from permuterm.model.diagnostics import UsageError
from permuterm.model.wording import Wording, english

_PERIOD = re.compile(r"(\d{4})(?:[- ]?Q([1-4])|\s*[-–]\s*(\d{4}))?", re.IGNORECASE | re.ASCII)


@dataclass(frozen=True, slots=True)
class Period:
    """The years `first` to `last`, or one `quarter` of one year."""

    first: int
    last: int
    quarter: int | None = None

    @classmethod
    def parse(cls, text: str) -> Self:
        found = _PERIOD.fullmatch(text.strip())
        if not found:
            raise UsageError(f"{text!r} is not a period", hint="write 2015Q1, 2015 or 2010-2014")
        first, last = int(found[1]), int(found[3] or found[1])
        if last < first:
            raise UsageError(f"the period {text!r} ends before it begins", hint=f"write {last}-{first}")
        return cls(first, last, int(found[2]) if found[2] else None)

    def __str__(self) -> str:
        if self.quarter:
            return f"{self.first:04}Q{self.quarter}"
        return f"{self.first:04}" if self.first == self.last else f"{self.first:04}-{self.last:04}"

    @property
    def in_words(self) -> str:
        """The period in English, for messages."""
        return self.printed(english())

    def printed(self, wording: Wording) -> str:
        """The period as a title page gives it."""
        if self.quarter:
            return wording(f"periods.quarter_{self.quarter}", year=self.first)
        return str(self).replace("-", "–")
