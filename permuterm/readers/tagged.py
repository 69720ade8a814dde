"""The one reader of tagged lines, which serves RIS, MEDLINE, Web of Science, EndNote, RefWorks and ADS."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from permuterm.model.record import Record
from permuterm.readers import limits
from permuterm.readers.source import Outcome, Source

# The first line of a record in any text format: met between records, it shows that unlike files were joined.
OPENING_LINE = re.compile(
    r'TY  - \w|PMID- ?\d|PT [JBSPC]$|%0 \w|%R \d|@[A-Za-z]+\{[^\s,]+,|\{"\w+":', re.MULTILINE
)
_RETYPED = str.maketrans("\xa0–—", " --")  # by a word processor or a web page
FOREIGN = "a record in another format begins here"
FOREIGN_HINT = "keep each format in a file of its own"


class Fields(dict[str, list[list[str]]]):
    """A record's values by tag: for each time that the tag occurs, its lines."""

    def each(self, *tags: str) -> list[str]:
        """Every value of the first of `tags` that has any, with wrapped lines joined."""
        for tag in tags:
            if tag in self and (
                values := [value for lines in self[tag] if (value := " ".join(lines).strip())]
            ):
                return values
        return []

    def text(self, *tags: str) -> str | None:
        return next(iter(self.each(*tags)), None)

    def lines(self, *tags: str) -> list[str]:
        """Every line of the first of `tags` that has any, for fields that give one value a line."""
        for tag in tags:
            if tag in self and (values := [line for lines in self[tag] for line in lines if line]):
                return values
        return []

    def renamed(self, tags: Mapping[str, str]) -> "Fields":
        return Fields({tags[tag]: values for tag, values in self.items() if tag in tags})


@dataclass(frozen=True, slots=True)
class Tagging:
    line: re.Pattern[str]
    """Matches the tag, as its group 1, and what parts it from the value."""
    opens: str
    titles: tuple[str, ...]
    closes: str | None = None
    outside: tuple[str, ...] = ()
    """Tags of the file's own header and trailer."""


def read_tagged(source: Source, tagging: Tagging, convert: Callable[[Fields], Record]) -> Iterator[Outcome]:
    for line, fields in _records(source, tagging):
        if fields is None:
            yield source.reject(FOREIGN, line, FOREIGN_HINT)
        else:
            yield source.accept(convert(fields), line)


def _records(source: Source, tagging: Tagging) -> Iterator[tuple[int, Fields | None]]:
    fields, value = Fields(), list[str]()
    start = size = number = 0
    after_blank = foreign = False
    match, boundaries = tagging.line.match, {tagging.opens, tagging.closes, *tagging.outside}
    for number, line in enumerate(source.lines(), 1):
        size += len(line)
        if size > limits.RECORD and fields:
            source.check_size(size, limits.RECORD, "the record", start)
        found = match(line) or (None if line.isascii() else match(line[:12].translate(_RETYPED) + line[12:]))
        if not found:
            text = line.strip()
            if text and (after_blank or not fields) and OPENING_LINE.match(line):
                foreign = True
                yield number, None
            elif text and fields and not foreign:
                value.append(text)
            after_blank = not text
            continue
        tag, text = found[1].upper(), line[found.end() :].strip()
        if tag in boundaries or after_blank or not fields:
            if fields and _ends_record(tagging, fields, tag, after_blank):
                yield start, fields
                fields = Fields()
            if tag == tagging.closes and (found := match(text)):  # the next export begins on the same line
                tag, text = found[1].upper(), text[found.end() :].strip()
            after_blank = False
            if not fields:
                if tag == tagging.closes or tag in tagging.outside or (foreign and tag != tagging.opens):
                    continue
                start, size, foreign = number, 0, False
        value = [text]
        fields.setdefault(tag, []).append(value)
    if fields:
        if tagging.closes:
            source.warn_truncated(number, f"its last record has no {tagging.closes}")
        yield start, fields


def _ends_record(tagging: Tagging, fields: Fields, tag: str, after_blank: bool) -> bool:
    if tag == tagging.closes or (tag in tagging.outside and after_blank):
        return True
    titled = any(title in fields for title in tagging.titles)
    if tag == tagging.opens:
        return tag in fields or (after_blank and titled)
    # Records that lack their opening tag are parted by blank lines alone.
    return after_blank and titled and tagging.opens not in fields and tag == next(iter(fields))
