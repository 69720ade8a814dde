"""Turning reference strings into cited works: parsing, unifying, and resolving to the catalog's records."""
