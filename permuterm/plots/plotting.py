"""The one Matplotlib set-up: the edition's typeface, black and grey, and the same bytes every time."""

import base64
import io
import logging
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Literal

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from permuterm.typeset.design import Design
from permuterm.typeset.styles import Style, Type

PlotFormat = Literal["svg", "png", "pdf"]

# Tints far enough apart to survive a photocopier. Use them in place of transparency, which printers refuse.
BLACK, DARK, GREY, PALE = "0", "0.35", "0.65", "0.88"
TYPE_SIZE = 8.0

_LOOK: dict[str, Any] = {
    "font.size": TYPE_SIZE,
    "text.parse_math": False,  # "$5 to $10" in a title is not a formula
    "figure.constrained_layout.use": True,
    "axes.prop_cycle": cycler(color=[BLACK, DARK, GREY], linestyle=["-", "--", "-"]),
    "axes.facecolor": "none",
    "axes.linewidth": 0.4,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlesize": "medium",
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titlepad": 3,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-6, 9),
    "grid.color": PALE,
    "grid.linewidth": 0.4,
    "lines.linewidth": 0.9,
    "lines.markersize": 2.5,
    "patch.linewidth": 0.4,
    "legend.frameon": False,
    "svg.fonttype": "path",  # so that the file looks the same where the typeface is not installed
    "svg.hashsalt": "permuterm",
    "pdf.fonttype": 42,
    "savefig.dpi": 300,
} | {
    f"{axis}tick.{name}": value
    for axis in "xy"
    for name, value in {"major.width": 0.4, "major.size": 2.5, "major.pad": 2, "minor.width": 0.3}.items()
}
_UNDATED: dict[str, dict[str, str | None]] = {
    "svg": dict.fromkeys(["Date", "Creator", "Format", "Type"]),
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": "Permuterm"},
}
_DRAWING = threading.RLock()  # Matplotlib's settings are global

# It reports each fallback font that has no bold, which nobody can act on.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


def plot(
    draw: Callable[[Figure], object], design: Design, format: PlotFormat, width: float, height: float
) -> bytes:
    """The file of what `draw` puts on a figure of `width` by `height` points."""
    type_ = Type(design)
    with _DRAWING:
        family = _registered(type_.fonts[Style.TEXT].face.path)
        for style in Style.HEADING, Style.SUBHEADING, Style.ITALIC:
            _registered(type_.fonts[style].face.path)
        with matplotlib.style.context(["default", _LOOK | {"font.family": [family, "DejaVu Sans"]}]):
            figure = Figure(figsize=(width / 72, height / 72))
            draw(figure)
            for text in figure.findobj(Text):
                _find_fonts(text, type_)
            file = io.BytesIO()
            ground = "white" if format == "png" else "none"
            figure.savefig(file, format=format, metadata=_UNDATED[format], facecolor=ground)
    return file.getvalue()


def year_axis(axes: Axes, first: int, last: int, ticks: int = 10) -> None:
    """Run the x axis over these years, with about so many round ones marked."""
    axes.set_xlim(first - 0.6, last + 0.6)
    axes.xaxis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))


def data_uri(svg: bytes) -> str:
    """The `src` of an <img>. Unlike inline SVG, its ids and styles stay out of the page around it."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode("ascii")


def _find_fonts(text: Text, type_: Type) -> None:
    """Give a label the fallback fonts that the index pages would use for it."""
    font, lines = type_.fonts[Style.TEXT], text.get_text().split("\n")
    if unusual := sorted(set("".join(lines)) - font.plain):
        faces = [font.face, *filter(None, map(font.face_for.__getitem__, unusual))]
        text.set_fontfamily(list(dict.fromkeys(_registered(face.path) for face in faces)))
        text.set_text("\n".join(map(font.legible, lines)))


@cache
def _registered(path: Path) -> str:
    """Make a font file known to Matplotlib, and give the name that it knows it by."""
    font_manager.fontManager.addfont(path)
    return str(font_manager.get_font(path).family_name)
