"""Reference images of a few pages. PERMUTERM_ACCEPT_IMAGES=1 writes them anew."""

import os
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageFilter

from permuterm.api.build import build_files

IMAGES = Path(__file__).parent / "images"


def blurred(image):
    """So that versions of the renderer may differ in how they smooth an edge."""
    return np.asarray(image.filter(ImageFilter.GaussianBlur(1.5)), np.int16)


@pytest.mark.parametrize(
    ("style", "part"), [("readable", "subject"), ("dense", "citation"), ("readable", "source")]
)
def test_the_opening_page_looks_as_it_did(invented_file, tmp_path, plain, style, part):
    settings = ["edition.formats=pdf", "layout.paper=A5", f"layout.style={style}", f"edition.parts={part}"]
    edition = build_files(invented_file, out=tmp_path / "out", settings=settings)
    pdf, pages = pypdfium2.PdfDocument(edition.folder / "volume-1.pdf"), edition.parts[part]
    image = pdf[len(pdf) - pages - pages % 2].render(scale=1.5, grayscale=True).to_pil().convert("L")
    reference = IMAGES / f"{part}-{style}.png"
    if os.environ.get("PERMUTERM_ACCEPT_IMAGES"):
        image.point(lambda grey: grey // 17 * 17).save(reference, optimize=True)
    image.save(tmp_path / reference.name)
    difference = np.abs(blurred(image) - blurred(Image.open(reference)))
    assert difference.max() < 32, f"compare {tmp_path / reference.name} with {reference}"
