"""The HTML edition's share of a build."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from markupsafe import Markup

from permuterm.edition.manuscript import Manuscript
from permuterm.edition.onward import onward_markup, save_onward
from permuterm.edition.scratch import Scratch
from permuterm.edition.site_search import write_search
from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import firsts
from permuterm.model.settings.edition import Part
from permuterm.typeset.book import PARTS, Atlas, Book, Stretch, Volume
from permuterm.typeset.galley import Target
from permuterm.typeset.html.addresses import FOLDER, Addresses
from permuterm.typeset.html.lines import Lines
from permuterm.typeset.html.scripts import write_script
from permuterm.typeset.html.sheets import MEASURES, Sheets, restyled
from permuterm.typeset.html.webfonts import write_fonts
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.links import ANCHOR_SCHEME, PAGE_SCHEME
from permuterm.typeset.templating import render, template_folders

__all__ = ["restyled", "write_pages", "write_site"]

_ASSETS = "assets"
_FRAME = "site-frame"
_LISTED_PAGES = 400  # a longer part lists the guide words of its files, not of its pages
_STYLE = re.compile(r"<style>(.*?)</style>", re.DOTALL)
_BODY = re.compile(r"<body[^>]*>(.*)</body>", re.DOTALL)
_INNER_LINK = re.compile(rf'href="(?:{ANCHOR_SCHEME}(\d+)|{PAGE_SCHEME}(\d+):(\d+))"')


class Guide(NamedTuple):
    """The first and the last heading that begin on a page, or in a file."""

    first: str
    last: str
    volume: int
    folio: int
    address: str


def write_site(
    folder: Path,
    scratch: Scratch,
    indexes: Compilation,
    manuscript: Manuscript,
    book: Book,
    atlas: Atlas,
    context: dict[str, Any],
) -> None:
    """Write all but the index pages, before the volumes' tasks run. `context` is the front matter's."""
    addresses, parts = Addresses(book, atlas), manuscript.parts
    guides = {part: _guides(indexes, part, addresses) for part in parts}
    frame = {
        "edition": context["edition"],
        "parts": {part: PARTS[part] for part in parts},
        "openings": {part: _opening(part, addresses) for part in parts},
        "alphabets": {part: addresses.letters(part) for part in parts},
        "guided": [part for part in parts if guides[part]],
        "searchable": "subject" in parts,
    }
    scratch.save(_FRAME, frame)
    if "source" in parts:
        save_onward(scratch.work, indexes, parts)
    context = context | frame | MEASURES | {"addresses": addresses}

    def write(name: str, template: str, **more: Any) -> None:
        root = "../" * name.count("/")
        _write(folder / name, render(f"site/{template}", book.design, **context, **more, root=root))

    write("index.html", "home.html")
    write("guide.html", "guide.html")
    for part in frame["guided"]:
        write(f"{FOLDER}/{part}.html", "contents.html", part=part, guides=guides[part])
        last_headings = {guide.address.partition("#")[0]: guide.last for guide in guides[part]}
        write_script(folder / _ASSETS, f"guide-{part}", list(last_headings.items()))
    if frame["searchable"]:
        write("search.html", "search.html")
        write_search(folder / _ASSETS, indexes, parts, addresses)
    for part, html in manuscript.reports.items():
        style, body = _report(html, addresses)
        write(f"{FOLDER}/{part}.html", "report.html", part=part, style=style, body=body)
    _copy_assets(folder / _ASSETS, book)
    fonts = write_fonts(folder / _ASSETS / "fonts", book.design, _characters(indexes, manuscript, context))
    grids = {file.stretch.part: file.stretch.grid for file in addresses.files}
    write(f"{_ASSETS}/site.css", "site.css", grids=grids, fonts=Markup(fonts))


def write_pages(
    folder: Path, scratch: Scratch, book: Book, volume: Volume, stretch: Stretch, pages: Pages, atlas: Atlas
) -> None:
    """Write the pages of one stretch, within its volume's task."""
    addresses, frame = Addresses(book, atlas), scratch.load(_FRAME)
    lines = Lines(pages, book.design, addresses.anchors)
    onward = onward_markup(scratch.work, lines, addresses) if stretch.part == "source" else None
    sheets, files = Sheets(book, volume, stretch, lines, onward), addresses.of_part(stretch.part)
    for previous, file, following in zip([None, *files], files, [*files[1:], None], strict=False):
        if file.volume.number == volume.number:
            around = {"part": stretch.part, "previous": previous, "following": following, "root": "../"}
            html = render("site/part.html", book.design, **frame, **around, **sheets.context(file.folios))
            _write(folder / FOLDER / file.name, html)


def _opening(part: Part, addresses: Addresses) -> str:
    return addresses.of_part(part)[0].name


def _guides(indexes: Compilation, part: Part, addresses: Addresses) -> list[Guide]:
    match part:
        case "subject":
            headings, target = pa.array(indexes.subject.headings, pa.string()), Target.TERM
        case "citation":
            headings, target = indexes.citation.headings, Target.CITED_AUTHOR
            headings = headings[: np.searchsorted(indexes.citation.sections, 1)]  # the rest file apart
        case "source":
            headings, target = indexes.source.headings, Target.AUTHOR
        case _:
            return []
    places = addresses.atlas.find(target.anchor(np.arange(len(headings))))
    printed = np.flatnonzero(places["volume"])
    volumes, folios = places["volume"][printed], places["folio"][printed]
    begins = np.flatnonzero(firsts(volumes, folios))
    if len(begins) > _LISTED_PAGES:
        begins = np.flatnonzero(firsts(addresses.file_numbers(volumes, folios)))
    ends = np.append(begins, len(printed))[1:] - 1
    words = (headings.take(printed[rows]).to_pylist() for rows in (begins, ends))
    return [
        Guide(first, last, volume, folio, addresses.page(volume, folio))
        for first, last, volume, folio in zip(
            *words, volumes[begins].tolist(), folios[begins].tolist(), strict=True
        )
    ]


def _report(html: str, addresses: Addresses) -> tuple[Markup, Markup]:
    """The style and the body of a report, with its links into the volumes turned to the site."""

    def link(found: re.Match[str]) -> str:
        address = (
            addresses.anchor(int(found[1])) if found[1] else addresses.page(int(found[2]), int(found[3]))
        )
        return f'href="{address}"' if address else ""

    found = _BODY.search(html)
    head, body = (html[: found.start()], found[1]) if found else ("", html)
    return Markup("\n".join(_STYLE.findall(head))), Markup(_INNER_LINK.sub(link, body))


def _copy_assets(folder: Path, book: Book) -> None:
    """Scripts, and any pictures or fonts that the catalog adds. The catalog's files win."""
    for templates in reversed(template_folders(book.design.folder)):
        source = templates / "site" / _ASSETS
        for path in sorted(source.rglob("[!.]*")):
            if path.is_file():
                target = folder / path.relative_to(source)
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(path.read_bytes())


def _characters(indexes: Compilation, manuscript: Manuscript, context: dict[str, Any]) -> set[str]:
    """Those that the site may show, in either case."""
    items = indexes.scope.items
    columns = [items[name] for name in ("title", "venue", "venue_abbreviation", "publisher", "pages")]
    columns += [pc.list_flatten(items["addresses"])]
    texts = [*manuscript.reports.values(), context["book"].caption(1), *context["facts"].preface]
    texts += [context["edition"].subtitle, context["edition"].publisher, *context["facts"].full_stop]
    columns.append(indexes.source.headings)
    if "subject" in manuscript.parts:
        columns.append(pa.array(indexes.subject.headings, pa.string()))
    if "citation" in manuscript.parts:
        columns += [indexes.citation.headings, indexes.citation.works["text"]]
    for column in columns:
        texts += column.filter(pc.invert(pc.string_is_ascii(column))).to_pylist()
    found = "".join(set().union(*texts))
    return {character for character in found + found.upper() + found.lower() if character.isprintable()}


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode("utf-8", "replace"))
