"""Finding the titles that use a word or a phrase.

Unlike in a look-up, a phrase's words must stand in order.
"""

import re
from dataclasses import dataclass
from itertools import chain

from permuterm.model.diagnostics import PermutermError, UsageError, counted
from permuterm.reports.terms.concordance import Concordance
from permuterm.search.lookup_index import Index
from permuterm.search.query import Reading, matches, read_query
from permuterm.search.ranking import search
from permuterm.words.casing import folded
from permuterm.words.tokens import is_unspaced, tokens


@dataclass(frozen=True)
class Uses:
    term: str
    """Its heading, or else the words asked for."""
    forms: list[str]
    """The ways in which titles write the term, the most used first."""
    phrases: set[int]
    """The longer terms that hold it."""
    own: set[int]
    """The terms that have any of its words."""
    items: set[int]


def uses_of(index: Index, concordance: Concordance, query: str) -> Uses:
    words = [token.text for token in tokens(query)]
    readings = [reading for reading in read_query(index, query) if reading.sought]
    if not readings or (len(words) > 1 and index.lexicon.ruling(index.lexicon.term(words)) == "stop"):
        raise PermutermError(f"“{query}” is stopped, so it is not counted")
    own = set(chain.from_iterable(reading.terms for reading in readings))
    holding = own.intersection(*(reading.terms for reading in readings))
    if "*" in query and len(words) > 1:
        raise UsageError(
            "a history takes * only on a single word", hint="`permuterm lookup` takes it anywhere"
        )
    if "*" in query or any(map(is_unspaced, words)):
        found = Uses(query.upper(), [], holding, own, matches(readings))
    else:
        found = _as_written(index, concordance, query, readings, holding, own)
    if len(tokens(found.term)) > len(words):  # "healthcare" is in all the titles that "health care" is in
        return uses_of(index, concordance, found.term)
    if found.items:
        return found
    if apart := len(matches(readings)):
        hint = f"`permuterm lookup` gives the {counted(apart, 'title')} with these words in any order"
        raise PermutermError(f"no title has “{query}” as it stands", hint=hint)
    likely = " or ".join(f"“{each.query}”" for each in search(index, query, 0, 1).did_you_mean)
    raise PermutermError(f"no title has “{query}”", hint=f"did you mean {likely}?" if likely else None)


def _as_written(
    index: Index,
    concordance: Concordance,
    phrase: str,
    readings: list[Reading],
    holding: set[int],
    own: set[int],
) -> Uses:
    """The uses of a phrase. A title is read only if some form of its term lacks the words."""
    keys = tuple(index.lexicon.key(token.text) for token in tokens(phrase))
    headings, forms = index.terms(holding), index.forms(holding)
    having = {rank: [concordance.has(form, phrase) for form in forms[rank]] for rank in holding}
    alike = [rank for rank in holding if concordance.is_any(phrase, [headings[rank], *forms[rank]])]
    rank = min(alike, key=lambda rank: (not concordance.is_any(phrase, [headings[rank]]), rank), default=None)
    corrected = {n for n in holding if not any(having[n]) and concordance.has(headings[n], phrase)}
    phrases = {n for n in holding if any(having[n])} | corrected
    sure = index.items_with({n for n in holding if all(having[n]) or n == rank} | corrected)
    anywhere = len(keys) > 1 and not (rank is not None and index.lexicon.has_stopped_end(keys))
    titles = index.titles((matches(readings) if anywhere else index.items_with(phrases)) - sure)
    items = sure | {item for item, title in titles.items() if concordance.has(title, phrase)}
    if rank is None:
        return Uses(phrase.upper(), [], phrases, own, items)
    return Uses(headings[rank], forms[rank], phrases - {rank}, holding, items)


def items_by_form(index: Index, uses: Uses) -> dict[str, set[int]]:
    """Of the titles that use a term, those that spell it in each way."""
    if len(uses.forms) < 2:
        return dict.fromkeys(uses.forms, uses.items)
    titles = {item: folded(title) for item, title in index.titles(uses.items).items()}
    spellings = {
        form: re.compile(rf"\b{'[-‐‑– ]'.join(map(re.escape, re.split('[- ]', folded(form))))}\b")
        for form in uses.forms
    }
    found = {
        form: {n for n, title in titles.items() if spelt.search(title)} for form, spelt in spellings.items()
    }
    return {form: items for form, items in found.items() if items}
