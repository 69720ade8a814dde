"""Look-up: finding items by a query, a question or their citations.

Only `index_writing` and the modules that it draws on import NumPy, Arrow or DuckDB, and they run only
when the catalog has changed. `meaning` is loaded only on request.
"""
