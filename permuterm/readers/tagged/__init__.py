"""Formats with one tagged field to a line: RIS, MEDLINE, Web of Science, EndNote, RefWorks and ADS."""
