"""Typesetting: entries become lines and pages, which are then drawn as HTML or PDF."""
