"""BibTeX and BibLaTeX files, read together as one database: strings and crossrefs reach across files."""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from permuterm.readers import limits
from permuterm.readers.bibtex import ads_macros
from permuterm.readers.bibtex.bibtex_entries import TEXT_FIELDS, to_record
from permuterm.readers.bibtex.bibtex_syntax import Block, Macro, Parts, blocks
from permuterm.readers.bibtex.macro_definitions import (
    MACRO_FILE,
    Definition,
    file_definitions,
    preamble_definitions,
)
from permuterm.readers.bibtex.macro_expansion import STANDARD, EndlessMacro, MacroExpander
from permuterm.readers.fields.dates import parse_month
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged.tagged_lines import foreign_records

_NOT_INHERITED = frozenset(
    """title subtitle doi pages crossref xdata eprint url keywords type pmid pmcid unique-id note
    references""".split()  # noqa: SIM905
)
_DATE_FIELDS = frozenset(["date", "year", "month", "day"])
_WITHOUT_AT = re.compile(r"^[ \t]*[A-Za-z]{3,20}\{[^\s,{}]+,\s*\w+\s*=", re.MULTILINE)
_CONTAINERS = ("xdata", "set")
_DEEPEST_REFERENCE = 8
_MOST_PARENTS = 8


@dataclass(slots=True)
class _File:
    source: Source
    text: str
    strings: dict[str, Parts] = field(default_factory=dict)
    parents: dict[str, Block] = field(default_factory=dict)
    macros: dict[str, Definition] = field(default_factory=dict)


def read_database(texts: list[tuple[Source, str]], stoplists: Path | None) -> Iterator[Outcome]:
    """`stoplists` is the catalog's folder of lists, where it may define macros."""
    own_macros = file_definitions(stoplists / MACRO_FILE) if stoplists else {}
    files = [_File(source, text) for source, text in texts]
    has_crossrefs = any(re.search(r"(?i)(?:crossref|xdata)\s*=", file.text) for file in files)
    strings: dict[str, Parts] = {}
    parents: dict[str, Block] = {}
    macros = dict(STANDARD)
    for file in sorted(files, key=lambda file: file.source.name):  # so that their order does not matter
        if has_crossrefs or re.search(r"(?i)@\s*(?:string|preamble)", file.text):
            _gather(file)
        strings |= file.strings
        parents |= file.parents
        macros |= file.macros
    for file in files:  # a file's own definitions come before those of the others
        expander = MacroExpander(ChainMap(own_macros, file.macros, macros))
        yield from _Resolver(
            file, ChainMap(file.strings, strings), ChainMap(file.parents, parents), expander
        ).outcomes()
        if warning := expander.warning():
            file.source.warn(warning[0], hint=warning[1])
        file.source.close()


def _gather(file: _File) -> None:
    preambles = []
    for block in blocks(file.text):
        if not isinstance(block, Block):
            continue
        if block.kind == "string":
            file.strings |= block.fields
        elif block.kind == "preamble":
            preambles.append(block.fields["preamble"])
        else:
            file.parents.setdefault(block.key.lower(), block)
    for parts in preambles:
        named = (file.strings.get(p.name.lower(), []) if isinstance(p, Macro) else [p] for p in parts)
        preamble = "".join(text for texts in named for text in texts if isinstance(text, str))
        file.macros |= preamble_definitions(preamble)


class _Resolver:
    """Turns one file's entries into records, given what the whole database defines."""

    def __init__(
        self, file: _File, strings: Mapping[str, Parts], parents: Mapping[str, Block], macros: MacroExpander
    ) -> None:
        self.macros = macros
        self.file, self.source, self.strings, self.parents = file, file.source, strings, parents
        self.expanded: dict[str, str] = {}

    def outcomes(self) -> Iterator[Outcome]:
        last = None
        for block in blocks(self.file.text):
            if not isinstance(block, Block):
                yield from self._between(*block)
                continue
            last = block
            if block.kind not in ("string", "preamble", *_CONTAINERS):
                yield self._outcome(block)
        if last and last.unclosed:
            self.source.warn_truncated(last.line, "its last entry is not closed")

    def _between(self, line: int, text: str) -> Iterator[Outcome]:
        if found := _WITHOUT_AT.search(text):
            place = line + text.count("\n", 0, found.start())
            self.source.warn("an entry without its @ is taken for a comment", place, kind="entries without @")
        return foreign_records(self.source, text, line)

    def _outcome(self, block: Block) -> Outcome:
        if block.too_deep:
            return self.source.reject(
                f"braces are nested deeper than the limit of {limits.NESTING}", block.line
            )
        if block.repairs:
            message = f"repaired the entry {block.key}: {', '.join(dict.fromkeys(block.repairs))}"
            self.source.warn(message, block.line, kind="repaired entries")
        fields = {name: self._text(parts, block.line) for name, parts in self._inherited(block).items()}
        try:
            fields |= {
                name: self._without_macros(name, text) for name, text in fields.items() if "\\" in text
            }
        except EndlessMacro as error:
            return self.source.reject(str(error), block.line, "mend its definition")
        if len(fields.get("title", "")) > limits.TITLE:
            return self.source.reject(
                f"the title is longer than the limit of {limits.TITLE:,} characters", block.line
            )
        self.source.warn_if_ambiguous([] if "month" in fields else [fields.get("date")], block.line)
        return self.source.accept(
            to_record(block.kind, block.key, fields, self.source.name_lists), block.line, block.key
        )

    def _without_macros(self, name: str, text: str) -> str:
        if name not in TEXT_FIELDS or len(text) > limits.FIELD:
            return text
        if name == "journal" and (macro := text.strip("{} ")[1:]) not in self.macros.definitions:
            text = ads_macros.JOURNALS.get(macro, text)
        return self.macros.expanded(text)

    def _inherited(self, block: Block, depth: int = 0) -> dict[str, Parts]:
        fields = dict(block.fields)
        shared, parent_key = (self._text(fields.get(name, []), block.line) for name in ("xdata", "crossref"))
        keys = [*reversed(shared.split(",")), parent_key]  # of several xdata, the last counts most
        for key in [key.strip() for key in keys if key.strip()][:_MOST_PARENTS] if depth < 3 else []:
            if not (parent := self.parents.get(key.lower())):
                message, hint = (
                    f"the entry {key}, a crossref, is missing",
                    "add the file that has it in the same command",
                )
                self.source.warn(message, block.line, hint, kind="missing crossrefs")
                continue
            above = self._inherited(parent, depth + 1)
            if "title" in above and parent.kind not in _CONTAINERS:
                above.setdefault("booktitle", above["title"])
            barred = frozenset() if parent.kind == "xdata" else _NOT_INHERITED
            barred |= _DATE_FIELDS if "date" in fields else frozenset()  # a date is one value
            fields = {name: parts for name, parts in above.items() if name not in barred} | fields
        return fields

    def _text(self, parts: Parts, line: int, depth: int = 0) -> str:
        texts, size = [], 0
        for part in parts:
            texts.append(self._expand(part, line, depth) if isinstance(part, Macro) else part)
            size += len(texts[-1])
            self.source.check_size(size, limits.RECORD, "the field", line)
        return "".join(texts)

    def _expand(self, macro: Macro, line: int, depth: int) -> str:
        name = macro.name.lower()
        if name in self.expanded:
            return self.expanded[name]
        if name in self.strings and depth < _DEEPEST_REFERENCE:
            self.expanded[name] = self._text(self.strings[name], line, depth + 1)[: limits.FIELD + 1]
            return self.expanded[name]
        if not parse_month(name):
            message, hint = (
                f"the string {macro.name} is not defined",
                "add the file that has it in the same command",
            )
            self.source.warn(message, line, hint, kind="undefined strings")
        self.expanded[name] = " and " if name == "and" else macro.name
        return self.expanded[name]
