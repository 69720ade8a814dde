"""A bibliography in plain text or Markdown, and telling one from a table or from prose."""

import csv
import re
from collections.abc import Iterable, Iterator

from permuterm.citations.parsing.asides import LABEL
from permuterm.model.markup import marked
from permuterm.readers import limits
from permuterm.readers.bibliography.paragraphs import Line, paragraphs
from permuterm.readers.bibliography.reference_list import ReferenceList
from permuterm.readers.fields.headers import TITLE_KEYS, header_key
from permuterm.readers.files.input_source import Outcome, Source

_SAMPLE = 300  # lines by which a file is judged
_EMPHASIS = re.compile(r"(?<![\w*\\/])(\*{1,3}|_{1,2})(?=[^\s*_])([^*_]{1,500}?)(?<=\S)\1(?![\w*])")


def is_bibliography(source: Source) -> bool:
    lines = source.head.split("\n", _SAMPLE)[:_SAMPLE]
    if header_key(lines[0][:100]) in TITLE_KEYS or _is_table(lines):
        return False
    return _references(source, lines).is_bibliography()


def read(source: Source) -> Iterator[Outcome]:
    text = source.text()
    source.check_size(len(text), limits.DOCUMENT, "the bibliography")
    return _references(source, text.split("\n")).outcomes(source, "line")


def _references(source: Source, texts: Iterable[str]) -> ReferenceList:
    lines = [Line(number, _without_markdown(text)) for number, text in enumerate(texts, 1)]
    return ReferenceList(paragraphs(lines, source.name_lists), source.name_lists)


def _without_markdown(line: str) -> str:
    line = re.sub(r"^(?:#+ |```\w*$)", "", line.expandtabs().rstrip())
    line = re.sub(r"^( {0,3})[*+•] (?=\S)", r"\1• ", line)
    return _EMPHASIS.sub(lambda found: found[2] if len(found[1]) == 2 else marked("i", found[2]), line)


def _is_table(lines: list[str]) -> bool:
    """Whether the lines are rows of cells. References in one style may have as many commas each."""
    rows = [line[label.end() if (label := LABEL.match(line)) else 0 :].strip()[:2000] for line in lines[:40]]
    rows = [row for row in rows if row]
    for separator in ",;\t|":
        cells = [next(csv.reader([row], delimiter=separator)) for row in rows]
        widths = list(map(len, cells))
        usual = max(widths, key=widths.count, default=0)
        if usual < 2 or widths.count(usual) < max(2, 0.7 * len(rows)):
            continue
        header = cells[widths.index(usual)]
        named = all(len(cell.split()) <= 4 and not re.search(r"\d{3}", cell) for cell in header)
        if named or separator in "\t|" or all(cell[:1] != " " for cell in header):
            return True
    return False
