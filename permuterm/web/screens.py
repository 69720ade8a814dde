"""The templates under templates/workbench, and the files that they load. All text is escaped."""

import re
from difflib import SequenceMatcher
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import jinja2
from jinja2.runtime import Context
from starlette.datastructures import QueryParams

from permuterm.api.files import shipped
from permuterm.api.lookup_output import as_words
from permuterm.api.messages import Diagnostic, counted
from permuterm.api.serve import part_choices
from permuterm.web.screen_wording import ScreenWording

WITH_FORMS = ("add", "lookup", "cited", "resolve", "review", "terms", "rpys", "measures", "alerts", "proof")
"""The screens that can be shown with an error in place of their result."""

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
    templates.globals |= {"link": link, "in_journal": _in_journal, "part_choices": part_choices(), "set": set}
    templates.filters |= {
        "counted": counted,
        "thousands": _thousands,
        "sentence": _sentence,
        "reworded": _reworded,
        "unlike": _unlike,
    }
    templates.filters |= {"as_words": as_words, "quoted": quote, "basename": _basename}
    return templates


def _thousands(number: float, form: str = ",") -> str:
    return format(number, form).replace("-", "−")


@jinja2.pass_context
def _sentence(context: Context, text: str) -> str:
    """A message of the library as a sentence, worded for the screen."""
    text = _wording(context).text(text)
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?", "!")) else ".")


@jinja2.pass_context
def _reworded(context: Context, diagnostic: Diagnostic) -> Diagnostic:
    return _wording(context).diagnostic(diagnostic)


def _wording(context: Context) -> ScreenWording:
    wording: ScreenWording = context.get("wording", ScreenWording())
    return wording


def _in_journal(name: str | None) -> str:
    """The condition of a look-up that keeps to a journal, if there is one."""
    return f'journal:"{as_words(name)}"' if name else ""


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
