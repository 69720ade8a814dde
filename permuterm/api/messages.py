"""Errors, warnings and progress, and helpers for wording them, for the command line and the workbench."""

from permuterm.model.diagnostics import (
    Diagnostic,
    PermutermError,
    Reporter,
    UsageError,
    counted,
    diagnosis_of,
    shortened,
)

__all__ = ["Diagnostic", "PermutermError", "Reporter", "UsageError", "counted", "diagnosis_of", "shortened"]
