"""Digests of all that an edition is made from. While they hold, the edition is up to date."""

from pathlib import Path

from permuterm.catalog import cache
from permuterm.catalog.decision_files import decisions_in
from permuterm.catalog.scope import Scope
from permuterm.edition.edition_summary import Inputs
from permuterm.model.periods import Period
from permuterm.model.resources import shipped
from permuterm.model.settings import Settings
from permuterm.model.settings.presets import dotted, own_values
from permuterm.typeset.pdf.metadata import source_date

_UNPRINTED = ("meaning.", "build.jobs", "build.memory_limit")


def fingerprint(scope: Scope, max_pages: int | None) -> str:
    return digest_of(inputs_of(scope, max_pages), scope.period)


def digest_of(inputs: Inputs, period: Period | None) -> str:
    """One digest of the inputs and of the program that sets them."""
    program = cache.code_digest("."), _files(shipped("stoplists")), _files(shipped("templates"))
    return cache.key(program, inputs, str(period), source_date())


def inputs_of(scope: Scope, max_pages: int | None) -> Inputs:
    return catalog_inputs(scope.catalog.path, scope.settings, max_pages, scope.fingerprint)


def catalog_inputs(catalog: Path, settings: Settings, max_pages: int | None, records: str) -> Inputs:
    """The inputs of any period, given the digest of its `records`."""
    layout, decided = settings.layout, filter(Path.is_file, sorted((catalog / "decisions").rglob("[!.]*")))
    fonts = [_content(catalog / name) for name in (layout.typeface, *layout.fallback_fonts)]
    return Inputs(
        records=records,
        decisions=cache.key({path.name: lines for path in decided if (lines := decisions_in(path))}),
        stoplists=cache.key(_files(catalog / "stoplists")),
        templates=cache.key(_files(catalog / "templates"), _files(catalog / "fonts"), [*filter(None, fonts)]),
        preface=cache.key(_content(catalog / settings.edition.preface)),
        settings=_printed_settings(settings, max_pages),
    )


def _printed_settings(settings: Settings, max_pages: int | None) -> dict[str, object]:
    """edition.json is published with the edition, so it names no folder of the editor's."""
    values = dotted(own_values(settings))
    for name in "edition.preface", "edition.max_pages":
        values.pop(name, None)
    if max_pages:
        values["edition.max_pages"] = max_pages
    if "layout.typeface" in values:
        values["layout.typeface"] = Path(settings.layout.typeface).name
    if "layout.fallback_fonts" in values:
        values["layout.fallback_fonts"] = tuple(Path(font).name for font in settings.layout.fallback_fonts)
    return {name: value for name, value in values.items() if not name.startswith(_UNPRINTED)}


def _files(folder: Path) -> list[tuple[str, bytes]]:
    return [(path.relative_to(folder).as_posix(), _content(path)) for path in sorted(folder.rglob("[!.]*"))]


def _content(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""
