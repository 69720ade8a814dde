"""Historical Roots: the spectrogram and the works behind its peaks, as a web page or a part of an edition."""

from permuterm.model.names import ANONYMOUS
from permuterm.reports.spectroscopy import Root, Spectrum
from permuterm.typeset.design import Design
from permuterm.typeset.plots import data_uri
from permuterm.typeset.spectrogram import HEIGHT, WIDTH, spectrogram
from permuterm.typeset.templating import render

_MOST_PEAKS = 30


def roots_html(spectrum: Spectrum, design: Design, appendix: bool = False) -> str:
    """A whole document. As an `appendix` it has no page numbers, since the volume gives it its own."""
    width = max(min(WIDTH, design.text_width), 240)  # so that its type is printed at the size it was set in
    figure = spectrogram(spectrum, design, "svg", width, min(HEIGHT, 0.46 * design.height), margin=0)
    peaks = sorted(spectrum.peaks[:_MOST_PEAKS], key=lambda peak: peak.year)
    return render(
        "reports/roots.html",
        design,
        spectrum=spectrum,
        figure=data_uri(figure),
        peaks=peaks,
        described=_described,
        appendix=appendix,
    )


def _described(root: Root) -> tuple[str, str]:
    """The heading and the rest, as the Citation Index gives them."""
    if not (root.source or root.title):
        return "", root.text
    place = [root.source or root.title, root.volume, root.page or (root.doi and f"doi:{root.doi}")]
    return root.heading or ANONYMOUS, " ".join(filter(None, place))
