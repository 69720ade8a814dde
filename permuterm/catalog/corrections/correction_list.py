"""The corrections in a manifest: describing, finding and undoing them."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal

from msgspec.structs import replace

from permuterm.catalog.storage.manifest import Correction, Edit, Join, Manifest
from permuterm.model.diagnostics import PermutermError, shortened
from permuterm.model.field_text import value_text

_SHOWN = 60  # characters of a value


@dataclass(frozen=True, slots=True)
class CorrectionStatus:
    """A correction that stands."""

    number: int
    kind: Literal["edit", "join", "part"]
    records: tuple[str, ...]
    """The id of the record at the time, and for a join or a part that of the other."""
    title: str
    values: dict[str, Any]
    """For an edit, the new value of each field."""
    text: str
    """The correction in one line."""


def correction_status(correction: Correction) -> CorrectionStatus:
    number, record, title = correction.number, correction.record, correction.title
    if isinstance(correction, Edit):
        values = dict(correction.values)
        if markup := values.pop("title_markup", None):
            values["title"] = markup
        changes = (f"{name}={shortened(value_text(value), _SHOWN)}" for name, value in values.items())
        return CorrectionStatus(
            number, "edit", (record,), title, correction.values, f"edit {record} {' '.join(changes)}"
        )
    kind: Literal["join", "part"] = "join" if isinstance(correction, Join) else "part"
    return CorrectionStatus(
        number, kind, (record, correction.other), title, {}, f"{kind} {record} | {correction.other}"
    )


def find_correction(manifest: Manifest, name: int | str) -> int:
    """The number of the standing correction that `name` stands for: its number, or "last"."""
    text, standing = str(name), manifest.standing
    if found := standing[-1:] if text == "last" else [each for each in standing if str(each.number) == text]:
        return found[0].number
    undone = any(str(each.number) == text for each in manifest.corrections)
    message = f"correction {text} has been undone already" if undone else f"there is no correction {text!r}"
    raise PermutermError(message, hint="`permuterm status` lists the corrections")


def with_correction(manifest: Manifest, correction: Correction) -> Manifest:
    return replace(manifest, corrections=[*manifest.corrections, correction])


def without_corrections(manifest: Manifest, numbers: Collection[int]) -> Manifest:
    undone = [replace(each, undone=True) if each.number in numbers else each for each in manifest.corrections]
    return replace(manifest, corrections=undone)
