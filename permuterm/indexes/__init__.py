"""A period of the catalog in, entries in filing order out."""
