"""The templates under templates/workbench, and the files that they load. All text is escaped."""

import re
from difflib import SequenceMatcher
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import jinja2
from starlette.datastructures import QueryParams

from permuterm.api.files import shipped
from permuterm.api.messages import counted
from permuterm.api.serve import part_choices

WITH_FORMS = ("add", "lookup", "cited", "resolve", "review", "terms", "rpys", "measures")
"""The screens that can be shown with an error in place of their result."""

# The library's hints name the command line's options. On a screen they name its controls.
_ON_SCREEN = {
    "with --column ": "under Options, as ",
    "with --issue": "under its issue (see Options)",
    "with --period": "of a period",
    "leave out --strict": "untick “Store nothing” under Options",
    "leave out --against": "clear “Compared with”",
}
_FACES = ("Regular", "Italic", "Medium", "Bold")


def render(screen: str, query: QueryParams, **context: Any) -> str:
    def again(**changes: object) -> str:
        """This screen's own URL, with some parameters changed."""
        return link(screen, **{name: query.getlist(name) for name in query} | changes)

    def within(route: str, **parameters: object) -> str:
        """A URL that keeps to this screen's period."""
        return link(route, **parameters, period=query.get("period"))

    template = _environment().get_template(f"{screen}.html")
    return template.render(screen=screen, query=query, again=again, within=within, **context)


def link(route: str, **parameters: object) -> str:
    query = urlencode(
        {name: value for name, value in parameters.items() if value}, doseq=True, errors="replace"
    )
    return f"/{route}?{query}" if query else f"/{route}"


@cache
def assets() -> dict[str, Path]:
    """The static files, by name. The frame, the icon and the typeface are the HTML edition's."""
    templates, fonts = shipped("templates"), Path(str(files("fontpkg_fira_sans_condensed")), "files")
    paths = [*(templates / "workbench" / "assets").iterdir(), templates / "site" / "frame.css"]
    paths += [
        templates / "site" / "assets" / "icon.svg",
        *(fonts / f"FiraSansCondensed-{face}.ttf" for face in _FACES),
    ]
    return {path.name: path for path in paths}


def media_type(path: Path) -> str | None:
    """A file's media type.

    Windows would take it from its registry, which often has types that browsers refuse.
    """
    return {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.get(path.suffix)


@cache
def _environment() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("templates") / "workbench", encoding="utf-8"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"link": link, "part_choices": part_choices(), "set": set}
    templates.filters |= {
        "counted": counted,
        "thousands": _thousands,
        "sentence": _sentence,
        "unlike": _unlike,
    }
    templates.filters |= {"quoted": quote, "basename": _basename}
    return templates


def _thousands(number: float, form: str = ",") -> str:
    return format(number, form).replace("-", "−")


def _sentence(text: str) -> str:
    for option, control in _ON_SCREEN.items():
        text = text.replace(option, control)
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", "!")) else ".")


def _basename(path: str) -> str:
    return re.split(r"[/\\]", path.rstrip("/\\"))[-1]


def _unlike(text: str, other: str) -> list[tuple[str, bool]]:
    """`text` in pieces, each with whether `other` lacks it: letters of one word, or else whole words."""
    unit = r"(?:\w+|\S)\s*" if " " in text + other else "."
    ours, theirs = re.findall(unit, text), re.findall(unit, other)
    matcher = SequenceMatcher(
        None, [piece.strip().casefold() for piece in ours], [piece.strip().casefold() for piece in theirs]
    )
    return [("".join(ours[a:b]), kind != "equal") for kind, a, b, _, _ in matcher.get_opcodes() if a < b]
