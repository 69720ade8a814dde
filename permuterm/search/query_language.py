"""Finding the items that meet each condition of a query."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from permuterm.search.field_search import field_items, named_items
from permuterm.search.lookup_index import Index
from permuterm.search.lookup_results import Word
from permuterm.search.query import AllBut, QueryWord, Reading, check_length, matches, read_query, split
from permuterm.search.query_syntax import FIELDS, Node, conditions, mistake, parse
from permuterm.words.casing import folded


def read_language(index: Index, query: str, plain: bool = False) -> list[Reading]:
    """A reading of each plain word, and then of each other condition. An item must meet them all.

    With `plain`, operators, quotation marks and leading stars are taken as any other text is.
    """
    check_length(split(query))
    parts = [Node("word", word.lstrip("*")) for word in query.split()] if plain else parse(query)
    if not (readings := _conditions(index, parts)):
        raise mistake("no_word", query)
    return readings


def phrase_items(index: Index, phrase: str, among: Collection[int] | None = None) -> list[int]:
    """The items whose titles have these words together and in order, in any spelling or number."""
    if not (typed := split(phrase)):
        raise mistake("no_word", f'"{phrase}"')
    return index.records.titles_matching(f" {' '.join(_pattern(index, word) for word in typed)}(?= )", among)


def long_form_of(index: Index, key: str) -> tuple[str, list[int]] | None:
    """The phrase that an acronym surely stands for, and its items."""
    if not (sure := [text for text, is_sure in index.long_forms(key) if is_sure]):
        return None
    words = (each.items for each in read_query(index, sure[0]) if each.sought)
    return sure[0], phrase_items(index, sure[0], min(words, key=len, default=None))


def _conditions(index: Index, parts: Sequence[Node]) -> list[Reading]:
    words, others = [], []
    for part in parts:
        if part.kind != "word":
            others.append(index.cached(part, partial(_condition, index, part)))
        elif (named := named_items(index, part.text)) is not None:
            others.append(_whole(part, named))
        else:
            words.append(part.text)
    readings = read_query(index, " ".join(words)) if split(" ".join(words)) else []
    return [*(_with_long_form(index, reading) for reading in readings), *others]


def _condition(index: Index, node: Node) -> Reading:
    if node.kind == "phrase":
        return replace(_whole(node, phrase_items(index, node.text)), length=len(split(node.text)))
    if node.kind in FIELDS:
        return _whole(node, field_items(index, node.kind, node.text))
    groups = [_group(index, part) for part in node.parts]
    items: Collection[int] = set[int]().union(*map(matches, groups))
    if node.kind == "not":
        items = AllBut(len(index.lengths), set(items))
    inner = tuple(word for readings in groups for reading in readings for word in reading.words)
    return replace(_whole(node, items), inner=inner, length=int(node.kind == "any"))


def _group(index: Index, node: Node) -> list[Reading]:
    """One side of an OR, or what a NOT excludes. To drop either would change what is asked."""
    readings = _conditions(index, conditions(node))
    if not any(reading.sought for reading in readings):
        raise mistake("only_stopped" if readings else "no_word", str(node))
    return readings


def _whole(node: Node, items: Collection[int]) -> Reading:
    """The reading of a condition that is no plain word."""
    word = Word(str(node), "found" if items else "unknown", len(items))
    return Reading(word, items=items, is_word=False, length=0)


def _with_long_form(index: Index, reading: Reading) -> Reading:
    """An acronym's reading, with the items that have only its long form added."""
    key = reading.key or ""
    found = index.cached(("long form", key), partial(long_form_of, index, key))
    if not found or len(items := {*reading.items, *found[1]}) == len(reading.items):
        return reading
    return replace(reading, word=replace(reading.word, items=len(items), long_form=found[0]), items=items)


def _pattern(index: Index, word: QueryWord) -> str:
    """A regular expression for any spelling of a word, in titles as `TitleWords.lines` has them."""
    text = folded(word.text)
    if word.truncated or word.open_start:
        return r"\S*" * word.open_start + re.escape(text) + r"\S*" * word.truncated
    keys = index.keys(word.text)
    entry = index.word(keys) if index.lexicon.status(keys[0]) != "stop" else None
    spellings = sorted({text, *(index.spelt(entry.key) if entry else ())})
    # A pattern that opens with plain text is far quicker to find.
    start = next(
        text[:end] for end in range(len(text), -1, -1) if all(s.startswith(text[:end]) for s in spellings)
    )
    return f"{re.escape(start)}(?:{'|'.join(re.escape(each[len(start) :]) for each in spellings)})"
