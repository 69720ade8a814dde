"""Titles in, terms out: tokens, stop lists, spellings and phrases."""
