"""What to ask an editor about cited works: pairs left apart, and joins made on the least evidence."""

import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.citations.work_decisions import decision_line
from permuterm.indexes.cited_works import cited_works
from permuterm.indexes.text_columns import numbers
from permuterm.indexes.unification import Unification
from permuterm.model.diagnostics import Reporter, counted
from permuterm.model.questions import Choice, Question
from permuterm.reports.work_search import named_like

_WORTH_A_LOOK = 0.9  # joins that score less are shown, so that the editor may extract them
_VARIANTS_SHOWN = 6


def questions(scope: Scope, reporter: Reporter, limit: int | None = 1000) -> list[Question]:
    """Up to `limit` doubtful pairs and then as many weak joins, each kind with the most cited first."""
    cited = cited_works(scope, reporter)
    citations = np.zeros(len(cited.unified.works) + 1, np.int64)  # the last is for a record that is not cited
    citations[cited.unified_rows] = numbers(cited.works["citations"])
    builder = _WorkQuestions(scope, cited.unified, citations)
    return builder.doubtful_pairs(limit) + builder.weak_joins(limit)


class _WorkQuestions:
    def __init__(self, scope: Scope, unified: Unification, citations: np.ndarray) -> None:
        self._scope, self._unified, self._citations = scope, unified, citations
        items = numbers(unified.works["item"])
        work_of_item = np.full(len(scope.items), -1)
        work_of_item[items[items >= 0]] = np.flatnonzero(items >= 0)
        self._work = numbers(unified.variants["work"])
        self._work_of_like = np.concatenate([self._work, work_of_item[::-1]])  # a record's `like` is negative
        self._by_work = np.lexsort((-numbers(unified.variants["count"]), self._work))
        self._starts = np.searchsorted(self._work[self._by_work], np.arange(len(unified.works) + 1))

    def doubtful_pairs(self, limit: int | None) -> list[Question]:
        doubts = self._unified.doubts
        first, second = (
            self._citations[self._work_of_like[numbers(doubts[end])]] for end in ("variant", "like")
        )
        order = np.argsort(-(first + second), kind="stable")
        return [self._pair(**doubt) for doubt in doubts.take(order[first[order] > 0][:limit]).to_pylist()]

    def weak_joins(self, limit: int | None) -> list[Question]:
        variants = self._unified.variants
        weak = (variants["score"].fill_null(1).to_numpy() < _WORTH_A_LOOK) & (self._citations[self._work] > 0)
        for decision in self._unified.decisions:
            likes = (self._unified.named_likes.get(text, -1) for text in decision.references)
            weak[[like for like in likes if like >= 0 and decision.verb == "same"]] = False
        rows = np.flatnonzero(weak & (numbers(variants["count"]) > 0))
        rows = rows[np.argsort(-self._citations[self._work[rows]], kind="stable")][:limit]
        return [
            self._join(**join)
            for join in variants.select(["text", "like", "score", "reason"]).take(rows).to_pylist()
        ]

    def _pair(self, variant: int, like: int, score: float, reason: str) -> Question:
        (text, _), (other, shown) = (named_like(self._scope, self._unified, end) for end in (variant, like))
        choices = (
            Choice("s", "Same", decision_line("same", other, text)),
            Choice("d", "Different", decision_line("different", other, text)),
        )
        evidence = (*self._variants(like), *self._variants(variant))
        return Question(
            "works",
            "doubtful pair",
            (shown, text),
            f"{reason} (score {score:.2f})",
            evidence,
            choices,
            lines=self._lines(variant) + self._lines(like),
        )

    def _join(self, text: str, like: int, score: float, reason: str) -> Question:
        other, shown = named_like(self._scope, self._unified, like)
        choices = (
            Choice("s", "Same", decision_line("same", other, text)),
            Choice("e", "Extract", decision_line("extract", text)),
        )
        why = f"{reason} (score {score:.2f})"
        return Question(
            "works",
            "joined variant",
            (shown, text),
            why,
            self._variants(like),
            choices,
            lines=self._lines(like),
        )

    def _lines(self, like: int) -> int:
        """The citations of a work, each of which is a line."""
        return int(self._citations[self._work_of_like[like]])

    def _variants(self, like: int) -> tuple[str, ...]:
        work = self._work_of_like[like]
        if work < 0:
            return ()
        rows = self._by_work[self._starts[work] : self._starts[work + 1]]
        shown = self._unified.variants.select(["text", "count"]).take(rows[:_VARIANTS_SHOWN]).to_pylist()
        more = [f"and {counted(len(rows) - len(shown), 'other variant')}"] if len(rows) > len(shown) else []
        return (*(f"{row['count']} × {row['text']}" for row in shown if row["count"]), *more)
