"""Spelling out the references of one list that point back to an earlier one, as footnotes do.

Holm, op. cit., p. 33
Holm, supra note 4, at 33
Holm, Fenland Year, 33
Harlow, 412 U.S. at 215
"""

import re
from collections.abc import Sequence

from permuterm.citations.parsing.asides import LABEL, unlabelled
from permuterm.citations.parsing.ibid import MAY_REPEAT, spelled_out
from permuterm.citations.parsing.parse import parse
from permuterm.citations.reference import Reference, title_words
from permuterm.names.author_headings import surname_key
from permuterm.names.name_lists import NameLists

# "op. cit.", "supra", "(n 4)" and their like, in English, Latin, German and Russian.
_CITED_ABOVE = (
    r"\b(?:op|loc|art|ob|o)\. ?cit?\b|\b(?:op|loc) cit\b|, cit\.|\ba\. ?a\. ?O\b"
    r"|\bsupra\b(?:[,.]| not| n\b|$)"
    r"|\((?:n|fn|note|wie Anm|Anm)\.? ?\d+\)|\babove,? n(?:ote)?\.? ?\d|[Уу]каз\. ?соч|[Цц]ит\. ?соч"
)
# These are cheap and generous, and in the syntax that Python and Arrow share. A string is worth a closer look
# if it matches the first, or matches the second and has neither a date nor a database's form of name.
MAY_POINT_BACK = rf"{MAY_REPEAT}|{_CITED_ABOVE}"
MAY_BE_SHORT = r"^[^,:]{2,60}[,:] .*[a-zа-я]{2}|\d [A-Z].* at \d"
IN_FULL = r"[ (\[](?:1[5-9]|20)\d\d\b|^[^,]+ (?:[A-Z]\.? ?){1,3}, [^0-9]|^\[Anonymous\]"

_POINTER = re.compile(_CITED_ABOVE, re.IGNORECASE)
_NOTE = re.compile(r"\b(?:note|n|fn|Anm)\.? ?(\d+)")
# "Harlow, 412 U.S. at 215".
_SHORT_CASE = re.compile(r"(?:[^,]{2,60}, )?(?P<volume>\d+) (?P<reporter>[A-Z][\w. ]{1,20}?),? at \d")
# At the end of a short form: ", pp. 33-35 ff.".
_PAGES_CONSULTED = re.compile(
    r"(?:[,.]? (?:at |pp?\. ?|S\. ?|[Сс]\. ?)?(?:\d[\d–-]*|[ivxlc]+\b)(?: ?ff?\b)?)*\W*$"
)
_NAMES_END = re.compile(r"[,:] |(?<=\w\w) (?=\()")
_OTHER_AUTHORS = re.compile(r" (?:and|&|und|et) .*|/.*")
_IN_FULL = re.compile(IN_FULL)
_CONDENSED = re.compile(r"\w+ [A-Z. ]{1,8}, \d{4}, (?!IBID|OP CIT|LOC CIT|SUPRA)[A-Z]{2}")  # it stands alone
_LONGEST_SHORT_FORM = 200  # characters
_MOST_SEARCHED = 2000  # earlier references


def standing_alone(texts: Sequence[str], lists: NameLists) -> list[str]:
    """The references of one list, each as it would read with no other before it."""
    earlier = _EarlierReferences(lists)
    for text in texts:
        earlier.add(text)
    return earlier.texts


class _EarlierReferences:
    """The references of a list so far, each spelled out. They are named by their places in `texts`."""

    def __init__(self, lists: NameLists) -> None:
        self.texts: list[str] = []
        self._lists = lists
        self._parsed: dict[int, Reference] = {}
        self._notes: dict[str, int] = {}  # by the number in the label

    def add(self, text: str) -> None:
        alone = text
        if self.texts and not _CONDENSED.match(text):
            referent = self._referent(unlabelled(text)) if len(text) < _LONGEST_SHORT_FORM else None
            if referent is not None:
                alone = self.texts[referent]
            elif re.search(MAY_REPEAT, text):
                alone = spelled_out(text, self.texts[-1], self._lists)
        if (label := LABEL.match(text)) and (number := re.search(r"\d+", label[0])):
            self._notes[number[0]] = len(self.texts)
        self.texts.append(alone)

    def _referent(self, text: str) -> int | None:
        """The earlier reference of which `text` is a short form, if it is one and only one work fits."""
        pointer = _POINTER.search(text)
        if not pointer and _IN_FULL.search(text):
            return None
        if not pointer and (case := _SHORT_CASE.match(text)):
            return self._case_in_report(case["volume"], case["reporter"])
        head = text[: pointer.start()] if pointer else _PAGES_CONSULTED.sub("", text, count=1)
        names, *after = _NAMES_END.split(head.strip(" ,(") + ", ", maxsplit=1)
        words = [word for word in title_words(after[0]) if len(word) > 2]
        by_author = self._by_author(names)
        fitting = [at for at in by_author if _shortens_title(words, self._reference(at))]
        if not pointer:
            return fitting[0] if words and len({self.texts[at] for at in fitting}) == 1 else None
        note = _NOTE.search(text, pointer.start())
        noted = self._notes.get(note[1]) if note else None
        if noted is not None and (noted in by_author or not names):
            return noted
        if not names and not note:  # a bare "loc. cit." is an "ibid."
            return len(self.texts) - 1
        # What follows the name may be only a forename, and then the latest of the author's works is meant.
        return next(iter(fitting or (by_author if len(words) < 2 else ())), None)

    def _case_in_report(self, volume: str, reporter: str) -> int | None:
        """The latest reference to this volume of a law report."""
        letters = "".join(title_words(reporter))
        for at in self._latest_first():
            found = self._reference(at) if volume in self.texts[at] else Reference()
            if (found.volume, "".join(title_words(found.source))) == (volume, letters):
                return at
        return None

    def _by_author(self, names: str) -> list[int]:
        """The earlier references whose first author is the first of `names`, the latest first."""
        words = [word for word in _OTHER_AUTHORS.sub("", names).split() if len(word) > 1 and "." not in word]
        surnames = {surname_key("".join(words[at:])) for at in range(len(words))}
        sought = words[-1].casefold() if words else ""
        return [
            at
            for at in self._latest_first()
            if sought and sought in self.texts[at].casefold() and _short_name(self._reference(at)) in surnames
        ]

    def _latest_first(self) -> range:
        return range(len(self.texts))[: -_MOST_SEARCHED - 1 : -1]

    def _reference(self, at: int) -> Reference:
        if at not in self._parsed:
            self._parsed[at] = parse(self.texts[at], self._lists)
        return self._parsed[at]


def _short_name(reference: Reference) -> str:
    """The key of the surname, or of a case's first party."""
    party, versus, _ = reference.author.heading.partition(" V ")
    return surname_key(party) if versus else reference.author.surname


def _shortens_title(words: list[str], reference: Reference) -> bool:
    """Whether the words of a short title stand in the work's title, in that order."""
    title = iter(title_words(reference.title or ("" if reference.volume else reference.source)))
    return all(word in title for word in words)
