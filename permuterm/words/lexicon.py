"""The lexicon: the stop lists, spelling and plural rules, and the editors' decisions on terms.

It imports nothing heavy, so that a look-up can put a reader's words into the form that title words have.
"""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from permuterm.model.settings.words import WordSettings
from permuterm.model.textfile import Line
from permuterm.words.casing import folded
from permuterm.words.plurals import Plurals
from permuterm.words.spelling import Spellings
from permuterm.words.term_decisions import Decision
from permuterm.words.tokens import is_letter, is_number, tokens
from permuterm.words.word_lists import (
    Words,
    folded_list,
    languages,
    marked_list,
    read_classes,
    read_list,
    words_of,
)

Status = Literal["stop", "semi-stop", "accept"]
_NUMBERS: dict[str, Status] = {"headings": "accept", "co-terms": "semi-stop", "omit": "stop"}


class Lexicon:
    """Answers questions about words.

    A *key* is a word without case or accents, in American spelling; a term is a tuple of keys.
    """

    def __init__(
        self, settings: WordSettings, stoplists: Path | None = None, decisions: Iterable[Decision] = ()
    ) -> None:
        self.settings = settings
        self.decisions = list(decisions)
        self.spellings = Spellings(read_list("spellings.txt", stoplists))
        self.plurals = Plurals(read_list("plurals.txt", stoplists))
        self.distinct = {folded(d.term[0]) for d in self.decisions if d.verb == "distinct"}

        self.stoplists = stoplists
        lists = {code: marked_list(f"full-stop-{code}.txt", stoplists) for code in languages(stoplists)}
        self.foreign = {code: sure | doubtful for code, (sure, doubtful) in lists.items()}
        self.foreign_words = frozenset[str]().union(*(sure for sure, _ in lists.values()))
        """The stop words of other languages, less those that their lists mark as doubtful."""
        also_english = folded_list("also-english.txt", stoplists)
        self.signs = {
            code: frozenset(word for word in sure - also_english if len(word) > 1)
            for code, (sure, _) in lists.items()
        }
        """The stop words that show a title to be in each language."""
        self.names = folded_list("names.txt", stoplists)
        self.unrelated = folded_list("unrelated.txt", stoplists)
        self.phrase_words = frozenset("-".join(term) for term in self._terms(self._list("phrase-words.txt")))

        self.full_stop = self._terms(read_list("full-stop.txt", stoplists))
        self.semi_stop = self._terms(read_list("semi-stop.txt", stoplists))
        self.general = self._terms(self._grammar_list("semi-stop.txt")).keys() - self.semi_stop.keys()
        """Semi-stop words that are headings after all where a title has nothing better."""
        self.semi_stop |= self._terms(self._grammar_list("semi-stop.txt"))
        for word in read_classes(stoplists)["subject"] if settings.noun_phrases else ():
            self.semi_stop.pop(self.term([word]), None)
        self.phrases = dict.fromkeys(self._terms(self._list("phrases.txt")), True)
        """Whether a phrase is always bound, or never."""
        self.never = [self._pair(line) for line in read_list("never.txt", stoplists)]
        self.unlike: list[tuple[Words, Words]] = []
        self.see_also: list[tuple[Words, Words]] = []
        self.see: list[tuple[Words, Words]] = []
        self.rulings: dict[Words, Status] = {}
        self.corrections: dict[Words, Words] = {}
        """From the keys of a term to the printed words that replace it."""
        self._mentioned = {self.term(each.term) for each in self.decisions if not each.record}
        self._targets: dict[Words, list[Words]] = {}
        for decision in self.decisions:
            self._apply(decision)

    @property
    def unbound(self) -> list[Words]:
        """The phrases that are never one term."""
        return [term for term, bound in self.phrases.items() if not bound]

    @property
    def named_phrases(self) -> list[Words]:
        """The phrases that must be terms for decisions to act on them. Grammar might divide any."""
        verbs = ("correct", "accept", "see also", "never") if self.settings.noun_phrases else ("correct",)
        named = (term for each in self.decisions if each.verb in verbs for term in (each.term, each.target))
        return [term for term in named if len(term) > 1]

    def key(self, word: str) -> str:
        """The key of one word, after any correction of it."""
        key = self._spelt(folded(word))
        if self.corrections:
            for written in key, *self.singulars(key):
                if len(target := self.corrections.get((written,), ())) == 1:
                    return self._spelt(folded(target[0]))
        return key

    def keys(self, word: str) -> list[str]:
        """The keys that a word may be filed under: take the first that the catalog has."""
        key = self.key(word)
        others = self.singulars(key) + (self.plurals.plurals(key) if self.settings.plurals else [])
        return [key, *(other for other in others if other not in self.distinct)]

    def query(self, text: str) -> list[list[str]]:
        """The `keys` of each word in a reader's text, split as a title would be."""
        return [self.keys(token.text) for token in tokens(text)]

    def term(self, words: Iterable[str]) -> Words:
        """The keys of a term, before any correction."""
        return tuple(self._spelt(folded(word)) for word in words)

    def singulars(self, key: str) -> list[str]:
        """The keys that `key` would file with, were they in the catalog."""
        return self.plurals.singulars(key) if self.settings.plurals and key not in self.distinct else []

    def ruling(self, term: Words) -> Status | None:
        """The editors' last word on a term, or else what the English lists say of it."""
        forms = self._with_singulars(term)
        for form in forms:
            if form in self.rulings:
                return self.rulings[form]
        if term in self.full_stop:
            return "stop"
        return "semi-stop" if any(form in self.semi_stop for form in forms) else None

    def decided(self, term: Words) -> bool:
        """Whether the editors have ruled on a term, so that neither its case nor its language matters."""
        return bool(self.rulings) and any(form in self.rulings for form in self._with_singulars(term))

    def mentions(self, heading: str) -> bool:
        """Whether any decision is about a heading, or stops or corrects one of its words."""
        if not self.decisions:
            return False
        term = self.term(token.text for token in tokens(heading))
        if any(
            form in self._mentioned for form in (*self._with_singulars(term), (*term[:-1], term[-1] + "s"))
        ):
            return True
        return any((key,) in self.corrections or self.rulings.get((key,)) == "stop" for key in term)

    def status(self, key: str) -> Status:
        """Whether a word is never indexed, is a co-term only, or may be a heading."""
        if ruling := self.ruling((key,)):
            return ruling
        if is_number(key):
            return _NUMBERS[self.settings.numbers]
        return "semi-stop" if is_letter(key) else "accept"

    def is_general(self, term: Words) -> bool:
        return any(form in self.general for form in self._with_singulars(term))

    def spelt(self, words: Words) -> str:
        """A term that a list or an editor names, as it prints."""
        if not self.settings.noun_phrases:
            return "-".join(words)
        is_prefix = (
            len(words) > 1 and len(words[0]) == 1 and self.status(folded(words[0])) != "stop"
        )  # H-INDEX
        return " ".join(words).replace(" ", "-", is_prefix)

    def has_stopped_end(self, keys: Words) -> bool:
        """Whether a term begins or ends with a stop word, as IN-PATIENT does."""
        return "stop" in (self.status(keys[0]), self.status(keys[-1]))

    def stop_words(self) -> list[str]:
        """The full-stop list as it prints, with the editors' changes."""
        written = self.full_stop | self.semi_stop | {self.term(d.term): d.term for d in self.decisions}
        return sorted("-".join(words) for term, words in written.items() if self.ruling(term) == "stop")

    def _list(self, name: str) -> list[Line]:
        return read_list(name, self.stoplists) + self._grammar_list(name)

    def _grammar_list(self, name: str) -> list[Line]:
        """What noun phrases add to a list."""
        return read_list(f"grammar/{name}", self.stoplists) if self.settings.noun_phrases else []

    def _with_singulars(self, term: Words) -> list[Words]:
        return [term, *((*term[:-1], singular) for singular in self.plurals.singulars(term[-1]))]

    def _spelt(self, word: str) -> str:
        return (
            word
            if word in self.distinct or self.settings.spelling == "as written"
            else self.spellings.american(word)
        )

    def _terms(self, lines: list[Line]) -> dict[Words, Words]:
        return {self.term(words): words for words in map(words_of, lines)}

    def _pair(self, line: Line) -> tuple[Words, Words]:
        terms = line.text.split(";") if ";" in line.text else line.text.split()
        if len(terms) != 2:
            raise line.error(f"{line.text.strip()!r} is not a pair of terms", "write: UNITED STATES; USA")
        return words_of(line, terms[0]), words_of(line, terms[1])

    def _apply(self, decision: Decision) -> None:
        term = self.term(decision.term)
        match decision.verb:
            case "accept" | "stop" | "semi-stop" as status:
                self.rulings[term] = status
                self.corrections.pop(term, None)
            case "bind" | "unbind":
                self.phrases[term] = decision.verb == "bind"
            case "see also":
                self.see_also.append((decision.term, decision.target))
            case "see":
                self.see.append((decision.term, decision.target))
            case "never":
                self.never.append((decision.term, decision.target))
            case "unlike":
                self.unlike.append((decision.term, decision.target))
            case "correct":
                self._correct(term, decision)

    def _correct(self, term: Words, decision: Decision) -> None:
        """Keep every correction one step long: A -> B and B -> C send both to C."""
        target = decision.target
        if self.term(target) != term:
            target = self.corrections.get(self.term(target), target)
            if self.term(target) == term:
                message = f"{'-'.join(decision.target)} is already corrected to {'-'.join(decision.term)}"
                raise decision.line.error(message, "take back one of the two corrections")
        for source in self._targets.pop(term, []):
            if self.term(self.corrections.get(source, ())) == term:
                self._redirect(source, target)
        self._redirect(term, target)

    def _redirect(self, source: Words, target: Words) -> None:
        self.corrections[source] = target
        self._targets.setdefault(self.term(target), []).append(source)
