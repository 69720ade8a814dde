"""Errors, warnings and progress, and helpers for wording them, for the command line and the workbench."""

from permuterm.model.control_characters import cleaned, printable, without_controls
from permuterm.model.diagnostics import (
    Diagnostic,
    PermutermError,
    Reporter,
    UsageError,
    counted,
    diagnosis_of,
    shortened,
    writing_to,
)

__all__ = [
    "Diagnostic",
    "PermutermError",
    "Reporter",
    "UsageError",
    "cleaned",
    "counted",
    "diagnosis_of",
    "printable",
    "shortened",
    "without_controls",
    "writing_to",
]
