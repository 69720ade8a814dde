"""Look-up: finding items by the words of their titles.

Only `index_builder` imports NumPy, Arrow or DuckDB, and it runs only when the catalog has changed.
"""
