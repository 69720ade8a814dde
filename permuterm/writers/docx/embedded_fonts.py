"""The edition's typeface inside the Word document, so that it looks right where that is not installed."""

import hashlib
import uuid

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsmap, qn
from lxml import etree

from permuterm.typeset.fonts.faces import Face
from permuterm.typeset.fonts.shaping import Font
from permuterm.writers.manuscript.font_files import SPARE_CHARACTERS, font_file

_OBFUSCATED = "application/vnd.openxmlformats-officedocument.obfuscatedFont"
_EDITABLE, _RESTRICTED = 0x8, 0x6  # bits of fsType in the OS/2 table


def embed_fonts(document: Document, fonts: dict[str, Font], characters: frozenset[str]) -> None:
    """Embed each of regular, bold, italic and bold italic that has a face of its own and may be embedded."""
    package, relations = document.part.package, list[Part]()
    table = etree.Element(qn("w:fonts"), nsmap={prefix: nsmap[prefix] for prefix in "wr"})
    entry = etree.SubElement(table, qn("w:font"), {qn("w:name"): fonts["Regular"].face.family})
    for member, font in fonts.items():
        has_own_face = (font.face.weight > 500, font.face.italic) == ("Bold" in member, "Italic" in member)
        if has_own_face and _may_embed(font.face):
            data = font_file(font.face, SPARE_CHARACTERS | characters)
            key = uuid.UUID(bytes=hashlib.sha256(data).digest()[:16])
            name = PackURI(f"/word/fonts/{member}.odttf")
            relations.append(Part(name, _OBFUSCATED, _obfuscated(data, key), package))
            link = {qn("r:id"): f"rId{len(relations)}", qn("w:fontKey"): f"{{{key}}}".upper()}
            etree.SubElement(entry, qn(f"w:embed{member}"), link)
    markup = etree.tostring(table, encoding="UTF-8", standalone=True)
    part = Part(PackURI("/word/fontTable.xml"), CONTENT_TYPE.WML_FONT_TABLE, markup, package)
    for file in relations:
        part.relate_to(file, RELATIONSHIP_TYPE.FONT)
    document.part.relate_to(part, RELATIONSHIP_TYPE.FONT_TABLE)


def _may_embed(face: Face) -> bool:
    """Whether Word can use its outlines, and its licence allows it in a document that may be edited."""
    rights = int.from_bytes(face.source.reference_table("OS/2").data[8:10])
    return "glyf" in face.source.table_tags and bool(rights & _EDITABLE or not rights & _RESTRICTED)


def _obfuscated(font: bytes, key: uuid.UUID) -> bytes:
    """As ECMA-376 requires: the first 32 bytes are masked with the key, read backwards."""
    return bytes(a ^ b for a, b in zip(font, key.bytes[::-1] * 2, strict=False)) + font[32:]
