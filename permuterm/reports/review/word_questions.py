"""What to ask an editor about title words: likely misspellings, new terms and doubtful acronyms."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cached_property

import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.title_terms import cached_terms, vocabulary
from permuterm.model.arrays import Flags, Ints, offsets_of, rows_of
from permuterm.model.diagnostics import Reporter, counted
from permuterm.model.questions import Choice, Question
from permuterm.words.lexicon import Lexicon
from permuterm.words.tokens import tokens
from permuterm.words.vocabulary import Vocabulary

_TITLES_SHOWN = 3
_MOST_LONG_FORMS = 9


def misspellings(scope: Scope, reporter: Reporter) -> list[Question]:
    """Rare words of the period that are close to frequent ones, the likeliest slips first."""
    return _undecided(scope, reporter, "misspellings", _WordQuestions.misspellings)


def new_terms(scope: Scope, reporter: Reporter) -> list[Question]:
    """Headings that the established vocabulary lacks, the latest and then the most used first.

    What is established is all that came before the period. Without a period it is the first import, and
    while that is the only one, all its years but the last.
    """
    return _undecided(scope, reporter, "new-terms", _WordQuestions.new_terms)


def acronyms(scope: Scope, reporter: Reporter) -> list[Question]:
    """The acronyms that the titles define, but that may stand for several things."""
    return _undecided(scope, reporter, "acronyms", _WordQuestions.acronyms)


def titles(scope: Scope, rows: Ints | list[int]) -> dict[str, str]:
    """A few titles as evidence, each with the id of a record that has it."""
    column, ids = scope.items["title"], scope.items["id"]
    return {column[int(row)].as_py(): ids[int(row)].as_py() for row in rows[:_TITLES_SHOWN]}


def _undecided(
    scope: Scope, reporter: Reporter, name: str, ask: Callable[["_WordQuestions"], list[Question]]
) -> list[Question]:
    """The questions that no decision has settled.

    They are cached as before any decision, so answering is quick.
    """
    lexicon = lexicon_of(scope.catalog, scope.settings)
    arrival = scope.period is None, scope.rows.tobytes(), scope.items["added_by"].to_numpy().tobytes()
    asked = cached_terms(
        scope, name, list[Question], lambda: ask(_WordQuestions(scope, reporter)), *arrival, decisions=[]
    )
    return [question for question in asked if not lexicon.mentions(question.about[0])]


class _WordQuestions:
    def __init__(self, scope: Scope, reporter: Reporter) -> None:
        self._scope, self._reporter = scope, reporter
        self._known: Vocabulary = vocabulary(scope, reporter, decisions=[])
        self._lexicon = Lexicon(scope.settings.words, scope.catalog.stoplists)
        self._in_period: Flags = np.isin(np.arange(len(scope.items)), scope.rows)

    def misspellings(self) -> list[Question]:
        from permuterm.words.misspellings import likely_slips

        uses: Counter[str] = Counter()
        written: defaultdict[str, Counter[str]] = defaultdict(Counter)
        forms_with = defaultdict(list)
        for number, form in enumerate(self._known.forms):
            for key, word in zip(form.keys, form.words, strict=True):
                uses[key] += form.uses
                written[key][word] += form.uses
                forms_with[key].append(number)
        with self._reporter.stage("Looking for misspellings"):
            slips = likely_slips(uses)
        questions = []
        for slip in slips:
            rows = self._rows_with(forms_with[slip.word])
            if len(rows) and self._lexicon.ruling((slip.word,)) is None:
                word = written[slip.word].most_common(1)[0][0]
                likely = min(
                    written[slip.likely],
                    key=lambda form: (self._in_other_number(form, word), -written[slip.likely][form]),
                )
                reason = f"{word} is used {_times(uses[slip.word])}, and {likely} {_times(uses[slip.likely])}"
                questions.append(
                    self._question("misspelling", (word, likely), reason, rows, _slip_choices(word, likely))
                )
        return questions

    def new_terms(self) -> list[Question]:
        known, (arrival, established) = self._known, self._arrivals()
        first = np.full(len(known.terms), np.iinfo(np.int64).max)
        np.minimum.at(first, known.ranks, arrival[rows_of(known.offsets)])
        counts, variants = known.item_counts(), defaultdict(list)
        new = known.primary & (first > established) & (counts > 0)
        for number, form in enumerate(known.forms):
            if new[form.term]:
                variants[form.term].append(number)
        # To accept WHO or DIE would be to take it off the stop lists.
        listed = self._lexicon.names.union(*self._lexicon.foreign.values())
        questions = []
        for rank in sorted(variants, key=lambda rank: (-first[rank], -counts[rank], rank)):
            term, rows = known.terms[rank], self._rows_with(variants[rank])
            if len(rows) and term.lower() not in listed:
                reason = f"{term} is new to the catalog, in {counted(int(counts[rank]), 'item')}"
                questions.append(self._question("new term", (term,), reason, rows, _term_choices(term)))
        return questions

    def acronyms(self) -> list[Question]:
        known, questions = self._known, []
        forms = np.array([form.term for form in known.forms], int)
        for rank, long_forms in known.acronyms:
            term, rows = known.terms[rank], self._rows_with(np.flatnonzero(forms == rank).tolist())
            choices = [
                Choice(str(number), f"Always {long_form}", f"correct {term} -> {long_form}")
                for number, long_form in enumerate(long_forms[:_MOST_LONG_FORMS], 1)
            ]
            choices.append(Choice("a", "Leave as it is", f"distinct {term}"))
            if len(rows):
                reason = f"{term} may stand for {' or '.join(long_forms)}"
                questions.append(self._question("acronym", (term,), reason, rows, tuple(choices)))
        return questions

    def _question(
        self, kind: str, about: tuple[str, ...], reason: str, rows: Ints, choices: tuple[Choice, ...]
    ) -> Question:
        lines, shown = int(self._lines_of_a_term[rows].sum()), titles(self._scope, rows)
        return Question(
            "terms", kind, about, reason, tuple(shown), choices, lines=lines, records=tuple(shown.values())
        )

    @cached_property
    def _lines_of_a_term(self) -> Ints:
        """For each item, the entries that one of its headings is in, as heading or as co-term."""
        terms, headings = self._known.counts_by_item()
        lines: Ints = np.maximum(terms + headings - 2, 1)
        return lines

    def _arrivals(self) -> tuple[Ints, int]:
        """When each item came, and until when terms count as established."""
        items = self._scope.items
        imports = items["added_by"].to_numpy().astype(np.int64)
        if self._scope.period:
            return self._in_period.astype(np.int64), int(self._in_period.all())
        if len(np.unique(imports)) > 1:
            return imports, int(imports.min())
        years = items["filed_year"].fill_null(0).to_numpy().astype(np.int64)
        last = int(years.max(initial=0))
        return years, last - 1 if (years < last).any() else last

    @staticmethod
    def _in_other_number(form: str, word: str) -> bool:
        return form.endswith("S") != word.endswith("S")

    def _rows_with(self, forms: list[int]) -> Ints:
        offsets, rows = self._rows_by_form
        found: Ints = np.unique(np.concatenate([rows[offsets[form] : offsets[form + 1]] for form in forms]))
        return found[self._in_period[found]]

    @cached_property
    def _rows_by_form(self) -> tuple[Ints, Ints]:
        numbers = self._known.form_numbers
        offsets = offsets_of(np.bincount(numbers, minlength=len(self._known.forms)))
        return offsets, rows_of(self._known.form_offsets)[np.argsort(numbers, kind="stable")]


def _times(uses: int) -> str:
    return "once" if uses == 1 else counted(uses, "time")


def _slip_choices(word: str, likely: str) -> tuple[Choice, ...]:
    return (
        Choice("c", f"Correct to {likely}", f"correct {word} -> {likely}"),
        Choice("a", "Accept", f"accept {word}"),
        Choice("o", "Correct to another word", f"correct {word} -> ", "Correct to"),
        Choice("x", "Stop", f"stop {word}"),
    )


def _term_choices(term: str) -> tuple[Choice, ...]:
    return (
        Choice("a", "Accept", f"accept {term}"),
        Choice("c", "Correct", f"correct {term} -> ", "Correct to"),
        Choice("s", "Semi-stop", f"semi-stop {term}"),
        Choice("x", "Stop", f"stop {term}"),
        Choice("l", "See also", f"see also {term} -> ", "See also"),
        *([Choice("d", "Unbind", f"unbind {term}")] if len(tokens(term)) > 1 else []),
    )
