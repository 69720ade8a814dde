"""The terms in filing order, as editors have had them printed and filed, and found by the names they use."""

from collections import defaultdict
from functools import cached_property

from permuterm.model.filing import filing_key
from permuterm.words.lexicon import Lexicon
from permuterm.words.people import COMMA, either_way_round
from permuterm.words.term_headings import HeadingChooser, Term
from permuterm.words.word_lists import Words


class TermNames:
    def __init__(self, terms: list[Term], chooser: HeadingChooser, lexicon: Lexicon) -> None:
        self._chooser, self._lexicon = chooser, lexicon
        self._by_key = {term.key: term for term in terms}
        self._printed: dict[Words, Term] = {}
        filed = self._print_and_file()
        by_heading: dict[str, Term] = {}
        for term in terms:  # two that an editor prints alike are one
            if (first := by_heading.setdefault(term.heading, term)) is not term:
                first.forms += term.forms
        self.filed_as = {term.heading: text for term, text in filed}
        self.terms = sorted(
            by_heading.values(),
            key=lambda term: (filing_key(self.filed_as.get(term.heading, term.heading)), term.heading),
        )
        self._ranks = {term.heading: rank for rank, term in enumerate(self.terms)}
        accepted = [term for term, status in lexicon.rulings.items() if status == "accept"]
        self.accepted = [rank for term in accepted for rank in self.ranks(term)]
        """The terms that an editor has made headings."""

    def ranks(self, words: Words) -> list[int]:
        """The terms that some words name: one, none, or an acronym and the word that it is spelt like."""
        return [self._ranks[term.heading] for term in self._named(words)]

    def rank(self, words: Words) -> int:
        """The first of `ranks`, or -1."""
        return next(iter(self.ranks(words)), -1)

    def heading(self, words: Words) -> str:
        """How some words print, whether or not they are a term."""
        named = self._named(words)
        return named[0].heading if named else self._lexicon.spelt(words).upper()

    def references(self, pairs: list[tuple[Words, Words]]) -> list[tuple[str, int]]:
        """The source and the target of each of an editor's cross-references whose target is a term."""
        return [
            (named[0].heading if (named := self._named(source)) else self._lexicon.spelt(source), rank)
            for source, target in pairs
            if (rank := self.rank(target)) >= 0
        ]

    def _named(self, words: Words) -> list[Term]:
        key = self._chooser.key_of(words)
        if printed := self._printed.get(self._lexicon.term(words)):
            return [printed]
        acronym = (words[0].upper(),) if len(words) == 1 else ()
        if len(words) == 2 and words[1].upper() == "WORD" and (words[0].upper(),) in self._by_key:
            key = self._chooser.key_of(words[:1])
        if words[-1].upper() == "ACRONYM" and (words[0].upper(),) in self._by_key:
            return [self._by_key[words[0].upper(),]]
        found = [self._by_key[each] for each in dict.fromkeys([acronym, key]) if each in self._by_key]
        return found or self._people.get(self._lexicon.term(words), [])

    @cached_property
    def _people(self) -> dict[Words, list[Term]]:
        """The people by their names, with the surname first or last."""
        found = defaultdict(list)
        for term in self._by_key.values():
            if COMMA in term.key:
                for name in either_way_round(term.heading):
                    found[self._lexicon.term(name)].append(term)
        return found

    def _print_and_file(self) -> list[tuple[Term, str]]:
        """Give terms their printed forms, and list those that have filing forms."""
        filed = []
        for decision in self._lexicon.decisions:
            for term in self._named(decision.term)[:1] if decision.verb in ("print", "file") else ():
                if decision.verb == "file":
                    filed.append((term, decision.text))
                else:
                    term.heading = decision.text
                    self._printed[self._lexicon.term(decision.target)] = term
        return filed
