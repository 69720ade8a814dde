"""The names that databases and people give to columns, and matching a header against them."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache

from permuterm.model.filing import fold

Columns = dict[str, list[int]]
"""For each field, the places of the columns that hold it, the best first."""

# Best first. Those after a semicolon are vague, and count only where the table has none of the others.
_ALIASES = {
    "title": """title, article title, document title, item title, paper title, primary title, title of
        paper, title of article, titles, dc.title, titel, titre, titulo, titolo, tytul, название,
        заглавие, 标题, 题名; display name, paper, article, work title, book title, publication title;
        title of piece, title of item, title of contribution, title of work, title of essay, title of talk,
        contribution title, essay title, full title, contribution, essay""",
    "subtitle": "subtitle, untertitel",
    "authors": """authors, author, author names, author name, authors names, author list, author string,
        authorships.author.display_name, authorships.raw_author_name, creator, creators, dc.creator,
        dc.contributor.author, autor, autoren, auteur, auteurs, autores, autori, автор, авторы, 作者;
        first author, book authors, contributors, by, writer, speaker, presenter, name""",
    "full_names": "author full names, author full name",
    "family": "last name, surname, family name, author last name, author surname, family",
    "given": "first name, given name, forename, author first name, given, initials",
    "group_authors": "group authors, corporate author, corporate authors",
    "book_group_authors": "book group authors",
    "editors": "editors, editor, book editors",
    "venue": """venue, source title, journal, journal title, journal name, journal/book, publication
        title, pubtitle, container title, secondary title, primary_location.source.display_name,
        periodical, host_venue.display_name, proceedings title, book title, anthology title, source
        title/anthology title, zeitschrift, revue, revista, rivista, журнал, is part of; source, publication,
        published in, conference""",
    "venue_abbreviation": """venue abbreviation, journal abbreviation, abbreviated source title, journal
        iso abbreviation""",
    "issn": "issn, issns, eissn, primary_location.source.issn_l",
    "publisher": "publisher, primary_location.source.host_organization_name, verlag",
    "year": """year, publication year, pub year, year published, year of publication, published year,
        jahr, erscheinungsjahr, annee, ano, anno, год, 年份; yr""",
    "month": "month, publication month, pub month, monat, mois, mes",
    "day": "day, publication day, pub day",
    "date": """publication date (print), date, publication date, date published, date of publication,
        pub date, published date, cover date, issue date, published, issued, dc.date.issued, datum,
        fecha, дата; quarter, season""",
    "early_date": "early access date, online date, publication date (online)",
    "volume": """volume, vol, volume number, volume no, vol no, vol nr, journal volume, biblio.volume, band,
        jahrgang, volumen, том""",
    "issue": "issue, issue number, issue no, journal issue, biblio.issue, heft, numero, номер; number",
    "pages": "pages, pagination, page range, page numbers, pp, page, seiten, paginas, страницы",
    "first_page": "start page, page start, first page, beginning page, biblio.first_page",
    "last_page": "end page, page end, last page, ending page, biblio.last_page",
    "article_number": "article number, art. no., article no",
    "doi": "doi, item doi, digital object identifier, ids.doi, doi link, doi url, dc.identifier.doi",
    "type": """document type, type, item type, publication type, content type, reference type, document
        identifier, doc sub type, doc type; article type, paper type, type of paper, kind""",
    "language": "language, language of original document, article language, lang, sprache, langue, idioma",
    "keywords": """keywords, author keywords, keyword, manual tags, tags, keywords.display_name,
        identifier keywords, schlagworter, mots cles, palabras clave""",
    "descriptors": """descriptors, index keywords, indexed keywords, keywords plus, inspec controlled
        terms, ieee terms, subject terms, subject headings, subjects, emtree medical index terms,
        automatic tags""",
    "mesh": "mesh terms, mesh headings, mesh.descriptor_name",
    "addresses": """addresses, affiliations, author affiliations, affiliation, author address, author
        addresses, authorships.raw_affiliation_strings, research organizations - standardized, reprint
        addresses; address, institution, institutions""",
    "references": "references, cited references, referenced works, reference list",
    "reference_count": "reference count, cited reference count, referenced works count, references count",
    "title_markup": "title markup",
    "orcids": "orcids, orcid, orcid id, orcid ids, author orcid, author orcids, authorships.author.orcid",
    "section": "section, section title, journal section, rubric, rubrik, rubrique, seccion",
    "reviewed_title": """reviewed, reviewed title, reviewed work, work reviewed, book reviewed, reviewed
        book, reviewed item""",
    "reviewed_authors": """reviewed author, reviewed authors, author reviewed, author of book, author of book
        reviewed""",
    "concerns": "concerns",
    "corrects": "corrects, erratum for, erratum to, correction to, correction of",
    "retracts": "retracts, retraction of",
    "replies_to": "reply to, replies to, in reply to",
    "identifiers": "identifiers",
    "id": "id, publication id",
    "link": "url, link, external url",
    "note": "extra",
    "citation": "citation",
    "wos": "ut (unique wos id), ut (unique id), wos id",
    "pmid": "pmid, pubmed id, medline pmid, ids.pmid",
    "pmc": "pmcid, pmc id, ids.pmcid",
    "eid": "eid",
    "lens": "lens id",
    "arxiv": "arxiv, arxiv id",
}
FIELDS = tuple(_ALIASES)

# Web of Science's tags mean these only in its own tables, which always have TI.
_TAGS = {
    "title": "ti", "authors": "au ba", "full_names": "af", "group_authors": "ca", "editors": "be",
    "venue": "so", "venue_abbreviation": "j9 ji", "issn": "sn ei", "publisher": "pu", "year": "py",
    "date": "pd", "early_date": "ea", "volume": "vl", "issue": "is", "first_page": "bp", "last_page": "ep",
    "pages": "pp ps", "article_number": "ar", "doi": "di", "type": "dt", "language": "la", "keywords": "de",
    "descriptors": "id", "addresses": "c1 rp", "references": "cr", "reference_count": "nr", "id": "ut",
    "pmid": "pm", "orcids": "oi", "book_group_authors": "gp",
}  # fmt: skip


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    return re.sub(r"[\W_]+", "", fold(header[:200]))


_KEYS = {
    field: [[header_key(alias) for alias in tier.split(",")] for tier in aliases.split(";")]
    for field, aliases in _ALIASES.items()
}
_KNOWN = frozenset(key for tiers in _KEYS.values() for tier in tiers for key in tier)
TITLE_KEYS = frozenset([*_KEYS["title"][0], "ti"])
_NUMBERED_GROUP = re.compile(
    r"\S\s*[(（\[]([^()（）\[\d]+?)\s?([0-9]{1,3})[)）\]]$"
    r"|\w[._ ]+((?i:author|editor))[._ ]*([0-9]{1,3})[._]?$"
)
NOT_AUTHORS = ("editor", "reviewer", "referee")


def known_headers(header: Sequence[str]) -> int:
    """How many of the cells are the name of some field."""
    return sum(_key(cell) in _KNOWN for cell in header)


def numbered_group(header: str) -> tuple[str, int] | None:
    """The role and number in a header such as "Given Name (Author 2)" or "given_name_author_2"."""
    ending = header.rstrip()[-80:]
    found = _NUMBERED_GROUP.search(ending) if any(map(str.isdigit, ending[-2:])) else None
    return (header_key(found[1] or found[3]), int(found[2] or found[4])) if found else None


def field_named(name: str) -> str | None:
    """The field that has this name, or that a column of this name would hold: "journal" is the venue."""
    holding = (field for field, tiers in _KEYS.items() if header_key(name) in tiers[0])
    return name if name in FIELDS else next(holding, None)


def match_header(header: tuple[str, ...], overrides: Mapping[str, str]) -> Columns:
    """The fields that `header` has. `overrides` names a field's column by its header."""
    return _match(header, tuple(overrides.items()))


@lru_cache(maxsize=256)
def _match(header: tuple[str, ...], overrides: tuple[tuple[str, str], ...]) -> Columns:
    places: dict[str, list[int]] = {}
    for place, name in enumerate(header):
        if not ((group := numbered_group(name)) and group[0] in NOT_AUTHORS):
            places.setdefault(_key(name), []).append(place)
    columns = {field: found for field, name in overrides if (found := places_named(header, name))}
    taken = {place for found in columns.values() for place in found}
    aliases = {field: [tags.split()] for field, tags in _TAGS.items()} if "ti" in places else _KEYS
    for field, tiers in aliases.items():
        for tier in tiers:
            found = [place for key in tier for place in places.get(key, []) if place not in taken]
            if found and field not in columns:
                columns[field] = found[:1] if field == "title" else found
                taken.update(columns[field])
    if numbered := [place for place in places.get("author#", ()) if place not in taken]:
        columns["each_author"] = numbered
    return columns


def _key(name: str) -> str:
    key = header_key(name)
    if re.fullmatch(r"authors?\d+", key):
        return "author#"
    return key if key in _KNOWN else header_key(re.sub(r"\(.*\)|\[.*\]", "", name[:200]))  # "Title (English)"


def places_named(header: Sequence[str], name: str) -> list[int]:
    """The columns that have this header. If none has, "column 3" is the third."""
    found = [place for place, cell in enumerate(header) if cell.strip() == name.strip()]
    found = found or [at for at, cell in enumerate(header) if header_key(cell) == header_key(name) != ""]
    return found or [place for place in range(len(header)) if name == f"column {place + 1}"]


def column_names(header: Sequence[str]) -> list[str]:
    """A name for each column by which `places_named` finds it alone."""
    keys = Counter(map(header_key, header))
    return [
        " ".join(cell[:200].split())
        if header_key(cell) and keys[header_key(cell)] == 1
        else f"column {place}"
        for place, cell in enumerate(header, 1)
    ]
