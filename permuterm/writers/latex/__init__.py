"""The edition as LaTeX: its entries in macros, the definitions of those, and a document that uses both."""

from pathlib import Path
from string import Formatter
from typing import Any

from markupsafe import Markup

from permuterm.model.part_table import INDEXES
from permuterm.typeset.book import Book
from permuterm.typeset.templating import render
from permuterm.writers.latex.entry_macros import EntryMacros, macro_name
from permuterm.writers.latex.latex_fonts import FOLDER, save_fonts, stand_ins, without_font
from permuterm.writers.manuscript.manuscript_parts import (
    edition_caption,
    edition_opening,
    manuscript_parts,
    save_charts,
)
from permuterm.writers.manuscript.style_table import ENTRY_STYLES, character_looks, entry_look, has_leaders
from permuterm.writers.writer_types import EditionContent, Writer

_PREAMBLE = "% The entries, in UTF-8. Input index-macros.tex in the preamble, and this file in the text.\n"
_CHANGING = {"part": r"\ptmThisPart{}", "first": r"\ptmFirstGuide{}", "last": r"\ptmLastGuide{}"}


def _write(edition: EditionContent, folder: Path) -> None:
    macros, design = EntryMacros(), edition.book.design
    with (folder / "index-entries.tex").open("w", encoding="utf-8", newline="\n") as file:
        file.write(_PREAMBLE)
        file.writelines(map(macros.block, edition_opening(edition)))
        for part in manuscript_parts(edition):
            file.writelines(macros.part(part))
    for name, context in (
        ("index-macros.tex", _styles(edition)),
        ("index.tex", _page(edition, macros, folder)),
    ):
        (folder / name).write_bytes(render(f"latex/{name}", design, **context).encode())
    save_charts(edition, folder)


def _styles(edition: EditionContent) -> dict[str, Any]:
    """What the template of the definitions sees."""
    design, indexes = edition.book.design, [part for part in edition.parts if part in INDEXES]
    return {
        "macro_name": macro_name,
        "entry_styles": ENTRY_STYLES,
        "character_styles": character_looks(design),
        "columns": {part: design.grid_of(part).columns for part in indexes},
        "without_leaders": [part for part in indexes if not has_leaders(part)],
        "exceptions": [
            (part, style, look)
            for part in indexes
            for style, usual in ENTRY_STYLES.items()
            if (look := entry_look(design, part, style)) != usual
        ],
        "run_on": edition.settings.layout.run_on,
        "is_book": not edition.book.heading,
    }


def _page(edition: EditionContent, macros: EntryMacros, folder: Path) -> dict[str, Any]:
    """What the template of the wrapper sees. Text in it is TeX already."""
    book, design = edition.book, edition.book.design
    heads = [Markup(_running_head(book, head, macros)) for head in design.heads]
    caption = Markup(macros.text(edition_caption(book)))
    characters = macros.characters | {"–"}
    return {
        "heads": heads,
        "caption": caption,
        "first_page": edition.settings.layout.first_page,
        "font_folder": FOLDER,
        "fonts": save_fonts(design, characters, folder),
        "without_font": without_font(design, characters),
        "stand_ins": stand_ins(characters),
    }


def _running_head(book: Book, template: str, macros: EntryMacros) -> str:
    named = {"title": book.title, "period": book.period, "heading": book.heading or book.title}
    return "".join(
        macros.text(text) + (_CHANGING.get(name) or macros.text(named[name]) if name else "")
        for text, name, _, _ in Formatter().parse(template)
    )


WRITER = Writer(write_edition=_write)
