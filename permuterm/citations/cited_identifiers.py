"""Identifiers within a reference, each as "scheme:value" in lower case."""

import re

from permuterm.model.identifiers import normal_doi

_ARXIV_NUMBER = r"\d\d[01]\d\.\d{4,5}"
# The form of number before 2007: "hep-th/9901001".
_ARXIV_ARCHIVE = (
    r"(?:(?:astro|hep|cond|gr|nucl|quant|math|q)-[a-z]{2,3}|math|cs|physics|nlin)(?:\.[A-Z]{2})?/\d{7}"
)
# Each scheme, and a pattern whose first group is the value and whose whole match is cut from the text.
_PATTERNS = {
    scheme: re.compile(pattern, re.IGNORECASE)
    for scheme, pattern in {
        "arxiv": r"(?:(?:https?://)?(?:www\.)?arxiv\.org/(?:abs|pdf)/"
        r"|(?:arxiv (?:e-?|pre)prints?,? )?arxiv[:. ] ?"
        rf"|\babs/|^(?={_ARXIV_NUMBER}(?:v\d+)?$)|\b(?={_ARXIV_ARCHIVE}))"
        rf"({_ARXIV_NUMBER}|{_ARXIV_ARCHIVE})(?:v\d+)?(?:\.pdf)?(?: ?\[[a-z.-]+\])?",
        "pmid": r"(?:\bPMID:? ?|\bPubMed(?: ID)?: ?|(?:https?://)?pubmed\.ncbi\.nlm\.nih\.gov/|^(?=\d{5,8}$))(\d{1,9})\b/?",
        "pmc": r"(?:\bPMCID:? ?)?\bPMC:?(?:PMC)?(\d{4,9})\b",
        "openalex": r"(?:(?:https?://)?openalex\.org/|\bopenalex:|^(?=W\d+$))(W\d{4,12})\b",
        "lens": r"(?:(?:https?://)?(?:www\.)?lens\.org/|\blens:)?\b(\d{3}-\d{3}-\d{3}-\d{3}-\d\d[\dX])\b",
        "bibcode": r"(?:\bbibcode: ?)?"
        r"\b([12]\d{3}[A-Z][A-Z&.\d]{4}[A-Z\d.]{4}[A-Z\d.][\d.]{3}\d[A-Z.:])(?!\w)",
        "eid": r"(?:\beid[:=])?\b(2-s2\.0-\d{8,12})\b",
        "wos": r"\bWOS:(\w{15})\b",
        "dimensions": r"\b(pub\.\d{10})\b",
    }.items()
}
# A quick test, in lower case, that spares most references the patterns above.
_MAY_HOLD_ONE = re.compile(
    r"arxiv|abs/|/\d{7}|pm(?:id|c)|pubmed|openalex|\d-\d{3}-\d|\d{4}[a-z]\S{14}|s2\.0|wos:|pub\.\d|^\S+$"
)
_DOI = re.compile(
    r"(?:\bdoi:? ?)*(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/)?\b10\.\d{4,9}(?:\.\d+)*(?:/|%2F)\S+", re.I
)
_ARXIV_DOI = "10.48550/arxiv."
# Its fields are year, journal, volume, qualifier, page and the first author's initial.
_BIBCODE = re.compile(r"bibcode:(\d{4})([a-z&.\d]{5})([a-z\d.]{4})([a-z\d.])([\d.]{4})[a-z.:]")


def take_identifiers(text: str) -> tuple[tuple[str, ...], str]:
    """The identifiers in `text`, DOIs first, and the text without them."""
    found: list[str] = []
    if "10." in text:
        dois = filter(None, (normal_doi(match[0]) for match in _DOI.finditer(text)))
        found += [arxiv_of_doi(doi) or f"doi:{doi}" for doi in dois]
        text = _DOI.sub("", text)
    if _MAY_HOLD_ONE.search(text.lower()):
        for scheme, pattern in _PATTERNS.items():
            if values := pattern.findall(text):
                found += [f"{scheme}:{value.lower()}" for value in values]
                text = pattern.sub("", text)
    return tuple(sorted(dict.fromkeys(found), key=lambda identifier: not identifier.startswith("doi:"))), text


def arxiv_of_doi(doi: str) -> str | None:
    """The arXiv number that one of arXiv's own DOIs restates.

    As a DOI it would conflict with the published paper's.
    """
    return normal_identifier(f"arxiv:{doi.removeprefix(_ARXIV_DOI)}") if doi.startswith(_ARXIV_DOI) else None


def normal_identifier(identifier: str) -> str:
    """A record's identifier, spelled as `take_identifiers` spells it."""
    identifier = identifier.lower()
    if identifier.startswith("arxiv:"):
        return re.sub(r"v\d+$", "", identifier)
    return identifier.replace("pmc:pmc", "pmc:")


def read_bibcode(identifier: str, text: str) -> tuple[int, str, str, str] | None:
    """The year, journal, volume and page, if this is a journal's bibcode. `text` has it with its capitals."""
    found = _BIBCODE.fullmatch(identifier)
    if not found or not found[3].strip(".").isdecimal():
        return None
    journal = re.search(re.escape(found[2].rstrip(".")), text, re.IGNORECASE)
    page = (found[4] + found[5]).replace(".", "").upper()
    return int(found[1]), journal[0] if journal else found[2].rstrip("."), found[3].strip("."), page
