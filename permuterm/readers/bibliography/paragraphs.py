"""Joining the lines of a bibliography into paragraphs, each a reference, a heading or a remark."""

import re
from itertools import pairwise
from typing import NamedTuple

from permuterm.citations.parsing.asides import LABEL
from permuterm.citations.parsing.author_list import take_names
from permuterm.citations.parsing.reference_sections import (
    LIST_HEADING,
    joined_lines,
    label_number,
    opens_reference,
    reference_starts,
)
from permuterm.model.style_marks import unmarked
from permuterm.names.name_lists import NameLists

_LINK = re.compile(
    r"<?(?:https?://|www\.|(?i:doi):? ?(?:10\.|http)|10\.\d{4}|PMID|(?:Retrieved|Available|Accessed) )"
)
_ENDED = re.compile(r"[.\])>\d][”\"’]?$")
_ENDS_IN_NUMBER = re.compile(r"\d\)?\.$")
_OPEN = re.compile(r"\b(?:[A-Z]|pp?|[Vv]ol|[Nn]o)\.$")  # a stop that ends no reference
# A journal and its volume, or a place and its publisher, which look like a name at the start of a line.
_SOURCE = re.compile(
    r"[^\d.,“\"]{3,60},? (?:vol\. )?\d{1,3}\b ?[(,:.]|\w+(?: \w+)?(?:, [A-Z]{2})?: [A-Z]\w+[ ,.;]"
)
_RULE = re.compile(r"[-_=*~ ]{3,}|(?i:page )?\d{1,3}|\[\d{1,4}\]")  # or a page's number, or a label alone
_HEADING_WORDS = 8
_WIDEST = 140  # characters in a line that was wrapped


class Line(NamedTuple):
    number: int
    text: str
    """With its indent, and with marks for its styles."""


def paragraphs(lines: list[Line], lists: NameLists) -> list[Line]:
    """Each paragraph as one line, under the number of its first."""
    lines = [line for line in lines if not _RULE.fullmatch(unmarked(line.text).strip())]
    blank = [not unmarked(line.text).strip() for line in lines]
    if 10 * sum(not (a or b) for a, b in pairwise(blank)) < blank.count(False):  # double-spaced
        lines = [line for line, is_blank in zip(lines, blank, strict=True) if not is_blank]
    texts = [unmarked(line.text) for line in lines]
    if _is_wrapped(texts, lists):
        starts = _wrapped_starts(texts, lists)
    else:
        starts = [at for at, pair in enumerate(pairwise(["", *texts])) if _begins(*pair, lists)]
    return [
        Line(lines[start].number, joined_lines([line.text for line in lines[start:end]]))
        for start, end in pairwise([*starts, len(lines)])
    ]


def is_heading(text: str) -> bool:
    """Whether a line is a few words, a letter or a year that could head a part of the list."""
    bare = re.sub(r"^(?:\d{1,2}|[IVX]{1,5}|[A-Z])[.)](?: |$)", "", text.strip())
    short = len(bare.split()) <= _HEADING_WORDS and not re.search(r"[.,;/]|\d[(:]|\)$", bare)
    return bool(LIST_HEADING.fullmatch(bare)) or (short and not bare[:1].islower())


def _opens(text: str, lists: NameLists) -> bool:
    label = LABEL.match(text)
    text = text[label.end() if label else 0 :].strip()[:300]
    return not _SOURCE.match(text) and (opens_reference(text, lists) or _opens_plainly(text, lists))


def _opens_plainly(text: str, lists: NameLists) -> bool:
    """Whether a line opens with a name that is inverted or a body's, and then a full stop."""
    names, rest = take_names(text[:300], lists)
    if not names or not text[: len(text) - len(rest)].rstrip().endswith("."):
        return False
    return text.startswith(f"{names[0].family},") if names[0].given else " " in names[0].family


def _is_wrapped(texts: list[str], lists: NameLists) -> bool:
    """Whether a fifth of the references run over several lines."""
    filled = [text for text in texts[:1000] if text.strip()]
    openings = [(text, after) for text, after in pairwise([*filled, ""]) if _opens(text, lists)]
    width = max((len(text) for text in filled if " " in text.strip()), default=0)
    cut = sum(
        _runs_over(text, after, lists) or (_is_full(text, after, width) and not _opens(after, lists))
        for text, after in openings
    )
    return 5 * cut >= max(len(openings), 1)


def _is_full(text: str, after: str, width: int) -> bool:
    """Whether a line that lacks its closing numbers had no room for the next word."""
    no_room = bool(after) and len(text) + len(after.split()[0]) >= width
    return no_room and width <= _WIDEST and not _ENDS_IN_NUMBER.search(text[-9:]) and not is_heading(after)


def _runs_over(text: str, after: str, lists: NameLists) -> bool:
    """Whether the line that opens a reference goes on in the line `after` it."""
    if len(text) > _WIDEST or not text or not after or _LINK.match(after.strip()):
        return False
    if text[-1] in ",&" or _indent(after) > _indent(text):
        return True
    may_end = _ENDS_IN_NUMBER.search(text[-9:]) or (text[-1].isdigit() and after[0].isupper())
    numbers_follow = not may_end and _ENDS_IN_NUMBER.search(after[-9:])
    return bool(numbers_follow or not _is_ended(text)) and not (_opens(after, lists) or is_heading(after))


def _is_ended(text: str) -> bool:
    return bool(_ENDED.search(text[-4:])) or "/" in text.rpartition(" ")[2]


def _indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _begins(previous: str, text: str, lists: NameLists) -> bool:
    """Whether a line begins a paragraph, in a list whose lines are not wrapped as a rule."""
    if not text.strip() or not previous.strip():
        return bool(text.strip())
    if _LINK.match(text.strip()):
        return False
    return not (_runs_over(previous, text, lists) and _opens(previous, lists)) or bool(label_number(text))


def _wrapped_starts(texts: list[str], lists: NameLists) -> list[int]:
    """The first lines. Gaps, headings and a fresh count part the list, and each part is cut by itself."""
    cuts = {0, len(texts)}
    for at, (text, following) in enumerate(pairwise([*texts, ""])):
        apart = at in cuts or (_is_ended(texts[at - 1]) and _indent(text) <= _indent(texts[at - 1]))
        if not text.strip() or (apart and _heads(text, following, lists)):
            cuts |= {at, at + 1}
        elif label_number(text) == 1 and _opens(text, lists):
            cuts.add(at)
    parts = [
        [first + start for start in _starts_within(texts[first:end], lists)]
        for first, end in pairwise(sorted(cuts))
        if texts[first].strip()
    ]
    listed = [part for part in parts if _opens(texts[part[0]], lists)]
    if len(listed) > 2 and 4 * sum(len(part) == 1 for part in listed) >= 3 * len(listed):
        # Gaps part the references, so a line that merely opens with a name, as an editor's does, begins none.
        parts = [part[:1] if len(part) == 2 and not _is_dated(texts[part[1]]) else part for part in parts]
    return [start for part in parts for start in part]


def _starts_within(texts: list[str], lists: NameLists) -> list[int]:
    indents = list(map(_indent, texts))
    if indents[0] > min(indents) and not LABEL.match(texts[0]):  # each first line is indented
        return [at for at, indent in enumerate(indents) if indent >= indents[0]]
    starts = {0, *reference_starts(texts, lists)}
    if len(set(indents)) > 1 or LABEL.match(texts[0]):
        return sorted(starts)
    # Nothing but their sense parts these lines, so the line before must plainly have ended a reference.
    return [
        at
        for at, (previous, text) in enumerate(pairwise(["", *texts]))
        if not at
        or (
            at in starts and _is_ended(previous) and not (_OPEN.search(previous[-12:]) or _SOURCE.match(text))
        )
        or (_ENDS_IN_NUMBER.search(previous[-9:]) and _opens_plainly(text, lists))
    ]


def _is_dated(text: str) -> bool:
    """Whether a line opens with authors and a date."""
    return bool(re.search(r"^[^\d:]+\d{4}[a-z]?[).,]+ \S", text))


def _heads(text: str, following: str, lists: NameLists) -> bool:
    """Whether a line is a heading, or words that lead in to the next reference."""
    if not (is_heading(text) or (text.endswith(":") and not re.search(r"\d", text))):
        return False
    return is_heading(following) or _opens(following, lists)
