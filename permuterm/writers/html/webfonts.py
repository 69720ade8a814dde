"""The edition's fonts as files of the site, cut down to the characters that it uses."""

import io
from pathlib import Path

import uharfbuzz as hb
from fontTools.ttLib.sfnt import SFNTReader, SFNTWriter

from permuterm.typeset.design import Design
from permuterm.typeset.fonts.faces import Face
from permuterm.typeset.html_documents import font_sheet
from permuterm.typeset.styles import Type

# Latin-1 and the usual punctuation, for the templates' own words and for what a reader types.
_ALWAYS = {*map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)]), *"–—‘’“”•…←→"} - {"\xad"}
_COPYRIGHT, _LICENCE, _LICENCE_URL = 0, 13, 14  # entries of a font's name table


def write_fonts(folder: Path, design: Design, characters: set[str]) -> str:
    """Write the fonts and their licences, and give the CSS for a style sheet beside their folder."""
    characters = characters | _ALWAYS
    sheet, faces = font_sheet(Type(design), characters)
    folder.mkdir()
    for face in faces:
        name = f"{face.name or face.resource}.woff"
        (folder / name).write_bytes(_woff(_subset(face, characters)))
        sheet = sheet.replace(face.path.as_uri(), f"{folder.name}/{name}", 1)
    licences = {face.family: _licence(face) for face in faces}
    text = "\n\n".join(f"{family}\n{'=' * len(family)}\n\n{terms}" for family, terms in licences.items())
    (folder / "LICENSE.txt").write_bytes(f"{text}\n".encode())
    return sheet


def _subset(face: Face, characters: set[str]) -> bytes:
    plan = hb.SubsetInput()
    plan.unicode_set.update(map(ord, characters))
    plan.layout_feature_tag_set.add(int.from_bytes(b"tnum"))
    plan.flags = hb.SubsetFlags.NO_HINTING
    return bytes(hb.subset(face.source, plan).blob.data)


def _woff(font: bytes) -> bytes:
    source, packed = SFNTReader(io.BytesIO(font)), io.BytesIO()
    writer = SFNTWriter(packed, len(source.tables), source.sfntVersion, flavor="woff")
    for tag in sorted(source.tables):
        writer[tag] = source[tag]
    writer.close()
    return packed.getvalue()


def _licence(face: Face) -> str:
    """The licence that came with the font's package, or else what the font itself says."""
    package = face.path.parent.parent
    if package.name.startswith("fontpkg_") and (package / "LICENSE").is_file():
        return (package / "LICENSE").read_text(encoding="utf-8").strip()
    notices = (face.source.get_name(entry) for entry in (_COPYRIGHT, _LICENCE, _LICENCE_URL))
    return "\n\n".join(filter(None, notices)).strip() or "The font states no licence."
