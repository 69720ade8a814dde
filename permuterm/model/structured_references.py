"""One string form for references that a source gives field by field.

A record's references are strings, so that they survive export and import. This form is Web of Science's,
with identifiers and the title after it, and the reference parser reads every field of it back exactly:

    Marlow IK, 1997, J Mar Res, V34, P347, DOI 10.5555/jmr.347, PMID 123, “Tidal mixing in shallow fjords”
"""


def structured_reference(
    *,
    author: str | None = None,
    year: str | int | None = None,
    source: str | None = None,
    volume: str | None = None,
    page: str | None = None,
    doi: str | None = None,
    pmid: str | None = None,
    openalex: str | None = None,
    title: str | None = None,
) -> str:
    """Write the fields as one string.

    `author` is the first author, family name first; `page` the first page; and `openalex` as "openalex:W123".
    """
    fields = [("", author), ("", year), ("", source), ("V", volume), ("P", page)]
    parts = [label + " ".join(str(value).replace(",", " ").split()) for label, value in fields if value]
    parts += [f"{label} {value}" for label, value in (("DOI", doi), ("PMID", pmid)) if value]
    if openalex:
        parts.append(openalex)
    if title:
        parts.append(f"“{' '.join(title.split())}”")
    return ", ".join(parts)
