"""Fields that hold several values in one string: keywords, addresses and references."""

import itertools
import re
from functools import lru_cache

from permuterm.model.identifiers import labelled_identifier
from permuterm.model.structured_references import structured_reference
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.page_ranges import first_page

LISTS = ("keywords", "descriptors", "addresses", "references")

_SEMICOLON = re.compile(r"&#?\w{2,8};|([;|\n])")  # that of an entity parts nothing
_COMMA = re.compile(r"\([^()]*\)|(,(?!\d))")
_AUTHORS_OF_ADDRESS = re.compile(r"\[([^\[\]]*+)\] *(?=\S)|[^()]*+\((?:reprint|corresponding) author\),? *")
_ADDRESSEE = re.compile(
    r"""^(?: (?!U\.[SK]\.)(?:[A-Z]\.-?){1,4}\ [\w'’-]+,\  # Z. Yang,
    | [\w'’ -]{2,30}+,\ [\w. -]{1,30}+:(?:\ |$)           # Keefer, Amy:
    | \([^().]*+\.[^()]*+\)\ )                            # (Yang Z.; Xu J.)""",
    re.VERBOSE,
)
_EMAIL = re.compile(r"(?:Electronic address: |[Ee]-?mail: )?(?<![\w.+-])[\w.+-]{1,64}@[\w.-]+")
_BETWEEN_ADDRESSES = re.compile(r"\[[^\[\]]*\]|\([^()]*\)|&#?\w{2,8};|([;|\n])")

# A semicolon in a DOI ("...3.0.CO;2-G") has no space after it.
_BETWEEN_REFERENCES = re.compile(r"&#?\w{2,8};|(;\s+|;$|;(?=[A-Z][A-Za-z' -]{1,40},? [A-Z]))")
_BARE_IDENTIFIER = re.compile(r"(?:\d{3}-){4}\d\d[\dX]|\S*\bW\d+|pub\.\d+|\d+|\S*10\.\d{4,9}/[^\s;]+")
_AUTHOR = r"[^,\d()]{1,60},? (?:(?:[^\W\d_a-z][a-z]?\.[- ]?){1,6}|[^\W\d_a-z]{1,3}(?:-[A-Z])?\b)"
_ONLY_AN_AUTHOR = re.compile(rf"{_AUTHOR}(?:,? ?(?:Jr|Sr|II|III)\.?)?|[^\W\d][\w-]+|.*, Eds?\.")
_DATED = re.compile(r"(?<!\S)\((?:1\d|20)\d\d\)")
_DATED_OR_DUE = re.compile(r"(?<!\S)\((?:(?:1\d|20)\d\d[a-z]?|in press)\)")
_WOS_YEAR = re.compile(r", (?:1\d|20)\d\d, ")
_GLUED_AUTHOR = re.compile(
    r"(?:; |(?<=[a-z]{2})(?<!Mac|Van|Von|itz|De[lrs])|(?<=[\d/)]))(?=[A-Z][\w'-]{1,30}, [A-Z]\.)"
)
_CLOSING_YEAR = re.compile(r"\((?:1\d|20)\d\d\)$")
_OPENS_WITH_AUTHOR = re.compile(rf"{_AUTHOR}(?:,|$| ?Jr)")


def count(text: str | None) -> int | None:
    found = re.fullmatch(r"(\d{1,6})(?:\.0)?", (text or "").strip())
    return int(found[1]) if found else None


def noted_identifiers(note: str | None) -> list[str]:
    """The identifiers that reference managers keep in a note: "PMID: 123", "arXiv:2101.00001"."""
    labelled = re.findall(r"(?:^|[\n;] ?|(?<=\d) )((?:PMID|PMCID|arXiv): ?[\w./-]+)", note or "")
    return list(filter(None, map(labelled_identifier, labelled)))


def split_terms(text: str | None, *, commas: bool = True) -> list[str]:
    """Keywords parted by semicolons, bars or line ends; failing those, by `commas`."""
    if not text:
        return []
    if "; " in text and "&" not in text and "|" not in text and "\n" not in text:
        return [term for part in text.split(";") if (term := part.strip())]
    terms = _split(_SEMICOLON, text)
    return _split(_COMMA, terms[0]) if commas and len(terms) == 1 else terms


def split_addresses(text: str | None, first_author: str | None = None) -> list[str]:
    return without_authors(_split(_BETWEEN_ADDRESSES, text or ""), first_author)


@lru_cache(maxsize=2**13)
def address_proper(address: str) -> str:
    """Without the name of the person to write to, an e-mail address or a closing full stop."""
    if "@" in address:
        address = _EMAIL.sub("", address)
    addressee = _ADDRESSEE.match(address)
    return address[addressee.end() if addressee else 0 :].rstrip(".,; ")


def without_authors(addresses: list[str], first_author: str | None = None) -> list[str]:
    """Addresses without Web of Science's "[Author; Author]" before them, those of the first author first."""
    own, others = list[str](), list[str]()
    for address in addresses:
        found = _AUTHORS_OF_ADDRESS.match(address)
        is_own = first_author and found and first_author in (found[1] or "").split("; ")
        (own if is_own else others).append(address_proper(address[found.end() :] if found else address))
    return own + others


def split_references(text: str | None, lists: NameLists) -> list[str]:
    """The references in one cell or field, in the style of Web of Science, Scopus, Lens or OpenAlex."""
    text = (text or "").strip()
    if "\n" in text:
        return _unglued([line.strip().removesuffix(";") for line in text.split("\n") if line.strip()])
    if text.startswith("[") and "]|" in text:
        return [_from_dimensions(cited, lists) for cited in re.split(r";\s*(?=\[[^\[\]]*\]\|)", text)]
    identifiers = [part.strip() for part in re.split(r"[;|,]\s*", text) if part.strip()]
    if all(len(part) < 300 and _BARE_IDENTIFIER.fullmatch(part) for part in identifiers):
        return identifiers
    pieces = _split(_BETWEEN_REFERENCES, text)
    if len(pieces) == 1:
        return [part.strip() for part in text.split(" | ")]
    return _scopus_references(pieces) if len(_DATED.findall(text)) > len(_WOS_YEAR.findall(text)) else pieces


def _from_dimensions(cited: str, lists: NameLists) -> str:
    """Convert Dimensions' "[authors]|[their ids]|source|year|volume|issue|pages|DOI|id|times cited"."""
    parts = cited.split("|")
    if len(parts) < 9:
        return cited
    authors, _, source, year, volume, _, pages, doi, number = parts[:9]
    author = short_form(parse_name(authors.strip("[]").partition(";")[0], lists), lists)
    page = first_page(pages)
    return (
        structured_reference(author=author, year=year, source=source, volume=volume, page=page, doi=doi)
        or number
    )


def _scopus_references(pieces: list[str]) -> list[str]:
    """Join what a semicolon parted inside one reference: its authors in the newest style, or its title."""
    years_close = sum(bool(_CLOSING_YEAR.search(piece)) for piece in pieces) * 2 > sum(
        "(" in p for p in pieces
    )
    references: list[list[str]] = []
    for piece in pieces:
        if references and _continues(references[-1][-1], piece, years_close):
            references[-1].append(piece)
        else:
            references.append([piece])
    return _unglued(["; ".join(reference) for reference in references])


def _unglued(texts: list[str]) -> list[str]:
    """Split references that older Scopus exports run together: "Wiley & Sons, IncHuber, P.J., (2003)"."""
    references = []
    for text in texts:
        start = 0
        years = [found.span() for found in _DATED_OR_DUE.finditer(text)]
        for (_, after), (before, _) in itertools.pairwise(years):
            if joint := _GLUED_AUTHOR.search(text, after, before):
                references.append(text[start : joint.start()])
                start = joint.end()
        references.append(text[start:])
    return references


def _continues(before: str, piece: str, years_close: bool) -> bool:
    if _ONLY_AN_AUTHOR.fullmatch(before):
        return True
    if _OPENS_WITH_AUTHOR.match(piece) or piece.startswith(("http", "www.")):
        return False
    if years_close and _CLOSING_YEAR.search(before):
        return False
    if piece[0].islower() or (before.count("(") > before.count(")") and piece.count(")") > piece.count("(")):
        return not (_DATED.search(before) and _DATED.search(piece))
    return not _DATED.search(before) and bool(_OPENS_WITH_AUTHOR.match(before)) and not piece.startswith("(")


def _split(pattern: re.Pattern[str], text: str) -> list[str]:
    """Split where group 1 of `pattern` matches. Its other branches pass over what must stay whole."""
    parts, start = [], 0
    for found in pattern.finditer(text):
        if found[1]:
            parts.append(text[start : found.start()].strip())
            start = found.end()
    return list(filter(None, [*parts, text[start:].strip()]))
