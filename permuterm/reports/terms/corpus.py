"""The running words of the titles, stop words and all, however the Subject Index binds them into terms."""

from collections.abc import Iterator
from enum import IntEnum

import msgspec
import numpy as np

from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.item_dates import Dates
from permuterm.indexes.title_terms import cached_terms, vocabulary
from permuterm.model.arrays import Flags, Ints, before
from permuterm.model.diagnostics import Reporter
from permuterm.reports.terms.acronym_uses import acronym_tokens, uninformative_case
from permuterm.words.grammar import dictionary
from permuterm.words.item_decisions import added_headings
from permuterm.words.lexicon import Lexicon
from permuterm.words.lines import lines_of
from permuterm.words.term_headings import may_close
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text, read_text
from permuterm.words.token_runs import Runs, distinct_runs
from permuterm.words.tokens import HYPHEN, KEYWORD, SPACE
from permuterm.words.vocabulary import Vocabulary
from permuterm.words.word_variants import WordList


class Case(IntEnum):
    """What the case of one use says about its word."""

    NOTHING = 0
    LOWER = 1
    NAME = 2
    SYMBOL = 3
    EPITHET = 4  # in lower case though the line is in Title Case, as a species is


class Spelling(msgspec.Struct, frozen=True, array_like=True, gc=False):
    folded: str
    printed: str
    singular: str
    """Folded, and spelt the same way."""
    word: int
    """Shared with its other spellings and its other number. An acronym is a word of its own."""
    letters: int
    """The same, but shared by an acronym and the word that it is spelt like."""


class Corpus(msgspec.Struct, frozen=True):
    """The titles as one run of tokens. Every array has a value for each token."""

    spellings: list[Spelling]
    words: list[str]
    """Their keys. That of an acronym which is spelt like a word is in capitals."""
    word_of_key: dict[str, int]
    compounds: list[tuple[int, int, int]]
    """Two words, and the one that other titles make of them: POST, OPERATIVE and POSTOPERATIVE."""
    forms: list[str]
    gaps: list[str]
    form: Ints
    gap: Ints
    link: Ints
    line: Ints
    item: Ints
    """These are as in `Text`."""
    spelling: Ints
    word: Ints
    letters: Ints
    case: Ints
    apparatus: Flags
    """Whether it is in a DOI or a database's note."""

    def find(self, keys: list[str]) -> int | None:
        """The word of the first of these keys that the titles have."""
        return next((self.word_of_key[key] for key in keys if key in self.word_of_key), None)

    def spelt(self, start: int, length: int) -> str:
        """Some tokens as a variant prints, with what stands between them."""
        text: str = self.spellings[self.spelling[start]].printed
        for place in range(start + 1, start + length):
            joint = "-" if self.link[place] == HYPHEN else self.gaps[self.gap[place - 1]]
            text += joint + self.spellings[self.spelling[place]].printed
        return text

    def spellings_of(self, runs: Runs) -> Iterator[str]:
        """Each run as `spelt` gives it."""
        return map(self.spelt, runs.starts.tolist(), runs.lengths.tolist())

    def in_items(self, runs: Runs, wanted: Flags) -> Runs:
        """The runs that are in the flagged items."""
        return runs.where(wanted[self.item[runs.starts]])

    def written(self, start: int, length: int) -> list[str]:
        """Some tokens as the title has them."""
        return [self.forms[form] for form in self.form[start : start + length]]


def corpus_of(scope: Scope, reporter: Reporter) -> Corpus:
    def make() -> Corpus:
        known = vocabulary(scope, reporter)
        with reporter.stage("Reading the titles"):
            return _read(scope, known)

    return cached_terms(scope, "corpus", Corpus, make)


def _read(scope: Scope, known: Vocabulary) -> Corpus:
    items, lexicon = scope.items, lexicon_of(scope.catalog, scope.settings)
    unparsed = msgspec.structs.replace(lexicon.settings, noun_phrases=False)  # which would cut up the titles
    text = read_text(lines_of(items, unparsed, added=added_headings(items, lexicon)), len(items))
    words = WordList(text, lexicon)
    acronym = acronym_tokens(text, words, Dates(items).years)
    acronyms = np.flatnonzero(words.count(acronym))
    word_of_key = _word_of_key(words, acronyms, lexicon)
    spellings = _spellings(words, acronyms, word_of_key, lexicon)
    spelling = words.variant.copy()
    spelling[acronym] = len(words.variants) + np.searchsorted(acronyms, spelling[acronym])
    letters = np.array([each.letters for each in spellings], np.int32)[spelling]
    hyphen = before(text.followed_by(lambda gap: gap in ("", "-")))
    link = np.where(text.link == KEYWORD, np.where(hyphen, HYPHEN, SPACE), text.link).astype(np.int8)
    return Corpus(
        spellings=spellings,
        words=words.words + [words.variants[variant].upper() for variant in acronyms],
        word_of_key=word_of_key,
        compounds=_compounds(words, link, known, word_of_key, lexicon),
        forms=text.forms,
        gaps=text.gaps,
        form=text.form,
        gap=text.gap,
        link=link,
        line=text.line,
        item=text.item,
        spelling=spelling,
        word=np.array([each.word for each in spellings], np.int32)[spelling],
        letters=letters,
        case=_cases(text, words),
        apparatus=text.kind == Kind.APPARATUS,
    )


def _word_of_key(words: WordList, acronyms: Ints, lexicon: Lexicon) -> dict[str, int]:
    """The word of each key.

    The word list keeps AIDS from AID. Without the acronym's uses, though, it is that word's plural.
    """
    found = dict(words.word_of_key)
    for key in (words.keys[variant] for variant in acronyms):
        if key.endswith("s") and dictionary.tag_of(key) in "SZ" and lexicon.settings.plurals:
            singulars = [each for each in (*lexicon.singulars(key), key[:-1]) if dictionary.is_common(each)]
            if singulars and key not in lexicon.distinct and not lexicon.has_stopped_end((key, singulars[0])):
                found[key] = found.setdefault(singulars[0], found[key])
    return found


def _spellings(
    words: WordList, acronyms: Ints, word_of_key: dict[str, int], lexicon: Lexicon
) -> list[Spelling]:
    """One for each variant, and then one for each acronym."""
    found = []
    for folded, printed, key in zip(words.variants, words.as_written, words.keys, strict=True):
        word = word_of_key[key]
        singulars = lexicon.singulars(folded) if words.words[word] != key else []
        singular = next((each for each in singulars if word_of_key.get(lexicon.key(each)) == word), folded)
        found.append(Spelling(folded, printed, singular, word, word))
    for word, plain in enumerate([found[variant] for variant in acronyms], len(words.words)):
        found.append(Spelling(plain.folded, plain.folded.upper(), plain.folded, word, plain.letters))
    return found


def _compounds(
    words: WordList, link: Ints, known: Vocabulary, word_of_key: dict[str, int], lexicon: Lexicon
) -> list[tuple[int, int, int]]:
    """The pairs that are written closed too, if a title hyphenates them or the index joins the forms."""
    starts = np.flatnonzero(link == HYPHEN) - 1
    hyphenated, _ = distinct_runs(words.variant, Runs(starts, np.full(len(starts), 2)))
    pairs = {(words.variants[first], words.variants[second]) for first, second in hyphenated}
    closed = {form.term for form in known.forms if len(form.keys) == 1}
    pairs |= {(f.keys[0], f.keys[1]) for f in known.forms if len(f.keys) == 2 and f.term in closed}
    found = set()
    for pair in filter(may_close, pairs):
        keys = [lexicon.key(word) for word in (*pair, "".join(pair))]
        whole = next((key for key in lexicon.keys(keys[2]) if key in word_of_key), None)
        if not whole or whole in lexicon.distinct or lexicon.status(whole) == "stop":
            continue
        if keys[0] in word_of_key and keys[1] in word_of_key:
            found.add((word_of_key[keys[0]], word_of_key[keys[1]], word_of_key[whole]))
    return sorted(found)


def _cases(text: Text, words: WordList) -> Ints:
    """The `Case` of each token."""
    long = (text.link >= SPACE) & (text.length > 4)
    title_case = text.in_line(long & ~text.small) > 2 * text.in_line(long & text.small)
    symbol = text.written(lambda form: sum(map(str.isupper, form[1:])) > 0) & ~uninformative_case(text, words)
    tests = {
        Case.EPITHET: text.small & title_case & (text.link == SPACE),
        Case.LOWER: text.small,
        Case.SYMBOL: symbol,
        Case.NAME: text.in_sentence & text.written(str.istitle),
    }
    return np.select(list(tests.values()), list(tests), Case.NOTHING).astype(np.int8)
