"""DOIs and database identifiers, in one spelling each."""

import re
from urllib.parse import unquote

# Two items with different identifiers under one of these schemes are different items.
SCHEMES = ("wos", "pmid", "pmc", "eid", "openalex", "lens", "dimensions", "arxiv", "bibcode", "oclc")

_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+)*/\S+")


def normal_doi(text: str | None) -> str | None:
    """The first DOI in `text`, in lower case and without resolver or closing punctuation."""
    if not text:
        return None
    found = _DOI.search(unquote(text) if "doi.org/" in text else text)
    if not found:
        return None
    doi = found[0].lower().rstrip(".,;")
    while doi[-1] in ")]" and doi.count(doi[-1]) > doi.count("(" if doi[-1] == ")" else "["):
        doi = doi[:-1].rstrip(".,;")
    return doi
