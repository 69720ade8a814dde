"""Reports on a period of the catalog: term lists, spectroscopy, measures, alerts and review questions."""
