"""The settings that the workbench offers, with the words in which its screens speak of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from permuterm.api.serve import part_choices
from permuterm.api.settings import OF_PRESETS


@dataclass(frozen=True, slots=True)
class Control:
    setting: str
    label: str
    kind: Literal["text", "prose", "count", "length", "choice", "menu", "list"] = "text"
    options: Mapping[str, str] = field(default_factory=dict)
    """Each value that it offers, as a form sends it, and its label."""
    blank: str = ""
    """What it means to leave it empty."""
    help: str = ""

    @property
    def name(self) -> str:
        """That of its field in a form."""
        return self.setting.partition(".")[2]

    @property
    def follows_preset(self) -> bool:
        return self.setting in OF_PRESETS

    def offered(self, value: Any) -> list[tuple[str, str, bool]]:
        """Each option, its label, and whether `value` has it. A list keeps the order that `value` gives."""
        chosen = list(dict.fromkeys(map(_sent, value if self.kind == "list" else [value])))
        names, in_order = dict.fromkeys([*self.options, *chosen]), iter(chosen)
        ordered = [next(in_order) if name in chosen else name for name in names]
        return [(name, self.options.get(name, name), name in chosen) for name in ordered]

    def said(self, value: Any) -> str:
        """A value in words."""
        if isinstance(value, list | tuple):
            return ", ".join(map(self.said, value)) or "none"
        if isinstance(value, bool):
            return self.options.get(_sent(value), "yes" if value else "no")
        if not value:
            return self.blank or ("none" if value == "" else "0")
        return self.options.get(str(value), f"{value:g}" if isinstance(value, float) else str(value))


_PRESETS = {"sci": "A book of its own", "journal": "Bound into a journal"}
_FORMATS = {"html": "Website", "pdf": "PDF", "docx": "Word", "latex": "LaTeX"}
_LANGUAGES = {"en": "English", "fr": "French", "de": "German", "pt": "Portuguese", "es": "Spanish"}
_OPENINGS = {"true": "Title page and guide", "false": "Heading and headnote"}
_STYLES = {"readable": "Readable", "dense": "Dense", "journal": "Journal"}
_PROFILES = {"screen": "Screen", "print": "Print", "archive": "Archive"}
_SOURCES = {"title": "Titles", "keywords": "Keywords", "descriptors": "Descriptors"}
_FURNITURE = {"omit": "Left out", "keep": "Indexed"}
_PARTS = {name: choice.name.title for name, choice in part_choices().items()}
_LOCATORS = {
    "author": "Author: SMITH J 2",
    "volume": "Volume and page: 41:113",
    "issue": "With the issue: 41(2):113",
    "year": "With the year: 41 (2019):113",
    "full": "With both: 41(2) (2019):113",
    "page": "Page alone: 113",
}
_STYLES_OWN = "The style’s"
_HEAD = "{title}, {period}, {heading}, {part}, {first} and {last} are filled in."

_CONTROLS = (
    Control("edition.preset", "Preset", "choice", _PRESETS, help="It decides all that you have not chosen."),
    Control("edition.title", "Title", blank="The periodical’s name"),
    Control("edition.subtitle", "Subtitle"),
    Control("edition.publisher", "Imprint"),
    Control("edition.preface", "Preface", "prose", help="Empty lines part paragraphs. *Stars* give italics."),
    Control("layout.paper", "Paper", help="A4, A5, B5, Letter, or a size such as 6x9in or 170x240mm."),
    Control("layout.first_page", "First page", "count", blank="1"),
    Control("edition.language", "Language", "menu", _LANGUAGES),
    Control("edition.formats", "Files to make", "list", _FORMATS),
    Control(
        "edition.max_pages", "Page limit", "count", blank="No limit", help="Entries are set closer to fit."
    ),
    Control("edition.front_matter", "Opens with", "choice", _OPENINGS),
    Control("edition.heading", "Heading", blank="Index to Volume…"),
    Control("edition.headnote", "Headnote", blank="A note that explains the locators"),
    Control("edition.parts", "Parts", "list", _PARTS),
    Control("entries.locator", "Locators", "menu", _LOCATORS),
    Control("words.sources", "Headings come from", "list", _SOURCES),
    Control("words.furniture", "Covers, calendars and advertisements", "choice", _FURNITURE),
    Control("layout.style", "Style", "choice", _STYLES),
    Control("edition.profile", "PDF made for", "choice", _PROFILES, help="Choose Print for the printer."),
    Control("layout.left_head", "Left running head", blank="None"),
    Control("layout.right_head", "Right running head", blank="None", help=_HEAD),
    Control("layout.type_size", "Type size (pt)", "length", blank=_STYLES_OWN),
    Control("layout.columns", "Subject columns", "count", blank=_STYLES_OWN),
    Control("layout.margin_top", "Top margin (mm)", "length", blank=_STYLES_OWN),
    Control("layout.margin_bottom", "Bottom margin (mm)", "length", blank=_STYLES_OWN),
    Control("layout.margin_inside", "Inside margin (mm)", "length", blank=_STYLES_OWN),
    Control("layout.margin_outside", "Outside margin (mm)", "length", blank=_STYLES_OWN),
)
CONTROLS = {control.name: control for control in _CONTROLS}
"""By the names of their fields."""
BY_SETTING = {control.setting: control for control in _CONTROLS}


def control_of(setting: str) -> Control:
    """A setting that is not offered goes by its own name."""
    name = setting.rpartition(".")[2]
    return BY_SETTING.get(setting) or Control(setting, name.replace("_", " ").capitalize())


def _sent(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
