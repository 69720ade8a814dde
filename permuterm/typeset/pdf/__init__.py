"""The direct engine: pages written straight into a PDF, without Pango."""
