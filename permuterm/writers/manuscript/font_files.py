"""The fonts that travel with a manuscript, cut down to what it and its corrections are likely to need."""

from collections.abc import Iterable

import uharfbuzz as hb

from permuterm.typeset.design import Design
from permuterm.typeset.fonts.faces import Face
from permuterm.typeset.fonts.shaping import Font
from permuterm.typeset.styles import Style, Type

_STYLES = {
    "Regular": Style.TEXT,
    "Bold": Style.HEADING,
    "Italic": Style.ITALIC,
    "BoldItalic": Style.BOLD_ITALIC,
}
# Latin, Greek, Cyrillic, punctuation and common signs, so that the typesetter can add text.
SPARE_CHARACTERS = frozenset(map(chr, [*range(0x20, 0x530), *range(0x1E00, 0x2300)]))


def text_fonts(design: Design) -> dict[str, Font]:
    """The four members of the edition's typeface."""
    fonts = Type(design).fonts
    return {name: fonts[style] for name, style in _STYLES.items()}


def font_file(face: Face, characters: Iterable[str]) -> bytes:
    """A font file of one weight that has those of `characters` that the face has."""
    wanted = hb.SubsetInput()
    wanted.unicode_set.update(set(map(ord, characters)))
    wanted.flags = hb.SubsetFlags.NOTDEF_OUTLINE | hb.SubsetFlags.NO_HINTING
    wanted.layout_feature_tag_set.add(int.from_bytes(b"tnum"))
    for axis in face.source.axis_infos:
        wanted.pin_axis_location(
            face.source, axis.tag, face.weight if axis.tag == "wght" else axis.default_value
        )
    return bytes(hb.subset(face.source, wanted).blob.data)
