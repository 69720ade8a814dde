"""Reading and changing a catalog's settings, for the workbench."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from permuterm.api.arguments import StrPath
from permuterm.catalog.folder import SETTINGS, Catalog
from permuterm.model.control_characters import printable, without_controls
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, UsageError
from permuterm.model.settings.presets import PRESETS, defaults_of, dotted, own_values
from permuterm.model.settings.toml_file import text_of, value_of

PREFACE = "edition.preface"
OF_PRESETS = frozenset(name for tables in PRESETS.values() for name in dotted(tables))
"""The settings whose defaults depend on the preset."""

_DEFAULTS = dotted(defaults_of("sci"))
_NAMING_FILES = ("layout.typeface", "layout.fallback_fonts", "meaning.model")


@dataclass(frozen=True, slots=True)
class Setting:
    value: Any
    default: Any
    """Under the catalog's preset."""
    chosen: bool
    """Whether the catalog gives it itself, so that it stays under another preset."""


def settings(catalog: StrPath, reporter: Reporter | None = None) -> dict[str, Setting]:
    """Each setting by its dotted name. The value of the preface is its text."""
    from permuterm.model.settings.toml_editing import chosen_in

    opened = Catalog.open(catalog)
    defaults = dotted(defaults_of(opened.settings.edition.preset))
    values = defaults | dotted(own_values(opened.settings)) | {PREFACE: _preface(opened, reporter)}
    chosen = chosen_in(text_of(opened.path / SETTINGS))
    return {name: Setting(value, defaults[name], name in chosen) for name, value in values.items()}


def change_settings(catalog: StrPath, typed: Mapping[str, str | Sequence[str]]) -> None:
    """Save settings as they were typed in a form: all of them or, if one is wrong, none.

    The preface is given as its text, and no setting that names a file is taken.
    """
    from permuterm.edition.saved_settings import save_settings

    if refused := [name for name in typed if name in _NAMING_FILES or name not in _DEFAULTS]:
        raise UsageError(f"{refused[0]} cannot be set here")
    values = {name: _value(name, text) for name, text in typed.items() if name != PREFACE}
    preface = "\n".join(str(typed[PREFACE]).strip().splitlines()) if PREFACE in typed else None
    save_settings(Catalog.open(catalog), values, preface and without_controls(preface))


def _value(name: str, typed: str | Sequence[str]) -> object:
    """Text is taken as it stands, with any quotes. A number that is left blank takes its default."""
    if not isinstance(typed, str):
        return tuple(dict.fromkeys(filter(None, typed)))
    text = printable(typed).strip()
    if isinstance(_DEFAULTS[name], str):
        return text
    return value_of(text, tuple(name.split("."))) if text else None


def _preface(catalog: Catalog, reporter: Reporter | None) -> str:
    from permuterm.edition.preface_file import preface_text

    try:
        return "\n".join(preface_text(catalog.path, catalog.settings.edition.preface).strip().splitlines())
    except PermutermError as error:
        message = f"the preface cannot be read ({error.diagnostic.message})"
        (reporter or Reporter()).warn(Diagnostic(message, hint="type it in again under Settings"))
        return ""
