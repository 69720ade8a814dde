"""Formats with one record to a row: delimited text and spreadsheets."""
