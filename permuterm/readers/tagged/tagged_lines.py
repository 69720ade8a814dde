"""The one reader of tagged lines, which serves RIS, MEDLINE, Web of Science, EndNote, RefWorks and ADS."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers import limits
from permuterm.readers.files.input_source import Outcome, Rejected, Source

# The first line of a record in any text format: met between records, it shows that unlike files were joined.
_OPENING_LINE = re.compile(
    r'\n(?:TY  - \w|PMID- ?\d|PT [JBSPC]\n|%0 \w|%R \d|@[A-Za-z]+\{ ?[^\s,]+,|\{"\w+":)'
)
_WRAPPED = "\n     "  # indented further than a new value is


class Fields(dict[str, list[str]]):
    """A record's values by tag, one for each time that the tag occurs, with their line ends."""

    followed: dict[int, str] | None = None
    """The values of the tag in `Tagging.follows`, by the number from 1 of the value that each is about."""
    turns: list[str] | None = None
    """The tags in `Tagging.alternates`, as often and in the order that they occur."""

    def each(self, *tags: str) -> list[str]:
        """Every value of the first of `tags` that has any, with wrapped lines joined."""
        for tag in tags:
            if tag in self and (values := [text for value in self[tag] if (text := " ".join(value.split()))]):
                return values
        return []

    def text(self, *tags: str) -> str | None:
        for tag in tags:
            for value in self.get(tag, ()):
                if text := " ".join(value.split()):
                    return text
        return None

    def lines(self, *tags: str) -> list[str]:
        """Every line of the first of `tags` that has any, for fields that give one value a line."""
        for tag in tags:
            if tag in self and (lines := _lines("\n".join(self[tag]))):
                return lines
        return []

    def in_turn(self, *tags: str) -> list[tuple[str, str]]:
        """Every line of all of `tags`, each with its tag, in the order of the file."""
        values = {tag: iter(self.get(tag, ())) for tag in tags}
        turns = self.turns or [tag for tag in self if tag in tags for _ in self[tag]]
        return [(tag, line) for tag in turns if tag in tags for line in _lines(next(values[tag], ""))]

    def renamed(self, tags: Mapping[str, str]) -> "Fields":
        return Fields({tags[tag]: values for tag, values in self.items() if tag in tags})


def _lines(text: str) -> list[str]:
    if _WRAPPED in text:
        text = re.sub(f"{_WRAPPED} *", " ", text)
    return list(filter(None, map(str.strip, text.split("\n"))))


class Tagging(NamedTuple):
    tag: str
    """A pattern for the start of a field's first line, whose one group is the tag."""
    opens: str
    titles: tuple[str, ...]
    closes: str | None = None
    outside: tuple[str, ...] = ()
    """Tags of the file's own header and trailer."""
    dates: tuple[str, ...] = ()
    """Tags of dates that people may have typed."""
    follows: tuple[str | None, str] = (None, "")
    """A tag that is about the latest value of another tag, and that other."""
    alternates: tuple[str, ...] = ()
    """Tags whose values make up one list."""


def read_tagged(
    source: Source, tagging: Tagging, convert: Callable[[Fields, NameLists], Record]
) -> Iterator[Outcome]:
    for found in _records(source, tagging):
        if isinstance(found, Rejected):
            yield found
            continue
        line, fields = found
        record = convert(fields, source.name_lists)
        if not record.month:
            source.warn_if_ambiguous(map(fields.text, tagging.dates), line)
        yield source.accept(record, line)


def _records(source: Source, tagging: Tagging) -> Iterator[tuple[int, Fields] | Rejected]:
    fields, previous = Fields(), Fields()
    line = start = source.lines_before
    before, foreign = "", False
    boundaries = {tagging.opens, tagging.closes, *tagging.outside}
    (follower, followed), alternates = tagging.follows, tagging.alternates
    apart = boundaries.union(alternates)
    for tag, value in itertools.chain.from_iterable(_fields(source, tagging)):
        if tag == follower and followed in fields:
            fields.followed = fields.followed or {}
            fields.followed[len(fields[followed])] = fields.followed.get(len(fields[followed]), "") + value
        if not (tag in apart or tag in fields or foreign or "\n" in value) and fields:  # as most are
            fields[tag], before = [value], value
            line += 1
            continue
        if fields and (tag in boundaries or tag in fields) and _ends_record(tagging, fields, tag, before):
            yield start, fields
            fields, previous = Fields(), fields
        before = value
        if not fields or foreign:
            start = start if fields else line
            foreign = foreign and tag != tagging.opens
        between = foreign or (not fields and (not tag or tag == tagging.closes or tag in tagging.outside))
        if (between or "\n\n" in value) and (found := _OPENING_LINE.search(value)):
            yield from foreign_records(source, value, line)
            value, foreign = value[: found.start()], True
        line += before.count("\n") + 1
        if between:
            continue
        if tag in alternates:
            fields.turns = fields.turns or []
            fields.turns.append(tag)
        if tag not in fields:
            fields[tag] = [value]
        elif len(fields[tag]) < limits.REPEATS:
            fields[tag].append(value)
        else:
            raise source.error(f"a record has {tag} more than the limit of {limits.REPEATS:,} times", start)
    if fields:
        _check_last(source, tagging, fields, previous, start)
        yield start, fields


def _check_last(source: Source, tagging: Tagging, fields: Fields, previous: Fields, line: int) -> None:
    if tagging.closes:
        source.warn_truncated(line, f"its last record has no {tagging.closes}")
    elif source.unfinished_line and previous and next(reversed(previous)) not in fields:
        source.warn_truncated(line, "its last record stops short of where the one before it ends")


def foreign_records(source: Source, text: str, line: int) -> Iterator[Rejected]:
    """Reject each record of another format in `text`, which lies between records and begins at `line`."""
    position = 0
    for found in _OPENING_LINE.finditer(text):
        line, position = line + text.count("\n", position, found.start() + 1), found.start() + 1
        yield source.reject(
            "a record in another format begins here", line, "keep each format in its own file"
        )


def _fields(source: Source, tagging: Tagging) -> Iterator[Iterator[tuple[str, str]]]:
    """Tags and values, a batch at a time. The text before the first tag has a blank one, on line 0."""
    split = re.compile(rf"\n{tagging.tag}").split
    closes, opens = tagging.closes, tagging.opens
    glued = re.compile(rf"(\n{closes}(?:  - ?)?)(?={opens}(?:  -| [A-Z]\n))") if closes else None
    tag, value, rest = "", "", "\n"
    for piece in itertools.chain(source.pieces(), ["\n"]):
        text = rest + piece.replace("\xa0", " ")
        cut = text.rfind("\n")
        text, rest = text[:cut], text[cut:]
        parts = split(glued.sub("\\1\n", text) if glued else text)  # an export may lack its last line end
        parts[:1] = tag, value + parts[0]
        tag, value = parts[-2:]
        source.check_size(len(value) + len(rest), limits.RECORD, "a field")
        yield zip(map(str.upper, parts[:-2:2]), parts[1:-2:2], strict=True)
    yield iter([(tag.upper(), value)])


def _ends_record(tagging: Tagging, fields: Fields, tag: str, before: str) -> bool:
    """Whether `tag`, which follows the value `before`, is no part of the record that has `fields`."""
    after_blank = before.rstrip(" \t").endswith("\n")
    if tag == tagging.closes or (tag in tagging.outside and after_blank):
        return True
    if not after_blank and tag != tagging.opens:
        return False
    titled = any(title in fields for title in tagging.titles)
    if tag == tagging.opens:
        return tag in fields or (after_blank and titled)
    # Records that lack their opening tag are parted by blank lines alone.
    return titled and (tag in tagging.titles or tag == next(iter(fields)))
