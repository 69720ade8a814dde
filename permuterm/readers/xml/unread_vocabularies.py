"""Kinds of XML that are known but not read, each with what to export instead."""

import re

from permuterm.readers.files.input_source import Source

_FIRST_TAG = re.compile(r"<!--.*?(?:-->|\Z)|<(?:[\w.-]+:)?(\w[\w.-]*)", re.DOTALL)
# The root element, a sign in the opening text, what the file is, and what to do.
_UNREAD = [
    ("html|HTML", "", "a web page, not an export", "download it again, or save it as CSV"),
    (
        "resources?|oai_datacite",
        "datacite|<creatorName",
        "DataCite XML, which is not read",
        "export the records as BibTeX, RIS or CSL-JSON",
    ),
    ("dblp|dblpperson", "", "DBLP XML, which is not read", "export the records from DBLP as BibTeX or RIS"),
    ("result", r"dblp\.org", "DBLP XML, which is not read", "export the records from DBLP as BibTeX or RIS"),
    (
        "feed",
        r"arxiv\.org",
        "arXiv's Atom feed, which is not read",
        "export the records as BibTeX, from arXiv or from Zotero",
    ),
    ("feed|rss", "", "a news feed, not an export", "export the records as RIS or BibTeX"),
    (
        "ArticleSet",
        "",
        "PubMed publisher XML, which is not read",
        "export OJS native XML, Crossref XML or JATS, or save the records from PubMed itself",
    ),
    (
        "doi_batch_diagnostic",
        "",
        "Crossref's log of a deposit, not the deposit",
        "add the file that was sent to Crossref",
    ),
    ("RDF", "zotero", "Zotero RDF, which is not read", "export the records as CSL-JSON"),
]


def root_tag(source: Source) -> str:
    return next((found[1] for found in _FIRST_TAG.finditer(source.head) if found[1]), "")


def refuse_by_name(source: Source) -> None:
    """Raise if the file is of a kind that is not read. A large one is refused before it is parsed."""
    root = "html" if re.match(r"(?i)(?:<\?xml[^>]*>\s*)?<!DOCTYPE html", source.head) else root_tag(source)
    for roots, sign, name, hint in _UNREAD:
        if re.fullmatch(roots, root) and re.search(sign, source.head):
            raise source.unknown(f"this is {name}", hint)
