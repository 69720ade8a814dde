"""XML text without its declarations, and with what XML forbids, but people write, made harmless."""

import re
from collections.abc import Iterator
from functools import partial
from html.entities import html5

from permuterm.readers import limits
from permuterm.readers.files.input_source import Source

_PROLOG = re.compile(
    r"<\?xml\s[^<>]*+>|<!DOCTYPE[^\[<>]*+(?:\[(?:[^\]<]|<(?!!DOCTYPE))*+\]\s*)?>|^```\w*$", re.MULTILINE
)
_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)(?:#(\d{1,7})|#x([\da-fA-F]{1,6})|(\w{1,32}))?(;?)")
_BARE_LESS_THAN = re.compile(r"<(?=[\s\d=.<>-])")
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_UNFINISHED = re.compile(r"(?:&[#\w]*|\]{0,2})\Z")
_LONGEST_REFERENCE = 40
_CDATA_START, _CDATA_END = "<![CDATA[", "]]>"


def repaired(source: Source) -> Iterator[str]:
    """The text in pieces, none of which ends inside a tag or an entity. Every line keeps its number."""
    rest, in_cdata = "", False
    for piece in source.pieces():
        text = _PROLOG.sub(lambda found: "\n" * found[0].count("\n"), rest + piece)
        cut = _last_safe_cut(text)
        text, rest = _FORBIDDEN.sub(" ", text[:cut]), text[cut:]
        source.check_size(len(rest), limits.RECORD, "the text of an element")
        runs, start = [], 0
        while start < len(text):
            end = text.find(_CDATA_END if in_cdata else _CDATA_START, start)
            run = text[start:end] if end >= 0 else text[start:]
            runs.append(run if in_cdata else _escaped(source, run))
            start, in_cdata = start + len(run), in_cdata != (end >= 0)
        yield "".join(runs)


def _last_safe_cut(text: str) -> int:
    if (open_tag := text.find("<", text.rfind(">") + 1)) >= 0:
        return open_tag
    found = _UNFINISHED.search(text, max(0, len(text) - _LONGEST_REFERENCE))
    return found.start() if found else len(text)


def _escaped(source: Source, text: str) -> str:
    return _REFERENCE.sub(partial(_reference, source), _BARE_LESS_THAN.sub("&lt;", text))


def _reference(source: Source, found: re.Match[str]) -> str:
    """What the parser may be given for "&#1;", "&eacute;" or the "&" of "R&D"."""
    decimal, hexadecimal, name, semicolon = found.groups()
    if semicolon and (decimal or hexadecimal):
        code = int(decimal) if decimal else int(hexadecimal, 16)
        return found[0] if code < 0x110000 and not _FORBIDDEN.match(chr(code)) else " "
    if semicolon and f"{name};" in html5:
        return "".join(f"&#{ord(char)};" for char in html5[f"{name};"])
    if semicolon and name:
        source.warn(f"the entity {found[0]} is left as it stands", kind="entities not expanded")
    return "&amp;" + found[0][1:]
