"""BibTeX's syntax, with the slips of hand editing repaired and every entry accounted for.

Parsers that follow BibTeX strictly lose an entry to a missing comma or brace, or fold the next field into
the value without a word. This one takes a line that begins "@type{" as the surest sign in the file.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from permuterm.readers import limits

_BLOCK = re.compile(r"^[ \t]*%.*|(?<![\w.])@[ \t]*([A-Za-z]\w{0,30})\s{0,40}([{(])", re.MULTILINE)
_BLOCK_ON_NEW_LINE = re.compile(r"\n[ \t]*@[ \t]*[A-Za-z]\w{0,30}(?:[ \t]*\{|\(|[ \t]+\([^\s,=]+ ?[,=])")
_KEY = re.compile(r"\s*+([^,={}\n]{0,300}?)[ \t]*+(?:,|\n|(?=\}))")
_GAP = re.compile(r"(?:[\s,;]|%.*)*+")
_NAME = re.compile(
    r"([^\s=,{}\"#%@]{1,80}+(?: [A-Za-z]{1,20}){0,2})\s*+=\s*+|([A-Za-z]{2,20})[ \t:]*+(?=[{\"])"
)
_BARE = re.compile(r"[^\s,{}()\"#%=]++")
_REST_OF_LINE = re.compile(r"[^,{}\n=]*+(?=[,}\n]|$)")
_JOIN = re.compile(r"\s*+#\s*+")
_DELIMITER = re.compile(r'\\\n {3}[{}]|\\.|[{}"]', re.DOTALL)  # Web of Science may wrap a line inside "\}"
# Neither branch starts within a run of white space, or a search would scan the run from each of its places.
_NEXT_FIELD = re.compile(
    r"(?:[}\"]|(?<![ \t]))[ \t]*+,[ \t]*+\n\s*+(?=[\w-]{2,40}[ \t]*=[ \t]*[{\"\w])"
    r"|(?:\},?|,|(?<!\s))\s*\n[ \t]*+\}\s*+$"
)
_AFTER_VALUE = re.compile(r"\s*+(?:[,;#%})]|$|[\w-]{1,40}\s*=)")


class Macro(NamedTuple):
    """A name that stands for a @string."""

    name: str


Parts = list[str | Macro]


@dataclass(slots=True)
class Block:
    kind: str
    line: int
    key: str = ""
    fields: dict[str, Parts] = field(default_factory=dict)
    repairs: list[str] = field(default_factory=list)
    unclosed: bool = False
    too_deep: bool = False


def blocks(text: str) -> Iterator[Block | tuple[int, str]]:
    """Each entry, @string and @preamble, and as (line, text) whatever lies between them."""
    position = counted = between = limit = 0
    line = 1
    while found := _BLOCK.search(text, position):
        position = found.end()
        if not found[1]:
            continue
        if text[between : found.start()].strip():
            yield line + text.count("\n", counted, between), text[between : found.start()]
        line += text.count("\n", counted, found.start())
        counted = found.start()
        if limit < position:
            limit = (
                following.start() if (following := _BLOCK_ON_NEW_LINE.search(text, position)) else len(text)
            )
        parser = _Parser(text, position, limit, Block(found[1].lower(), line))
        parser.parse("}" if found[2] == "{" else ")")
        between = position = parser.position
        if parser.block.kind != "comment":
            yield parser.block
    yield line + text.count("\n", counted, between), text[between:]


class _Parser:
    """Reads one block, from after its opening brace, and never past `limit`, where the next begins."""

    def __init__(self, text: str, position: int, limit: int, block: Block) -> None:
        self.text, self.position, self.limit, self.block = text, position, limit, block
        self.balanced = True

    def parse(self, closing: str) -> None:
        if self.block.kind == "comment":
            self.position = self._closing("}", self.position) or self.limit
            return
        if self.block.kind == "preamble":
            self._take(_GAP)
            self.block.fields["preamble"] = self._value()
        elif self.block.kind != "string" and (key := self._take(_KEY)):
            self.block.key = key[1]
        while self._take(_GAP) and self.position < self.limit:
            if self.text[self.position] == closing:
                self.position += 1
                if not self._more_fields_follow():
                    return
            else:
                self._field()
        self.block.unclosed = True

    def _more_fields_follow(self) -> bool:
        """Whether fields follow, so that the brace just read was one too many and did not close the entry."""
        return bool(re.compile(r"[ \t]*,\s*[\w-]{1,40}\s*=").match(self.text, self.position, self.limit))

    def _field(self) -> None:
        if name := self._take(_NAME):
            self.block.fields.setdefault((name[1] or name[2]).lower(), self._value())
            return
        skipped = self._take(re.compile(r".[^,\n}]*+", re.DOTALL))
        if skipped and len(self.block.repairs) < 3:
            self.block.repairs.append(f"passed over {skipped[0][:40].strip()!r}")

    def _value(self) -> Parts:
        parts = [self._part()]
        while self._take(_JOIN):
            parts.append(self._part())
        return parts

    def _part(self) -> str | Macro:
        opening = self.text[self.position : min(self.position + 1, self.limit)]
        if opening in ("{", '"'):
            return self._delimited("}" if opening == "{" else '"')
        bare = self._take(_BARE)
        if not bare:
            return ""
        if not _AFTER_VALUE.match(self.text, self.position, self.limit) and (
            rest := self._take(_REST_OF_LINE)
        ):
            return bare[0] + rest[0]  # words without braces
        return bare[0] if bare[0][0].isdigit() else Macro(bare[0])

    def _delimited(self, closing: str) -> str:
        start = self.position + 1
        end = self._closing(closing, start) if self.balanced or self.limit - start < 20_000 else None
        if end and not self._swallows_fields(start, end):
            self.position = end
            return self.text[start : end - 1]
        self.balanced = False
        following = _NEXT_FIELD.search(self.text, start, self.limit)
        self.position = following.start() + 1 if following else self.limit
        if following and len(self.block.repairs) < 3:
            self.block.repairs.append("closed a field that was left open")
        value = self.text[start : following.start() if following else self.limit]
        if following and following[0].rstrip().endswith("}"):
            self.position = following.start() + following[0].rindex("}")
        return value

    def _swallows_fields(self, start: int, end: int) -> bool:
        """Whether a value was left open and ran on through later fields."""
        if self.text[end - 1] == "}" and re.compile(r"\s*+[,#}]").match(self.text, end, self.limit):
            return False
        return self.text.find("=", start, end) > 0 and bool(_NEXT_FIELD.search(self.text, start, end))

    def _closing(self, closing: str, start: int) -> int | None:
        """The position after the delimiter that closes the value at `start`."""
        depth = 0
        for found in _DELIMITER.finditer(self.text, start, self.limit):
            if found[0] == closing and not depth:
                if (
                    closing == "}"
                    or _AFTER_VALUE.match(self.text, found.end(), self.limit)
                    or "=" in found.string[found.start() - 2 : found.start()]
                ):
                    return found.end()
            elif found[0] in "{}":
                depth += 1 if found[0] == "{" else -1
                if depth > limits.NESTING:
                    self.block.too_deep = True
                if not 0 <= depth <= limits.NESTING:
                    return None
        return None

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.position, self.limit)
        if found:
            self.position = found.end()
        return found
