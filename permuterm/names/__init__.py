"""Names of persons, bodies and journals, and page ranges: how they are parsed, compared and printed."""
