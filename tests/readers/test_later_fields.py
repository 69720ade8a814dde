"""Title styles, ORCIDs, days, sections, reviewed works and concerns, from each format that has them."""

import json

import pytest

from permuterm import Concern, Name, PermutermError, ReviewedWork
from permuterm.readers.fields.dates import parse_date

ORCID = "0000-0002-1825-0097"
LINK = f"https://orcid.org/{ORCID}"
STYLED = "CO<sub>2</sub> in <i>Fucus</i>"
AUTHORS = [Name("Roth", "Uwe"), Name("Lind", "Anna", orcid=ORCID)]
PEAT = ReviewedWork("Peat", [Name("Ito", "Ren")])
ERRATUM = [Concern("correction", "10.5555/a.1")]
COMMON = {"title": "CO2 in Fucus", "title_markup": STYLED, "authors": AUTHORS, "month": 3, "day": 15}

JATS = f"""<article xmlns:xlink="x"><front><article-meta>
<article-categories><subj-group subj-group-type="heading">
<subject>Letters</subject></subj-group></article-categories>
<title-group>
<article-title>CO<sub>2</sub> in <italic>Fucus</italic><xref><sup>1</sup></xref></article-title>
</title-group>
<contrib-group><contrib><name><surname>Roth</surname><given-names>Uwe</given-names></name></contrib>
<contrib><contrib-id contrib-id-type="orcid">{LINK}</contrib-id>
<name><surname>Lind</surname><given-names>Anna</given-names></name></contrib></contrib-group>
<pub-date><day>15</day><month>03</month><year>2020</year></pub-date>
<product><name><surname>Ito</surname><given-names>Ren</given-names></name><source>Peat</source></product>
<related-article related-article-type="corrected-article" ext-link-type="doi" xlink:href="10.5555/A.1"/>
<related-article related-article-type="correction-forward" xlink:href="10.5555/later"/>
</article-meta></front></article>"""
PUBMED = f"""<PubmedArticle><MedlineCitation><PMID>9</PMID><Article><Journal>
<JournalIssue><PubDate><Year>2020</Year>
<Month>Mar</Month><Day>15</Day></PubDate></JournalIssue></Journal><ArticleTitle>{STYLED}.</ArticleTitle>
<AuthorList>
<Author><LastName>Roth</LastName><ForeName>Uwe</ForeName></Author><Author><LastName>Lind</LastName>
<ForeName>Anna</ForeName><Identifier Source="ORCID">{ORCID.replace("-", "")}</Identifier>
</Author></AuthorList></Article>
<CommentsCorrectionsList><CommentsCorrections RefType="RetractionOf"><PMID>7</PMID></CommentsCorrections>
<CommentsCorrections RefType="CommentIn"><PMID>8</PMID></CommentsCorrections></CommentsCorrectionsList>
</MedlineCitation></PubmedArticle>"""
MEDLINE = f"""PMID- 9\nDP  - 2020 Mar 15\nTI  - {STYLED}.
FAU - Roth, Uwe\nAU  - Roth U\nFAU - Lind, Anna\nAU  - Lind A
AUID- ORCID: {ORCID}\nEFR - Shore Sci. 2019;3:1. doi: 10.5555/a.1. PMID: 7\n"""
WOS = f"PT J\nAF Roth, Uwe\n   Lind, Anna\nTI {STYLED}\nOI Lind, A./{ORCID}\nPD MAR 15\nPY 2020\nER\n"
RIS = f"""TY  - JOUR\nTI  - {STYLED}\nAU  - Roth, Uwe\nAU  - Lind, Anna\nAI  - Lind, Anna; ORCID: {LINK}
DA  - 2020/03/15/\nSE  - Letters\nRI  - Peat\nER  - \n"""
BIBTEX = rf"""@article{{a, title = {{{{CO}}$_2$ in \textit{{Fucus}}}}, author = {{Roth, Uwe and Lind, Anna}},
year = 2020, month = mar, day = 15, orcid-numbers = {{Lind, Anna/{ORCID}}}}}"""
ENDNOTE = """<xml><records><record><titles><title><style face="normal">CO</style>
<style face="subscript">2</style>
<style face="normal"> in </style><style face="italic">Fucus</style>
</title></titles></record></records></xml>"""
CSV = f"""Title,Authors,ORCID,Date,Section,Reviewed title,Reviewed author,Erratum for
{STYLED},"Roth, Uwe; Lind, Anna",;{LINK},15 March 2020,Letters,Peat,"Ito, Ren",doi:10.5555/a.1\n"""
CSL = {
    "title": [STYLED],
    "author": [{"family": "Roth", "given": "Uwe"}, {"family": "Lind", "given": "Anna", "ORCID": LINK}],
    "issued": {"date-parts": [[2020, 3, 15]]},
    "section": "Letters",
    "reviewed-title": "Peat",
    "reviewed-author": [{"family": "Ito", "given": "Ren"}],
    "update-to": [{"type": "erratum", "DOI": "10.5555/a.1"}, {"type": "new_version", "DOI": "10.5555/v"}],
}
OPENALEX = {
    "title": STYLED,
    "publication_date": "2020-03-15",
    "authorships": [
        {"author": {"display_name": "Uwe Roth"}},
        {"author": {"display_name": "Anna Lind", "orcid": LINK}},
    ],
}
LENS = {
    "lens_id": "000-000-000-000-001",
    "title": STYLED,
    "date_published": "2020-03-15T00:00:00",
    "date_published_parts": [2020, 3, 15],
    "authors": [
        {"last_name": "Roth", "first_name": "Uwe"},
        {"last_name": "Lind", "first_name": "Anna", "ids": [{"type": "orcid", "value": ORCID}]},
    ],
}
ADS = {"bibcode": "x", "title": [STYLED], "author": ["Roth, Uwe", "Lind, Anna"], "orcid_pub": ["-", ORCID]}
ZOTERO = {
    "itemType": "newspaperArticle",
    "title": STYLED,
    "section": "Letters",
    "extra": "Reviewed Title: Peat",
    "creators": [{"creatorType": "reviewedAuthor", "lastName": "Ito", "firstName": "Ren"}],
}
MARC = f"""<record><leader>00000nab</leader>
<datafield tag="245"><subfield code="a">Tides</subfield></datafield>
<datafield tag="100"><subfield code="a">Lind, Anna</subfield><subfield code="1">{LINK}</subfield></datafield>
<datafield tag="787"><subfield code="i">Review of (work):</subfield><subfield code="a">Ito, Ren.</subfield>
<subfield code="t">Peat.</subfield></datafield></record>"""
ALL = COMMON | {"section": "Letters", "reviewed": [PEAT], "concerns": ERRATUM}
CASES = {
    "jats": (JATS, ALL),
    "csl": (json.dumps([CSL]), ALL),
    "csv": (CSV, ALL),
    "pubmed": (PUBMED, COMMON | {"concerns": [Concern("retraction", "pmid:7")]}),
    "medline": (MEDLINE, COMMON | {"concerns": ERRATUM}),
    "wos": (WOS, COMMON),
    "ris": (RIS, COMMON | {"section": "Letters", "reviewed": [ReviewedWork("Peat")]}),
    "bibtex": (BIBTEX, COMMON),
    "endnote": (ENDNOTE.replace("</style>\n", "</style>"), {"title_markup": STYLED}),
    "openalex": (json.dumps([OPENALEX]), COMMON),
    "openalex's padded date": (json.dumps([OPENALEX | {"publication_date": "2020-03-01"}]), {"day": None}),
    "lens": (json.dumps([LENS]), COMMON),
    "ads": (json.dumps([ADS]), {"title_markup": STYLED, "authors": AUTHORS}),
    "zotero": (json.dumps([ZOTERO]), {"section": "Letters", "reviewed": [PEAT], "authors": []}),
    "marc": (MARC, {"authors": AUTHORS[1:], "reviewed": [PEAT]}),
    "after a name": (f'Title,Authors\nTides,"Uwe Roth and Anna Lind ({ORCID})"\n', {"authors": AUTHORS}),
    "a wrong check digit": (WOS.replace("0097", "0098"), {"authors": [AUTHORS[0], Name("Lind", "Anna")]}),
}


@pytest.mark.parametrize("case", CASES)
def test_each_format_fills_what_it_has(read_text, case):
    text, expected = CASES[case]
    record = read_text(text).only
    assert {name: getattr(record, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("written", "markup"),
    [
        ("Kelp &amp; <b>otters</b>", None),
        ("&lt;i&gt;Homo &lt;/i&gt;&lt;i&gt;sapiens&lt;/i&gt; at p<0.05", "<i>Homo sapiens</i> at p&lt;0.05"),
        ("Ca<sup>2+</sup> and H<inf>2</inf>O", "Ca<sup>2+</sup> and H<sub>2</sub>O"),
        ("<em>K<sub>m</sub></em> <script>x</script>", "<i>K<sub>m</sub></i> x"),
        ("An <i>open tag", "An <i>open tag</i>"),
        (r"$^{14}$C at 5$^\circ$ in {\it Fucus}", "<sup>14</sup>C at 5° in <i>Fucus</i>"),
        (
            "<mml:math><mml:msub><mml:mi>H</mml:mi><mml:mn>2</mml:mn></mml:msub></mml:math> gas",
            "H<sub>2</sub> gas",
        ),
    ],
)
def test_markup_has_only_three_tags_and_escapes_the_rest(read_text, written, markup):
    assert read_text(json.dumps({"title": written}) + "\n").only.title_markup == markup


@pytest.mark.parametrize(
    ("text", "day"),
    [
        *(
            (text, 15)
            for text in ("2020-03-15", "20200315", "2020 Mar 15-21", "15-Mar-20", "March 15th, 2020")
        ),
        *((text, 15) for text in ("15.3.2020", "3/15/2020", "15 de marzo de 2020", "2020年3月15日", "43905")),
        *(
            (text, None)
            for text in ("Mar-20", "2020 Mar", "Mar 2020", "2020-02-30", "2020/03//", "2 Spring 2020")
        ),
    ],
)
def test_days(text, day):
    assert parse_date(text).day == day


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            "Name of paper,Authors,Year,Type\nKelp,Ito R,2025,Article\nPeat,Roth U,2025,Review\n",
            "no column of titles",
        ),
        ("What,Who,Kind\nKelp,Ito R,Review\nPeat,Roth U,Paper\nClay,Lind A,Letter\n", "no column of titles"),
        ("Kelp,Journal,Article\nPeat,Journal,Article\n", "no column of titles"),
        ("Title,First name,Surname\nDr,Ida,Marlow\nProf.,Bo,Quist\n", "list of people"),
        ("Name,Title,Email\nIda Marlow,Head Librarian,i@x.org\nBo Quist,Reader,b@x.org\n", "list of people"),
        (
            "Article,Date,Cost (GBP)\nPrinting of the spring issue,2025-03-01,420\nPostage,2025-03-02,80\n",
            "list of costs",
        ),
    ],
)
def test_a_table_that_is_not_of_records_is_refused_with_the_way_to_read_it(read_text, table, message):
    with pytest.raises(PermutermError, match=f"{message}.*--column title="):
        read_text(table)


@pytest.mark.parametrize(
    "table",
    [
        "Our papers\nArticle,By\nKelp after storms,Ito R\n",
        "Paper\nKelp after storms\n",
        "Title,Authors,Fee paid\nKelp after storms,Ito R,80\n",
        "Title,Journal,Email\nKelp after storms,Annals,i@x.org\n",
    ],
)
def test_a_table_of_records_may_have_other_columns(read_text, table):
    assert read_text(table).titles == ["Kelp after storms"]


def test_a_cell_that_excel_cut_loses_only_its_broken_name(read_text):
    names = "; ".join(f"Name{'abcdefghij'[n % 10]}son, A." for n in range(3000))[:32_767]
    result = read_text(f'Title,Authors\nKelp,"{names}"\n')
    assert result.warns("32,767") and result.accepted[0].cut == ("authors",)
    assert {name.given for name in result.records[0].authors} == {"A."}
