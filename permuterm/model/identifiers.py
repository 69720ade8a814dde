"""DOIs and database identifiers, in one spelling each."""

import re
from urllib.parse import quote, unquote

# Two items with different identifiers under one of these schemes are different items.
SCHEMES = ("wos", "pmid", "pmc", "eid", "openalex", "lens", "dimensions", "arxiv", "bibcode", "oclc", "eric")
# An item's number at an OAI-PMH server. Several servers may hold one item, so two of these prove nothing.
OAI = "oai"

_DOI = re.compile(r"10\.\d{4,9}(?:\.\d+){0,4}/[^\s\x00-\x1f\ud800-\udfff]{1,300}")
_VALUES = {
    scheme: re.compile(pattern, re.IGNORECASE | re.ASCII)
    for scheme, pattern in {
        "wos": r"^(?:(?:WOS|ISI):?\s*)?(A19\w{12}|\d[\dA-Z]{0,14})$",
        "pmid": r"(?:^|[:/ ])0*([1-9]\d{0,8})/?$",
        "pmc": r"(?:^|PMC|/)([1-9]\d{0,8})(?:\.\d)?/?$",
        "eid": r"(2-s2\.0-\d+)",
        "openalex": r"\b(W\d+)$",
        "lens": r"\b((?:\d{3}-){4}\d\d[\dX])\b",
        "dimensions": r"\b(pub\.\d+)",
        "arxiv": r"(?<![\d/])/?(\d{4}\.\d{4,5}|[a-z-]{2,16}(?:\.[A-Z]{2})?/\d{7})(?!\d)",
        "bibcode": r"(?:^|/)(\d{4}[A-Z][\w.&]{14})(?:/|$)",
        "oclc": r"^(?:\(OCoLC\))?\s*(?:oc[mn]|on)?0*([1-9]\d*)$",
        "eric": r"^(E[JD]\d{6,8})$",
        OAI: r"^(?-i:oai:)?+([^\x00-\x1f\ud800-\udfff]+)$",
    }.items()
}
_NORMAL = re.compile(r"pmid:[1-9][0-9]{0,8}|(?:wos|WOS):[0-9]{15}")  # the commonest, which need little work
_LABEL = re.compile(
    r"""^(?P<oai>(?=(?-i:oai:))) | ^(?P<wos>WOS|ISI):
    | (?P<pmid>^(?:PMID|PUBMED|MEDLINE)[: ]|pubmed\.ncbi\.nlm\.nih\.gov|nih\.gov/pubmed)
    | (?P<pmc>^PMC(?:ID)?:|(?:^|/)(?=PMC\d)) | (?P<eid>(?=2-s2\.0-))
    | (?P<openalex>^openalex:|openalex\.org/)
    | (?P<lens>^lens:|lens\.org/) | (?P<dimensions>^dimensions:|^(?=pub\.\d))
    | (?P<arxiv>^arxiv:|arxiv\.org/(?:abs|pdf)/) | (?P<bibcode>^bibcode:|adsabs\.harvard\.edu/abs/)
    | (?P<oclc>^oclc:|^\(OCoLC\)) | (?P<eric>^eric:|eric\.ed\.gov/\?id=)""",
    re.IGNORECASE | re.VERBOSE,
)


def normal_doi(text: str | None) -> str | None:
    """The first DOI in `text`, in lower case and without resolver or closing punctuation."""
    if not text:
        return None
    found = _DOI.search(unquote(text) if "doi.org/" in text or "%2f" in text.lower() else text)
    if not found:
        return None
    doi = found[0].lower().rstrip(".,;")
    while doi[-1] in ")]" and doi.count(doi[-1]) > doi.count("(" if doi[-1] == ")" else "["):
        doi = doi[:-1].rstrip(".,;")
    return None if doi[-1] == "/" and doi.count("/") == 1 else doi


def doi_url(doi: str) -> str:
    return "https://doi.org/" + quote(doi, safe="/():;")


def identifier(scheme: str, text: str | None) -> str | None:
    """ "scheme:value" for a value that is known to be of `scheme`, however it is labelled or linked."""
    found = _VALUES[scheme].search(text.strip()[:500]) if text else None
    if not found:
        return None
    value = found[1].upper() if scheme in ("wos", "openalex", "lens", "eric") else found[1]
    if scheme == "wos" and value.isdigit():
        value = value.zfill(15)  # spreadsheets drop leading zeros
    return f"{scheme}:PMC{value}" if scheme == "pmc" else f"{scheme}:{value}"


def labelled_identifier(text: str | None) -> str | None:
    """ "scheme:value" for text that itself says which database it is from, such as "WOS:…" or a link."""
    if text and _NORMAL.fullmatch(text):
        return text.lower()
    found = _LABEL.search(text[:500]) if text else None
    return identifier(found.lastgroup, found.string[found.end() :]) if found and found.lastgroup else None
