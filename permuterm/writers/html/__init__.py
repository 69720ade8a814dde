"""The HTML edition: a static web site with the pages of the book, and search."""

from permuterm.writers.html.site import prepare_pages, write_pages, write_site
from permuterm.writers.writer_types import Writer

WRITER = Writer(prepare=prepare_pages, write_edition=write_site, write_volume=write_pages)
