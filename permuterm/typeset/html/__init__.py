"""Finished pages as HTML: for the site, and for WeasyPrint to set."""
