"""Historical Roots: the spectrogram and the works behind its peaks, as a web page or a part of an edition."""

from functools import partial

from permuterm.model.wording import Wording
from permuterm.names.author_headings import ANONYMOUS
from permuterm.plots.plotting import data_uri
from permuterm.plots.spectrogram import HEIGHT, WIDTH, spectrogram
from permuterm.reports.spectroscopy import Root, Spectrum, Year
from permuterm.typeset.design import Design
from permuterm.typeset.templating import render

_MOST_PEAKS, _MOST_OTHERS = 30, 10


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
        others=_other_years(spectrum, peaks),
        described=partial(_described, design.wording),
        appendix=appendix,
    )


def _other_years(spectrum: Spectrum, peaks: list[Year]) -> list[Year]:
    """The years whose leading works are the most cited, of those that are not among `peaks`."""
    listed = {peak.year for peak in peaks}
    years = [y for y in spectrum.years if y.year not in listed and y.works and y.works[0].citations > 1]
    years.sort(key=lambda year: -year.works[0].citations)
    return sorted(years[:_MOST_OTHERS], key=lambda year: year.year)


def _described(wording: Wording, root: Root) -> tuple[str, str]:
    """Its heading in the Citation Index, and where it was published."""
    if not (root.source or root.title):
        return "", root.text
    place = f"{root.volume}:{root.page}" if root.volume and root.page else root.volume
    page = None if root.volume else root.page and wording("entries.page", page=root.page)
    doi = None if root.page else root.doi and wording("entries.doi", doi=root.doi)
    return root.heading or ANONYMOUS, " ".join(filter(None, [root.source or root.title, place, page, doi]))
