"""The references in a paper's plain text: find the section, then part one reference from the next."""

import re
from collections import Counter
from functools import partial
from itertools import pairwise

from permuterm.citations.parsing.asides import LABEL
from permuterm.citations.parsing.author_list import take_authors
from permuterm.citations.parsing.condensed import parse_condensed
from permuterm.citations.parsing.ibid import leans_on_previous
from permuterm.names.name_lists import NameLists

_NUMBERED = r"(?:(?:\d{1,2}|[IVX]{1,5})\.?\s+)?"
LIST_HEADING = re.compile(
    rf"{_NUMBERED}(?:(?:list of |cited |selected )?references?(?: and notes| cited| list)?"
    r"|notes and references|(?:works|literature|sources) cited|literatur(?:verzeichnis)?"
    r"|(?:select(?:ed)? )?bibliogra(?:ph|f)(?:y|ie|[ií]a)|r[ée]f[ée]rences(?: bibliographiques)?"
    r"|refer[eê]ncias(?: bibliogr[aá]ficas)?|riferimenti(?: bibliografici)?)[:.]?",
    re.IGNORECASE,
)
# The headings and captions that end a list of references.
_AFTER_LIST = re.compile(
    rf"{_NUMBERED}(?:appendi(?:x|ces)\b.{{0,60}}|acknowledge?ments?|supplementary \w+|supporting information"
    r"|notes|(?:figure|table) (?:legends?|captions?)|(?:figure|fig\.|table) \d+[.:].*"
    r"|about the authors?|author contributions)[:.]?",
    re.IGNORECASE,
)
_MARKDOWN = re.compile(r"^#+ |\*{1,2}(?=\S)|(?<=\S)\*{1,2}")
_NUMBER_LABEL = re.compile(r"\[(\d{1,4})\]|\((\d{1,3})\)|(\d{1,3})(?:[.)](?!\d)|(?=\s+[^\W\d]))")
# A bullet, or a key such as "[Mar97] ".
_BULLET = re.compile(r"[•·] +|- +(?![-—_])|(?=\[[^\W\d][^\]\s]{1,20}\] )")
_FURNITURE = re.compile(r"(?:page )?\d{1,4}(?: of \d+)?|[-_=* ]+", re.IGNORECASE)  # a page number or a rule
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d[a-z]?\b|(?i:in press|n\.d\.|forthcoming)")
_UNFINISHED = re.compile(r"(?:[,&:(–-]|\b(?:and|[Ii]n:?|of|the))$")  # the end of a line that must go on
# A line that is only an identifier: one word with a digit, but no range of pages.
_IDENTIFIER = re.compile(r"(?:doi:? |pmid:? )?(?=\S*?\d)(?![\d–-]{1,11}\.$)\S{5,}+", re.IGNORECASE)
_LEAST_RUN = 3  # numbered lines that make a list


def references_in(text: str, lists: NameLists) -> list[str]:
    """The references of a paper, or of a pasted list, each on one line."""
    lines = [_MARKDOWN.sub("", line.expandtabs().rstrip()) for line in text.splitlines()]
    section = _section(lines, lists)
    repeated = Counter(line.strip() for line in section)
    if len(section) < len(lines):  # a paper, whose pages have numbers and running heads
        section = [line for line in section if not _is_furniture(line.strip(), repeated)]
    starts = reference_starts(section, lists)
    references = (joined_lines(section[start:end]) for start, end in pairwise([*starts, len(section)]))
    return [reference for reference in references if reference]


def reference_starts(lines: list[str], lists: NameLists) -> list[int]:
    """The lines of a list at which a reference begins."""
    return (
        _numbered_starts(lines)
        or _marked_starts(lines)
        or _whole_lines(lines, lists)
        or _starts_by_content(lines, lists)
    )


def _section(lines: list[str], lists: NameLists) -> list[str]:
    """The last substantial list under a heading; failing that a closing numbered list, or all the lines.

    The text of a journal's page may open with the references of the article before.
    """
    if sections := [section for section in _headed_sections(lines, lists) if _is_list(section, lists)]:
        longest = max(map(_count_dated, sections))
        lines = next(section for section in reversed(sections) if 3 * _count_dated(section) >= longest)
    firsts = [at for at, line in enumerate(lines) if label_number(line) == 1]
    closing = lines[firsts[-1] :] if firsts else []
    if len(_numbered_starts(closing)) >= _LEAST_RUN and _is_list(closing, lists):
        return closing
    return [line for line in lines if not LIST_HEADING.fullmatch(line.strip())]


def _headed_sections(lines: list[str], lists: NameLists) -> list[list[str]]:
    """The lines under each heading such as "References". One within a list only heads a new page."""
    sections: list[list[str]] = []
    inside = False
    for line in lines:
        if LIST_HEADING.fullmatch(line.strip()):
            if not (inside and _is_list(sections[-1], lists)):
                sections.append([])
            inside = True
        elif _AFTER_LIST.fullmatch(line.strip()):
            inside = False
        elif inside:
            sections[-1].append(line)
    return sections


def _is_list(lines: list[str], lists: NameLists) -> bool:
    """Whether the lines open as a list of references does, and not as the rest of a table of contents."""
    opening = [line.strip() for line in lines[:40] if line.strip()][:12]
    unlabelled = (line[label.end() :] if (label := LABEL.match(line)) else line for line in opening[:3])
    return any(map(partial(opens_reference, lists=lists), unlabelled)) or 2 * _count_dated(opening) > len(
        opening
    )


def _count_dated(lines: list[str]) -> int:
    return sum(bool(_YEAR.search(line)) for line in lines)


def _is_furniture(line: str, repeated: Counter[str]) -> bool:
    """Whether a line is a page number, a rule or a running head."""
    return bool(line) and (
        bool(_FURNITURE.fullmatch(line))
        or (repeated[line] >= 3 and len(line) > 20 and not line.endswith("."))
    )


def label_number(line: str) -> int | None:
    label = _NUMBER_LABEL.match(line.lstrip())
    return int(label[label.lastindex or 0]) if label else None


def _numbered_starts(lines: list[str]) -> list[int]:
    """The lines whose labels count upward from the first. A volume that opens a line is out of step."""
    starts: list[int] = []
    last = None
    for at, line in enumerate(lines):
        number = label_number(line)
        if number is not None and (last is None or number in (last + 1, last + 2)):
            starts.append(at)
            last = number
        elif last is None and line.strip():
            return []
    return starts if len(starts) > 1 else []


def _marked_starts(lines: list[str]) -> list[int]:
    """The lines that bullets, keys or a hanging indent mark out."""
    filled = [at for at, line in enumerate(lines) if line.strip()]
    if not filled:
        return []
    if _BULLET.match(lines[filled[0]].lstrip()):
        return [at for at in filled if _BULLET.match(lines[at].lstrip())]
    indents = {at: len(lines[at]) - len(lines[at].lstrip()) for at in filled}
    margin = indents[filled[0]]
    indented = sum(indent > margin for indent in indents.values())
    hanging = margin == min(indents.values()) and 4 * indented >= len(filled)
    return [at for at in filled if indents[at] == margin] if hanging else []


def _whole_lines(lines: list[str], lists: NameLists) -> list[int]:
    """Every line, if each could be a reference by itself, as in a pasted list."""
    filled = {at: line.strip() for at, line in enumerate(lines) if line.strip()}
    whole = (
        _IDENTIFIER.fullmatch(line) or (_YEAR.search(line) and _opens_line(line, lists))
        for line in filled.values()
    )
    return list(filled) if all(whole) else []


def _opens_line(line: str, lists: NameLists) -> bool:
    return bool(parse_condensed(line[:500], lists)) or opens_reference(line, lists)


def _starts_by_content(lines: list[str], lists: NameLists) -> list[int]:
    """The lines that open with an author or an identifier, after a reference that is dated and finished."""
    starts: list[int] = []
    previous, dated, gap = "", False, False
    for at, line in enumerate(map(str.strip, lines)):
        if not line:
            gap = True
            continue
        ended = not _UNFINISHED.search(previous)
        bare = _IDENTIFIER.fullmatch(line) and (
            gap or _IDENTIFIER.fullmatch(previous) or not previous.endswith(".")
        )
        complete = dated or gap or bool(_IDENTIFIER.fullmatch(previous)) or leans_on_previous(previous)
        is_new = (gap and dated) or (bare and len(line) > 9)
        if not starts or (ended and complete and (is_new or opens_reference(line, lists))):
            starts.append(at)
            dated = False
        previous, dated, gap = line, dated or bool(_YEAR.search(line)), False
    return starts


def opens_reference(line: str, lists: NameLists) -> bool:
    """Whether a line opens as a reference does: with an author, or with "ibid." or its like."""
    if leans_on_previous(line) or re.match(r"(?:[^,]{2,60}, ){0,2}\d{4}, [A-Z]", line):
        return True
    author, rest = take_authors(line[:300], lists)
    if not author.initials:
        return bool(author.heading) and bool(_YEAR.match(rest.lstrip("(")))
    # "J. Mar. Res. 34" and "Cambridge, MA: MIT Press" open as names do.
    return not re.match(r"[A-Z][\w ]+, [A-Z]{2}[:.]|J\.? [A-Z]\w+\.? (?:[A-Z]\w*\.? ?){0,4},? ?\d", line)


def joined_lines(lines: list[str]) -> str:
    """The lines of one reference as one line. A range or a link that was broken gets no space."""
    text = ""
    for line in filter(None, (" ".join(line.split()) for line in lines)):
        if re.search(r"[a-z]-$", text[-2:]) and line[0].islower() and "/" not in text.rpartition(" ")[2]:
            text = text[:-1]  # a word broken at the margin
        elif text and not re.search(r"\w[-–]$|/$|\b10\.$|/\S*[._]$(?<!\d\.)", text[-80:]):
            text += " "
        text += line
    bullet = _BULLET.match(text)
    return text[bullet.end() :] if bullet else text
