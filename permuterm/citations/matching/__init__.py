"""Deciding which parsed references cite the same work."""
