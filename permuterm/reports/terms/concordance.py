"""Keywords in context: where in a title a term stands, and the orders of a concordance."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from permuterm.model.filing import filing_key
from permuterm.model.record import Record
from permuterm.reports.terms.term_results import Context, ContextOrder
from permuterm.words.casing import folded
from permuterm.words.lexicon import Lexicon
from permuterm.words.tokens import BREAK, is_unspaced, tokens

# As much of a title as may be one word, without the punctuation around it.
_PIECE = re.compile(r"\w(?:[^\s\-‐‑–—/:;()\[\]]*[\w+#]|)")
Span = tuple[int, int]


class Concordance:
    """Finds terms in titles, by the spellings and plurals of a lexicon."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._spellings = lru_cache(maxsize=1 << 18)(self._spell)

    def context(self, record: Record, year: int | None, words: Sequence[str]) -> Context:
        """The title, cut at these tokens: in their very case if it can be, so that AIDS is not "aids"."""
        title, exact = record.title, r"(?:['’][sS])?\W*".join(map(re.escape, words))
        if found := re.search(rf"(?<![^\W_]){exact}(?![^\W_])", title):
            return Context(title[: found.start()], found[0], title[found.end() :], record, year)
        forms = [", ".join(words)]  # the commas allow any punctuation
        if all(map(is_unspaced, words)):  # each is two characters, and overlaps the last
            forms = [words[0] + "".join(word[1:] for word in words[1:]), words[0]]
        return Context(*self.split(title, forms), record, year)

    def split(self, title: str, forms: Sequence[str]) -> tuple[str, str, str]:
        """The text before the first of `forms` that the title has, that keyword, and the text after it.

        Any spelling or number counts. With no keyword, the whole title comes after.
        """
        start, end = next((span for form in forms for span in self._spans(title, form)), (0, 0))
        return title[:start], title[start:end], title[end:]

    def is_any(self, text: str, forms: Sequence[str]) -> bool:
        """Whether `text` is one of `forms`, in any spelling or number."""
        return any(self._spellings(text) & self._spellings(form) for form in forms)

    def _spans(self, title: str, form: str) -> Iterator[Span]:
        if is_unspaced(form):
            yield from (found.span() for found in re.finditer(re.escape(form), title))
        else:
            # A name such as WHO may stand in one title with the stop word that is spelt like it.
            yield from sorted(self._runs(title, form), key=lambda span: not title[slice(*span)].isupper())
            yield from (found.span() for found in re.finditer(re.escape(form), title, re.IGNORECASE))

    def _runs(self, title: str, form: str) -> Iterator[Span]:
        wanted, pieces = self._spellings(form), list(_PIECE.finditer(title))
        initials, most = {spelling[:1] for spelling in wanted}, len(tokens(form)) + 1
        for place, first in enumerate(pieces):
            if any(spelling[:1] in initials for spelling in self._spellings(first[0])):
                for last in pieces[place : place + most]:
                    run = title[first.start() : last.end()]
                    if self._spellings(run) & wanted and _breaks(run) <= _breaks(form):
                        yield first.start(), last.end()

    def _spell(self, text: str) -> frozenset[str]:
        """The words of `text` run together, with the last in either number: CO-AUTHORS is coauthor."""
        words = [word.text for word in tokens(text)]
        if not words:
            return frozenset()
        opening = "".join(map(self._lexicon.key, words[:-1]))
        closed = folded("".join(words))
        return frozenset(
            [closed, *self._lexicon.keys(closed), *(opening + k for k in self._lexicon.keys(words[-1]))]
        )


def in_order(contexts: Iterable[Context], order: ContextOrder) -> tuple[Context, ...]:
    """Sorted word by word outwards from the keyword. Lines that tie, and all lines by date, stay in order."""

    def outwards(each: Context) -> list[str]:
        words = tokens(each.right) if order == "right" else tokens(each.left)[::-1]
        return [filing_key(word.text) for word in words]

    return tuple(contexts if order == "date" else sorted(contexts, key=outwards))


def _breaks(text: str) -> int:
    return sum(word.link == BREAK for word in tokens(text)[1:])
