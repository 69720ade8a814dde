"""The font files that the wrapper loads under LuaLaTeX, and what stands in for characters that have none."""

import unicodedata
from collections import defaultdict
from collections.abc import Set
from pathlib import Path

from permuterm.typeset.design import Design
from permuterm.typeset.fonts.faces import Face
from permuterm.writers.manuscript.font_files import SPARE_CHARACTERS, font_file, text_fonts

FOLDER = "latex-fonts"
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau"
)
_SMALL = [*_GREEK.split(), "upsilon", "phi", "chi", "psi", "omega"]
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_IN_MATHEMATICS = (
    {chr(ord("α") + n): name if name == "o" else f"\\{name}" for n, name in enumerate(_SMALL)}
    | {letter: f"\\{name}" for letter, name in zip("ΓΔΘΛΞΠΣΥΦΨΩ", _CAPITALS.split(), strict=True)}
    | {"−": "-", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "∞": r"\infty", "′": r"{}^\prime"}
)


def save_fonts(design: Design, characters: Set[str], folder: Path) -> dict[str, list[str]]:
    """Save the fonts, and give for each member of the typeface its file, and then those of its fallbacks."""
    needed: dict[Face, set[str]] = defaultdict(set)
    files = {}
    for member, font in text_fonts(design).items():
        needed[font.face] |= SPARE_CHARACTERS | characters
        chain = [font.face]
        for character in sorted(characters - font.face.characters):
            if face := font.face_for[character]:
                needed[face].add(character)
                chain.append(face)
        files[member] = list(dict.fromkeys(map(_file_name, chain)))
    by_name: dict[str, tuple[Face, set[str]]] = {}  # one font may have been opened twice
    for face, own in needed.items():
        by_name.setdefault(_file_name(face), (face, set()))[1].update(own)
    (folder / FOLDER).mkdir()
    for name, (face, own) in by_name.items():
        (folder / FOLDER / name).write_bytes(font_file(face, own))
    return files


def without_font(design: Design, characters: Set[str]) -> list[str]:
    """The codes of the characters that no font on this machine has."""
    font = text_fonts(design)["Regular"]
    return [f"{ord(each):04X}" for each in sorted(characters) if not font.has(each)]


def stand_ins(characters: Set[str]) -> list[tuple[str, str, str]]:
    """Each character beyond ASCII, its code, and what pdfLaTeX is to print if it does not know it."""
    return [(each, f"{ord(each):04X}", _stand_in(each)) for each in sorted(characters) if not each.isascii()]


def _stand_in(character: str) -> str:
    if character in _IN_MATHEMATICS:
        return f"\\ensuremath{{{_IN_MATHEMATICS[character]}}}"
    if character.isspace() or unicodedata.category(character) == "Cf":
        return r"\space" * character.isspace()
    return f"\\ptmMissing{{{ord(character):04X}}}"


def _file_name(face: Face) -> str:
    return face.name + (".ttf" if "glyf" in face.source.table_tags else ".otf")
