"""The headings of the indexes of names, by surname: what assets/name-headings.js looks a name up in."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from permuterm.entries.anchors import headings_of
from permuterm.indexes.compilation import Compilation
from permuterm.model.part_table import Part
from permuterm.names.author_headings import SPELLED_UMLAUT, surname_key
from permuterm.parts import load_index
from permuterm.writers.html.data_scripts import write_script, write_table
from permuterm.writers.html.site_urls import SiteUrls

_OF_NAMES = ("citation", "source", "authors")


def write_names(assets: Path, compilation: Compilation, parts: list[Part], urls: SiteUrls) -> None:
    """Write a table for each of `parts` whose headings are names, and names/index.js, which lists them."""
    starts = {
        part: write_table(assets, f"names/{part}", _by_surname(compilation, part, urls))
        for part in parts
        if part in _OF_NAMES
    }
    particles = sorted(compilation.scope.name_lists.particles)
    index = {"starts": starts, "spelledUmlaut": SPELLED_UMLAUT.pattern, "particles": particles}
    write_script(assets, "names/index", index)


def _by_surname(compilation: Compilation, part: Part, urls: SiteUrls) -> dict[str, list[tuple[str, str]]]:
    """The printed headings under each surname's key, in filing order, with their URLs."""
    listed, found = load_index(part).headings, defaultdict(list)
    headings = listed(compilation).to_pylist() if listed else []
    places = urls.anchors(headings_of(part).anchor(np.arange(len(headings)))).to_pylist()
    for heading, url in zip(headings, places, strict=True):
        if url:
            found[surname_key(_surname(heading))].append((heading, url))
    return found


def _surname(heading: str) -> str:
    """Of "van Eck, Nees" or "GARCIA LOPEZ A"."""
    return heading.partition(",")[0] if "," in heading else heading.rsplit(" ", 1)[0]
