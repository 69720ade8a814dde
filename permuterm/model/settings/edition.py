"""The [edition], [layout], [economy] and [build] tables of the settings."""

from typing import Annotated, Literal

from msgspec import Meta

from permuterm.model.part_table import PARTS, Part
from permuterm.model.settings.section import Section
from permuterm.model.writer_table import WRITERS, OutputFormat

_OTHER_PARTS = ", ".join(f'"{name}"' for name, row in PARTS.items() if not row.default)
_FORMATS = ", ".join(f'"{name}"' for name in WRITERS)

_HEAD = r"^(?:[^{}]|\{(?:title|period|heading|part|first|last)\})*$"

TAGGED_PAGES = 1000  # the longest edition that is tagged unasked

Profile = Literal["screen", "print", "archive"]
Engine = Literal["direct", "weasyprint"]


class EditionSettings(Section, frozen=True, kw_only=True):
    preset: Annotated[
        Literal["sci", "journal"],
        Meta(
            description='"sci" makes a book of its own, like the Science Citation Index, and "journal" an '
            'index to bind into an issue. The defaults shown here are those of "sci"; "journal" changes '
            "some that this file does not set."
        ),
    ] = "sci"
    title: Annotated[str, Meta(description="The title. Empty: the periodical's name, if there is one.")] = ""
    subtitle: Annotated[str, Meta(description="A line under the title.")] = ""
    publisher: Annotated[str, Meta(description="The imprint, for title page and cover.")] = ""
    preface: Annotated[
        str,
        Meta(description="A text file. Empty lines divide its paragraphs, and *stars* give italics."),
    ] = ""
    language: Annotated[
        str,
        Meta(
            pattern=r"^[a-z]{2,3}(-[A-Za-z0-9]{2,8})*$",
            description="The language of the printed wording, and of the alphabet that headings file by.",
        ),
    ] = "en"
    parts: Annotated[
        tuple[Part, ...],
        Meta(min_length=1, description=f"The parts, in order. There are also {_OTHER_PARTS}."),
    ] = tuple(name for name, row in PARTS.items() if row.default)
    formats: Annotated[
        tuple[OutputFormat, ...], Meta(min_length=1, description=f"What to write: any of {_FORMATS}.")
    ] = tuple(name for name, row in WRITERS.items() if row.default)
    front_matter: Annotated[
        bool, Meta(description="Print a title page, contents, guide and stop lists. If false, a headnote.")
    ] = True
    heading: Annotated[
        str, Meta(description='Without front matter, what heads the first page. Empty: "Index to Volume 41".')
    ] = ""
    headnote: Annotated[
        str,
        Meta(description="Without front matter, the note under that. Empty: one that explains the locators."),
    ] = ""
    cover: Annotated[bool, Meta(description="Write a cover for each volume.")] = True
    profile: Annotated[Profile, Meta(description="What the PDF is for.")] = "screen"
    tagged: Annotated[
        bool | Literal["auto"],
        Meta(
            description='Tag the screen and archive profiles for screen readers: true, false, or "auto" for '
            f"editions of up to {TAGGED_PAGES:,} pages."
        ),
    ] = "auto"
    max_pages: Annotated[
        int, Meta(ge=0, description="Set entries closer until the edition fits so many pages. 0: no limit.")
    ] = 0
    volume_pages: Annotated[int, Meta(ge=16, description="The most pages that a volume may have.")] = 500
    page_multiple: Annotated[
        Literal[1, 2, 4, 8, 16, 32],
        Meta(description="Blank pages make each volume up to a multiple of this."),
    ] = 2
    link_limit: Annotated[
        int, Meta(ge=0, description="A volume with more locators than this is not linked: viewers slow down.")
    ] = 100_000
    paper_thickness: Annotated[
        float, Meta(gt=0, le=1, description="The thickness of one leaf in mm, for the width of the spine.")
    ] = 0.1
    bleed: Annotated[
        float, Meta(ge=0, le=10, description="How far tabs and covers run past the trim in print, in mm.")
    ] = 3.0


class LayoutSettings(Section, frozen=True, kw_only=True):
    style: Annotated[
        Literal["readable", "dense", "journal"],
        Meta(description="The style decides every setting left at 0."),
    ] = "readable"
    paper: Annotated[str, Meta(description='A4, A5, B5, Letter, or a size: "6x9in", "170x240mm".')] = "A4"
    margin_top: Annotated[float, Meta(ge=0, description="In mm; the running head stands in it.")] = 0
    margin_bottom: Annotated[float, Meta(ge=0, description="In mm; the folio stands in it.")] = 0
    margin_inside: Annotated[float, Meta(ge=0, description="In mm; print adds room for the binding.")] = 0
    margin_outside: Annotated[float, Meta(ge=0, description="In mm; the thumb tabs stand in it.")] = 0
    first_page: Annotated[
        int, Meta(ge=1, le=99_999, description="The first folio. An even one falls on a left-hand page.")
    ] = 1
    run_on: Annotated[
        bool, Meta(description="Begin each index where the last one ends, not on a new right-hand page.")
    ] = False
    tabs: Annotated[bool, Meta(description="Print thumb tabs.")] = True
    letter_heads: Annotated[
        bool, Meta(description="Print a large letter above each letter's headings. If false, a blank line.")
    ] = True
    left_head: Annotated[
        str,
        Meta(
            pattern=_HEAD,
            description="The running head of left-hand pages, in which {title}, {period}, {heading}, {part}, "
            "{first} and {last} are filled in. With neither head, pages have guide words and a footline.",
        ),
    ] = ""
    right_head: Annotated[str, Meta(pattern=_HEAD, description="The same for right-hand pages.")] = ""
    columns: Annotated[int, Meta(ge=0, description="Columns in the Subject Index.")] = 0
    wide_columns: Annotated[int, Meta(ge=0, description="Columns in the other indexes.")] = 0
    type_size: Annotated[float, Meta(ge=0, description="In points.")] = 0
    typeface: Annotated[
        str, Meta(description="The name of a font family on this machine, or the path of a font file.")
    ] = "Fira Sans Condensed"
    fallback_fonts: Annotated[
        tuple[str, ...], Meta(description="Families or files to try first for characters that it lacks.")
    ] = ()


class EconomySettings(Section, frozen=True, kw_only=True):
    third_terms_from: Annotated[
        int, Meta(ge=0, description="Divide a pair by third terms from this many items on. 0: never.")
    ] = 10
    run_in_single_items: Annotated[
        bool, Meta(description="A primary term with one item gives its locator once and runs co-terms in.")
    ] = True
    rare_items: Annotated[
        int, Meta(ge=0, description="A primary term with at most this many items lists only its locators.")
    ] = 0
    run_in_locators: Annotated[
        bool, Meta(description="The locators of one entry share a line instead of having one each.")
    ] = False
    citing_locators_only: Annotated[
        bool, Meta(description="The Citation Index gives citing items as locators alone.")
    ] = False


class BuildSettings(Section, frozen=True, kw_only=True):
    engine: Annotated[Engine, Meta(description="What draws the index pages.")] = "direct"
    jobs: Annotated[int, Meta(ge=0, description="Processes to work in. 0: one for each core.")] = 0
    memory_limit: Annotated[
        str,
        Meta(
            pattern=r"^\d+(\.\d+)? ?[KMGT]i?B$", description="The memory that a build tries to keep within."
        ),
    ] = "2GB"
