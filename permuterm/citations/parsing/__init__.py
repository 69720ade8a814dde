"""Parsing reference strings into fields."""
