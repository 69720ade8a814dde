"""BibTeX and BibLaTeX files, read together as one database: strings and crossrefs reach across files."""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from permuterm.readers import limits
from permuterm.readers.bibtex.bibtex_entries import to_record
from permuterm.readers.bibtex.bibtex_syntax import Block, Macro, Parts, blocks
from permuterm.readers.fields.dates import parse_month
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged.tagged_lines import foreign_records

_DEFINITION = re.compile(r"\\(?:provide|new|renew)command\*?\{?\\([A-Za-z]+)\}?\{((?:[^{}]|\{[^{}]*\})*+)\}")
_NOT_INHERITED = frozenset(
    ["title", "subtitle", "doi", "pages", "crossref", "xdata", "eprint", "url", "keywords", "type"]
)
_WITHOUT_AT = re.compile(r"^[ \t]*[A-Za-z]{3,20}\{[^\s,{}]+,\s*\w+\s*=", re.MULTILINE)
_CONTAINERS = ("xdata", "set")
_DEEPEST_REFERENCE = 8


@dataclass(slots=True)
class _File:
    source: Source
    text: str
    strings: dict[str, Parts] = field(default_factory=dict)
    parents: dict[str, Block] = field(default_factory=dict)


def read_database(texts: list[tuple[Source, str]]) -> Iterator[Outcome]:
    files = [_File(source, text) for source, text in texts]
    has_crossrefs = any(re.search(r"(?i)(?:crossref|xdata)\s*=", file.text) for file in files)
    strings: dict[str, Parts] = {}
    parents: dict[str, Block] = {}
    for file in sorted(files, key=lambda file: file.source.name):  # so that their order does not matter
        if has_crossrefs or re.search(r"(?i)@\s*(?:string|preamble)", file.text):
            _gather(file)
        strings |= file.strings
        parents |= file.parents
    for file in files:  # a file's own definitions come before those of the others
        yield from _Resolver(
            file, ChainMap(file.strings, strings), ChainMap(file.parents, parents)
        ).outcomes()
        file.source.close()


def _gather(file: _File) -> None:
    for block in blocks(file.text):
        if not isinstance(block, Block):
            continue
        if block.kind == "string":
            file.strings |= block.fields
        elif block.kind == "preamble":
            preamble = "".join(part for part in block.fields["preamble"] if isinstance(part, str))
            file.strings |= {f"\\{name}": [text] for name, text in _DEFINITION.findall(preamble)}
        else:
            file.parents.setdefault(block.key.lower(), block)


class _Resolver:
    """Turns one file's entries into records, given what the whole database defines."""

    def __init__(self, file: _File, strings: Mapping[str, Parts], parents: Mapping[str, Block]) -> None:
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
        for name in ("title", "booktitle", "journal"):
            if "\\" in fields.get(name, "") and len(fields[name]) <= limits.TITLE:
                fields[name] = re.sub(r"\\[A-Za-z]+", self._command, fields[name])
        if len(fields.get("title", "")) > limits.TITLE:
            return self.source.reject(
                f"the title is longer than the limit of {limits.TITLE:,} characters", block.line
            )
        self.source.warn_if_ambiguous([] if "month" in fields else [fields.get("date")], block.line)
        return self.source.accept(
            to_record(block.kind, block.key, fields, self.source.name_lists), block.line, block.key
        )

    def _inherited(self, block: Block, depth: int = 0) -> dict[str, Parts]:
        fields = dict(block.fields)
        keys = ",".join(self._text(block.fields.get(name, []), block.line) for name in ("xdata", "crossref"))
        for key in [key.strip() for key in keys.split(",") if key.strip()][:3] if depth < 3 else []:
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
            fields = {name: parts for name, parts in above.items() if name not in _NOT_INHERITED} | fields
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

    def _command(self, found: re.Match[str]) -> str:
        """What a @preamble defines the command as."""
        return f"{{{self.strings[found[0]][0]}}}"[:200] if found[0] in self.strings else found[0]
