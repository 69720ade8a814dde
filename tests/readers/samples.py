"""The same two invented papers in every text format."""

import json

TITLES = ["Café culture in Málaga", "Harbour dues"]
PAPERS = [
    {"title": TITLES[0], "family": "Núñez", "given": "Pía", "year": 1998},
    {"title": TITLES[1], "family": "de Roth", "given": "Uwe", "year": 1999},
]


def _each(template, before="", after=""):
    return before + "".join(template.format(**paper) for paper in PAPERS) + after


def _name(paper):
    return {"family": paper["family"], "given": paper["given"]}


_CSL = [
    {"title": each["title"], "author": [_name(each)], "issued": {"date-parts": [[each["year"], 3]]}}
    | {"container-title": "Bulletin", "volume": 4, "page": "12-19"}
    for each in PAPERS
]
_OWN = [
    {"title": each["title"], "authors": [_name(each)], "year": each["year"], "month": 3}
    | {"venue": "Bulletin", "volume": "4", "pages": "12-19"}
    for each in PAPERS
]
SAMPLES = {
    "wos": _each(
        "PT J\nAU {family}, {given}\nTI {title}\nSO Bulletin\nPD MAR\nPY {year}\nVL 4\nBP 12\nEP 19\nER\n\n",
        "FN Clarivate Analytics Web of Science\nVR 1.0\n",
        "EF\n",
    ),
    "ris": _each(
        "TY  - JOUR\nAU  - {family}, {given}\nTI  - {title}\nJO  - Bulletin\nPY  - {year}/03//\n"
        "VL  - 4\nSP  - 12\nEP  - 19\nER  - \n"
    ),
    "medline": _each(
        "\nPMID- {year}\nVI  - 4\nDP  - {year} Mar\nTI  - {title}.\nPG  - 12-19\nFAU - {family}, {given}\n"
        "JT  - Bulletin\nSO  - Bulletin.\n"
    ),
    "eric": _each(
        "\nOWN - ERIC\nTI  - {title}\nAU  - {family}, {given}\nJT  - Bulletin\nOID - EJ{year}\nVI  - 4\n"
        "PG  - 12-19\nDP  - Mar {year}\nPT  - Journal Articles\n"
    ),
    "endnote": _each(
        "%0 Journal Article\n%A {family}, {given}\n%T {title}\n%J Bulletin\n%D {year}\n%8 March\n%V 4\n"
        "%P 12-19\n\n"
    ),
    "refworks": _each(
        "RT Journal Article\nA1 {family},{given}\nT1 {title}\nJF Bulletin\nYR {year}\nFD Mar\nVO 4\nSP 12\n"
        "OP 19\n\n"
    ),
    "ads": _each(
        "%R {year}Bull....4...12N\n%T {title}\n%A {family}, {given}\n%J Bulletin\n%V 4\n%D 03/{year}\n"
        "%P 12\n%L 19\n\n"
    ),
    "bibtex": _each(
        "@article{{k{year},\n  author = {{{given} {family}}},\n  title = {{{title}}},\n  year = {year},\n"
        '  month = mar,\n  journal = "Bulletin",\n  volume = 4,\n  pages = {{12--19}}\n}}\n'
    ),
    "csv": _each(
        '{title},"{family}, {given}",Bulletin,{year}-03-20,4,12-19\n',
        "Title,Authors,Journal,Date,Vol.,Pages\n",
    ),
    "tsv": _each(
        "{title}\t{family}, {given}\tBulletin\t{year}\tMAR\t4\t12\t19\t\n", "TI\tAU\tSO\tPY\tPD\tVL\tBP\tEP\n"
    ),
    "jsonl": "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in _OWN),
    "csl": json.dumps(_CSL, indent=1, ensure_ascii=False) + "\n",
    "endnote xml": _each(
        "<record><contributors><authors><author>{family}, {given}</author></authors></contributors>\n"
        "<titles><title><style>{title}</style></title><secondary-title>Bulletin</secondary-title></titles>\n"
        "<pages>12-19</pages><volume>4</volume>\n"
        "<dates><year>{year}</year><pub-dates><date>Mar</date></pub-dates></dates></record>\n",
        '<?xml version="1.0" encoding="UTF-8"?>\n<xml><records>\n',
        "</records></xml>\n",
    ),
}

BIBLIOGRAPHY = _each(
    "{family}, {given}. “{title}.” *Bulletin* 4, no. 1\n    (March {year}): 12–19.\n",
    "References\n\n",
    "———, & Lind, A. (2001). Kelp. In U. Roth (Ed.), Tides (pp. 1–9). Ely: Creek Press.\n",
)
MACROS = (
    r'@preamble{"\def\a#1{#1 dues} \newcommand{\b}[2][x]{\a{#1}#2} \let\c=\b"}'
    r"@book{k, title = {\a{Harbour} \c[y]z \url|~| {\odd}}, author = {\b{A} Lind}}"
)
