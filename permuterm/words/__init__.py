"""Turning titles into terms: tokens, stop lists, spellings and phrases."""
