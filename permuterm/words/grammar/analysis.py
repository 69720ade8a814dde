"""Dividing titles into terms by grammar: acronyms first, then names, then noun phrases."""

from collections import defaultdict
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Flags, Ints, after, before
from permuterm.words.binding import Binding
from permuterm.words.division import (
    ACRONYM,
    ADJECTIVE,
    FORENAME,
    HIDDEN,
    SIGNIFICANT,
    STOPPED,
    Division,
    joints_of,
    marks_of,
)
from permuterm.words.grammar import context, dictionary
from permuterm.words.grammar.acronyms import find_acronyms, spelt_like_words
from permuterm.words.grammar.hyphens import PREFIXES
from permuterm.words.grammar.noun_phrases import bind_phrases
from permuterm.words.grammar.proper_names import Names, find_names
from permuterm.words.grammar.term_uses import is_significant_noun, sure_surnames, uses_of
from permuterm.words.grammar.token_tags import TokenTags
from permuterm.words.grammar.units import Units
from permuterm.words.grammar.word_classes import word_classes
from permuterm.words.lexicon import Lexicon
from permuterm.words.phrases import Phrase
from permuterm.words.stopping import Roles
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text
from permuterm.words.token_runs import Runs, distinct_runs, run_numbers, runs_of, without_overlaps
from permuterm.words.tokens import DOT, SPACE
from permuterm.words.word_lists import Words
from permuterm.words.word_variants import WordList


def by_grammar(
    items: pa.Table, text: Text, words: WordList, roles: Roles, binding: Binding, lexicon: Lexicon
) -> Division:
    classes = word_classes(items, lexicon.stoplists)
    stated_foreign = pc.not_equal(items["language"], "en").fill_null(False).to_numpy(zero_copy_only=False)
    tokens = TokenTags(text, words, roles, lexicon, classes, stated_foreign)
    units = Units(text, words, roles, tokens, binding, lexicon)

    acronyms = find_acronyms(units)
    long_forms = sorted(set(acronyms.sure.values()))
    joined = _bind_long_forms(units, long_forms)
    names = find_names(units)
    context.settle(units.tags)
    units.vague |= units.tags.among("E")
    joined |= names.joined | bind_phrases(units, sorted({*long_forms, *_keywords(items, words)}))
    _free_decided_words(units, joined)
    _divide_unbound(units, joined)
    _make_named_phrases(units, joined)

    terms = runs_of(joined)
    token_joined = units.in_tokens(terms).tails().flags(len(text.form))
    suffixes = _suffixes(units, terms)
    people = sure_surnames(units, terms, names.forenames)
    use = np.repeat(uses_of(units, terms, people), units.in_tokens(terms).lengths)

    token_joined[suffixes], use[suffixes] = False, HIDDEN
    marks = _marks(units, terms, names)
    # A work files under the word after its article.
    article = (
        (text.kind == Kind.WORK) & ~token_joined & after(token_joined) & words.tokens_in(["the", "a", "an"])
    )
    token_joined[before(article)], marks[before(article)], marks[article] = False, SIGNIFICANT, STOPPED

    def keys(phrase: Phrase) -> Words:
        return tuple(words.words[word] for word in phrase)

    ties = {(word,): long_form for word, long_form in acronyms.sure.items()} | _genera(units, token_joined)
    return Division(
        token_joined,
        use,
        marks,
        *_joints(units, token_joined),
        ties={keys(short): keys(long_form) for short, long_form in ties.items()},
        doubtful_ties={keys((word,)): list(map(keys, forms)) for word, forms in acronyms.doubtful.items()},
        named=np.repeat(names.whole, units.runs.lengths) | (text.kind >= Kind.WORK),
        people={words.words[word] for word in np.flatnonzero(people).tolist()},
    )


def _keywords(items: pa.Table, words: WordList) -> list[Phrase]:
    """The authors' keywords of several words, as far as the titles have those words."""
    texts = pc.unique(pc.utf8_lower(items["keywords"].combine_chunks().flatten()))
    find = cache(lambda word: words.find([word]))
    found = set()
    for parts in pc.split_pattern_regex(texts.drop_null(), "[ -]+").to_pylist():
        if len(parts) > 1 and all(map(find, parts)):
            found.add(tuple(number for part in parts for number in find(part) or ()))
    return sorted(found)


def _bind_long_forms(units: Units, long_forms: list[Phrase]) -> Flags:
    """Make a whole term of a long form where its acronym follows, or where no noun phrase could hold it."""
    runs = units.find_phrases(long_forms)
    runs = runs.where(without_overlaps(runs, runs.lengths.astype(float), len(units)))
    bracket = units.text.followed_by(lambda gap: gap.endswith("(") or gap.startswith(")"))[units.last]
    runs = runs.where(bracket[runs.ends - 1] | runs.any(~units.tags.among("JANSBZP")) | (runs.lengths > 3))
    units.tags.set(runs.places(), "Y")
    return runs.tails().flags(len(units))


def _genera(units: Units, joined: Flags) -> dict[Phrase, Phrase]:
    """Tie E. COLI to ESCHERICHIA COLI, where only one genus fits."""
    words, fitting, terms = units.words, defaultdict(list), runs_of(joined)
    latin = ~words.tokens_that(dictionary.is_common) & ~units.roles.letter & ~units.roles.number
    binomial = latin & units.tokens.capitalized & after(units.text.small & (units.text.link == SPACE))
    for name in distinct_runs(words.word, terms.where((terms.lengths == 2) & binomial[terms.starts]))[0]:
        if (initial := words.word_of_key.get(words.words[name[0]][0])) is not None:
            fitting[initial, name[1]].append(name)
    dotted = np.flatnonzero(joined & (units.text.link == DOT))
    abbreviated = set(zip(words.word[dotted - 1].tolist(), words.word[dotted].tolist(), strict=True))
    return {short: names[0] for short, names in fitting.items() if len(names) == 1 and short in abbreviated}


def _free_decided_words(units: Units, joined: Flags) -> None:
    """Take out of its phrases a word that a decision needs as a term, if it never stands alone."""
    lexicon, word = units.lexicon, units.words.word[units.first]
    needed = [target for _, target in lexicon.see_also] + [term for pair in lexicon.never for term in pair]
    for number in {found for term in needed if len(term) == 1 and (found := units.words.find(term))}:
        own = (word == number[0]) & (units.runs.lengths == 1) & units.tags.among("JNSPF")
        if not (own & ~joined & ~after(joined)).any():
            joined[own | before(own)] = False


def _divide_unbound(units: Units, joined: Flags) -> None:
    """Divide a name that a decision has unbound."""
    runs = units.find(units.lexicon.unbound)
    joined[runs.where(_are_terms(runs, joined)).places()] = False


def _make_named_phrases(units: Units, joined: Flags) -> None:
    """Make a term of a phrase that a decision needs: where it is cut, and everywhere if it is nowhere one."""
    runs = units.find(units.lexicon.named_phrases)
    phrases = run_numbers(units.words.word, units.in_tokens(runs))
    is_nowhere = np.bincount(phrases, _are_terms(runs, joined), 1)[phrases] == 0
    runs = runs.where(is_nowhere | runs.tails().any(~joined))
    runs = runs.where(without_overlaps(runs, runs.lengths.astype(float), len(units)))
    joined[runs.starts] = joined[runs.ends[runs.ends < len(units)]] = False
    joined[runs.tails().places()] = True
    units.tags.set(runs.where(runs.lengths > 1).places(), "Y")


def _are_terms(runs: Runs, joined: Flags) -> Flags:
    return ~joined[runs.starts] & ~runs.tails().any(~joined) & ~after(joined)[runs.ends - 1]


def _suffixes(units: Units, terms: Runs) -> Ints:
    """The endings, as -BASED and -TYPE, of the compound adjectives that are in no phrase."""
    alone = terms.starts[(terms.lengths == 1) & units.tags.among("J")[terms.starts]]
    last = units.last[alone[units.runs.lengths[alone] > 1]]
    noun = is_significant_noun(units)
    suffixes: Ints = last[~noun[last] & noun[last - 1]]
    return suffixes


def _marks(units: Units, terms: Runs, names: Names) -> Ints:
    text, roles = units.text, units.roles
    marks = marks_of(roles)
    lengths = units.runs.lengths
    tokens = units.in_tokens(terms)
    whole = units.tags.among("Y")[terms.starts] | (text.kind[tokens.starts] >= Kind.WORK)
    phrase = (terms.lengths > 1) | whole | ((lengths[terms.starts] > 1) & ~units.vague[terms.starts])
    marks[tokens.starts[phrase]] = SIGNIFICANT  # "As You Like It", "data analysis"
    surname = tokens.where(tokens.any(names.forenames)).flags(len(marks)) & ~names.forenames
    marks[surname & ~after(surname)] = SIGNIFICANT
    marks[spelt_like_words(units)] |= ACRONYM
    marks[np.repeat(units.tags.among("J"), lengths)] |= ADJECTIVE
    inverted = (text.kind == Kind.KEYWORD) & before(text.followed_by(lambda gap: gap.startswith(",")))
    is_forename = units.tokens.of_class("forename") & ~text.small
    marks[inverted & is_forename & ~np.isin(np.arange(len(marks)), tokens.starts)] = 0  # "Eliot, George"
    marks[names.forenames] = FORENAME
    return marks


def _joints(units: Units, joined: Flags) -> tuple[list[str], Ints]:
    """The joints, with a space for the hyphen that a database puts into a phrase in capitals: HUMAN-BODY."""
    joints, joint = joints_of(units.text, joined, hyphens=False)
    pairs = units.first[(units.runs.lengths == 2) & units.text.shouted[units.first]]
    pairs = pairs[~np.append(joined, [False, False])[pairs + 2]]
    whole_word = units.words.tokens_that(
        lambda word: len(word) > 3 and word not in PREFIXES and dictionary.is_common(word)
    )
    joint[pairs[whole_word[pairs] & units.tokens.among("NSBZHP")[pairs + 1]]] = len(joints)
    return [*joints, " "], joint
