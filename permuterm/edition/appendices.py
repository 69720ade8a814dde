"""The parts of an edition that are reports, set whole from a template."""

from permuterm.indexes.compilation import Compilation
from permuterm.model.settings.edition import Part
from permuterm.typeset.design import Design


def appendix_html(part: Part, indexes: Compilation, design: Design) -> str | None:
    """The report as a whole HTML document, or None if the period gives it nothing to say."""
    return None
