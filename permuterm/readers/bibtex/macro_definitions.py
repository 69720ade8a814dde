"""Reading definitions of TeX macros, from a @preamble or from the catalog's own file."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from permuterm.model.diagnostics import PermutermError, shortened
from permuterm.model.markup import is_known_command
from permuterm.model.textfile import text_lines

MACRO_FILE = "tex-macros.tex"
"""Its name in a catalog's `stoplists`."""

_COMMENT = re.compile(r"(\\.)|%.*")
_OPENING = re.compile(
    r"""\\(?:(?:provide|new|renew)command|DeclareRobustCommand)\*?\s*+\{?\s*+\\(?P<command>[A-Za-z]++)\s*+\}?\s*+
        (?:\[(?P<count>\d)\]\s*+(?:\[(?P<default>[^\[\]]{0,200})\]\s*+)?)?(?=\{)
    | (?:\\(?:long|global|protected)\s*+){0,3}\\[egx]?def\s*+\\(?P<macro>[A-Za-z]++)\s*+
        (?P<parameters>(?:\#\d){0,9})\s*+(?=\{)
    | \\let\s*+\\(?P<alias>[A-Za-z]++)\s*+=?\s*+(?P<meaning>\\[A-Za-z]++)""",
    re.VERBOSE,
)
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_DRAWING = re.compile(
    r"\\(?:if[a-z]*|else|fi|setbox|[vr]?box|dimen|accent|char|font|[hv]rule|rule|ooalign|[lr]lap|csname|catcode"
    r"|begingroup|expandafter|futurelet|includegraphics|[egx]?def)(?![A-Za-z])|\\[a-z]*@"
)
_SHIFTING = re.compile(r"\\(?:kern|raise|lower|hbox)")


class Definition(NamedTuple):
    body: str
    arguments: int = 0
    default: str | None = None
    """The value of the first argument, if that is optional."""


def preamble_definitions(preamble: str) -> dict[str, Definition]:
    """The macros that stand for text. Those that compute or draw would need TeX itself.

    A known logo is passed over too: its definition would spell TeX as TEX.
    """
    return {
        name: each
        for name, each, _, _ in _definitions(_COMMENT.sub(r"\1", preamble))
        if not (_DRAWING.search(each.body) or (_SHIFTING.search(each.body) and is_known_command(name)))
    }


def file_definitions(path: Path) -> dict[str, Definition]:
    """The macros of a file that must hold nothing else; none if there is no file."""
    text = _COMMENT.sub(r"\1", "\n".join(text_lines(path)))
    definitions, position = {}, 0
    for name, definition, start, end in _definitions(text):
        _check_blank(path, text, position, start)
        if any(int(digit) > definition.arguments for digit in re.findall(r"(?<!\\)#(\d)", definition.body)):
            hint = rf"give their number, as in \newcommand{{\{name}}}[1]{{#1}}"
            message = rf"\{name} uses more arguments than it has"
            raise PermutermError(message, str(path), text.count("\n", 0, start) + 1, hint)
        definitions[name], position = definition, end
    _check_blank(path, text, position, len(text))
    return definitions


def group_end(text: str, start: int) -> int | None:
    """The position after the brace that closes the one at `start`."""
    depth = 0
    for found in _BRACE.finditer(text, start):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth <= 0:
            return found.end()
    return None


def _definitions(text: str) -> Iterator[tuple[str, Definition, int, int]]:
    """Each name and definition, with where it starts and ends, up to the first that is not closed."""
    position = 0
    while found := _OPENING.search(text, position):
        if found["alias"]:
            position = found.end()
            yield found["alias"], Definition(found["meaning"]), found.start(), position
            continue
        if not (end := group_end(text, found.end())):
            return
        arguments, position = int(found["count"] or len(found["parameters"] or "") // 2), end
        definition = Definition(text[found.end() + 1 : end - 1], arguments, found["default"])
        yield found["command"] or found["macro"], definition, found.start(), end


def _check_blank(path: Path, text: str, start: int, end: int) -> None:
    if stray := re.compile(r"\S.*").search(text, start, end):
        raise PermutermError(
            f"{shortened(stray[0].strip(), 60)} is not a whole definition",
            str(path),
            text.count("\n", 0, stray.start()) + 1,
            r"write \newcommand{\name}{text}, and begin a comment with %",
        )
