"""JSON and JSON Lines, with one module for each database's dialect."""
