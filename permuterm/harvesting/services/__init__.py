"""A module for each service: what to ask it, and how to read its replies."""
