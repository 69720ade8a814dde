"""Building `Entries` from paragraphs and spans that are added in any order, many at a time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permuterm.entries.anchors import ITEM, NONE, Target
from permuterm.entries.emphasis import with_emphasis
from permuterm.entries.entry_model import PARAGRAPH, SPAN, Entries, Paragraph, Role, Span
from permuterm.entries.row_arrays import concatenated
from permuterm.model.arrays import Ints, firsts
from permuterm.model.cross_references import Pointer
from permuterm.model.wording import Wording

RUN_IN = ": "  # between a sub-entry and the locators that run in after it
_UNSET = ("label", "guide", "anchor", "group", "link", "url")  # the fields that default to NONE

# A paragraph's position is one integer, which sorts by heading, then by slot, then by place in the slot.
_HEADING_STEP, _SLOT_STEP = np.int64(1) << 34, 4
_GROUP_HEAD_SLOT, _HEADING_SLOT, _CROSS_REFERENCE_SLOT, _FIRST_ENTRY_SLOT = range(4)


def heading_at(heading: Any) -> Any:
    """The position of a heading, given its number within the block. Arrays serve as well as numbers."""
    return _position(heading, _HEADING_SLOT)


def cross_reference_at(heading: Any) -> Any:
    """The position of the cross-reference between a heading and its entries."""
    return _position(heading, _CROSS_REFERENCE_SLOT)


def entry_at(heading: Any, entry: Any = 0, paragraph: Any = 0) -> Any:
    """The position of one of the (at most four) paragraphs of an entry. Entries sort by their numbers."""
    return _position(heading, _FIRST_ENTRY_SLOT + entry) + paragraph


def _position(heading: Any, slot: Any) -> Any:
    return _HEADING_STEP * heading + _SLOT_STEP * slot


class EntryBuilder:
    """`at` is an array of positions. Other arguments have one value for each, or a single value for all.

    A text may hold the marks of `permuterm.model.markup` for italics, subscripts and superscripts.
    """

    between_targets = ", "
    """What parts the targets of a cross-reference, unless one of them has a comma."""

    def __init__(self, wording: Wording) -> None:
        self.wording = wording
        numbers = count()
        self._runs = {role: defaultdict[str, int](numbers.__next__) for role in Role}
        self._paragraphs: list[tuple[Ints, NDArray[Any]]] = []
        self._spans: list[tuple[Ints, NDArray[Any]]] = []

    def run(self, role: Role, text: str) -> int:
        return self._runs[role][text]

    def runs(self, role: Role, texts: Iterable[str]) -> Ints:
        return np.fromiter(map(self._runs[role].__getitem__, texts), np.int32)

    def runs_for(self, role: Role, texts: dict[int, str] | Sequence[str], numbers: Ints) -> Ints:
        """The run of `texts[n]` for each of `numbers`."""
        distinct, which = np.unique(numbers, return_inverse=True)
        return self.runs(role, map(texts.__getitem__, distinct.tolist()))[which]

    def add_paragraphs(self, at: Ints, role: Any, **fields: Any) -> None:
        """`fields` are those of PARAGRAPH."""
        self._paragraphs.append((at, _rows(PARAGRAPH, len(at), fields | {"role": role})))

    def add_headings(self, numbers: Ints, runs: Ints, **fields: Any) -> None:
        """Add a paragraph for each heading, with its text."""
        self.add_paragraphs(heading_at(numbers), Paragraph.HEADING, **{"label": runs, "guide": runs} | fields)
        self.add_spans(heading_at(numbers), runs)

    def add_spans(self, at: Ints, run: Any, **fields: Any) -> None:
        """Add to the end of paragraphs, in order. A run of NONE adds nothing. `fields` are those of SPAN."""
        rows = _rows(SPAN, len(at), fields | {"run": run})
        self._spans.append((at[rows["run"] != NONE], rows.compress(rows["run"] != NONE)))

    def add_list(
        self,
        at: Ints,
        run: Ints,
        link: Any = NONE,
        mark: Any = NONE,
        has_comma: Any = False,
        after: Any = NONE,
    ) -> None:
        """Like `add_spans`, with commas between those of one paragraph, and runs before and after each.

        A paragraph has semicolons instead if any of its runs `has_comma`.
        """
        separator = np.full(len(at), self.run(Role.TEXT, ", "))
        if np.any(has_comma):
            separator[np.isin(at, at[has_comma])] = self.run(Role.TEXT, "; ")
        comma = np.where(firsts(at), NONE, separator)
        runs = np.stack(np.broadcast_arrays(comma, mark, run, after), axis=1)
        links = np.stack(np.broadcast_arrays(np.full(len(at), NONE), NONE, link, NONE), axis=1)
        self.add_spans(np.repeat(at, runs.shape[1]), runs.ravel(), link=links.ravel())

    def add_text(self, spans: Sequence[tuple[int, Span]]) -> None:
        """Like `add_spans`, for pairs of a position and a single span."""
        runs = self._runs
        rows = [
            (0, runs[role][text], link, runs[Role.TEXT][doi] if doi else NONE, right)
            for _, (role, text, link, doi, right, _) in spans
        ]
        self._spans.append((np.array([at for at, _ in spans], np.int64), np.array(rows, SPAN)))

    def cross_reference(
        self, at: int, pointers: list[Pointer], target: Target, after_text: bool
    ) -> list[tuple[int, Span]]:
        """The spans of "see A, B; see also C", for `add_text`."""
        spans: list[Span] = []
        role = Role.LOCATOR if target == ITEM else Role.TARGET
        for kind, targets in pointers:
            before = "; " if spans else "  " * after_text
            spans.append(Span(Role.SEE, f"{before}{self.wording(f'entries.{kind}')} "))
            separator = "; " if any(", " in text for text, _ in targets) else self.between_targets
            for n, (text, number) in enumerate(targets):
                spans += [Span(Role.TEXT, separator)] * (n > 0) + [Span(role, text, target.anchor(number))]
        return [(at, span) for span in spans]

    def finish(self, groups: Sequence[str], group_before: str, postings: int = 0) -> Entries:
        """`groups` has each heading's letter group, and `group_before` that of the block before."""
        group_runs = self.runs(Role.TEXT, groups)
        begins = np.flatnonzero(firsts(np.append(self.run(Role.TEXT, group_before), group_runs))[1:])
        names, heads = [groups[n] for n in begins.tolist()], _position(begins, _GROUP_HEAD_SLOT)
        self.add_paragraphs(heads, Paragraph.GROUP_HEAD, keep=True)
        self.add_spans(
            heads, [self.run(Role.GROUP_NAME if n[1:2].isalpha() else Role.LETTER, n) for n in names]
        )
        at, paragraphs = _in_order(self._paragraphs)
        paragraphs["group"] = group_runs[at // _HEADING_STEP]
        span_at, spans = _in_order(self._spans)
        spans["line"] = np.searchsorted(at, span_at)
        texts, roles = self._texts_and_roles()
        entries = Entries(texts, roles, np.zeros_like(roles), paragraphs, spans, postings, not group_before)
        return with_emphasis(entries)

    def _texts_and_roles(self) -> tuple[list[str], NDArray[np.uint8]]:
        """Those of each run, in the order of their numbers."""
        size = sum(map(len, self._runs.values()))
        texts, roles = np.empty(size, object), np.zeros(size, np.uint8)
        for role, runs in self._runs.items():
            numbers = np.fromiter(runs.values(), np.int64)
            texts[numbers], roles[numbers] = np.fromiter(runs, object), role
        return texts.tolist(), roles


def _rows(dtype: np.dtype[Any], size: int, fields: dict[str, Any]) -> NDArray[Any]:
    rows = np.zeros(size, dtype)
    for name, value in ({name: NONE for name in dtype.names or () if name in _UNSET} | fields).items():
        rows[name] = value
    return rows


def _in_order(batches: list[tuple[Ints, NDArray[Any]]]) -> tuple[Ints, NDArray[Any]]:
    at = np.concatenate([batch[0] for batch in batches])
    order = np.argsort(at, kind="stable")
    return at[order], concatenated([batch[1] for batch in batches]).take(order)
