"""The Astrophysics Data System: its tagged text, the JSON of its search, and its macros for journals."""

import re
from collections.abc import Iterator

from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Record
from permuterm.readers.dates import first_date
from permuterm.readers.endnote import PERCENT_TAG
from permuterm.readers.lists import split_terms
from permuterm.readers.names import parse_name, split_names
from permuterm.readers.source import Outcome, Source
from permuterm.readers.tagged import Fields, Tagging, read_tagged
from permuterm.readers.tidy import page_range
from permuterm.readers.values import Value
from permuterm.readers.vocabularies import item_type

JOURNALS = {
    "aap": "Astronomy and Astrophysics",
    "aapr": "Astronomy and Astrophysics Review",
    "aaps": "Astronomy and Astrophysics Supplement Series",
    "actaa": "Acta Astronomica",
    "aj": "The Astronomical Journal",
    "ao": "Applied Optics",
    "apj": "The Astrophysical Journal",
    "apjl": "The Astrophysical Journal Letters",
    "apjs": "The Astrophysical Journal Supplement Series",
    "apss": "Astrophysics and Space Science",
    "araa": "Annual Review of Astronomy and Astrophysics",
    "baas": "Bulletin of the American Astronomical Society",
    "gca": "Geochimica et Cosmochimica Acta",
    "grl": "Geophysical Research Letters",
    "iaucirc": "International Astronomical Union Circular",
    "icarus": "Icarus",
    "jcap": "Journal of Cosmology and Astroparticle Physics",
    "jcp": "Journal of Chemical Physics",
    "jgr": "Journal of Geophysical Research",
    "jqsrt": "Journal of Quantitative Spectroscopy and Radiative Transfer",
    "maps": "Meteoritics and Planetary Science",
    "memsai": "Memorie della Societa Astronomica Italiana",
    "mnras": "Monthly Notices of the Royal Astronomical Society",
    "na": "New Astronomy",
    "nar": "New Astronomy Reviews",
    "nat": "Nature",
    "nphysa": "Nuclear Physics A",
    "pasa": "Publications of the Astronomical Society of Australia",
    "pasj": "Publications of the Astronomical Society of Japan",
    "pasp": "Publications of the Astronomical Society of the Pacific",
    "physrep": "Physics Reports",
    "planss": "Planetary and Space Science",
    "prl": "Physical Review Letters",
    "procspie": "Proceedings of the SPIE",
    "psj": "The Planetary Science Journal",
    "qjras": "Quarterly Journal of the Royal Astronomical Society",
    "rmxaa": "Revista Mexicana de Astronomia y Astrofisica",
    "solphys": "Solar Physics",
    "sovast": "Soviet Astronomy",
    "ssr": "Space Science Reviews",
} | {f"pr{series.lower()}": f"Physical Review {series}" for series in "ABCDE"}

_TAGGING = Tagging(PERCENT_TAG, "R", ("T",))


def read(source: Source) -> Iterator[Outcome]:
    return read_tagged(source, _TAGGING, _from_tags)


def _from_tags(fields: Fields) -> Record:
    date = first_date(fields.text("D"))
    others = " ".join(fields.each("Y"))
    doi, eprint = re.search(r"DOI: *(\S+)", others), re.search(r"arXiv:\S+", others)
    identifiers = [
        identifier("bibcode", fields.text("R")),
        labelled_identifier(eprint[0] if eprint else None),
    ]
    venue = re.split(r", (?:Vol(?:ume|\.)|Issue|pp?\.|id\.)", fields.text("J") or "")[0]
    return Record(
        title=fields.text("T") or "",
        authors=split_names(fields.text("A") or "", inverted=True),
        venue=venue,
        year=date.year,
        month=date.month,
        volume=fields.text("V"),
        issue=fields.text("N"),
        pages=page_range(fields.text("P"), fields.text("L")),
        doi=doi[1] if doi else None,
        type=_type(fields.text("R") or "", venue),
        keywords=split_terms(fields.text("K")),
        addresses=split_affiliations(fields.text("F") or ""),
        identifiers=list(filter(None, identifiers)),
        references=re.findall(r"\b\d{4}[A-Za-z][\w.&]{14}", " ".join(fields.each("Z"))),
    )


def split_affiliations(text: str) -> list[str]:
    """ADS letters each author's addresses: "AA(Lund; Oslo), AB(Lund)"."""
    groups = re.split(r"(?:^|\), )[A-Z]{2,3}\(", text.removesuffix(")"))
    return [address for group in groups for address in group.split("; ") if address.strip("- ")]


def _type(bibcode: str, venue: str) -> str:
    marks = {
        "arXiv": "preprint",
        "PhDT": "thesis",
        "yCat": "dataset",
        "conf": "conference paper",
        "book": "book",
    }
    return next(
        (kind for mark, kind in marks.items() if mark in bibcode),
        "abstract" if "Abstracts" in venue else "article",
    )


def from_json(document: Value) -> Record:
    date = first_date(document.text("year"), document.text("pubdate"), document.text("date"))
    eprints = [
        labelled_identifier(each) for each in document["identifier"].texts() if each.startswith("arXiv:")
    ]
    return Record(
        title=document.text("title") or "",
        authors=[parse_name(name) for name in document["author"].texts()],
        venue=document.text("pub"),
        venue_abbreviation=document.text("bibstem"),
        issn=document.text("issn"),
        year=date.year,
        month=date.month,
        volume=document.text("volume"),
        issue=document.text("issue"),
        pages=document.text("page_range", "page"),
        doi=document.text("doi"),
        type=item_type(document.text("doctype")),
        keywords=document["keyword"].texts(),
        addresses=[address for each in document["aff"].texts() for address in split_affiliations(each)],
        identifiers=list(filter(None, [identifier("bibcode", document.text("bibcode")), *eprints[:1]])),
        references=document["reference"].texts(),
    )
