"""Headings as they would be written in running text: in lower case, but for names and acronyms."""

import re
from collections import Counter, defaultdict

import msgspec
import numpy as np
import pyarrow as pa
from rapidfuzz.distance import Prefix

from permuterm.model.arrays import Flags
from permuterm.model.filing import fold
from permuterm.words.casing import folded
from permuterm.words.grammar import dictionary
from permuterm.words.grammar.word_classes import regions, word_classes
from permuterm.words.lexicon import Lexicon
from permuterm.words.lines import lines_of
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text, read_text
from permuterm.words.tokens import BREAK, SPACE, is_number
from permuterm.words.vocabulary import text_of
from permuterm.words.word_lists import read_list

_WORD = re.compile(r"[^\W_]+(?:'(?!S\b)[^\W_]+)*|(?<=')S\b")
_ANY_CASE_WORD = re.compile(_WORD.pattern, re.IGNORECASE)
_LONGEST_ACRONYM = 5
_LEAST_AS_NAME = 5  # uses, never in lower case, that show an ordinary word to be a name here


class RunningCase:
    """Learns the case of words and phrases from the titles in sentence case, and from keywords."""

    def __init__(self, items: pa.Table, lexicon: Lexicon) -> None:
        self._lexicon, self._classes = lexicon, word_classes(items, lexicon.stoplists)
        self._words: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._at_start: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._pairs: defaultdict[tuple[str, str], Counter[tuple[str, str]]] = defaultdict(Counter)
        keywords = msgspec.structs.replace(lexicon.settings, sources=("keywords",))
        self._learn(text_of(items, lexicon))
        self._learn(read_text(lines_of(items, keywords), len(items)))
        self._typed = _typed_keywords(items) if "keywords" in lexicon.settings.sources else {}
        self._typed |= _typed_headings(lexicon)
        listed = (line.text.split() for line in read_list("grammar/capitals.txt", lexicon.stoplists))
        self._listed = {tuple(map(fold, words)): words for words in listed}

    def written(self, heading: str, is_name: bool) -> str:
        words = _WORD.findall(heading)
        keys = list(map(folded, words))
        if len(keys) == 1 and keys[0] in self._lexicon.names:  # WHO, IT
            return heading
        if len(typed := self._typed.get(tuple(keys), [])) == len(words):
            own = iter(typed)
            return (
                _WORD.sub(lambda word: _like(word[0], next(own)), heading) if heading.isupper() else heading
            )
        cased = [
            self._word(word, key, is_name, place)
            for place, (word, key) in enumerate(zip(words, keys, strict=True))
        ]
        for place in range(len(words) - 1):
            self._by_pair(cased, keys, place, is_name)
        for start in range(len(words)):
            for end in range(start + 1, len(words) + 1):
                cased[start:end] = self._listed.get(tuple(keys[start:end]), cased[start:end])
        if (
            is_name
            and cased
            and cased[0].islower()
            and not (keys[0] in self._classes["particle"] and "," in heading)
        ):
            cased[0] = cased[0].capitalize()
        kept = iter(new if word.isupper() else word for word, new in zip(words, cased, strict=True))
        return _WORD.sub(lambda _: next(kept), heading)

    def _learn(self, text: Text) -> None:
        """Count the forms whose case is the author's choice, not that of a style or a first word."""
        plain = _in_plain_case(text)
        shown = (
            text.small | (plain & (text.link != BREAK)) | (~text.shouted & text.written(_has_inner_capital))
        )
        keys = list(map(folded, text.forms))
        for counts, chosen in (self._words, shown), (self._at_start, ~shown & ~text.shouted):
            for form, count in enumerate(np.bincount(text.form[chosen]).tolist()):
                if count:
                    counts[keys[form]][text.forms[form]] += count
        second = np.flatnonzero(plain & (text.link >= SPACE))
        opening = text.link[second - 1] == BREAK
        for one, other, opens in zip(
            text.form[second - 1].tolist(), text.form[second].tolist(), opening.tolist(), strict=True
        ):
            first, last = text.forms[one], text.forms[other]
            self._pairs[keys[one], keys[other]]["" if opens and last.islower() else first, last] += 1

    def _word(self, word: str, key: str, is_name: bool, place: int) -> str:
        if word == "S" and place:
            return "s"
        if is_number(key) or len(word) == 1:
            usual = self._usual(key)
            return word if is_name or (key.isalpha() and not usual.islower()) else word.lower()
        usual, is_minor = (
            self._usual(key),
            self._is_minor(key),
        )
        if (
            usual.istitle()
            and not is_name
            and dictionary.is_common(key)
            and key not in regions()
            and self._words[key].total() < _LEAST_AS_NAME
        ):
            usual = usual.lower()  # it was part of some name
        if usual and (_has_inner_capital(usual) or not is_name or is_minor or not dictionary.is_known(key)):
            return _like(word, usual.lower() if is_minor and usual.istitle() and place else usual)
        if is_minor:
            return word.lower()
        if not usual and len(word) <= _LONGEST_ACRONYM and not self._at_start.get(key) and _is_unsayable(key):
            return word
        return word.capitalize() if is_name or self._is_proper(key) else word.lower()

    def _is_minor(self, key: str) -> bool:
        return self._lexicon.status(key) == "stop" or key in self._classes["particle"]

    def _usual(self, key: str) -> str:
        """The commonest form of a word, in either number. One that is often in lower case is no name."""
        forms = next(filter(None, (self._words.get(each) for each in (key, *self._lexicon.keys(key)))), None)
        if not forms:
            return ""
        return max(forms, key=lambda form: (forms[form] * (3 if form.islower() else 1), form))

    def _is_proper(self, key: str) -> bool:
        halves = ((key[:cut], key[cut:]) for cut in range(3, len(key) - 3))  # SEA and GRASS
        if dictionary.is_common(key) or (
            not dictionary.is_name(key) and any(all(map(dictionary.is_common, each)) for each in halves)
        ):
            return False
        known_name = (
            dictionary.is_name(key) or dictionary.tag_of(key) == "A" or key in self._classes["forename"]
        )
        return (
            known_name
            or key in regions()
            or (dictionary.tag_of(key) == "N" and not dictionary.is_abstract(key))
        )

    def _by_pair(self, cased: list[str], keys: list[str], place: int, is_name: bool) -> None:
        """Let two words of a heading take the case that they have side by side: "black box", "Black Sea"."""
        if forms := self._pairs.get((keys[place], keys[place + 1])):
            usual = max(
                forms, key=lambda pair: (forms[pair] * (1 if is_name or pair[1].islower() else 0.9), pair)
            )
            for at, form in enumerate(usual, place):
                in_name = (
                    is_name
                    and form.islower()
                    and cased[at].istitle()
                    and self._is_minor(keys[2 * place + 1 - at])
                )
                if (
                    form
                    and not in_name
                    and (form.islower() or not _has_inner_capital(cased[at]))
                    and len(form) > 1
                ):
                    cased[at] = _like(cased[at].upper(), form)


def _typed_keywords(items: pa.Table) -> dict[tuple[str, ...], list[str]]:
    """The words of the keywords that are inverted or stand beside one in lower case: their case is meant."""
    typed = Counter[tuple[str, ...]]()
    for keywords in items["keywords"].to_pylist():
        with_small = any(each[0].islower() for each in keywords)
        meant = (each for each in keywords if not each.isupper() and (with_small or ", " in each))
        typed.update(tuple(_ANY_CASE_WORD.findall(each)) for each in meant)
    return {tuple(map(folded, words)): list(words) for words, _ in reversed(typed.most_common())}


def _typed_headings(lexicon: Lexicon) -> dict[tuple[str, ...], list[str]]:
    """The words of the headings that an editor added, unless their capitals may be mere habit."""
    meant = (
        each.text
        for each in lexicon.decisions
        if not each.text.isupper()
        and (each.verb == "qualify" or (each.verb == "add heading" and each.text != each.text.capitalize()))
    )
    return {tuple(map(folded, words)): words for words in map(_ANY_CASE_WORD.findall, meant)}


def _in_plain_case(text: Text) -> Flags:
    """Whether each token's line is in sentence case, or is a keyword of which some other has lower case."""
    long = (text.link >= SPACE) & text.written(lambda form: len(form) > 3 and not _has_inner_capital(form))
    plain: Flags = 3 * text.in_line(long & text.small) >= np.maximum(text.in_line(long), 1)
    is_keyword = np.isin(text.kind, (Kind.KEYWORD, Kind.ADDED))
    with_small = (
        np.bincount(text.item[is_keyword & text.small & (text.link == BREAK)], minlength=text.item_count) > 0
    )
    found: Flags = (plain | (text.kind == Kind.WORK) | (is_keyword & with_small[text.item])) & ~text.shouted
    return found


def _has_inner_capital(form: str) -> bool:
    return form[1:] != form[1:].lower()


def _is_unsayable(key: str) -> bool:
    return not dictionary.is_known(key) and (
        len(key) < 4
        or not re.search("[aeiouy].*[aeiouy]|^[^aeiou]+[aeiou]", key)
        or any(map(str.isdigit, key))
    )


def _like(word: str, model: str) -> str:
    """A word in the case of a model, which may differ from it in number, spelling or accents."""
    if _has_inner_capital(model):
        shared = Prefix.similarity(word.upper(), model.upper())
        return model[:shared] + word[shared:].lower() if shared >= len(model) - 1 else word
    return word.replace("İ", "i").lower() if model.islower() else word.capitalize()
