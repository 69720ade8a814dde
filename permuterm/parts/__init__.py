"""The parts of an edition, a folder to each. `permuterm/model/part_table.py` lists them."""

from importlib import import_module
from typing import Any

from permuterm.model.part_table import Part
from permuterm.parts.part_types import IndexPart, ReportPart


def load_part(name: Part) -> IndexPart[Any] | ReportPart:
    """The `PART` of the folder that has this name."""
    part: IndexPart[Any] | ReportPart = import_module(f"{__name__}.{name}").PART
    return part


def load_index(name: Part) -> IndexPart[Any]:
    """`load_part`, for a part that is known to be an index."""
    part = load_part(name)
    assert isinstance(part, IndexPart), f"{name} is a report"
    return part
