"""The entries of an index as paragraphs in named styles."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_model import Emphasis, Entries, Paragraph, Role
from permuterm.model.part_table import Part
from permuterm.typeset.design import Design
from permuterm.typeset.styles import Style, Type
from permuterm.writers.manuscript.manuscript_model import Run, StyledParagraph, printable
from permuterm.writers.manuscript.style_table import CHARACTER_NAMES, KEYWORD_AT, PARAGRAPH_NAMES

_LEAD_ROOM = 0.92  # of the room before a keyword, since the other program's type may run wider


def index_paragraphs(part: Part, blocks: Iterable[Entries], design: Design) -> Iterator[StyledParagraph]:
    paragraphs = (each for entries in blocks for each in _paragraphs(entries, design.letter_heads))
    if part == "kwic":
        type_, room = Type(design), _LEAD_ROOM * KEYWORD_AT * design.grid_of(part).measure
        return (line for each in paragraphs for line in _aligned_on_keyword(each, type_, room))
    return map(_with_hung_ordinal, paragraphs) if part == "source" else paragraphs


def _paragraphs(entries: Entries, letter_heads: bool) -> Iterator[StyledParagraph]:
    roles, emphases = entries.roles.tolist(), list(Emphasis)
    runs = [
        Run(CHARACTER_NAMES[role], printable(text), emphases[emphasis])
        for role, text, emphasis in zip(roles, entries.texts, entries.emphases.tolist(), strict=True)
    ]
    spans = entries.spans[np.array([bool(text) for text in entries.texts], bool)[entries.spans["run"]]]
    shown, right = spans["run"].tolist(), spans["right"].tolist()
    bounds = np.searchsorted(spans["line"], np.arange(len(entries.paragraphs) + 1)).tolist()
    rows = entries.paragraphs[["role", "depth", "keep", "guide"]].tolist()
    for (role, depth, keep, guide), (start, stop) in zip(rows, pairwise(bounds), strict=True):
        own = [runs[run] for run in shown[start:stop]]
        if role != Paragraph.GROUP_HEAD:
            style = PARAGRAPH_NAMES[role][depth > 1]
            style = "Lone Heading" if style == "Heading" and not keep else style
            cut = [*right[start:stop], True].index(True)
            yield StyledParagraph(style, own[:cut], (), own[cut:], "" if guide == NONE else runs[guide].text)
        elif own and roles[shown[start]] == Role.GROUP_NAME:
            yield StyledParagraph("Group Name", own)
        elif own and letter_heads:
            yield StyledParagraph("Letter", own)
        elif start or not entries.opens_part:
            yield StyledParagraph("Letter Space", ())


def _with_hung_ordinal(paragraph: StyledParagraph) -> StyledParagraph:
    if paragraph.style == "Item" and paragraph.runs[0].style == "Number":
        return paragraph._replace(lead=paragraph.runs[:1], runs=paragraph.runs[1:])
    return paragraph


def _aligned_on_keyword(paragraph: StyledParagraph, type_: Type, room: float) -> Iterator[StyledParagraph]:
    """A title with its opening as the lead. What is too long for that goes in paragraphs above."""
    if paragraph.style != "Item":
        yield paragraph
        return
    runs = [run._replace(style="Keyword") if run.style == "Term" else run for run in paragraph.runs]
    keyword = next((n for n, run in enumerate(runs) if run.style == "Keyword"), 0)
    *above, lead = _lines(runs[:keyword], type_, room)
    yield from (StyledParagraph("Item Opening", (), line) for line in above)
    yield paragraph._replace(lead=lead, runs=runs[keyword:])


def _lines(runs: list[Run], type_: Type, room: float) -> list[list[Run]]:
    """The runs cut into lines, at spaces where there are any. The last line is filled first."""
    if sum(type_.width(Style.TEXT, run.text) for run in runs) <= room:
        return [runs]
    lines: list[list[Run]] = [[]]
    left = room
    for run in reversed(runs):
        text = ""
        for word in reversed(_words(run.text, type_, room)):
            if (width := type_.width(Style.TEXT, word)) > left:
                lines[-1] += [run._replace(text=text)] * bool(text)
                lines.append([])
                text, left = "", room
            text, left = word + text, left - width
        lines[-1].append(run._replace(text=text))
    return [line[::-1] for line in reversed(lines)]


def _words(text: str, type_: Type, room: float) -> list[str]:
    """Each word with the space after it, or each character of a word that is wider than `room`."""
    *spaced, last = text.split(" ")
    words = filter(None, [*(f"{word} " for word in spaced), last])
    return [piece for word in words for piece in (word if type_.width(Style.TEXT, word) > room else [word])]
