"""Building entries a paragraph at a time, for the indexes whose entries are running text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from permuterm.entries.anchors import NONE
from permuterm.entries.entry_builder import EntryBuilder, entry_at, heading_at
from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.model.wording import Wording

_POSITION, _DEPTH, _KEEP = 0, 2, 3  # places in a row
_APOSTROPHE = re.compile(r"(?<=[^\W\d])'(?=[^\W\d])|(?<=[a-z]s)'(?= )")


class ParagraphBuilder(EntryBuilder):
    """Give it each heading in turn, and then what stands under that heading."""

    between_targets = "; "

    def __init__(self, wording: Wording) -> None:
        super().__init__(wording)
        self._rows: list[list[int]] = []
        """For each paragraph: its position, role, depth, keep, label, guide and anchor."""
        self._text: list[tuple[int, Span]] = []
        self._groups: list[str] = []

    def heading(self, text: str, group: str, anchor: int = NONE, role: Role = Role.HEADING) -> None:
        run, at = self.run(role, text), int(heading_at(len(self._groups)))
        self._groups.append(group)
        self._rows.append([at, Paragraph.HEADING, 0, False, run, run, anchor])
        self.run_on([Span(role, text)])

    def paragraph(
        self, role: Paragraph, spans: Sequence[Span], depth: int = 1, is_label: bool = False
    ) -> None:
        """A paragraph that `is_label` is repeated over a column that opens under it."""
        above = self._rows[-1]
        above[_KEEP] = above[_DEPTH] < depth  # a heading keeps with the first line under it
        label = self.run(spans[0].role, spans[0].text) if is_label else NONE
        at = int(entry_at(len(self._groups) - 1, len(self._rows)))
        self._rows.append([at, role, depth, False, label, NONE, NONE])
        self.run_on(spans)

    def run_on(self, spans: Iterable[Span]) -> None:
        """Add to the latest paragraph."""
        self._text += [(self._rows[-1][_POSITION], span) for span in spans if span.text]

    def entries(self, group_before: str = "", postings: int = 0) -> Entries:
        at, role, depth, keep, label, guide, anchor = zip(*self._rows, strict=True)
        self.add_paragraphs(
            np.array(at), role, depth=depth, keep=keep, label=label, guide=guide, anchor=anchor
        )
        self.add_text(self._text)
        entries = self.finish(self._groups, group_before, postings)
        return replace(entries, texts=list(map(with_curly_apostrophes, entries.texts)), running_text=True)


def with_curly_apostrophes(text: str) -> str:
    """The text with ’ for each apostrophe. Marks that may be quotes or primes stay, and so does a DOI."""
    return _APOSTROPHE.sub("’", text) if "'" in text and not text.startswith("10.") else text
