"""The book that a review is about, where only the review's title tells."""

import re

from permuterm.model.markup import STYLE_MARKS
from permuterm.model.style_marks import marked_title, unmarked
from permuterm.words.title_pieces import CUT, Kind, pieces

_ITALIC = re.compile("{}(.+?){}".format(*STYLE_MARKS["i"]))
_LEFT_OVER = re.compile(r"^[\s:,.;–—-]+|(?:[\s:,.;–—-]|\b(?:edited )?by\b|\band\b)+$")


def reviewed_work(title: str, markup: str | None) -> tuple[str, list[str]]:
    """The book's title, without its imprint, and its authors as they are written."""
    (_, text), *others = pieces(title, None, is_review=True)
    authors = [piece for kind, piece in others if kind == Kind.PERSON]
    if italic := _ITALIC.search(marked_title(title, markup) if markup else ""):
        return unmarked(italic[1]).strip(" ,."), authors
    quoted = [piece for kind, piece in others if kind == Kind.WORK]
    parts = [own for part in text.split(CUT) if (own := _LEFT_OVER.sub("", part))]
    return " ".join(parts) or " ".join(quoted) or title, authors
