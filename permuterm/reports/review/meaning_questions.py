"""Suggesting "see also" between headings of like meaning that share no word."""

import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.title_terms import title_terms
from permuterm.model.arrays import rows_of
from permuterm.model.diagnostics import Reporter
from permuterm.model.questions import Choice, Question
from permuterm.reports.review.word_questions import titles
from permuterm.search.meaning import Embedder
from permuterm.words.stems import stem
from permuterm.words.tokens import tokens

_MOST_TERMS = 5000  # the most used
_NEIGHBOURS = 5
_LEAST_COSINE = 0.7
_SHORTEST = 5  # letters; the model takes shorter words, and acronyms, by their spelling


def like_meanings(scope: Scope, reporter: Reporter) -> list[Question]:
    known, lexicon = title_terms(scope, reporter), lexicon_of(scope.catalog, scope.settings)
    counts, owners = np.bincount(known.ranks, minlength=len(known.terms)), scope.rows[rows_of(known.offsets)]
    by_use = np.argsort(-counts, kind="stable").tolist()
    ranks = [n for n in by_use if known.primary[n] and len(known.terms[n]) >= _SHORTEST][:_MOST_TERMS]
    if len(ranks) < 2:
        return []
    terms = [known.terms[rank] for rank in ranks]
    vectors = Embedder(scope.catalog, reporter).vectors([term.lower().replace("-", " ") for term in terms])
    words = [lexicon.term(token.text for token in tokens(term)) for term in terms]
    starts = [{stem(word)[:_SHORTEST] for word in each} for each in words]
    settled = {
        frozenset(map(lexicon.term, pair)) for pair in (*lexicon.see_also, *lexicon.see, *lexicon.unlike)
    }
    printed = {frozenset((each.source, each.target)) for each in known.crossrefs}
    questions = []
    for n in range(1, len(terms)):
        cosines = vectors[:n] @ vectors[n]
        close = np.flatnonzero(cosines >= _LEAST_COSINE)
        nearest = close[np.argsort(-cosines[close], kind="stable")[:_NEIGHBOURS]].tolist()
        other = next((other for other in nearest if starts[n].isdisjoint(starts[other])), None)
        if other is None or {words[n], words[other]} in settled or {terms[n], terms[other]} in printed:
            continue
        evidence = (next(iter(titles(scope, owners[known.ranks == ranks[each]]))) for each in (n, other))
        reason = f"{terms[n]} and {terms[other]} are alike in meaning ({cosines[other]:.2f})"
        choices = _choices(terms[n], terms[other])
        about = terms[n], terms[other]
        question = Question("terms", "like meaning", about, reason, tuple(evidence), choices, lines=1)
        questions.append((-cosines[other], question))
    return [question for _, question in sorted(questions, key=lambda each: each[0])]


def _choices(rarer: str, commoner: str) -> tuple[Choice, ...]:
    return (
        Choice("s", f"{rarer} see also {commoner}", f"see also {rarer} -> {commoner}"),
        Choice("r", f"{commoner} see also {rarer}", f"see also {commoner} -> {rarer}"),
        Choice("m", f"Merge it into {commoner}", f"correct {rarer} -> {commoner}"),
        Choice("a", "Leave them apart", f"unlike {rarer} -> {commoner}"),
    )
