"""Lexicography from titles: frequencies, new terms, trends, histories and a dictionary (Garfield 1976)."""
