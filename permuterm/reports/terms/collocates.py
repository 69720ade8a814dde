"""The words that stand near a term, and how strongly each is drawn to it."""

import numpy as np

from permuterm.model.arrays import Flags, Ints
from permuterm.reports.terms.corpus import Corpus
from permuterm.reports.terms.keyness import log_likelihood
from permuterm.reports.terms.term_results import Collocate, Window
from permuterm.words.token_runs import Runs


def collocates(corpus: Corpus, runs: Runs, titles: Flags, window: Window, least: int) -> list[Collocate]:
    """The words in the windows of `runs` in `least` titles or more, the strongest first.

    `titles` flags the items in which the runs were found, and in which every frequency is counted.
    """
    counted = titles[corpus.item]
    free = ~runs.flags(len(counted))
    steps = range(1, window.words + 1)
    left = _near(corpus, runs.starts, [-step for step in steps if window.side != "right"], free)
    right = _near(corpus, runs.ends - 1, [step for step in steps if window.side != "left"], free)
    near = np.union1d(left, right)  # a word between two uses counts once
    words, which, together = np.unique(corpus.word[near], return_inverse=True, return_counts=True)
    if not len(words):
        return []

    def count(places: Ints | Flags) -> Ints:
        return np.bincount(corpus.word[places], minlength=len(corpus.words)).take(words)

    frequency = count(counted)
    # logDice is scaled so that 14 is the most, for two words that only ever occur together.
    log_dice = np.round(14 + np.log2(2 * together / (len(runs.starts) + frequency)), 3)
    outside = int((counted & free).sum()) - len(near)
    likelihood = np.round(log_likelihood(together, len(near), count(counted & free) - together, outside), 3)
    items = np.bincount(np.unique(which.astype(np.int64) << 32 | corpus.item[near]) >> 32)
    columns = items, together, count(left), count(right), frequency, log_dice, likelihood
    rows = zip(_names(corpus, near, words), *(column.tolist() for column in columns), strict=True)
    found = [each for each in (Collocate(*row) for row in rows) if each.items >= least]
    if window.measure == "logdice":
        return sorted(found, key=lambda each: (-each.log_dice, each.word))
    return sorted(found, key=lambda each: (-each.log_likelihood, each.word))


def _near(corpus: Corpus, ends: Ints, steps: list[int], free: Flags) -> Ints:
    """The free places so many steps from any of `ends`, in the same title."""
    places = ends[:, None] + np.array(steps, np.int64)
    inside = places.clip(0, len(free) - 1)
    wanted = (places == inside) & (corpus.line[inside] == corpus.line[ends][:, None]) & free[inside]
    return np.unique(places[wanted])


def _names(corpus: Corpus, places: Ints, words: Ints) -> list[str]:
    """Each word as it is most often spelt at these places."""
    spellings, uses = np.unique(corpus.spelling[places], return_counts=True)
    rising = (corpus.spellings[number] for number in spellings[np.argsort(uses, kind="stable")])
    names = {each.word: each.printed for each in rising}
    acronyms = {name for word, name in names.items() if corpus.words[word].isupper()}
    return [
        f"{names[word]} (WORD)"
        if names[word] in acronyms and not corpus.words[word].isupper()
        else names[word]
        for word in words.tolist()
    ]
