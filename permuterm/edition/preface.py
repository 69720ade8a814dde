"""The editor's preface: plain text, set with a printer's punctuation."""

import re

from permuterm.catalog.scope import Scope
from permuterm.model.diagnostics import PermutermError
from permuterm.readers.files.decoding import decoded

_SHORT_LINE = 45  # characters
_DOCUMENTS = b"PK\x03\x04", b"{\\rtf", b"%PDF", b"\xd0\xcf\x11\xe0"  # docx and odt, rtf, pdf, doc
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
    name = scope.settings.edition.preface
    if not name:
        return []
    path = scope.catalog.path / name
    if not path.is_file():
        raise PermutermError("no such file", str(path), hint="edition.preface names it")
    content = path.read_bytes()
    text = "".join(decoded([content], content, guessed=lambda encoding: None))
    if content.startswith(_DOCUMENTS) or "\0" in text:
        raise PermutermError("a preface must be plain text", str(path), hint="save it as a .txt file")
    for typed, printed in _PUNCTUATION:
        text = re.sub(typed, printed, text)
    lines = "\n".join(line.strip() for line in text.splitlines())
    paragraphs = [paragraph.strip().split("\n") for paragraph in lines.split("\n\n") if paragraph.strip()]
    # Short lines, such as those of a signature, were ended on purpose.
    texts = [("\n" if max(map(len, each)) < _SHORT_LINE else " ").join(each) for each in paragraphs]
    return texts[1:] if texts and texts[0].lower() == "preface" else texts
