"""The editor's preface: plain text, set with a printer's punctuation."""

import re

from permuterm.catalog.scope import Scope
from permuterm.edition.preface_file import preface_text

_SHORT_LINE = 45  # characters
_PUNCTUATION = (
    (r"(?<!-)---(?!-)", "—"),
    (r"(?<=[\w ])--(?=[\d ])", "–"),
    (r"(?<=\w)--(?=\w)", "—"),
    (r'(?<![^\s(\[*—–])"', "“"),
    (r'"', "”"),
    (r"(?<![^\s(\[*—–“])'(?!\d\ds)", "‘"),
    (r"'", "’"),
)


def preface(scope: Scope) -> list[str]:
    """Its paragraphs."""
    text = preface_text(scope.catalog.path, scope.settings.edition.preface)
    for typed, printed in _PUNCTUATION:
        text = re.sub(typed, printed, text)
    lines = "\n".join(line.strip() for line in text.splitlines())
    paragraphs = [paragraph.strip().split("\n") for paragraph in lines.split("\n\n") if paragraph.strip()]
    # Short lines, such as those of a signature, were ended on purpose.
    texts = [("\n" if max(map(len, each)) < _SHORT_LINE else " ").join(each) for each in paragraphs]
    return texts[1:] if texts and texts[0].lower() == "preface" else texts
