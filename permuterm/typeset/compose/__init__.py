"""Entries in, galleys out: one module for the typography of each index."""
