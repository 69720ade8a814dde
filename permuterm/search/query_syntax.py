"""Parsing the query language: words, "phrases", fields, AND, OR, NOT and brackets.

The site's search is given PATTERNS and MISTAKES, so the patterns keep to what JavaScript reads alike.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from permuterm.model.diagnostics import UsageError, shortened
from permuterm.model.record import TYPE_LETTERS

FIELDS = ("author", "journal", "year", "type")
DEEPEST = 30
_FIELD = "|".join(FIELDS)
# At each place in a query, the first of these that fits is the next token.
PATTERNS = {
    "open": r"\((?![^\s()]*\)[-\w])",  # but (R)-limonene is a word
    "close": r"\)",
    "operator": r"""(?:AND|OR|NOT)(?![^\s()"“„])""",
    "phrase": r"""["“„][^"“”]*["“”]?""",
    "word": r"\S+",
}
CASELESS_PATTERNS = {
    "field": rf"(?:{_FIELD}):",
    # Names that a reader may expect a field to have.
    "false_field": r"(?:au|authors|autor|auther|ti|title|journals|source|venue|py|years|date|types):(?=\S)",
    "doi": r"(?:doi:)?(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/)?(10\.\d{4,9}[.\d]*/\S*[^\s.,;])[.,;]*$",
    "years": r"(\d{4})?(?:([-–]|\.\.)(\d{4})?)?$",
}
NOT_IN_WORDS = r"""[\s()"“”„]|:(?!\d)"""  # what the language would take for its own punctuation
# The message and the hint for each mistake.
MISTAKES = {
    "no_word": ("there is no word in “{}”", "give words from a title, as in: birth control"),
    "unclosed_phrase": ("the quotation mark before “{}” is never closed", "end the phrase with another"),
    "unclosed_bracket": ("a bracket is opened and never closed", "add a ) or take out the ("),
    "unopened_bracket": ("a bracket is closed that was never opened", "add a ( or take out the )"),
    "empty_brackets": ("there is nothing between the brackets", "take them out"),
    "too_deep": (f"brackets and NOTs may be {DEEPEST} deep at most", "make the query simpler"),
    "nothing_before": (
        "there is nothing before {}",
        "to look for the word itself, write it in small letters",
    ),
    "nothing_after": ("there is nothing after {}", "to look for the word itself, write it in small letters"),
    "no_value": ("nothing follows {} directly", 'write as in author:hirsch or journal:"nature physics"'),
    "field_in_field": ("{} stands within another field", "close the other's bracket first"),
    "false_field": ("there is no field {}", f"use {':, '.join(FIELDS)}:, or plain words for the title"),
    "only_stopped": ("“{}” is stopped, so it cannot stand alone here", "put it in quotation marks"),
    "not_years": ("year:{} names no years", "write as in year:2015, year:2010-2014 or year:2010-"),
    "not_a_type": ("there is no type “{}”", f"use one of: {', '.join(TYPE_LETTERS)}"),
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in PATTERNS.items()))
CASELESS = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in CASELESS_PATTERNS.items()}
_SPACE = re.compile(r"\s*")


class Node(NamedTuple):
    kind: str
    """"word", "phrase" or one of FIELDS, which have `text`; or "all", "any" or "not", which have `parts`."""
    text: str = ""
    parts: tuple["Node", ...] = ()

    def __str__(self) -> str:
        """A query that means the same, and that may stand beside other words."""
        if self.kind in ("all", "any"):
            return f"({(' ' if self.kind == 'all' else ' OR ').join(map(str, self.parts))})"
        if self.kind == "not":
            return f"NOT {self.parts[0]}"
        if self.kind in FIELDS:
            return f'{self.kind}:"{self.text}"' if " " in self.text else f"{self.kind}:{self.text}"
        return f'"{self.text}"' if self.kind == "phrase" else self.text


class _Token(NamedTuple):
    kind: str
    text: str


def mistake(name: str, text: str = "") -> UsageError:
    message, hint = MISTAKES[name]
    return UsageError(message.format(shortened(text, 60)), hint=hint)


def parse(query: str) -> tuple[Node, ...]:
    """The conditions that an item must all meet. NOT binds tightest, and OR loosest."""
    parser = _Parser(list(_tokens(query)))
    if not parser.tokens:
        raise mistake("no_word", query)
    tree = parser.alternatives("", 0)
    if parser.tokens:
        raise mistake("unopened_bracket")
    return conditions(tree)


def conditions(node: Node) -> tuple[Node, ...]:
    return node.parts if node.kind == "all" else (node,)


def is_plain(query: str) -> bool:
    """Whether a query is words and nothing else."""
    return all(token.kind == "word" and not token.text.startswith("*") for token in _tokens(query))


def as_words(text: str) -> str:
    """A heading as a query, in which nothing is taken for an operator."""
    words = filter(None, re.split(NOT_IN_WORDS, text))
    return " ".join(word.title() if word in ("AND", "OR", "NOT") else word for word in words)


def _tokens(query: str) -> Iterator[_Token]:
    at, open_in_words, last = 0, 0, ""
    while found := _TOKEN.match(query, at := _after_space(query, at)):
        kind, text = found.lastgroup or "", found[0]
        if kind == "word" and (field := CASELESS["field"].match(text)):
            if field[0] != text:
                kind, text = "field", field[0]
            elif last not in ("word", "phrase"):  # after a word it is a title's colon: "blood type: a review"
                raise mistake("no_value", text)
        elif kind == "word" and (false := CASELESS["false_field"].match(text)):
            raise mistake("false_field", false[0])
        if kind == "word" or (kind == "close" and open_in_words):
            kind, (text, open_in_words) = "word", _with_own_brackets(text, open_in_words)
        at, last = at + len(text), kind
        yield _Token(kind, text)


def _after_space(query: str, at: int) -> int:
    return found.end() if (found := _SPACE.match(query, at)) else at


def _with_own_brackets(chunk: str, depth: int) -> tuple[str, int]:
    """A word up to any bracket that closes a group, and how many that opened within words are still open."""
    for place, character in enumerate(chunk):
        if character == ")" and not depth:
            return chunk[:place], depth
        depth += (character == "(") - (character == ")")
    return chunk, depth


class _Parser:
    """Recursive descent. `field` is the one whose brackets it is within, if any."""

    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens[::-1]

    def alternatives(self, field: str, depth: int) -> Node:
        parts = [self._all(field, depth)]
        while self._take("OR"):
            parts.append(self._all(field, depth))
        return parts[0] if len(parts) == 1 else Node("any", parts=tuple(parts))

    def _all(self, field: str, depth: int) -> Node:
        parts = [*conditions(self._one(field, depth))]
        while self.tokens and self.tokens[-1].kind != "close" and self.tokens[-1] != ("operator", "OR"):
            self._take("AND")
            parts += conditions(self._one(field, depth))
        return parts[0] if len(parts) == 1 else Node("all", parts=tuple(parts))

    def _one(self, field: str, depth: int) -> Node:
        if depth > DEEPEST:
            raise mistake("too_deep")
        if self._take("NOT"):
            return Node("not", parts=(self._one(field, depth + 1),))
        kind, text = self.tokens.pop()
        if kind == "operator":
            raise mistake("nothing_before", text)
        if kind == "close":
            raise mistake("unopened_bracket")
        if kind == "open":
            return self._bracketed(field, depth + 1)
        if kind == "field":
            if field or self.tokens[-1].kind in ("close", "operator"):
                raise mistake("field_in_field" if field else "no_value", text)
            return self._one(text[:-1].lower(), depth)
        if kind == "phrase" and (len(text) < 2 or text[-1] not in '"“”'):
            raise mistake("unclosed_phrase", text[1:])
        return Node(field or kind, " ".join(text[1:-1].split()) if kind == "phrase" else text)

    def _bracketed(self, field: str, depth: int) -> Node:
        if self.tokens and self.tokens[-1].kind == "close":
            raise mistake("empty_brackets")
        inner = self.alternatives(field, depth) if self.tokens else None
        if not (inner and self.tokens):
            raise mistake("unclosed_bracket")
        self.tokens.pop()
        return inner

    def _take(self, operator: str) -> bool:
        if not self.tokens or self.tokens[-1] != ("operator", operator):
            return False
        self.tokens.pop()
        if not self.tokens or self.tokens[-1].kind == "close":
            raise mistake("nothing_after", operator)
        return True
