"""The stored collection: imports, duplicates, editors' decisions and periods."""
