import re

import pymarc
import pytest

from permuterm.model.record import Name
from tests.readers.samples import SAMPLES, TITLES


def test_pubmed(read_text):
    article, chapter = read_text(
        """<!DOCTYPE PubmedArticleSet PUBLIC "-//NLM//DTD" "pubmed.dtd"><PubmedArticleSet><PubmedArticle>
        <MedlineCitation><PMID>7</PMID><Article><Journal><JournalIssue><Volume>4</Volume>
        <PubDate><MedlineDate>1998 Dec-1999 Jan</MedlineDate></PubDate></JournalIssue></Journal>
        <ArticleTitle>CO<sub>2</sub> at p<0.05 & beyond.</ArticleTitle>
        <AuthorList><Author><CollectiveName>Tide Group</CollectiveName></Author></AuthorList></Article>
        </MedlineCitation><PubmedData><ReferenceList><Reference><Citation>Roth U. Salt.</Citation>
        <ArticleIdList><ArticleId IdType="pubmed">8</ArticleId><ArticleId IdType="doi">10.5555/s</ArticleId>
        </ArticleIdList></Reference></ReferenceList></PubmedData></PubmedArticle>
        <PubmedBookArticle><BookDocument><PMID>9</PMID><Book><BookTitle>Tides</BookTitle></Book>
        <ArticleTitle>Kelp</ArticleTitle></BookDocument></PubmedBookArticle></PubmedArticleSet>"""
    ).records
    assert (article.title, article.authors) == ("CO2 at p<0.05 & beyond", [Name("Tide Group")])
    assert (article.year, article.month, article.doi, article.identifiers) == (1998, 12, None, ["pmid:7"])
    assert article.references == ["Roth U. Salt. doi:10.5555/s PMID: 8"]
    assert (chapter.title, chapter.venue, chapter.type) == ("Kelp", "Tides", "chapter")


def test_jats(read_text):
    record = read_text(
        """<article article-type="review-article" xml:lang="de"><front><article-meta>
        <title-group><article-title>Die <italic>Ulva</italic><xref>*</xref></article-title></title-group>
        <contrib-group><contrib><string-name>Ren Ito</string-name><xref rid="b"/></contrib>
        <contrib contrib-type="editor"><name><surname>Ed</surname></name></contrib></contrib-group>
        <aff id="a">Univ Kiel</aff>
        <aff id="b"><sup>1</sup><institution>Univ Lund</institution><country>Sweden</country></aff>
        <pub-date pub-type="epub"><month>11</month><year>1998</year></pub-date>
        <pub-date publication-format="print"><season>Mar-Apr</season><year>1999</year></pub-date>
        </article-meta></front><back><ref-list>
        <ref><element-citation><name><surname>de Roth</surname><given-names>Uwe</given-names></name>
        <year>1990a</year><source>Tide</source><fpage>2</fpage><article-title>Salt</article-title>
        </element-citation></ref><ref><label>2</label><mixed-citation>Lind K. <italic>Ice</italic>. 1991.
        <ext-link xlink:href="https://doi.org/10.5555/i"/></mixed-citation></ref></ref-list></back></article>"""
    ).only
    assert (record.title, record.language, record.type) == ("Die Ulva", "de", "review")
    assert (record.authors, record.addresses) == ([Name("Ito", "Ren")], ["Univ Lund, Sweden"])
    assert (record.year, record.month) == (1999, 3)
    assert record.references == ["de Roth U, 1990, Tide, P2, “Salt”", "Lind K. Ice. 1991. doi:10.5555/i"]


def test_a_malformed_record_is_named_and_the_rest_are_read(read_text):
    result = read_text(SAMPLES["endnote xml"].replace("</style>", "", 1))
    assert result.titles == TITLES[1:]
    assert ([each.line for each in result.rejections], result.accepted[0].line) == ([4], 7)


def marc_record():
    record = pymarc.Record(leader="00000nab a2200000   4500")
    record.add_field(pymarc.Field("008", data="990101s1999" + " " * 24 + "fre d"))
    for tag, subfields in [
        ("035", {"a": "(OCoLC)ocm0016"}),
        ("100", {"a": "Broglie, Louis de,", "d": "1892-1987,", "e": "author."}),
        ("245", {"a": "Les marées :", "b": "une revue /", "c": "par L. de Broglie."}),
        ("650", {"a": "Tides", "z": "France."}),
        ("710", {"a": "France.", "b": "Marine."}),
        ("773", {"t": "Bulletin.", "g": "Vol. 4, no. 2 (Mar. 1999), p. 12-19"}),
    ]:
        record.add_field(
            pymarc.Field(tag, [" ", " "], [pymarc.Subfield(*each) for each in subfields.items()])
        )
    return record


@pytest.mark.parametrize(
    "save",
    [
        pymarc.Record.as_marc,
        lambda record: record.as_marc().replace(b"b a22", b"b  22").replace("é".encode(), b"\xe2e"),
        lambda record: pymarc.record_to_xml(record, namespace=True),
    ],
    ids=["UTF-8", "MARC-8", "MARCXML"],
)
def test_marc(read_text, save):
    record = read_text(save(marc_record())).only
    assert (record.title, record.language, record.type) == ("Les marées: une revue", "fr", "article")
    assert record.authors == [Name("de Broglie", "Louis"), Name("France. Marine")]
    assert (record.venue, record.volume, record.issue, record.pages) == ("Bulletin", "4", "2", "12-19")
    assert (record.year, record.month, record.descriptors, record.identifiers) == (
        1999,
        3,
        ["Tides"],
        ["oclc:16"],
    )


def test_damaged_marc_records_lose_no_others(read_text):
    data = marc_record().as_marc()
    result = read_text(data + b"\n" + b"junk\x1d" + b"99999" + data[5:] + data[:50])
    assert ([each.line for each in result.accepted], [each.line for each in result.rejections]) == (
        [1, 3],
        [2, 4],
    )
    assert result.warns("truncated")


def jats(meta="", title="<article-title>Silt</article-title>", kind="research-article", cited=""):
    front = f"<front><article-meta><title-group>{title}</title-group>{meta}</article-meta></front>"
    return f'<article article-type="{kind}">{front}<back><ref-list>{cited}</ref-list></back></article>'


def dated(attributes, year, month=6):
    return f"<pub-date {attributes}><month>{month}</month><year>{year}</year></pub-date>"


@pytest.mark.parametrize(
    "dates",
    [
        dated('date-type="retracted" publication-format="electronic"', 2023)
        + dated('date-type="pub"', 2019, 3),
        dated('date-type="pub"', 2019, 3) + dated('date-type="corrected" publication-format="print"', 2021),
        '<pub-date iso-8601-date="2019-03"/>',
        "<pub-date><string-date>March 2019</string-date></pub-date>",
        dated('pub-type="pmc-release"', 2020)
        + '<history><date date-type="pub"><month>3</month><year>2019</year></date></history>',
    ],
)
def test_jats_takes_the_date_of_publication(read_text, dates):
    record = read_text(jats(dates)).only
    assert (record.year, record.month) == (2019, 3)


ORVANE = "<name><surname>Orvane</surname></name>"
MEMBERS = "<contrib-group><contrib><name><surname>Member</surname></name></contrib></contrib-group>"


@pytest.mark.parametrize(
    ("group", "contributor", "families"),
    [
        ("", "<contrib><collab>The <italic>Ulva</italic> Consortium</collab>", ["The Ulva Consortium"]),
        ("", f"<contrib><collab><institution>Fen Trust</institution>{MEMBERS}</collab>", ["Fen Trust"]),
        ("", "<contrib><name><given-names>Dewi Lestari</given-names></name>", ["Dewi Lestari"]),
        ("", f"<contrib><anonymous/><bio>{ORVANE}</bio>", []),
        ("author", f'<contrib contrib-type="person">{ORVANE}', ["Orvane"]),
        ("", f'<contrib contrib-type="Author">{ORVANE}', ["Orvane"]),
        ("", f'<contrib contrib-type="reviewer">{ORVANE}', ["Orvane"]),
        ("", f"<contrib>{ORVANE}<role>Writing, review and editing</role>", ["Orvane"]),
        ("editor", f"<contrib>{ORVANE}", []),
        ("", f"<contrib>{ORVANE}<role>Academic Editor</role>", []),
        ("collab-list", f'<contrib contrib-type="author">{ORVANE}', []),
    ],
)
def test_jats_authors(read_text, group, contributor, families):
    meta = f'<contrib-group content-type="{group}">{contributor}</contrib></contrib-group>'
    assert read_text(jats(meta)).only.authors == list(map(Name, families))


@pytest.mark.parametrize(
    "citation",
    [
        'Sandoe I (1998) Gates. In: <person-group person-group-type="editor">'
        "<string-name>Edwin R</string-name></person-group> (ed) <source>Water works</source>, pp 5-9.",
        "<string-name><surname>Quill</surname>, B.</string-name> (2003). Mud. <source>Fen</source>, 5, 20.",
        "<person-group>Quill B</person-group> (<year>2003</year>) <source>Creek</source>",
        "<string-name>Quill B</string-name>. <article-title>Mud</article-title>. <italic>Creek</italic>",
    ],
)
def test_jats_keeps_the_untagged_text_of_a_reference(read_text, citation):
    record = read_text(jats(cited=f"<ref><mixed-citation>{citation}</mixed-citation></ref>")).only
    assert record.references == [re.sub("<[^>]*>", "", citation)]


def test_jats_cites_by_the_author_though_editors_come_first(read_text):
    cited = f"""<ref><element-citation><person-group person-group-type="editor"><name><surname>Edwin</surname>
    </name></person-group><person-group person-group-type="author">{ORVANE}</person-group>
    <source>Water works</source><year>1998</year></element-citation></ref>"""
    assert read_text(jats(cited=cited)).only.references == ["Orvane, 1998, Water works"]


def test_jats_titles_and_types(read_text):
    translated = '<trans-title-group xml:lang="en"><trans-title>Mud</trans-title></trans-title-group>'
    records = read_text(
        jats(
            title=f'<article-title xml:lang="es">Lodo</article-title>{translated}', kind="rapid-communication"
        ),
        jats(title=translated, kind="partial-retraction"),
        jats("<product><source>Marsh walking</source></product>", "<article-title/>", "book-review"),
    ).records
    assert [(each.title, each.language, each.type) for each in records] == [
        ("Lodo", "es", "article"),
        ("Mud", "en", "correction"),
        ("Marsh walking", None, "book review"),
    ]


def pubmed(inside):
    article = f"<Article><ArticleTitle>Ague.</ArticleTitle>{inside}</Article>"
    return f"<PubmedArticle><MedlineCitation><PMID>7</PMID>{article}</MedlineCitation></PubmedArticle>"


def test_pubmed_pages_and_a_doi_published_in_error(read_text):
    record = read_text(
        pubmed(
            """<Pagination><StartPage>101</StartPage><EndPage>109</EndPage></Pagination>
            <ELocationID EIdType="doi" ValidYN="N">10.5555/wrong</ELocationID>
            <ELocationID EIdType="doi" ValidYN="Y">10.5555/right</ELocationID>"""
        )
    ).only
    assert (record.pages, record.doi) == ("101-109", "10.5555/right")


@pytest.mark.parametrize(
    ("types", "kind"),
    [
        ("Journal Article;Comment;Randomized Controlled Trial", "article"),
        ("Journal Article;Dataset", "article"),
        ("Journal Article;Comment", "note"),
        ("Dataset", "dataset"),
    ],
)
def test_pubmed_types(read_text, types, kind):
    listed = "".join(f"<PublicationType>{each}</PublicationType>" for each in types.split(";"))
    assert read_text(pubmed(f"<PublicationTypeList>{listed}</PublicationTypeList>")).only.type == kind


def test_a_pubmed_chapter_has_its_own_date_doi_and_authors(read_text):
    record = read_text(
        """<PubmedBookArticle><BookDocument><PMID>9</PMID><ArticleIdList>
        <ArticleId IdType="doi">10.5555/b.9</ArticleId></ArticleIdList>
        <Book><BookTitle>Reviews</BookTitle><PubDate><Year>1993</Year></PubDate></Book>
        <ArticleTitle>Ague</ArticleTitle>
        <AuthorList Type="editors"><Author><LastName>Edwin</LastName></Author></AuthorList>
        <AuthorList Type="authors"><Author><LastName>Quill</LastName></Author></AuthorList>
        <ContributionDate><Year>2015</Year><Month>06</Month></ContributionDate></BookDocument></PubmedBookArticle>"""
    ).only
    assert (record.year, record.month, record.doi, record.authors) == (
        2015,
        6,
        "10.5555/b.9",
        [Name("Quill")],
    )


def test_pubmed_deletions_are_named(read_text):
    update = "<PubmedArticleSet>{}<DeleteCitation><PMID>7</PMID></DeleteCitation></PubmedArticleSet>"
    assert read_text(update.format(pubmed(""))).warns(
        "lists deletions, which are not applied: 1 record (pmid:7)"
    )
    assert read_text(update.format("")).warns("holds only deletions")


@pytest.fixture(params=[pymarc.Record.as_marc, pymarc.record_to_xml], ids=["ISO 2709", "MARCXML"])
def read_marc(request, read_text):
    """Read a record with fields such as "264 1$bCreek Press": a tag, two indicators and subfields."""

    def read_marc(*lines, level="m"):
        record = pymarc.Record(leader=f"00000na{level} a2200000   4500")
        for line in ("245  $aSilt", *lines):
            subfields = [pymarc.Subfield(each[0], each[1:]) for each in line.split("$")[1:]]
            record.add_field(pymarc.Field(line[:3], list(line[3:5]), subfields))
        return read_text(request.param(record)).only

    return read_marc


@pytest.mark.parametrize(
    ("host", "pages", "year"),
    [
        ("$q17:2<78", "78", None),
        ("$gvolume:17$gyear:1998$gnumber:2$gpages:78-89", "78-89", 1998),
        ("$g17 (1998), 2, Seite 78-89", "78-89", 1998),
        ("$gVol. 17 (1998/99), no. 2, pages [78]-89", "78-89", 1998),
        ("$gJg. 17, H. 2 (1998), S. 78-89", "78-89", 1998),
        ("$g17(2):78-89", "78-89", None),
        ("$gv.17:no.2(1998), p.1978-1989", "1978-1989", 1998),
    ],
)
def test_marc_numbering(read_marc, host, pages, year):
    record = read_marc(f"7730 $tCreek Studies{host}")
    assert (record.volume, record.issue, record.pages, record.year) == ("17", "2", pages, year)


@pytest.mark.parametrize(
    ("host", "kind"), [("$7nnas", "article"), ("$x1234-5679", "article"), ("$7nnam$x1234-5679", "chapter")]
)
def test_a_marc_part_of_a_serial_is_an_article(read_marc, host, kind):
    assert read_marc(f"7730 $tCreek{host}", level="a").type == kind


def test_marc_relators(read_marc):
    others = ["7001 $aEdwin, Rolf,$etranslator.", "7001 $aQuill, Bram$5XX", "7102 $aFen Bindery$4bnd"]
    editor = "7001 $aHall, Tom,$eeditor."
    authors = ["1001 $aOrvane, Petra", "7001 $aIto, Ren,$eförfattare,$eillustrator."]
    assert read_marc(*authors, editor, *others).authors == [Name("Orvane", "Petra"), Name("Ito", "Ren")]
    assert read_marc(editor, *others).authors == [Name("Hall", "Tom")]
    assert read_marc(*others).authors == []


def test_marc_indicators(read_marc):
    record = read_marc(
        "264 4$c©1997",
        "264 2$bBox Distribution,",
        "264 1$bCreek Press,$c1998.",
        "85642$uhttps://doi.org/10.5555/review",
        "85640$uhttps://doi.org/10.5555/own",
    )
    assert (record.publisher, record.year, record.doi) == ("Creek Press", 1998, "10.5555/own")


@pytest.mark.parametrize(
    ("stated", "kind", "authors"),
    [
        ('<ref-type name="Book">6', "book", [Name("Edwin", "Rolf")]),
        ("<ref-type>47", "conference paper", []),
        ('<ref-type name="Electronic Book Section">60', "chapter", []),
        ('<ref-type name="Web Page">10', "other", []),
    ],
)
def test_endnote_types_and_editors(read_text, stated, kind, authors):
    record = read_text(
        f"""<xml><record>{stated}</ref-type><titles><title>Water works</title></titles><contributors>
        <secondary-authors><author>Series, Sam</author></secondary-authors>
        <tertiary-authors><author>Edwin, Rolf</author></tertiary-authors></contributors></record></xml>"""
    ).only
    assert (record.type, record.authors) == (kind, authors)
