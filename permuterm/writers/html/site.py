"""Writing the HTML edition: its home page, guide, reports, assets and index pages."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc
from markupsafe import Markup

from permuterm.entries.anchors import headings_of
from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import firsts
from permuterm.model.part_table import PARTS, REPORTS, Part
from permuterm.parts import load_index
from permuterm.parts.source.compiling import SourceIndex
from permuterm.typeset.book import Book, VolumeSection
from permuterm.typeset.html.lines import Lines
from permuterm.typeset.html.sheets import MEASURES, Sheets
from permuterm.typeset.pages import Pages
from permuterm.typeset.pdf.links import ANCHOR_SCHEME, PAGE_SCHEME
from permuterm.typeset.templating import render, template_folders
from permuterm.writers.html.asset_versions import versioned, write_version
from permuterm.writers.html.data_scripts import write_script
from permuterm.writers.html.site_names import write_names
from permuterm.writers.html.site_search import write_search
from permuterm.writers.html.site_urls import FOLDER, File, SiteUrls
from permuterm.writers.html.source_links import save_source_links, source_links_markup
from permuterm.writers.html.webfonts import write_fonts
from permuterm.writers.writer_types import EditionContent, VolumeContent

_ASSETS = "assets"
_FRAME, _GUIDES = "site-frame", "site-guides"
_LISTED_PAGES = 400  # a longer part lists the guide words of its files, not of its pages
_LINKED_ENTRIES = ("citation", "source")  # the parts in which links lead to entries, not only to headings
_LINE_WITH_ID = re.compile(r'<[^<>]* id="')
_STYLE = re.compile(r"<style>(.*?)</style>", re.DOTALL)
_BODY = re.compile(r"<body[^>]*>(.*)</body>", re.DOTALL)
_INNER_LINK = re.compile(rf'href="(?:{ANCHOR_SCHEME}(\d+)|{PAGE_SCHEME}(\d+):(\d+))"')


class Guide(NamedTuple):
    """The first and the last heading that begin on a page, or in a file."""

    first: str
    last: str
    volume: int
    folio: int
    url: str

    @property
    def address(self) -> str:
        """`url`, under the name that templates from release 1.0.0 use."""
        return self.url


def prepare_pages(edition: EditionContent) -> None:
    """Save what stands around every index page, the guide words, and the links under the source entries."""
    compilation, book, parts, scratch = edition.compilation, edition.book, edition.parts, edition.scratch
    urls, context, wording = SiteUrls(book, edition.positions), edition.front_context, book.design.wording
    guides = {part: _guides(compilation, part, urls) for part in parts}
    frame = {
        "edition": context["edition"],
        "parts": context["parts"],
        "openings": {part: _opening(part, urls) for part in parts},
        "alphabets": {part: urls.letters(part) for part in parts},
        "short_groups": {
            wording(f"groups.{key}"): short for key, short in wording.table("short_groups").items()
        },
        "guided": [part for part in parts if guides[part]],
        "searchable": "subject" in parts,
        "fingerprint": edition.fingerprint,
    }
    scratch.save(_FRAME, frame)
    scratch.save(_GUIDES, guides)
    if "source" in parts:
        save_source_links(scratch.work, compilation, parts)


def write_site(edition: EditionContent, folder: Path) -> None:
    """Write all of the site but the pages of the indexes."""
    compilation, book, parts = edition.compilation, edition.book, edition.parts
    urls = SiteUrls(book, edition.positions)
    frame, guides = edition.scratch.load(_FRAME), edition.scratch.load(_GUIDES)
    context = edition.front_context | frame | MEASURES | {"urls": urls}

    def write(name: str, template: str, **more: Any) -> None:
        root = "../" * name.count("/")
        text = render(f"site/{template}", book.design, **context, **more, root=root)
        _write(folder / name, text, edition.fingerprint)

    write("index.html", "home.html", in_series=edition.in_series)
    write("guide.html", "guide.html")
    for part in frame["guided"]:
        write(f"{FOLDER}/{part}.html", "contents.html", part=part, guides=guides[part])
        last_headings = {guide.url.partition("#")[0]: guide.last for guide in guides[part]}
        write_script(folder / _ASSETS, f"guide-{part}", list(last_headings.items()))
    write_names(folder / _ASSETS, compilation, frame["guided"], urls)
    write_script(folder / _ASSETS, "wording", _script_wording(edition))
    write_version(folder / _ASSETS, edition.fingerprint)
    if frame["searchable"]:
        write("search.html", "search.html")
        write_search(folder / _ASSETS, compilation, parts, urls)
    for part, html in edition.reports.items():
        style, body = _report(html, urls)
        write(f"{FOLDER}/{part}.html", "report.html", part=part, style=style, body=body)
    _copy_assets(folder / _ASSETS, book)
    fonts = write_fonts(folder / _ASSETS / "fonts", book.design, _characters(edition))
    grids = {file.section.part: file.section.grid for file in urls.files}
    write(f"{_ASSETS}/site.css", "site.css", grids=grids, fonts=Markup(fonts))


def write_pages(content: VolumeContent, folder: Path) -> None:
    """Write the index pages of one volume."""
    for section, pages in zip(content.volume.sections, content.sections, strict=True):
        if isinstance(pages, Pages):
            _write_section(content, section, pages, folder)


def _write_section(content: VolumeContent, section: VolumeSection, pages: Pages, folder: Path) -> None:
    book, volume, scratch = content.book, content.volume, content.scratch
    urls, frame = SiteUrls(book, content.positions), scratch.load(_FRAME)
    lines = Lines(pages, book.design, urls.anchors)
    links = source_links_markup(scratch.work, lines, urls) if section.part == "source" else None
    sheets, files = Sheets(book, volume, section, lines, links), urls.of_part(section.part)
    for previous, file, following in zip([None, *files], files, [*files[1:], None], strict=False):
        if file.volume.number == volume.number:
            around = {"part": section.part, "previous": previous, "following": following, "root": "../"}
            context = sheets.context(file.folios)
            if section.part in _LINKED_ENTRIES and following:
                context["pages"][-1].columns[-1] += _rest_of_entry(sheets, file, following)
            html = render("site/part.html", book.design, **frame, **around, **context)
            _write(folder / FOLDER / file.name, html, frame["fingerprint"])


def _rest_of_entry(sheets: Sheets, file: File, following: File) -> Markup:
    """The lines above the first entry of the following file, which the script of this one cannot fetch.

    They are marked as unfinished if the entry goes on beyond that column, or in another volume.
    """
    if following.volume.number != file.volume.number:
        is_cut = following.section.first == file.section.last
        return Markup("<template data-unfinished></template>" if is_cut else "")
    column = str(sheets.context(following.folios[:1])["pages"][0].columns[0])
    entry = _LINE_WITH_ID.search(column)
    if not entry:
        return Markup(f"<template data-unfinished>{column}</template>")
    return Markup(f"<template>{column[: entry.start()]}</template>" if entry.start() else "")


def _script_wording(edition: EditionContent) -> dict[str, str]:
    """The messages that scripts show, unfilled."""
    wording = edition.book.design.wording
    return {
        "noHeading": wording("site.no_heading", heading=wording("signs.quoted", text="{text}")),
        "entryContinues": wording("site.entry_continues"),
    }


def _opening(part: Part, urls: SiteUrls) -> str:
    return urls.of_part(part)[0].name


def _guides(compilation: Compilation, part: Part, urls: SiteUrls) -> list[Guide]:
    if not (PARTS[part].guide_words and (listed := load_index(part).headings)):
        return []
    headings, target = listed(compilation), headings_of(part)
    places = urls.positions.find(target.anchor(np.arange(len(headings))))
    printed = np.flatnonzero(places["volume"])
    volumes, folios = places["volume"][printed], places["folio"][printed]
    begins = np.flatnonzero(firsts(volumes, folios))
    if len(begins) > _LISTED_PAGES:
        begins = np.flatnonzero(firsts(urls.file_numbers(volumes, folios)))
    ends = np.append(begins, len(printed))[1:] - 1
    words = (headings.take(printed[rows]).to_pylist() for rows in (begins, ends))
    return [
        Guide(first, last, volume, folio, urls.page(volume, folio, part))
        for first, last, volume, folio in zip(
            *words, volumes[begins].tolist(), folios[begins].tolist(), strict=True
        )
    ]


def _report(html: str, urls: SiteUrls) -> tuple[Markup, Markup]:
    """The style and the body of a report, with its links into the volumes turned to the site."""

    def link(found: re.Match[str]) -> str:
        url = urls.anchor(int(found[1])) if found[1] else urls.page(int(found[2]), int(found[3]))
        return f'href="{url}"' if url else ""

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


def _characters(edition: EditionContent) -> set[str]:
    """The characters that the site may show, in either case. Search shows items that no part may print."""
    items, facts, settings = edition.compilation.scope.items, edition.front_context["facts"], edition.settings
    wording = edition.book.design.wording
    columns = [items[name] for name in ("title", "venue", "venue_abbreviation", "publisher", "pages")]
    columns += [pc.list_flatten(items["addresses"]), edition.compilation.index(SourceIndex).headings]
    texts = [*edition.characters, *edition.reports.values(), edition.book.caption(1), *facts.preface]
    texts += [settings.edition.subtitle, settings.edition.publisher, *facts.full_stop]
    texts += [text for key, text in wording.messages.items() if key.partition(".")[0] not in REPORTS]
    for column in columns:
        texts += column.filter(pc.invert(pc.string_is_ascii(column))).to_pylist()
    found = "".join(set().union(*texts))
    return {character for character in found + found.upper() + found.lower() if character.isprintable()}


def _write(path: Path, text: str, fingerprint: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(versioned(text, fingerprint).encode("utf-8", "replace"))
