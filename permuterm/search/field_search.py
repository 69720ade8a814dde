"""Finding items by author, journal, year, type, DOI or article code; and the keys for doing so.

A key is a field and a value, as in "author|hirsch|j e", "journal|j informetr", "year|2005" and "type|review".
"""

import re
from collections.abc import Collection, Iterator

from permuterm.model.identifiers import normal_doi
from permuterm.model.record import TYPE_LETTERS
from permuterm.names.author_headings import surname_key
from permuterm.search.lookup_index import Index
from permuterm.search.query_syntax import CASELESS, mistake
from permuterm.words.casing import folded

NAME = "name|"
"""What the key of a DOI or an article code begins with."""
_WORD = re.compile(r"[^\W_]+")
_INITIALS = re.compile(r"\b[A-Z]{2,3}\b")
_SHORTEST_PART = 3  # of a compound surname, by which it is found too


def author_keys(family: str, given: str | None) -> Iterator[str]:
    """A key for the whole surname, and one for each part of a compound surname."""
    forenames = " ".join(_words(_INITIALS.sub(lambda initials: " ".join(initials[0]), given or "")))
    words = _words(family)
    for surname in dict.fromkeys(["".join(words), *(word for word in words if len(word) >= _SHORTEST_PART)]):
        yield f"author|{surname_key(surname)}|{forenames}"


def journal_field_key(name: str) -> str:
    return f"journal|{' '.join(_words(name)).removeprefix('the ')}"


def named_items(index: Index, text: str) -> Collection[int] | None:
    """The items that have this DOI or article code, or None if it is neither."""
    if doi := CASELESS["doi"].match(text):
        return index.records.with_key(NAME + (normal_doi(text) or doi[1].lower()))
    return index.records.with_key(NAME + text.strip("[]").lower()) or None


def field_items(index: Index, field: str, text: str) -> Collection[int]:
    if field == "year":
        return _of_years(index, text)
    if not (words := _words(text)):
        raise mistake("no_word", f"{field}:{text}")
    if field == "type":
        if (kind := " ".join(words)) not in TYPE_LETTERS:
            raise mistake("not_a_type", text)
        return index.records.with_key(f"type|{kind}")
    return _by_author(index, text) if field == "author" else _in_journal(index, text)


def _by_author(index: Index, text: str) -> set[int]:
    found: list[str] = []
    for surname, forenames in _names(text):
        start = f"author|{surname_key(''.join(surname))}{'' if text.endswith('*') and not forenames else '|'}"
        keys = index.records.keys_beginning(start)
        found += (key for key in keys if _forenames_fit(forenames, key.rpartition("|")[2].split()))
    return index.records.with_key(*found)


def _names(text: str) -> list[tuple[list[str], list[str]]]:
    """The ways to divide a name into surname and forenames. Either may come first, unless a comma tells."""
    family, comma, given = text.partition(",")
    if comma:
        return [(_words(family), _words(given))]
    words = _words(text)
    cuts = range(1, len(words))
    return [
        (words, []),
        *((words[:at], words[at:]) for at in cuts),
        *((words[at:], words[:at]) for at in cuts),
    ]


def _forenames_fit(typed: list[str], held: list[str]) -> bool:
    """Whether they are the same as far as both go, where an initial stands for any name."""
    if "".join(word[0] for word in held).startswith("".join(typed)):
        return True
    pairs = zip(typed, held, strict=False)
    return bool(held) and all(a == b or (a[0] == b[0] and 1 in (len(a), len(b))) for a, b in pairs)


def _in_journal(index: Index, text: str) -> Collection[int]:
    """The journal of exactly this name, abbreviation or ISSN; or else all whose words begin with these."""
    if not text.endswith("*") and (exact := index.records.with_key(journal_field_key(text))):
        return exact
    wanted, found = journal_field_key(text).partition("|")[2].split(), []
    for key in index.records.keys_beginning("journal|"):
        words = iter(key.partition("|")[2].split())
        if all(any(word.startswith(start) for word in words) for start in wanted):
            found.append(key)
    return index.records.with_key(*found)


def _of_years(index: Index, text: str) -> set[int]:
    found = CASELESS["years"].match(text)
    first, dash, last = found.groups() if found else (None, None, None)
    span = range(int(first or 0), int((last if dash else first) or 9999) + 1)
    if not (first or last) or not span:
        raise mistake("not_years", text)
    years = index.records.keys_beginning("year|")
    return index.records.with_key(*(key for key in years if int(key.partition("|")[2]) in span))


def _words(text: str) -> list[str]:
    return _WORD.findall(folded(text.replace("’", "")))
