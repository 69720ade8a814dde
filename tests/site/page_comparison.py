"""Whether two engines set the same page."""

import unicodedata
from collections import defaultdict

from pypdfium2 import raw

_ACROSS, _DOWN = 3.0, 1.0  # points; the engines kern and round a little differently


def assert_same_page(page, model):
    """Every letter and figure of each stands where the other has it."""
    ours, theirs = _characters(page), _characters(model)
    assert ours
    for one, other in (ours, theirs), (theirs, ours):
        for character, places in one.items():
            for x, y in places:
                near = (abs(x - u) < _ACROSS and abs(y - v) < _DOWN for u, v in other.get(character, ()))
                assert any(near), (character, x, y)


def _characters(page):
    """Where each stands, from the top left of the trimmed page. Not every machine has fonts for CJK."""
    text, (left, _, _, top), places = page.get_textpage(), page.get_trimbox(), defaultdict(list)
    for n in range(text.count_chars()):
        character = chr(raw.FPDFText_GetUnicode(text, n))
        if unicodedata.category(character) in ("Lu", "Ll", "Nd") or character == "•":
            x, y, _, _ = text.get_charbox(n)
            places[character].append((x - left, top - y))
    return places
