"""Hyphens that stand for dashes, as Web of Science writes them: "Maps of science-A visualization"."""

from dataclasses import replace

import numpy as np

from permuterm.model.arrays import after, before
from permuterm.words.grammar import dictionary
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text
from permuterm.words.tokens import BREAK, HYPHEN, SPACE

_PREFIXES = "anti counter cross half meta micro mini multi post quasi self semi well"
PREFIXES = frozenset(_PREFIXES.split())


def with_dashes(text: Text) -> Text:
    """The text with a break for each hyphen that opens a subtitle."""
    maybe = (text.link == HYPHEN) & (text.kind == Kind.TITLE) & before(text.small) & ~text.small
    link = text.link.copy()
    for place in np.flatnonzero(maybe & after((text.link >= SPACE) & text.small)).tolist():
        if _opens_subtitle(text.forms[text.form[place - 1]], text.forms[text.form[place]]):
            link[place] = BREAK
    return replace(text, link=link)


def _opens_subtitle(last: str, first: str) -> bool:
    if len(last) < 4 or last in PREFIXES or not first.istitle():
        return False
    if len(first) == 1:  # but "vitamin-A deficiency" and "type-A behaviour"
        return first == "A" and (dictionary.is_abstract(last) or dictionary.tag_of(last) in "SZ")
    return dictionary.tag_of(last) in "NSBZH" and dictionary.is_common(first.lower())
