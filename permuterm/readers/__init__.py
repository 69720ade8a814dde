"""Files in, records and diagnostics out."""
