"""Reference strings in, cited works out: parsed, unified, and resolved to the catalog's records."""
