"""The italics, subscripts and superscripts of a title, held as HTML with only <i>, <sub> and <sup>."""

import html
import re
from itertools import accumulate, groupby

from permuterm.model.markup import STYLE_MARKS, styled_text

Styles = tuple[str, ...]
"""The tags that enclose a character, the outermost first."""

_MARKS = {
    mark: (tag, step) for tag, pair in STYLE_MARKS.items() for mark, step in zip(pair, (1, -1), strict=True)
}
_OWN_TAG = re.compile(r"(</?(?:i|sub|sup)>)")


def markup_from(source: str, title: str) -> str | None:
    """`title` with the styles that `source` gives to the same words, in HTML, JATS, MathML or LaTeX.

    The two may differ: styles are carried over wherever the text still matches.
    """
    return _markup(title, *_characters(styled_text(source)))


def carried_over(markup: str, title: str) -> str | None:
    """`title` with the styles that `markup`, the markup of a similar title, has."""
    runs = styled_runs(markup)
    return _markup(title, "".join(text for text, _ in runs), [styles for text, styles in runs for _ in text])


def styled_runs(markup: str) -> list[tuple[str, Styles]]:
    """The text of a record's `title_markup`, in runs of one style."""
    runs: list[tuple[str, Styles]] = []
    styles: Styles = ()
    for place, piece in enumerate(_OWN_TAG.split(markup)):
        if place % 2:
            styles = styles[:-1] if piece[1] == "/" else (*styles, piece[1:-1])
        elif piece:
            runs.append((html.unescape(piece), styles))
    return runs


def _characters(marked: str) -> tuple[str, list[Styles]]:
    """The text without its style marks, and the styles of each character."""
    depth, characters, styles = dict.fromkeys(STYLE_MARKS, 0), list[str](), list[Styles]()
    for character in marked:
        if character in _MARKS:
            tag, step = _MARKS[character]
            depth[tag] = max(0, depth[tag] + step)
        elif character != " " or characters[-1:] not in ([], [" "]):
            characters.append(character)
            styles.append(tuple(tag for tag, open_tags in depth.items() if open_tags))
    return "".join(characters), styles


def _markup(title: str, text: str, styles: list[Styles]) -> str | None:
    if not any(styles):
        return None
    styles = styles if text == title else _aligned(title, text, styles)
    for at, character in enumerate(title):  # a space has only the styles that it stands within
        if character == " " and 0 < at < len(title) - 1:
            styles[at] = tuple(
                tag for tag in styles[at - 1] if tag in styles[at + 1] and (tag == "i" or tag in styles[at])
            )
    return _html(title, styles) if any(styles) else None


def _aligned(title: str, text: str, styles: list[Styles]) -> list[Styles]:
    """The styles for `title`, by words: a mended word keeps those of the word that it replaces."""
    from rapidfuzz.distance import Levenshtein

    old, new = (re.findall(r"\w+|\W", each) for each in (text, title))
    starts = [0, *accumulate(map(len, old))]
    aligned: list[Styles] = []
    for step in Levenshtein.opcodes([w.lower() for w in old], [w.lower() for w in new]):
        for offset, word in enumerate(new[step.dest_start : step.dest_end]):
            at = step.src_start + offset
            was = styles[starts[at] : starts[at + 1]] if at < step.src_end else []
            aligned += _word_styles(word, old[at], was) if was else [()] * len(word)
    return aligned


def _word_styles(word: str, old: str, styles: list[Styles]) -> list[Styles]:
    from rapidfuzz.distance import Levenshtein

    if len(set(styles)) == 1:
        return (
            styles[:1] * len(word)
            if Levenshtein.normalized_similarity(word.lower(), old.lower()) >= 0.5
            else [()] * len(word)
        )
    found: list[Styles] = [()] * len(word)
    for step in Levenshtein.opcodes(old.lower()[: len(old)], word.lower()[: len(word)]):
        if step.tag in ("equal", "replace"):
            found[step.dest_start : step.dest_end] = styles[step.src_start : step.src_end]
    return found


def _html(title: str, styles: list[Styles]) -> str:
    pieces, opened = [], list[str]()
    for own, group in groupby([*zip(title, styles, strict=True), ("", ())], key=lambda pair: pair[1]):
        while opened != list(own[: len(opened)]):
            pieces.append(f"</{opened.pop()}>")
        pieces += [f"<{tag}>" for tag in own[len(opened) :]]
        opened = list(own)
        pieces.append(html.escape("".join(character for character, _ in group), quote=False))
    return "".join(pieces)
