"""The Jinja2 templates: the catalog's own where it has them, else the shipped ones. All text is escaped."""

import re
from functools import lru_cache, partial
from pathlib import Path
from traceback import extract_tb
from typing import Any

import jinja2
from jinja2.runtime import Context
from markupsafe import Markup, escape

from permuterm.model.diagnostics import PermutermError, counted
from permuterm.model.resources import shipped
from permuterm.model.wording import Wording, english
from permuterm.typeset.design import Design
from permuterm.typeset.template_bytecode import TemplateBytecode

# Editors' templates from release 1.0.0 use these older names.
_OLDER_NAMES = {"stretch": "section", "addresses": "urls", "address": "url"}
_INLINE_TAG = re.compile("&lt;(/?[ib])&gt;")
_STARRED = re.compile(r"(?<![\w*])\*(?=[^\s*])([^*]{1,300})(?<=\S)\*(?![\w*])")


def template_folders(catalog: Path) -> list[Path]:
    return [catalog / "templates", shipped("templates")]


def environment(catalog: Path) -> jinja2.Environment:
    return _environment(catalog, frozenset(template_folders(catalog)[0].rglob("*")))


@lru_cache(maxsize=8)
def _environment(catalog: Path, overrides: frozenset[Path]) -> jinja2.Environment:
    """The Jinja2 environment.

    `overrides` is part of the cache key, since Jinja2 misses a new file that hides another.
    """
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(template_folders(catalog), encoding="utf-8-sig"),
        bytecode_cache=TemplateBytecode(Path(__file__)),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters |= {"counted": counted, "thousands": _thousands, "pt": "{:.2f}pt".format}
    templates.filters["italics"] = _italics
    return templates


@jinja2.pass_context
def _thousands(context: Context, value: float, form: str = ",") -> str:
    design = context.get("design")
    return (design.wording if design else english()).number(value, form)


def _italics(text: str) -> Markup:
    """Text, with what stands between asterisks in italics."""
    pieces = _STARRED.split(text)
    return Markup().join(
        Markup("<i>{}</i>").format(piece) if n % 2 else piece for n, piece in enumerate(pieces)
    )


def _say(wording: Wording, key: str, /, **values: Any) -> Markup:
    """A message as markup. Its values are escaped, and so is the message itself but for <i> and <b>."""
    message, values = wording.message(key, **values)
    return Markup(_INLINE_TAG.sub(r"<\1>", str(escape(message)))).format(**values)


def render(template: str, design: Design, **context: Any) -> str:
    """Fill a template, which also sees `design` and `say`. An editor's mistake is named with its line."""
    context |= {old: context[name] for old, name in _OLDER_NAMES.items() if name in context}
    say = partial(_say, design.wording)
    try:
        return environment(design.folder).get_template(template).render(design=design, say=say, **context)
    except Exception as error:
        own = template_folders(design.folder)[0]
        frames = [frame for frame in extract_tb(error.__traceback__) if own in Path(frame.filename).parents]
        if isinstance(error, UnicodeDecodeError):
            raise PermutermError("a template is not UTF-8 text", str(own), hint="save it as UTF-8") from error
        if not frames:
            raise
        cause = error.message if isinstance(error, jinja2.TemplateError) else str(error)
        raise PermutermError(
            f"mistake in the template: {cause}", frames[-1].filename, frames[-1].lineno
        ) from error
