"""Saving changes to a catalog's settings, once it is known that pages can be set with them."""

import codecs
import math
import tomllib
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from permuterm.catalog.folder import SETTINGS, Catalog
from permuterm.catalog.storage.atomic_files import locked, replacing
from permuterm.edition.preface_file import name_to_write
from permuterm.model.diagnostics import UsageError
from permuterm.model.settings import Settings
from permuterm.model.settings.presets import defaults_of, dotted
from permuterm.model.settings.toml_editing import with_changes
from permuterm.model.settings.toml_file import checked_settings, load_settings, text_of
from permuterm.model.textfile import encoding_of
from permuterm.typeset.design import Design


def save_settings(catalog: Catalog, values: Mapping[str, object], preface: str | None = None) -> None:
    """Write `values`, by names such as "layout.paper", and the text of the `preface`.

    A value that is None, or that is the preset's default, is left to the preset from then on.
    """
    path = catalog.path / SETTINGS
    with locked(catalog.store / ".settings.lock"):
        present, files = load_settings(path).edition.preface, dict[Path, bytes]()
        changes = _checked(text_of(path), values, catalog.path)
        if preface or (preface is not None and present):
            changes["edition.preface"] = name = name_to_write(catalog.path, present)
            files[catalog.path / name] = f"{preface}\n".lstrip().encode()
        _write_all(files | {path: _encoded_as_before(with_changes(text_of(path), changes), path)})


def _checked(text: str, values: Mapping[str, object], folder: Path) -> dict[str, object]:
    """The values as the file is to have them."""
    tables = tomllib.loads(text)
    for name, value in values.items():
        table, _, key = name.partition(".")
        if isinstance(value, float) and not math.isfinite(value):
            raise UsageError(f"{name}: expected a number")
        tables.setdefault(table, {}).pop(key, None)
        tables[table] |= {} if value is None else {key: value}
    settings = checked_settings(tables)
    _check_design(settings, folder)
    usual = dotted(defaults_of(settings.edition.preset)) | {"edition.preset": Settings().edition.preset}
    return {name: None if value == usual[name] else value for name, value in values.items()}


def _check_design(settings: Settings, folder: Path) -> None:
    try:
        Design.of(settings, folder)
    except ArithmeticError:
        raise UsageError("no page can be set with a number so large or so small") from None


def _encoded_as_before(text: str, path: Path) -> bytes:
    """With the encoding, byte-order mark and line ends that the file has."""
    before = path.read_bytes() if path.exists() else b""
    encoding = "utf-8-sig" if before.startswith(codecs.BOM_UTF8) else encoding_of(before)
    return text.replace("\n", "\r\n" if "\r\n" in before.decode(encoding) else "\n").encode(encoding)


def _write_all(files: dict[Path, bytes]) -> None:
    """None is replaced until all are written, and then in their order."""
    with ExitStack() as drafts:
        for path, content in reversed(files.items()):
            draft = drafts.enter_context(replacing(path.resolve()))
            draft.write(content)
            draft.flush()
