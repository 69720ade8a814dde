"""The history of a term, or of several side by side, read from the running words of the titles."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from permuterm.model.arrays import Ints, firsts, flags, rows_of, take_rows
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, counted
from permuterm.model.periods import Period
from permuterm.reports.terms.collocates import collocates
from permuterm.reports.terms.concordance import in_order
from permuterm.reports.terms.journals import Journal, journals, titles_of
from permuterm.reports.terms.keyness import log_likelihood, log_ratio
from permuterm.reports.terms.term_results import (
    Companion,
    Context,
    ContextOrder,
    Measure,
    Side,
    TermHistory,
    TermUsage,
    Variant,
    Window,
)
from permuterm.reports.terms.term_source import TermSource
from permuterm.reports.terms.term_uses import Uses
from permuterm.reports.terms.word_sequences import contiguous_parts
from permuterm.reports.terms.year_counts import by_year
from permuterm.search.index_cache import query_index
from permuterm.search.ranking import search
from permuterm.words.token_runs import Runs, distinct_runs
from permuterm.words.tokens import is_unspaced, tokens

_COMPANIONS = 24


@dataclass(frozen=True)
class HistoryRequest:
    """The arguments of `permuterm.term_history`. The first of `queries` is its term."""

    queries: Sequence[str]
    period: Period | None
    journal: str | None = None
    against_journal: str | None = None
    window: int = 4
    side: Side = "both"
    measure: Measure = "logdice"
    sort: ContextOrder = "date"
    min_items: int | None = None
    limit: int | None = 50

    @property
    def collocation(self) -> Window:
        return Window(self.window, self.side, self.measure)


def history(source: TermSource, request: HistoryRequest, reporter: Reporter) -> TermHistory:
    journal, other_journal = journals(source.scope, request.journal, request.against_journal)
    usages: list[TermUsage] = []
    for query in request.queries:
        term = _Term(source, query, reporter)
        own = _usage(term, journal, request)
        if other_journal:
            other = _usage(term, other_journal, request)
            usages += _compared(own, other), other
        else:
            usages.append(own)
        if note := term.note_on_case():
            reporter.warn(note)
    if journal and not usages[0].earliest:
        hint = "a comparison must begin with a term that the journal has" if usages[1:] else None
        raise PermutermError(f"no title of {journal.name} has “{request.queries[0]}”", hint=hint)
    first = {field.name: getattr(usages[0], field.name) for field in fields(TermUsage)}
    return TermHistory(**first, versus=tuple(usages[1:]), window=request.collocation, order=request.sort)


class _Term:
    """A query's uses in the whole catalog, and how they lie among the terms of the Subject Index."""

    def __init__(self, source: TermSource, query: str, reporter: Reporter) -> None:
        self.source, self.query = source, query
        self.uses: Uses = source.finder.find(query)
        if not len(self.uses.runs.starts):
            raise _unused_term_error(source, query, reporter)
        self._sequences = set(distinct_runs(source.corpus.letters, self.uses.runs)[0])
        self.exact: Counter[int] = Counter()
        """The terms that are these words and no more, each with how many of their titles it indexes."""
        self.holding: list[int] = []
        """The forms of the longer terms that hold them."""
        self.own: set[int] = set()
        """The terms that are these words, or hold them, or are a part of them."""
        self._find_terms()

    def _find_terms(self) -> None:
        corpus, known = self.source.corpus, self.source.vocabulary
        rows = np.unique(corpus.item[self.uses.runs.starts])
        numbers, counts = np.unique(
            take_rows(known.form_offsets, known.form_numbers, rows)[1], return_counts=True
        )
        words = {word for sequence in self._sequences for word in sequence}
        for number, count in zip(numbers.tolist(), counts.tolist(), strict=True):
            form = known.forms[number]
            sequence = tuple([corpus.word_of_key.get(key, -1) for key in form.keys])
            if words.isdisjoint(sequence):
                continue
            if sequence in self._sequences:
                self.exact[form.term] += count
            elif not self._sequences.isdisjoint(contiguous_parts(sequence)):
                self.holding.append(number)
            elif not words.issuperset(sequence):
                continue
            self.own.add(form.term)

    @cached_property
    def name(self) -> str:
        """Its heading, unless that is other words, such as an acronym's long form; else as it is written."""
        corpus, runs = self.source.corpus, self.uses.runs
        typed = tokens(self.query)
        if self.uses.is_pattern or any(is_unspaced(word.text) for word in typed):
            return self.query.upper()
        written = Counter(corpus.spellings_of(runs)).most_common(1)[0][0]
        if self.uses.is_acronym:
            return written
        headings = (self.source.vocabulary.terms[rank] for rank, _ in self.exact.most_common())
        name = next(filter(self._is_own, headings), written if len(typed) == 1 else self.query.upper())
        others = self.uses.others
        is_taken = name in set(corpus.spellings_of(others))
        return f"{name} (WORD)" if is_taken and len(typed) == 1 else name

    def _is_own(self, heading: str) -> bool:
        """Whether a heading is these very words, or an editor's correction."""
        corpus, lexicon = self.source.corpus, self.source.lexicon
        words = [word.text for word in tokens(heading)]
        is_correction = any(
            lexicon.term(words) == lexicon.term(each) for each in lexicon.corrections.values()
        )
        return is_correction or tuple(corpus.find(lexicon.keys(word)) for word in words) in self._sequences

    def note_on_case(self) -> Diagnostic | None:
        """A warning if some uses of the letters typed are counted apart for their case, as AIDS from aids."""
        corpus, others, lexicon = self.source.corpus, self.uses.others, self.source.lexicon
        typed = self.query.partition(" (")[0]
        if lexicon.status(lexicon.key(typed)) == "stop":
            return None
        spelt = corpus.spellings_of(others)
        others = others.where(flags(text.upper() == typed.upper() for text in spelt))
        if not len(others.starts):
            return None
        titles, places = counted(len(np.unique(corpus.item[others.starts])), "title"), others.places()
        if (corpus.word[places] != corpus.letters[places]).any():
            message, other = f"the acronym {typed.upper()}", f"{typed.upper()} (acronym)"
        else:
            message, other = f"the word “{typed.lower()}”", typed.lower()
        return Diagnostic(
            f"{message}, in {titles} of the catalog, is counted apart", hint=f"for that, ask for “{other}”"
        )


def _unused_term_error(source: TermSource, query: str, reporter: Reporter) -> PermutermError:
    """The error for a term that no title has, with what a look-up makes of its words."""
    words = " ".join(word.text.lower() for word in tokens(query))
    if "*" in query or query.endswith(")"):
        return PermutermError(f"no title has “{query}”")
    found = query_index(source.scope.catalog, None, reporter, lambda index: search(index, words, 0, 1))
    if found.found and " " in words:
        hint = f"`permuterm lookup` gives the {counted(found.found, 'title')} with these words in any order"
        return PermutermError(f"no title has “{query}” as it stands", hint=hint)
    likely = " or ".join(f"“{each.query}”" for each in found.did_you_mean)
    return PermutermError(f"no title has “{query}”", hint=f"did you mean {likely}?" if likely else None)


def _usage(term: _Term, journal: Journal | None, request: HistoryRequest) -> TermUsage:
    """One term's figures in one journal, or in the whole catalog."""
    source, limit = term.source, request.limit
    corpus, dates = source.corpus, source.dates
    among = titles_of(source.scope, journal)
    titles = among & dates.within(request.period)
    ever = corpus.in_items(term.uses.runs, among)
    ever = ever.where(np.argsort(dates.seniority[corpus.item[ever.starts]], kind="stable"))
    runs = corpus.in_items(ever, titles)
    first_uses = runs.where(firsts(corpus.item[runs.starts]))
    rows = corpus.item[first_uses.starts]
    earliest = next(iter(_contexts(source, ever.where(np.arange(len(ever.starts))[:1]))), None)
    near = collocates(corpus, runs, titles, request.collocation, request.min_items or 1)
    return TermUsage(
        term=term.name,
        period=str(request.period) if request.period else None,
        items=len(rows),
        total_items=int(titles.sum()),
        first_year=earliest.year if earliest else None,
        earliest=earliest,
        variants=_variants(term, ever, set(rows.tolist())),
        phrases=_commonest(source, _phrases(term, rows), len(rows), limit),
        years=by_year(dates.years[rows], dates.years[titles]),
        companions=_commonest(source, _companions(term, rows), len(rows), _COMPANIONS),
        contexts=in_order(
            _contexts(source, first_uses.where(_at_even_steps(len(rows), limit))), request.sort
        ),
        collocates=tuple(near[:limit]),
        collocates_found=len(near),
        journal=journal.name if journal else None,
        keyness=None,
        log_ratio=None,
    )


def _compared(own: TermUsage, other: TermUsage) -> TermUsage:
    """`own`, with its keyness against the same term in the `other` journal."""
    if not own.total_items or not other.total_items:
        return own
    table = np.array([own.items]), own.total_items, np.array([other.items]), other.total_items
    keyness, ratio = (round(float(measure(*table)[0]), 3) for measure in (log_likelihood, log_ratio))
    return replace(own, keyness=keyness, log_ratio=ratio)


def _contexts(source: TermSource, runs: Runs) -> list[Context]:
    rows = source.corpus.item[runs.starts]
    found = zip(source.scope.records(rows), source.dates.years[rows].tolist(), *runs, strict=True)
    return [
        source.concordance.context(record, year or None, source.corpus.written(*run))
        for record, year, *run in found
    ]


def _variants(term: _Term, ever: Runs, inside: set[int]) -> tuple[Variant, ...]:
    """The spellings of the uses in `ever`, which is in order of publication.

    `inside` has the period's rows. A pattern has only the forms that the period uses.
    """
    corpus, years = term.source.corpus, term.source.dates.years
    unspaced = any(is_unspaced(word.text) for word in tokens(term.query))
    rows = defaultdict(list)
    for start, length in zip(ever.starts.tolist(), ever.lengths.tolist(), strict=True):
        rows[term.name if unspaced else corpus.spelt(start, length)].append(int(corpus.item[start]))
    found = [
        Variant(text, len(inside.intersection(own)), int(years[own[0]]) or None) for text, own in rows.items()
    ]
    found = [each for each in found if each.items or not term.uses.is_pattern]
    return tuple(sorted(found, key=lambda each: (-each.items, each.text)))


def _phrases(term: _Term, rows: Ints) -> Counter[int]:
    """The longer terms that hold the term, each with how many of `rows` have it."""
    known = term.source.vocabulary
    offsets, numbers = take_rows(known.form_offsets, known.form_numbers, rows)
    holds = np.isin(numbers, term.holding)
    pairs = zip(rows_of(offsets)[holds].tolist(), numbers[holds].tolist(), strict=True)
    distinct = {(row, known.forms[number].term) for row, number in pairs}
    return Counter(rank for _, rank in distinct if rank not in term.exact)


def _companions(term: _Term, rows: Ints) -> Counter[int]:
    """The other terms of `rows`, each with how many have it."""
    known = term.source.vocabulary
    ranks = take_rows(known.offsets, known.ranks, rows)[1].tolist()
    return Counter(rank for rank in ranks if rank not in term.own)


def _commonest(
    source: TermSource, shared: Counter[int], total: int, limit: int | None
) -> tuple[Companion, ...]:
    known = source.vocabulary
    leading = sorted((rank for rank in shared if known.primary[rank]), key=lambda rank: (-shared[rank], rank))
    return tuple(
        Companion(known.terms[r], shared[r], round(100 * shared[r] / total, 1)) for r in leading[:limit]
    )


def _at_even_steps(count: int, limit: int | None) -> Ints:
    """Up to `limit` numbers below `count`, spread from the first to the last."""
    if limit is None or count <= limit:
        return np.arange(count)
    return np.arange(limit) * (count - 1) // max(limit - 1, 1)
