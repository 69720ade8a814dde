"""Replacing the TeX macros of a BibTeX field by their definitions, and counting those that have none."""

import re
from collections import Counter
from collections.abc import Mapping

from permuterm.model.diagnostics import counted
from permuterm.model.markup import is_known_command
from permuterm.readers import limits
from permuterm.readers.bibtex.macro_definitions import MACRO_FILE, Definition, group_end

# Commands of LaTeX and its usual packages that do more than set their one argument in another type.
STANDARD = {
    "enquote": Definition("``#1''", 1),
    "mkbibquote": Definition("``#1''", 1),
    "mkbibparens": Definition("(#1)", 1),
    "mkbibbrackets": Definition("[#1]", 1),
    "texorpdfstring": Definition("{#1}", 2),
    "foreignlanguage": Definition("{#3}", 3, ""),
    "textlang": Definition("{#3}", 3, ""),
    "selectlanguage": Definition("", 1),
    "phantom": Definition("", 1),
    "footnote": Definition("", 1),
    "thanks": Definition("", 1),
    "polhk": Definition(r"\k{#1}", 1),  # these three are MathSciNet's
    "ocirc": Definition(r"\r{#1}", 1),
    "Dbar": Definition("Đ"),
}

_COMMAND = re.compile(
    r"\\(?:verb\*?|path|url) ?([|+!=]).{0,500}?\1|\\(?:url|path) ?\{[^{}]*+\}|\\(?P<name>[A-Za-z]++)|\\."
)
_OPTION = re.compile(r"\s*\[([^\[\]]{0,200})\]")
_ARGUMENT = re.compile(r"\s*+(\\[A-Za-z]+|\\.|[^}])", re.DOTALL)
_PARAMETER = re.compile(r"\\.|#([1-9])")
_MOST_REPLACED = 2000  # in one field
_MOST_FOR_EACH = 50  # command that the field holds
_MOST_NAMED = 150


class EndlessMacro(ValueError):
    """A macro that calls itself, or grows past the limit of a field."""


class MacroExpander:
    """Expands the fields of one file."""

    def __init__(self, definitions: Mapping[str, Definition]) -> None:
        self.definitions = definitions
        self.unknown: Counter[str] = Counter()

    def expanded(self, text: str) -> str:
        position = replaced = size = 0
        allowed = min(_MOST_REPLACED, _MOST_FOR_EACH * text.count("\\"))
        while found := _COMMAND.search(text, position):
            name, position = found["name"], found.end()
            if name in self.definitions:
                text = _replaced(text, found, self.definitions[name])
                position, replaced = found.start(), replaced + 1
                size += len(self.definitions[name].body)
                if replaced > allowed or max(size, len(text)) > limits.FIELD:
                    raise EndlessMacro(rf"the TeX macro \{name} expands without end, or past the limit")
            elif name and not is_known_command(name):
                self.unknown[name] += 1
        return text

    def warning(self) -> tuple[str, str] | None:
        """The message and the hint that name the unknown macros."""
        if not self.unknown:
            return None
        commonest = self.unknown.most_common(_MOST_NAMED)
        names = ", ".join(rf"\{name[:40]} ({count:,})" for name, count in commonest)
        more = f" and {len(self.unknown) - _MOST_NAMED:,} more" if len(self.unknown) > _MOST_NAMED else ""
        return (
            f"{counted(len(self.unknown), 'unknown TeX macro')}, for which the text is a guess: "
            + names
            + more,
            rf"define any that print wrongly in the catalog's stoplists/{MACRO_FILE}, as "
            r"\newcommand{\name}{text}, and add the file again with --replace",
        )


def _replaced(text: str, call: re.Match[str], definition: Definition) -> str:
    arguments, end = _arguments(text, call.end(), definition)
    arguments += [""] * (9 - len(arguments))
    size = 0

    def filled(found: re.Match[str]) -> str:
        nonlocal size
        piece = arguments[int(found[1]) - 1] if found[1] else found[0]
        size += len(piece)
        return piece if size <= 2 * limits.FIELD else ""

    before, body, after = text[: call.start()], _PARAMETER.sub(filled, definition.body), text[end:]
    # TeX drops the space after any macro. People forget that, so it goes only within a word.
    if not definition.arguments and before[-1:].isalpha() and re.match(r" (?!and )[a-z]", after):
        after = after[1:]
    return _apart(before, _apart(body, after))


def _apart(first: str, second: str) -> str:
    """The two joined, without letting a command's name run on into the letters after it."""
    runs_on = second[:1].isalpha() and re.search(r"\\[A-Za-z]+$", first[-60:])
    return f"{first}{{}}{second}" if runs_on else first + second


def _arguments(text: str, position: int, definition: Definition) -> tuple[list[str], int]:
    """The arguments that follow `position`, and where they end."""
    arguments = []
    if definition.default is not None:
        option = _OPTION.match(text, position)
        arguments.append(option[1] if option else definition.default)
        position = option.end() if option else position
    while len(arguments) < definition.arguments and (found := _ARGUMENT.match(text, position)):
        if found[1] != "{":
            arguments.append(found[1])
            position = found.end()
        elif end := group_end(text, found.start(1)):
            arguments.append(text[found.end() : end - 1])
            position = end
        else:
            break
    return arguments, position
