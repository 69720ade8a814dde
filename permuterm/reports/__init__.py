"""A period of the catalog in, answers out: look-up, term reports, spectroscopy, measures and alerts."""
