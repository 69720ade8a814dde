import pytest

from permuterm.model.record import Name, Record

ARTICLE = """OWN - ERIC
TI  - Chalk in village schools
AU  - van Lind, Anna M.
AU  - Roth, Uwe, Ed.
AU  - And Others
OT  - Rural Schools
JT  - Slate Teaching
SO  - v21 n1 p12-24 Spr 2020
AID - http://dx.doi.org/10.5555/Slate.1
OID - EJ9900001
VI  - 21
IP  - 1
PG  - 12-24
DP  - 2020
ISSN - EISSN-1234-5679
LA  - English
PT  - Journal Articles
PT  - Reports - Research
"""
PUBMED = "PMID- 99000021\nOWN - NLM\nDP  - 1998\nTI  - Fen ague.\nFAU - Quill, Bram\n"


def test_an_article(read_text):
    assert read_text(ARTICLE).only == Record(
        "Chalk in village schools",
        [Name("van Lind", "Anna M."), Name("Roth", "Uwe")],
        venue="Slate Teaching",
        issn="1234-5679",
        year=2020,
        month=4,
        volume="21",
        issue="1",
        pages="12-24",
        doi="10.5555/slate.1",
        type="article",
        language="en",
        descriptors=["Rural Schools"],
        identifiers=["eric:EJ9900001"],
    )


@pytest.mark.parametrize("between", ["\n", ""])
def test_each_record_is_its_own(read_text, between):
    result = read_text(between.join(ARTICLE.replace("Chalk", word) for word in ("Ink", "Slate", "Bells")))
    assert [(record.title.split()[0], len(record.authors)) for record in result.records] == [
        ("Ink", 2),
        ("Slate", 2),
        ("Bells", 2),
    ]
    assert result.warnings == []


def test_an_articles_number_is_not_its_year(read_text):
    record = read_text("OWN - ERIC\nTI  - Ink\nOID - EJ1\nVI  - 9\nDP  - Article 1987 2019\n").only
    assert (record.year, record.pages) == (2019, "1987")


@pytest.mark.parametrize(
    ("written", "kind"),
    [("Reports - Research", "report"), ("Dissertations/Theses - Doctoral Dissertations", "thesis")],
)
def test_a_document_has_a_publisher_and_no_journal(read_text, written, kind):
    record = read_text(f"OWN - ERIC\nTI  - Ink\nJT  - Slate Trust\nOID - ED1\nPT  - {written}\n").only
    assert (record.type, record.publisher, record.venue) == (kind, "Slate Trust", None)


def test_records_joined_to_pubmeds_are_never_mixed_with_them(read_text):
    assert read_text(f"{PUBMED}\n{ARTICLE}").records == read_text(PUBMED, ARTICLE).records
    result = read_text(f"{ARTICLE}\n{PUBMED}")
    assert result.records == read_text(ARTICLE).records
    assert "another format" in result.rejections[0].message


def test_a_medline_chapter_has_its_own_date(read_text):
    record = read_text(PUBMED + "BTI - Marsh reviews\nCTDT- 20150611\n").only
    assert (record.year, record.month, record.day) == (2015, 6, 11)


def test_a_medline_group_keeps_its_place_among_the_authors(read_text):
    record = read_text(PUBMED + "AU  - Quill B\nCN  - Fen Group\nFAU - Hall, Tom\nAU  - Hall T\n").only
    assert [name.family for name in record.authors] == ["Quill", "Fen Group", "Hall"]
