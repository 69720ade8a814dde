"""Entries in, lines and pages out; then HTML and PDF."""
