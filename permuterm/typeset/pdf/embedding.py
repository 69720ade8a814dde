"""Embedding the used glyphs of a face, with the map that lets its text be searched and copied."""

import io
import zlib

import pydyf
import uharfbuzz as hb

from permuterm.typeset.fonts.faces import Face
from permuterm.typeset.pdf.objects import Literal, Stream, add

_CMAP = b"""/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <ffff> endcodespacerange
%b
endcmap CMapName currentdict /CMap defineresource pop end end"""
_CMAP_BATCH = 100  # the most that one section may hold


def embed(pdf: pydyf.PDF, face: Face, texts: dict[int, str]) -> bytes:
    """Add the font, and give the reference to it. `texts` has the text of each glyph used."""
    glyphs = sorted(texts.keys() | {0})
    static_truetype = "glyf" in face.source.table_tags and not face.source.has_var_data
    program = _subset(face, glyphs) if static_truetype else _redrawn(face, glyphs)
    positions = bytearray(2 * glyphs[-1] + 2)
    for position, glyph in enumerate(glyphs):
        positions[2 * glyph : 2 * glyph + 2] = (glyph if static_truetype else position).to_bytes(2)

    checksum = zlib.crc32(program)
    name = bytes(ord("A") + checksum // 26**n % 26 for n in range(6)) + b"+" + face.name.encode()
    extents = face.font.get_font_extents("ltr")
    descriptor = (
        b"<</Type/FontDescriptor/FontName/%b/Flags %d/ItalicAngle %d"
        % (name, 4 + 64 * face.italic, -8 * face.italic)
        + b"/FontBBox[-1000 %d 2000 %d]" % (extents.descender, extents.ascender)
        + b"/Ascent 800/Descent -200/CapHeight 700/StemV %d" % (face.weight // 5)
        + b"/FontFile2 %b>>" % add(pdf, Stream(program, b"/Length1 %d" % len(program)))
    )
    descendant = (
        b"<</Type/Font/Subtype/CIDFontType2/BaseFont/%b" % name
        + b"/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
        + b"/W[%b]" % b" ".join(b"%d[%d]" % (glyph, face.advance(glyph)) for glyph in glyphs)
        + b"/FontDescriptor %b" % add(pdf, Literal(descriptor))
        + b"/CIDToGIDMap %b>>" % add(pdf, Stream(bytes(positions)))
    )
    font = b"<</Type/Font/Subtype/Type0/BaseFont/%b/Encoding/Identity-H/DescendantFonts[%b]/ToUnicode %b>>"
    return add(
        pdf, Literal(font % (name, add(pdf, Literal(descendant)), add(pdf, Stream(_to_unicode(texts)))))
    )


def _subset(face: Face, glyphs: list[int]) -> bytes:
    plan = hb.SubsetInput()
    plan.glyph_set.update(glyphs)
    plan.flags = hb.SubsetFlags.NO_HINTING | hb.SubsetFlags.NO_LAYOUT_CLOSURE | hb.SubsetFlags.RETAIN_GIDS
    plan.drop_table_tag_set.update(int.from_bytes(tag) for tag in (b"GSUB", b"GPOS", b"GDEF", b"MATH"))
    return bytes(hb.subset(face.source, plan).blob.data)


def _redrawn(face: Face, glyphs: list[int]) -> bytes:
    """A TrueType font of just these glyphs, so that PostScript and variable fonts embed like any other."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.cu2quPen import Cu2QuPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    outlines, metrics = {}, {}
    for glyph in glyphs:
        name, pen = f"g{glyph}" if glyph else ".notdef", TTGlyphPen(None)
        face.font.draw_glyph_with_pen(glyph, Cu2QuPen(pen, max_err=1))
        outlines[name] = pen.glyph()
        metrics[name] = face.advance(glyph), min((x for x, _ in outlines[name].coordinates), default=0)
    builder = FontBuilder(1000, isTTF=True)
    builder.updateHead(created=0, modified=0)
    builder.setupGlyphOrder(list(outlines))
    builder.setupGlyf(outlines)
    builder.setupHorizontalMetrics(metrics)
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": face.family, "psName": face.name})
    builder.setupPost(keepGlyphNames=False)
    output = io.BytesIO()
    builder.save(output)
    return output.getvalue()


def _to_unicode(texts: dict[int, str]) -> bytes:
    rows = [
        b"<%04x> <%b>" % (glyph, text.encode("utf-16-be").hex().encode())
        for glyph, text in sorted(texts.items())
        if text
    ]
    batches = (rows[start : start + _CMAP_BATCH] for start in range(0, len(rows), _CMAP_BATCH))
    return _CMAP % b"\n".join(
        b"%d beginbfchar\n%b\nendbfchar" % (len(batch), b"\n".join(batch)) for batch in batches
    )
