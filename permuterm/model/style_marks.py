"""Text that holds marks for italics, subscripts and superscripts."""

import html
import re

from permuterm.model.markup import STYLE_MARKS

STYLE_MARK = re.compile(f"([{''.join(STYLE_MARKS.values())}])")
_TAG = re.compile("<(/?)(i|sub|sup)>")


def marked_title(title: str, markup: str | None) -> str:
    """A record's title, with marks in place of the tags of its `title_markup`."""
    return html.unescape(_TAG.sub(lambda tag: STYLE_MARKS[tag[2]][bool(tag[1])], markup)) if markup else title


def unmarked(text: str) -> str:
    return text if text.isascii() else STYLE_MARK.sub("", text)


def cut_marked(text: str, pieces: list[str]) -> list[str]:
    """Marked text, cut as `pieces` cut its plain form. Each piece closes the marks that it opens."""
    if unmarked(text) != "".join(pieces):
        return pieces
    characters, closing = iter(text), {marks[0]: marks[1] for marks in STYLE_MARKS.values()}
    found, open_ = [], list[str]()
    for piece in pieces:
        own, left = "".join(open_), len(piece)
        while left:
            own += (character := next(characters))
            if character in closing:
                open_.append(character)
            elif STYLE_MARK.match(character):
                open_ = open_[:-1]
            else:
                left -= 1
        found.append(own + "".join(closing[mark] for mark in reversed(open_)) if piece else "")
    return found
