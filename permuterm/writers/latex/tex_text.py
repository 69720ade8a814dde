"""Text as TeX source that prints it unchanged, whatever fonts and packages the document loads."""

import re
import unicodedata

_SPECIAL = {character: f"\\{character}" for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "\xa0": "~",
    "\u2007": r"\ptmFigureSpace{}",
}
# Controls mark the places of macros until the text is escaped. Printable text has none of its own.
_APART, _BREAK, _GAP, _OPEN, _CLOSE = "\x01\x02\x03\x04\x05"
_MACROS = {
    _APART: r"\ptmApart{}",
    _BREAK: r"\ptmBreak{}",
    _GAP: r"\ptmGap{}",
    _OPEN: r"\ptmRightToLeft{",
    _CLOSE: "}",
}
_TABLE = str.maketrans(_SPECIAL | _MACROS)

_HEBREW_OR_ARABIC = "[\u0591-\u065f\u066e-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"  # but no figures
_IDEOGRAPH = "[\u3040-\u9fff\uac00-\ud7af\U00020000-\U0003ffff]"
_PLACES = [
    (re.compile("(?<=[-–])(?=-)|(?<=,)(?=,)|(?<=[!?‘])(?=‘)|(?<=’)(?=’)"), _APART),  # would be ligatures
    (re.compile(f"(?<=[^ ]/)(?=[^ /])|(?<=[^ ])(?={_IDEOGRAPH})"), _BREAK),
    (re.compile(r"[!-,.-~]{16}(?=[!-,.-~]{6})"), rf"\g<0>{_BREAK}"),  # a word that might not fit a column
    (re.compile(" {2,}"), _GAP),
    (re.compile(f"{_HEBREW_OR_ARABIC}+(?:[ ,:-]+{_HEBREW_OR_ARABIC}+)*"), rf"{_OPEN}\g<0>{_CLOSE}"),
]


def tex_text(text: str) -> str:
    """`text` must be `printable`. Accents are composed, since pdfTeX cannot place one after its letter."""
    text = unicodedata.normalize("NFC", text)
    for pattern, mark in _PLACES:
        text = pattern.sub(mark, text)
    return text.translate(_TABLE)
