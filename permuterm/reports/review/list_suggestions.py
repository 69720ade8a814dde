"""Semi-stop words and phrases that a catalog's own frequencies suggest, each with the pages it would save.

A title with n terms, p of them primary, makes p(n - 1) entries. An entry is reckoned as one line.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.title_terms import cached_terms, vocabulary
from permuterm.model.arrays import Ints, rows_of
from permuterm.model.diagnostics import Reporter, counted
from permuterm.model.questions import Choice, Question
from permuterm.reports.review.word_questions import titles
from permuterm.words.division import HEADING

_SEMI_STOP_WORDS = 100  # the most that are suggested
_FEWEST_ITEMS = 3
_CLOSING_SHARE_OF_SUBJECTS = 0.25  # a word that ends a clause so often is not suggested


def suggestions(scope: Scope, reporter: Reporter, lines_per_page: int = 384) -> list[Question]:
    """Semi-stop words and then phrases, each kind with the best saving first."""

    def make() -> list[Question]:
        questions = _ListQuestions(scope, reporter, lines_per_page)
        phrases = sorted(questions.phrases(), key=lambda question: (-(question.pages or 0), question.about))
        return [*questions.semi_stop_words(), *phrases]

    return cached_terms(scope, "suggestions", list[Question], make, scope.rows.tobytes(), lines_per_page)


def _entries(primaries: Ints, terms: Ints) -> Ints:
    entries: Ints = primaries * np.maximum(terms - 1, 1)
    return entries


class _ListQuestions:
    def __init__(self, scope: Scope, reporter: Reporter, lines_per_page: int) -> None:
        self._scope, self._lines_per_page = scope, lines_per_page
        self._known = known = vocabulary(scope, reporter)
        self._lexicon = lexicon_of(scope.catalog, scope.settings)
        self._in_period = np.isin(np.arange(len(scope.items)), scope.rows)
        self._rows = rows_of(known.offsets)
        self._terms, self._primaries = known.counts_by_item()

    def semi_stop_words(self) -> Iterator[Question]:
        known = self._known
        wanted = self._in_period[self._rows] & (known.uses == HEADING)
        rows, ranks = self._rows[wanted], known.ranks[wanted]
        lines = np.bincount(ranks, np.maximum(self._terms[rows] - 1, 1), len(known.terms))
        closing, items = self._closing_shares(), np.bincount(ranks, minlength=len(known.terms))
        frequent = np.flatnonzero((items >= _FEWEST_ITEMS) & (closing < _CLOSING_SHARE_OF_SUBJECTS))
        weights = lines * (1 - closing) ** 4
        by_saving = frequent[np.argsort(-weights[frequent], kind="stable")].tolist()
        undecided = (rank for rank in by_saving if not self._lexicon.mentions(known.terms[rank]))
        for _, rank in zip(range(_SEMI_STOP_WORDS), undecided, strict=False):
            term, own = known.terms[rank], rows[ranks == rank]
            reason = f"{term} heads {counted(len(own), 'item')}"
            if stranded := int((self._primaries[own] == 1).sum()):
                reason += f", {stranded:,} with no other heading"
            choices = (
                Choice("s", "Semi-stop", f"semi-stop {term}"),
                Choice("a", "Keep as a heading", f"accept {term}"),
            )
            yield self._question(
                "semi-stop", term, f"{reason}; as a co-term only it", int(lines[rank]), own, choices
            )

    def _closing_shares(self) -> NDArray[np.float64]:
        """How often each word ends a clause.

        One that often does is a subject (CANCER), and is less fit to be stopped than ACUTE.
        """
        terms, uses, closing = (
            np.array([(f.term, f.uses, f.closing) for f in self._known.forms], int).reshape(-1, 3).T
        )
        return np.bincount(terms, closing).astype(np.float64) / np.bincount(terms, uses)

    def phrases(self) -> Iterator[Question]:
        known = self._known
        for pair in known.near_misses:
            rows = np.array(pair.items)
            rows = rows[self._in_period[rows]]
            phrase = self._lexicon.spelt((known.terms[pair.first], known.terms[pair.second]))
            primaries, terms = self._primaries[rows], self._terms[rows]
            lost = int(known.primary[[pair.first, pair.second]].sum()) - 1
            lines = int((_entries(primaries, terms) - _entries(primaries - lost, terms - 1)).sum())
            if lines > 0 and not self._lexicon.mentions(phrase):
                reason = f"the two words are adjacent in {counted(len(rows), 'item')}; binding them"
                choices = (
                    Choice("b", "Bind", f"bind {phrase}"),
                    Choice("d", "Leave apart", f"unbind {phrase}"),
                )
                yield self._question("phrase", phrase, reason, lines, rows, choices)

    def _question(
        self, kind: str, term: str, reason: str, lines: int, rows: Ints, choices: tuple[Choice, ...]
    ) -> Question:
        pages, shown = lines / self._lines_per_page, titles(self._scope, rows)
        saving = f"about {pages:,.{1 if pages >= 0.1 else 2}f} pages ({counted(lines, 'line')})"
        return Question(
            "terms",
            kind,
            (term,),
            f"{reason} would save {saving}",
            tuple(shown),
            choices,
            pages=round(pages, 3),
            lines=lines,
            records=tuple(shown.values()),
        )
