"""What each tagged format says beyond the common fields."""

import pytest

from permuterm.model.record import Name
from tests.readers.samples import SAMPLES, TITLES


def test_web_of_science(read_text):
    record = read_text(
        "nullPT J\nAU Li, Y\n   Ito, R\nAF Li Yang\n   Ito, Ren\nCA Tide Study Grp\nTI Kelp in\n   fjords\n"
        "LA German\nDT Article; Early Access\nDE kelp; salt\n   wedges\nID TIDES\n"
        "C1 [Ito, Ren] Univ Kiel, Germany.\n   [Li Yang; Ito, Ren] Univ Lund,\n   Sweden.\n"
        "CR Lind K, 1990, TIDE, V1, P2\n   [Anonymous], NOTES\nNR 2\nAR e104\n"
        "EA FEB 2024\nPM 7\nUT WOS:000000000000001\nER\n"
    ).only
    assert record.authors == [Name("Li", "Yang"), Name("Ito", "Ren"), Name("Tide Study Grp")]
    assert (record.title, record.language, record.type) == ("Kelp in fjords", "en", "article")
    assert (record.year, record.month, record.pages) == (2024, 2, "e104")
    assert (record.keywords, record.descriptors) == (["kelp", "salt wedges"], ["TIDES"])
    assert record.addresses == ["Univ Lund, Sweden", "Univ Kiel, Germany"]
    assert record.references == ["Lind K, 1990, TIDE, V1, P2", "[Anonymous], NOTES"]
    assert record.identifiers == ["pmid:7", "wos:000000000000001"]


def test_scopus_ris(read_text):
    record = read_text(
        "TY  - JOUR\nTI  - Kelp and the\nUS - China trade\nM3  - Letter\nDB  - Scopus\n"
        "C2  - 7\nN1  - Cited By: 2\n"
        "N1  - References: Ito, R., (1986) Tide, 5, p. 1;\nLind, K., Salt; ice (1990) Tide\n"
        "UR  - https://www.scopus.com/inward/record.uri?eid=2-s2.0-1&doi=x\nER  - \n"
    ).only
    assert (record.title, record.type) == ("Kelp and the US - China trade", "letter")
    assert record.references == ["Ito, R., (1986) Tide, 5, p. 1", "Lind, K., Salt; ice (1990) Tide"]
    assert record.identifiers == ["eid:2-s2.0-1", "pmid:7"]


def test_an_accession_number_is_a_pmid_only_if_its_database_says_so(read_text):
    text = "TY  - JOUR\nTI  - Kelp\nAN  - 176404\nDB  - {}\nER  - \n"
    assert read_text(text.format("PubMed")).only.identifiers == ["pmid:176404"]
    assert read_text(text.format("ProQuest")).only.identifiers == []


def test_ris_that_has_lost_its_form(read_text):
    text = SAMPLES["ris"]
    for damaged in [
        text.replace("  - ", " - "),
        text.replace("ER  - \n", ""),
        text.replace("  - ", "\xa0 – "),
    ]:
        assert read_text(damaged).records == read_text(text).records
    assert read_text(text.replace("TY  - JOUR\n", "")).titles == TITLES


def test_a_record_without_a_title_is_named_by_its_line(read_text):
    result = read_text(
        "Provider: Example\n\nTY  - JOUR\nAB  - One\n two\nER  - \n\n2.\nTY  - JOUR\nTI  - Kelp\nER  -\n"
    )
    assert ([each.line for each in result.rejections], [each.line for each in result.accepted]) == ([3], [9])


def test_medline(read_text):
    record = read_text(
        "PMID- 7\nTI  - [Kelp in\n      ABC9- fjords].\nLID - e88 [pii]\n"
        "LID - 10.5555/K [doi]\nCN  - Tide Group\n"
        "FAU - McRae, Tom Jr\nAU  - McRae T Jr\n"
        "AD  - Univ Lund. Electronic address: t@example.org.\nLA  - swe\n"
        "PT  - Journal Article\nPT  - Review\nMH  - *Kelp/growth\nOT  - *seaweed\nPMC - PMC12\n"
    ).only
    assert (record.title, record.language, record.type) == ("[Kelp in ABC9- fjords]", "en", "review")
    assert record.authors == [Name("Tide Group"), Name("McRae", "Tom", "Jr")]
    assert (record.pages, record.doi, record.identifiers) == ("e88", "10.5555/k", ["pmc:PMC12", "pmid:7"])
    assert (record.descriptors, record.keywords, record.addresses) == (["Kelp"], ["seaweed"], ["Univ Lund"])


def test_refer_has_no_opening_tag(read_text):
    assert read_text("%A Ida Marlow\n%T Kelp\n\n%A Bo Quist\n%T Salt\n\n%T Ice\n%D 1999\n").titles == [
        "Kelp",
        "Salt",
        "Ice",
    ]


def test_ads(read_text):
    record = read_text(
        "%R 2019arXiv191003609D\n%T Quasars\n%F AA(Univ Lund (LU); Univ\nKiel), AB(Univ Lund (LU))\n"
        "%Y DOI: 10.5555/q; eprintid: arXiv:1910.03609\n"
    ).only
    assert (record.type, record.doi, record.addresses) == (
        "preprint",
        "10.5555/q",
        ["Univ Lund (LU)", "Univ Kiel"],
    )
    assert record.identifiers == ["arxiv:1910.03609", "bibcode:2019arXiv191003609D"]


def test_a_wrapped_reference_is_one(read_text):
    text = "PT J\nTI Kelp\nCR ITO R, 1999, TIDE, DOI\n     10.5555/a\n   LIND K, 2000, ICE\nER\n"
    assert read_text(text).only.references == ["ITO R, 1999, TIDE, DOI 10.5555/a", "LIND K, 2000, ICE"]


def test_an_ambiguous_date_is_reported(read_text):
    result = read_text("TY  - JOUR\nTI  - Kelp\nDA  - 03/04/2019\nER  - \n")
    assert (result.records[0].year, result.records[0].month) == (2019, None)
    assert result.warns("03/04/2019 could have the day or the month first")


def ris(kind, *lines):
    return "".join(f"{line[:2]}  - {line[3:]}\n" for line in [f"TY {kind}", "TI Kelp", *lines, "ER"])


@pytest.mark.parametrize(
    ("lines", "families"),
    [
        (["A1 Ito, R", "AU Lind, K", "A1 Roth, U"], ["Ito", "Lind", "Roth"]),
        (["AU Ito, Ren", "AU Ito, Rio", "A1 Ito, R.", "A1 Lind, K"], ["Ito", "Ito", "Lind"]),
        (["AU Ito, R", "AU Holm Trust", "AU Bank J"], ["Ito", "Holm Trust", "Bank"]),
        (["AU Ito, R", "A1 Invest Tides", "AN WOS:000000000000001"], ["Ito", "Invest Tides"]),
    ],
)
def test_authors_in_ris(read_text, lines, families):
    assert [name.family for name in read_text(ris("JOUR", *lines)).only.authors] == families


@pytest.mark.parametrize(
    ("kind", "lines", "field", "value"),
    [
        ("JOUR", ["M1 3"], "issue", "3"),
        ("JOUR", ["CP 2 Suppl 1"], "issue", "2 Suppl 1"),
        ("JOUR", ["M1 Journal Article"], "issue", None),
        ("BOOK", ["M1 3"], "issue", None),
        ("BOOK", ["SP 312"], "pages", None),
        ("THES", ["SP xii, 312 p."], "pages", None),
        ("BOOK", ["SP 3", "EP 12"], "pages", "3-12"),
        ("CHAP", ["SP 312"], "pages", "312"),
        ("BOOK", ["A2 Lind, K", "A3 Ito, R"], "authors", [Name("Ito", "R")]),
        ("CONF", ["C3 Tide Meeting"], "venue", "Tide Meeting"),
        ("JOUR", ["C3 Univ Lund"], "venue", None),
        ("MANSCPT", [], "type", "preprint"),
        ("UNPD", [], "type", "preprint"),
        ("JOUR", ["PY 1954", "C1 Full publication date: Mar., 1954"], "month", 3),
        ("JOUR", ["DA 2019/12/01/Winter"], "month", 12),
        ("JOUR", ["DA 2019/01/01/Spring"], "month", 4),
        ("JOUR", ["PY 2019", "DA Mar-15"], "month", 3),
        ("JOUR", ["PY 2019", "DA 3/15"], "day", 15),
        ("JOUR", ["PY 2019", "DA 03//"], "month", 3),
        ("JOUR", ["PY 2019", "DA 5/1/"], "month", 5),
        ("JOUR", ["PY 2009", "DA 2009-10"], "month", 10),
    ],
)
def test_tags_whose_meaning_varies(read_text, kind, lines, field, value):
    assert getattr(read_text(ris(kind, *lines)).only, field) == value


@pytest.mark.parametrize("lines", [["PY 2009-10"], ["PY 2009", "DA 3/4"]])
def test_a_doubtful_month_is_left_out_with_a_warning(read_text, lines):
    result = read_text(ris("JOUR", *lines))
    assert (result.records[0].year, result.records[0].month) == (2009, None)
    assert result.warns("its month is left out")


def test_an_untitled_review_takes_the_title_of_the_book(read_text):
    record = read_text("TY  - JOUR\nAU  - Ito, R\nRI  - Sea Ice\nER  - \n").only
    assert (record.title, record.type, record.reviewed[0].title) == ("Sea Ice", "book review", "Sea Ice")


def test_endnotes_start_page_and_refers_corporate_author(read_text):
    assert read_text("%0 Journal Article\n%T Kelp\n%& 101\n").only.pages == "101"
    assert read_text("%T Kelp\n%Q Tide Board\n").only.authors == [Name("Tide Board")]
    assert read_text("%0 Book\n%T Tare\n%Q Kelp\n").only.authors == []


def test_refworks_from_cnki(read_text):
    record = read_text("RT Journal Article\nT1 海藻\nIS 02\nvo 7\nOP 16-25\n").only
    assert (record.volume, record.issue, record.pages) == ("7", "02", "16-25")


@pytest.mark.parametrize(
    ("fields", "field", "value"),
    [
        ({"AU": "Ito, R", "GP": "IEEE"}, "authors", [Name("Ito", "R")]),
        ({"GP": "Amer Tide Soc"}, "authors", [Name("Amer Tide Soc")]),
        ({"PS": "170-175"}, "pages", "170-175"),
        ({"PY": "2023", "EA": "NOV 2023"}, "month", 11),
        ({"PY": "2023", "EA": "NOV 2023", "VL": "4"}, "month", None),
        ({"PY": "2024", "EA": "NOV 2023"}, "month", None),
    ],
)
def test_web_of_science_as_text_and_as_a_table(read_text, fields, field, value):
    fields = {"PT": "J", "TI": "Kelp"} | fields
    text = "".join(f"{tag} {cell}\n" for tag, cell in fields.items()) + "ER\n"
    table = "\t".join(fields) + "\n" + "\t".join(fields.values()) + "\n"
    assert [getattr(read_text(each).only, field) for each in (text, table)] == [value, value]
