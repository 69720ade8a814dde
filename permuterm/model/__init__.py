"""The types and helpers that every stage shares: records, periods, settings, filing keys and diagnostics."""
