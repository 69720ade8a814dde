"""Reports as HTML documents, which stand alone or go into an edition."""
