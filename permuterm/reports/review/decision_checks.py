"""Checking a new decision against the catalog, so that the editor is warned at once."""

import re

import numpy as np
import pyarrow.compute as pc

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.citations.work_decisions import RECORD, decision_line, parse_line
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.cited_works import CitedWorks, cited_works
from permuterm.indexes.title_terms import vocabulary
from permuterm.model.arrays import flags
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter
from permuterm.reports.terms.concordance import Concordance
from permuterm.reports.work_search import works_called
from permuterm.words.division import HIDDEN
from permuterm.words.lexicon import Lexicon
from permuterm.words.term_decisions import Decision
from permuterm.words.vocabulary import text_of
from permuterm.words.word_lists import Words


def in_variants(catalog: Catalog, line: str) -> str:
    """A decision on works, with a variant for each name or short form: those change, and variants do not."""
    decision = parse_line(line)
    assert decision
    # Nearly every variant has a comma early on, and then the works need not be unified to tell.
    names = [text for text in decision.references if "," not in text[:30] and not text.startswith(RECORD)]
    if not names:
        return line
    cited = cited_works(Scope(catalog), Reporter())
    variants = {name: _preferred(cited, name) for name in names}
    parts = tuple(variants.get(part, part) for part in decision.parts)
    line = line if parts == decision.parts else decision_line(decision.verb, *parts)
    parse_line(line)  # two names may be of one work
    return line


def _preferred(cited: CitedWorks, name: str) -> str:
    texts: list[str] = cited.works["text"].take(works_called(cited, name)).to_pylist()
    if len(texts) > 1 and name not in texts:
        hint = "name one by a variant, from `permuterm cited --variants`"
        raise PermutermError(f"{len(texts)} works are shown as {name!r}", hint=hint)
    return texts[0] if len(texts) == 1 else name


def try_on_titles(scope: Scope, decision: Decision, reporter: Reporter) -> None:
    """Warn if no title has a term that `decision` needs."""
    if decision.record:
        _try_on_item(scope, decision, reporter)
        return
    needed = {
        "see also": [decision.target],
        "see": [decision.target],
        "strike see": [decision.target],
        "never": [decision.term, decision.target],
    }
    for term in needed.get(decision.verb, [decision.term]):
        if not _is_written(scope, term) and not _is_heading(scope, term, reporter):
            message = f"no title has {'-'.join(term)}, so this decision changes nothing yet"
            reporter.warn(Diagnostic(message, hint="`permuterm review --undo` takes it back"))


def _try_on_item(scope: Scope, decision: Decision, reporter: Reporter) -> None:
    row = pc.index(scope.items["id"], decision.record).as_py()
    if decision.verb == "add heading" or row < 0:
        return
    known, lexicon = vocabulary(scope, reporter), lexicon_of(scope.catalog, scope.settings)
    own = slice(known.offsets[row], known.offsets[row + 1])
    terms = [known.terms[rank] for rank in known.ranks[own][known.uses[own] != HIDDEN].tolist()]
    if not Concordance(lexicon).is_any(" ".join(decision.term), terms):
        message = f"record {decision.record} has no term {lexicon.spelt(decision.term)}"
        reporter.warn(Diagnostic(message, hint=f"its terms are: {'; '.join(terms)}"))


def _is_written(scope: Scope, term: Words) -> bool:
    lexicon = Lexicon(scope.settings.words, scope.catalog.stoplists)
    text = text_of(scope.items, lexicon)
    keys, places = [lexicon.key(form) for form in text.forms], np.arange(len(text.form))
    for word in term:
        spellings, places = set(lexicon.keys(word)), places[places < len(text.form)]
        places = places[flags(key in spellings for key in keys)[text.form[places]]] + 1
    return bool(len(places))


def _is_heading(scope: Scope, term: Words, reporter: Reporter) -> bool:
    """Whether a term is a heading, which may be closed up or corrected into a form that no title has."""
    closed = "".join(term).upper()
    return any(re.sub(r"\W", "", heading).upper() == closed for heading in vocabulary(scope, reporter).terms)
