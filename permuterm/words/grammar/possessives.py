"""Possessives, and those that a database has stripped of their apostrophes."""

import re
from dataclasses import replace

import numpy as np

from permuterm.model.arrays import after
from permuterm.words.grammar import dictionary
from permuterm.words.title_pieces import Kind
from permuterm.words.token_arrays import Text
from permuterm.words.tokens import SPACE

_NEVER_OWNED = re.compile("AND|ARE|AS|AT|BY|FOR|FROM|IN|IS|OF|ON|OR|THE|TO|WITH")


def is_possessive(gap: str) -> bool:
    return gap in ("'S ", "' ")


def with_possessives(text: Text) -> Text:
    """The text with an apostrophe given back to each name in capitals that lacks it: DEWEYS ETHICS."""
    in_capitals = text.shouted | (text.kind == Kind.PERSON)
    if not in_capitals.any():
        return text
    written = set(text.forms)
    owns = after((text.link >= SPACE) & ~text.written(_NEVER_OWNED.fullmatch))
    chosen = np.flatnonzero(text.written(lambda form: _is_name_with_s(form, written)) & in_capitals & owns)
    old, which = np.unique(text.form[chosen], return_inverse=True)
    form, gap = text.form.copy(), text.gap.copy()
    form[chosen] = len(text.forms) + which
    gap[chosen[text.kind[chosen] == Kind.TITLE]] = len(text.gaps)
    forms = text.forms + [text.forms[number][:-1] for number in old.tolist()]
    used = np.bincount(form, minlength=len(forms)) > 0
    forms = [each for each, is_used in zip(forms, used.tolist(), strict=True) if is_used]
    form = (np.cumsum(used, dtype=np.int32) - 1)[form]
    return replace(text, forms=forms, form=form, gaps=[*text.gaps, "'S "], gap=gap)


def _is_name_with_s(form: str, written: set[str]) -> bool:
    if not (form.endswith("S") and form.isupper() and len(form) > 4) or dictionary.is_known(form.lower()):
        return False
    stem = form[:-1].lower()
    if dictionary.is_common(stem) or dictionary.is_abstract(stem) or stem.endswith(("u", "i", "ian")):
        return False
    if form[:-1] in written:
        return stem not in written and form.lower() not in written
    return dictionary.is_name(stem) and not stem.endswith(("a", "o"))  # LEVINAS, CARLOS
