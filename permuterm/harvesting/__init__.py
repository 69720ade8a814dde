"""Fetching a journal's records from Crossref, OpenAlex or an OAI-PMH server. Nothing else calls them."""
