"""Parsing and normalizing field values in the same way for every format."""
