"""Charts for the reports, drawn with Matplotlib."""
