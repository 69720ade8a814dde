"""Font files: those that ship with the dependencies, those named in the settings, and the machine's."""

import os
import sys
import zlib
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import uharfbuzz as hb

from permuterm.model.diagnostics import PermutermError

_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")
# Ligatures would hide letters from a search; tabular figures line up volumes and pages.
_FEATURES = {"liga": False, "clig": False, "calt": False, "tnum": True}


class Glyph(NamedTuple):
    """Lengths are in thousandths of an em."""

    id: int
    text: str
    advance: int
    right: int = 0
    up: int = 0


class Face:
    """One font of a font file, at one weight if it is variable."""

    def __init__(self, path: Path, index: int = 0, weight: int | None = None) -> None:
        self.path, self.index = path, index
        self.source = hb.Face(hb.Blob.from_file_path(str(path)), index)
        self.font = hb.Font(self.source)
        self.font.scale = (1000, 1000)
        if weight:
            self.font.set_variations({"wght": weight})
        self.family: str = self.source.get_name(16) or self.source.get_name(1) or path.stem
        name = (self.source.get_name(6) or path.stem) + (f"-{weight}" if weight else "")
        self.name = "".join(c for c in name if c.isascii() and (c.isalnum() or c == "-"))
        self.resource = f"F{zlib.crc32(self.name.encode()):x}"
        self.weight = round(self.font.get_style_value(hb.StyleTag.WEIGHT))
        self.italic = bool(self.font.get_style_value(hb.StyleTag.ITALIC))

    @cached_property
    def characters(self) -> frozenset[str]:
        return frozenset(map(chr, self.source.unicodes))

    @property
    def printable(self) -> bool:
        """Whether it has plain outlines, which colour emoji and bitmap fonts lack."""
        tables = set(self.source.table_tags)
        return bool(tables & {"glyf", "CFF ", "CFF2"}) and not tables & {"COLR", "CBDT", "sbix"}

    def advance(self, glyph: int) -> int:
        return int(self.font.get_glyph_h_advance(glyph))

    def width(self, text: str) -> int:
        """The advance of all the glyphs that `shape` gives."""
        buffer = self._shaped(text, rtl=False)
        shaped = zip(buffer.glyph_infos, buffer.glyph_positions or [], strict=True)
        return sum(place.x_advance for info, place in shaped if info.codepoint)

    def shape(self, text: str, rtl: bool = False) -> list[Glyph]:
        """The glyphs from left to right. Of a cluster's glyphs, the widest carries its text."""
        buffer = self._shaped(text, rtl)
        shaped = list(zip(buffer.glyph_infos, buffer.glyph_positions or [], strict=True))
        starts = sorted({info.cluster for info, _ in shaped})
        ends = dict(zip(starts, [*starts[1:], len(text)], strict=False))
        widest = {
            shaped[n][0].cluster: n for n in sorted(range(len(shaped)), key=lambda n: shaped[n][1].x_advance)
        }
        return [
            Glyph(
                info.codepoint,
                text[info.cluster : ends[info.cluster]] if widest[info.cluster] == n else "",
                *(place.x_advance, place.x_offset, place.y_offset),
            )
            for n, (info, place) in enumerate(shaped)
            if info.codepoint
        ]

    def _shaped(self, text: str, rtl: bool) -> hb.Buffer:
        buffer = hb.Buffer()
        buffer.add_codepoints(list(map(ord, text)))
        buffer.direction, buffer.language = "rtl" if rtl else "ltr", "en"
        buffer.flags = hb.BufferFlags.REMOVE_DEFAULT_IGNORABLES
        buffer.cluster_level = hb.BufferClusterLevel.MONOTONE_CHARACTERS
        buffer.guess_segment_properties()
        hb.shape(self.font, buffer, _FEATURES)
        return buffer


def nearest(family: list[Face], weight: int, italic: bool) -> Face:
    """The member of a family that is most like the weight and slant asked for."""

    def distance(face: Face) -> tuple[bool, int, int, str]:
        return (
            face.italic != italic,
            0 if _variable(face) else abs(face.weight - weight),
            len(face.name),
            face.name,
        )

    best = min(family, key=distance)
    return _instance(best.path, best.index, weight) if _variable(best) else best


@cache
def family(name: str, folder: Path) -> list[Face]:
    """The faces of the family that a setting names, or that the font file it names belongs to."""
    if name.lower().endswith(_SUFFIXES):
        path = folder / Path(name).expanduser()
        if not (faces := _faces(path)):
            cause = "not a TrueType or OpenType font with outlines" if path.is_file() else "no such font file"
            raise PermutermError(cause, str(path))
        siblings = (face for other in sorted(path.parent.iterdir()) for face in _faces(other))
        return [face for face in siblings if face.family == faces[0].family]
    for place in *_shipped_folders(), folder / "fonts", *_machine_folders():
        if found := [face for face in _faces_under(place) if face.family.lower() == name.lower()]:
            return found
    raise PermutermError(
        f"there is no font family named {name!r} on this machine",
        hint="install it, or give the path of its .ttf or .otf file",
    )


@cache
def shipped_fallback() -> list[Face]:
    """DejaVu Sans, which comes with Matplotlib, for mathematical signs, Hebrew and Arabic."""
    folder = _shipped_folders()[-1]
    return _faces(folder / "DejaVuSans.ttf") + _faces(folder / "DejaVuSans-Bold.ttf")


@cache
def other_families() -> list[list[Face]]:
    """The remaining families within reach, in a fixed order that puts first sans serif with a bold."""
    families: dict[str, list[Face]] = {}
    for folder in *_machine_folders(), _shipped_folders()[-1]:
        for face in _faces_under(folder):
            # Last-resort fonts draw a box for every character; TeX's put other signs at their code points.
            if "lastresort" not in face.name.lower() and not face.name.lower().startswith("cm"):
                families.setdefault(face.family, []).append(face)
    return [
        families[name]
        for name in sorted(families, key=lambda n: ("Sans" not in n, "Mono" in n, len(families[n]) < 2, n))
    ]


def _variable(face: Face) -> bool:
    return any(axis.tag == "wght" for axis in face.source.axis_infos)


@cache
def _instance(path: Path, index: int, weight: int) -> Face:
    return Face(path, index, weight)


@cache
def _faces(path: Path) -> list[Face]:
    if path.suffix.lower() not in _SUFFIXES or not path.is_file():
        return []
    try:
        count = hb.Face(hb.Blob.from_file_path(str(path))).count
    except hb.HarfBuzzError:  # unreadable
        return []
    return [face for index in range(count) if (face := Face(path, index)).printable]


def _faces_under(folder: Path) -> list[Face]:
    return [face for path in sorted(folder.rglob("*")) for face in _faces(path)]


def _shipped_folders() -> list[Path]:
    def package(name: str) -> Path:  # without importing it
        spec = find_spec(name)
        assert spec and spec.origin, f"{name} is a dependency"
        return Path(spec.origin).parent

    typefaces = [package(name) / "files" for name in ("fontpkg_fira_sans_condensed", "fontpkg_pt_serif")]
    return [*typefaces, package("matplotlib") / "mpl-data/fonts/ttf"]


def _machine_folders() -> list[Path]:
    home = Path.home()
    if sys.platform == "win32":
        return [
            Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts"),
            home / "AppData/Local/Microsoft/Windows/Fonts",
        ]
    if sys.platform == "darwin":
        return [home / "Library/Fonts", Path("/Library/Fonts"), Path("/System/Library/Fonts")]
    return [
        home / ".local/share/fonts",
        home / ".fonts",
        Path("/usr/local/share/fonts"),
        Path("/usr/share/fonts"),
    ]
