"""Restoring the spaces around the tags of a title that came through Crossref.

Crossref drops the spaces beside tags in some titles, and in others puts each tag on an indented line.
"""

import re

from permuterm.readers import limits

_RUN = re.compile(r"<((?:jats:)?(i|em|italic|b|bold|sc|scp|sub|sup))>([^<>]{1,300})</\1>")
_INDENT = re.compile(r"\s{2,}|\n")
_SPACED_ITALICS = re.compile(r"\S <(?:i|em|italic)>|</(?:i|em|italic)> \S")
_WORD_BEFORE = re.compile(r"(?:[a-zß-ÿ]{2}|[A-Z]{2}|\b[Aa]|[,:;.?!)])\Z")
_SMALL_WORD_BEFORE = re.compile(r"\b(?:of|in|on|by|to|and|for|from|the|with|using)\Z", re.IGNORECASE)
_WORD_AFTER = re.compile(r"(?:[a-zß-ÿ]{2,}|[A-Z][a-zß-ÿ]{2,})\b|[A-Z][a-z]?\.|\(")
_SMALL_WORD_AFTER = re.compile(r"(?:of|in|on|by|to|and|for|from|with)\b")
_WHOLE_WORDS = re.compile(r"[A-Za-zß-ÿ]{4}|[A-Z]{3}|\w\.? \w")  # not the "Eco" of EcoRI, or the "K" of pKa
_ELEMENTS = r"(?:[A-Z][a-z]?){1,3}"
_FORMULA_GOES_ON = re.compile(rf"(?:O|S|N|Cl|OH|COOH)\b|{_ELEMENTS}\s*<sub>")
_ISOTOPE = re.compile(r"\d{1,3}m?</sup>\s*(?!In\b|As\b|At\b|A\b)[A-Z][a-z]?\b")
_UNIT_BEFORE = re.compile(r"\b(?:[kcm]?m|R)\s*\Z")
_OPENING, _CLOSING = tuple("([/-‐–“‘"), tuple(")]/-‐–,.;:?!”’")


def respaced(title: str) -> str:
    if "<" not in title or len(title) > limits.TITLE:
        return title
    glued = not _SPACED_ITALICS.search(title)
    text, start = "", 0
    for run in _RUN.finditer(title):
        before = text + title[start : run.start()]
        gap, after = _leading_space(title[run.end() :])
        text = (
            before.rstrip()
            + _space_before(before, run, glued)
            + run[0]
            + _space_after(run, gap, after, glued)
        )
        start = run.end() + len(gap)
    return text + title[start:]


def _leading_space(text: str) -> tuple[str, str]:
    rest = text.lstrip()
    return text[: len(text) - len(rest)], rest


def _space_before(before: str, run: re.Match[str], glued: bool) -> str:
    words = before.rstrip()
    gap, words = before[len(words) :], words[-40:]
    isotope = _is_isotope(run)
    if _INDENT.search(gap):
        attached = run[2] in ("sub", "sup") and (not isotope or words.endswith("δ"))
        return "" if attached or words.endswith(_OPENING) else " "
    if gap or not glued or run[2] == "sub" or (run[2] == "sup" and not isotope):
        return gap
    whole = isotope or _WHOLE_WORDS.match(run[3])
    return " " if _SMALL_WORD_BEFORE.search(words) or (whole and _WORD_BEFORE.search(words)) else ""


def _space_after(run: re.Match[str], gap: str, after: str, glued: bool) -> str:
    if _INDENT.search(gap):
        joined = after.startswith((*_CLOSING, "<sub>", "<sup>")) or _is_isotope(run)
        return "" if joined or (run[2] == "sub" and _FORMULA_GOES_ON.match(after)) else " "
    if gap or not glued or run[3].endswith(_OPENING):
        return gap
    if run[2] in ("sub", "sup"):  # a bracket goes on with the formula
        return " " if _WORD_AFTER.match(after) and after[0] != "(" and "." not in after[:3] else ""
    whole = _WHOLE_WORDS.search(run[3])
    return " " if _SMALL_WORD_AFTER.match(after) or (whole and _WORD_AFTER.match(after)) else ""


def _is_isotope(run: re.Match[str]) -> bool:
    """Whether a superscript is a mass number, which belongs to the symbol after it."""
    before = run.string[max(0, run.start() - 40) : run.start()]
    return bool(_ISOTOPE.match(run.string, run.start(3)) and not _UNIT_BEFORE.search(before))
