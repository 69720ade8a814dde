"""OJS native XML, Crossref's XML, DOAJ and MODS."""

import pytest

from permuterm.model.diagnostics import PermutermError
from permuterm.model.record import Concern, Name, ReviewedWork
from tests.readers.publisher_samples import (
    MODS,
    ORCID,
    SAMPLES,
    crossref_article,
    crossref_journal,
    deposit,
    ojs_article,
    ojs_issue,
)


@pytest.mark.parametrize("name", SAMPLES)
def test_one_paper_in_every_format(read_text, name):
    record = read_text(SAMPLES[name]).only
    assert (record.title, record.authors) == ("Silt in tidal creeks", [Name("Orvane", "Petra")])
    assert (record.year, record.month, record.volume, record.issue) == (2019, 3, "4", "1")
    assert (record.pages, record.doi) == ("1-9", "10.5555/cs.1")
    assert record.identifiers == (["oai:ojs.example.org:article/12"] if "reply" in name else [])


def test_ojs_takes_the_current_version_in_its_primary_locale(read_text):
    record = read_text(
        f"""<article locale="fr_CA" status="3" current_publication_id="2" stage="production">
        <publication version="1" status="3"><id type="internal">1</id><title>Old</title></publication>
        <publication version="2" status="3" date_published="2019-03-15"><id type="internal">2</id>
        <title locale="en">Estuary</title><title locale="fr_CA">estuaire à &lt;i&gt;Ulva&lt;/i&gt;</title>
        <prefix locale="en">The</prefix><prefix locale="fr_CA">L'</prefix>
        <subtitle locale="en">a survey</subtitle>
        <keywords locale="en"><keyword>mud</keyword></keywords>
        <keywords locale="fr_CA"><keyword><name>vase</name><source>x</source></keyword></keywords>
        <authors><author seq="2"><givenname locale="en">Sukarmi</givenname></author>
        <author seq="3" user_group_ref="Translator"><givenname>Rolf</givenname></author>
        <author seq="1"><givenname locale="en">Peter</givenname><givenname locale="fr_CA">Pierre</givenname>
        <familyname locale="en">Quill</familyname><orcid>https://orcid.org/{ORCID}</orcid>
        <rorAffiliation><ror>https://ror.org/0</ror><name locale="en">Univ Ely</name></rorAffiliation>
        </author></authors><issue_identification><volume>0</volume><number>12</number></issue_identification>
        <citations><citation><![CDATA[Roth & Lind (1990). Salt at p < 1.]]></citation><citation/></citations>
        </publication>
        <publication version="3" status="1"><id type="internal">3</id><title>Draft</title></publication>
        </article>"""
    ).only
    assert (record.title, record.title_markup) == ("L'estuaire à Ulva", "L'estuaire à <i>Ulva</i>")
    assert (record.language, record.keywords, record.addresses) == ("fr", ["vase"], ["Univ Ely"])
    assert record.authors == [Name("Quill", "Pierre", orcid=ORCID), Name("Sukarmi")]
    assert (record.volume, record.issue, record.year, record.day) == (None, "12", 2019, 15)
    assert record.references == ["Roth & Lind (1990). Salt at p < 1."]


def test_ojs_2(read_text):
    record = read_text(
        """<issues><issue published="true"><title locale="en_US">Spring 2009</title><volume>4</volume>
        <number>1</number><year>2009</year><date_published>2009-08-01</date_published>
        <section><title locale="en_US">Editorial</title><article><title locale="en_US">Silt</title>
        <indexing><subject locale="en_US">silt; mud, soft</subject></indexing>
        <author><firstname>Petra</firstname><middlename>K.</middlename><lastname>Orvane</lastname>
        <affiliation>Univ Ely</affiliation></author>
        <supplemental_file><title>Data</title></supplemental_file></article></section></issue></issues>"""
    ).only
    assert (record.title, record.authors) == ("Silt", [Name("Orvane", "Petra K.")])
    assert (record.volume, record.issue, record.year, record.month) == ("4", "1", 2009, 4)
    assert (record.section, record.type, record.keywords) == ("Editorial", "editorial", ["silt", "mud, soft"])


def test_ojs_articles_have_their_own_issues_and_sections(read_text):
    review = ojs_article("Marsh walking").replace('"ART"', '"BR"')
    first, second = read_text(
        f"<issues>{ojs_issue(ojs_article())}{ojs_issue(review, number=2, year=1998)}</issues>"
    ).records
    assert (first.issue, first.month, first.section, first.type) == ("1", 3, "Articles", "article")
    assert (second.issue, second.section, second.type) == ("2", "Book Reviews", "book review")
    assert (second.year, second.month) == (1998, None)  # a back issue, uploaded in 2019


def test_ojs_leaves_out_what_is_not_published(read_text):
    older = '<article stage="production" locale="en"><title locale="en">Older</title></article>'
    result = read_text(
        ojs_issue(*(ojs_article(f"Status {status}", status) for status in (1, 3, 4, 5)), older)
        + ojs_issue(older, published=0)
        + f"<articles>{older}</articles>"
    )
    assert (result.titles, result.rejections) == (["Status 3", "Older"], [])
    assert [each.message for each in result.warnings] == [
        "left out 5 items not published (2 unpublished, 2 scheduled, 1 declined)"
    ]


def test_an_empty_ojs_issue_is_a_warning(read_text):
    assert read_text(ojs_issue()).warns("holds no records")


def test_a_crossref_article(read_text):
    citations = """<citation_list><citation key="a"><author>Roth U</author><journal_title>Tide</journal_title>
    <volume>3</volume><first_page>10</first_page><cYear>1990</cYear></citation>
    <citation key="b"><unstructured_citation>Lind K. <i>Ice</i>. 1991.</unstructured_citation>
    <doi>10.5555/i</doi></citation><citation key="c"><doi>10.5555/J</doi></citation><citation key="d"/>
    <citation key="e"><author>Ito</author><journal_title>Peat</journal_title><cYear>1992</cYear>
    <unstructured_citation>Ito, R. (1992). Peat, 1, 2-3.</unstructured_citation></citation></citation_list>"""
    title = "CO<sub>2</sub> in <i>Fucus</i></title><subtitle>a <b>survey</b></subtitle><title>"
    record = read_text(deposit(crossref_journal(crossref_article(title, citations)))).only
    assert record.title_markup == "CO<sub>2</sub> in <i>Fucus</i>: a survey"
    assert (record.venue, record.venue_abbreviation, record.issn) == (
        "Creek Studies",
        "Creek Stud",
        "1234-5679",
    )
    assert record.references == [
        "Roth U, 1990, Tide, V3, P10",
        "Lind K. Ice. 1991. doi:10.5555/i",
        "DOI 10.5555/j",
        "Ito, R. (1992). Peat, 1, 2-3.",
    ]


@pytest.mark.parametrize(("code", "month"), [("21", 4), ("24", 1), ("33", 7)])
def test_crossref_numbers_seasons_and_quarters_as_months(read_text, code, month):
    assert read_text(deposit(crossref_journal(crossref_article(), month=code))).only.month == month


def test_crossref_contributors_updates_and_article_numbers(read_text):
    article = f"""<journal_article><titles><title>Erratum</title></titles><contributors>
    <person_name sequence="first" contributor_role="editor"><surname>Edwin</surname></person_name>
    <organization sequence="additional" contributor_role="author">Fen Trust, Ely</organization>
    <person_name sequence="first" contributor_role="author"><given_name>Tom</given_name>
    <surname>Hall</surname><suffix>Jr.</suffix><ORCID>https://orcid.org/{ORCID}</ORCID><affiliations>
    <institution><institution_name>Univ Ely</institution_name><institution_place>UK</institution_place>
    </institution></affiliations></person_name></contributors>
    <publisher_item><item_number item_number_type="article_number">e104</item_number></publisher_item>
    <crossmark><updates><update type="erratum">10.5555/cs.1</update></updates></crossmark>
    <doi_data><doi>10.5555/cs.2</doi></doi_data></journal_article>"""
    record = read_text(deposit(crossref_journal(article))).only
    assert record.authors == [Name("Hall", "Tom", "Jr.", ORCID), Name("Fen Trust, Ely")]
    assert (record.pages, record.addresses, record.type) == ("e104", ["Univ Ely, UK"], "correction")
    assert record.concerns == [Concern("correction", "10.5555/cs.1")]


def test_crossref_papers_chapters_and_books(read_text):
    dated = """<publication_date><year>2001</year></publication_date>
    <publisher><publisher_name>Creek Press</publisher_name></publisher>"""
    series = "<series_metadata><titles><title>Fen Series</title></titles></series_metadata>"
    book = f"""<book_series_metadata>{series}<contributors><person_name contributor_role="editor">
    <surname>Edwin</surname></person_name></contributors><titles><title>Water works</title></titles>{dated}
    </book_series_metadata>"""
    result = read_text(
        deposit(
            f"""<conference><event_metadata><conference_name>Mud 2000</conference_name></event_metadata>
            <proceedings_metadata><proceedings_title>Proceedings of Mud</proceedings_title>{dated}
            </proceedings_metadata><conference_paper><titles><title>Gauges</title></titles></conference_paper>
            </conference><book>{book}<content_item><titles><title>Sluices</title></titles></content_item></book>
            <book>{book}</book><posted_content><titles><title>Early silt</title></titles>
            <posted_date><year>2002</year></posted_date><doi_data><doi>10.5555/p</doi></doi_data></posted_content>"""
        )
    )
    assert [(each.title, each.type, each.venue, each.year, each.authors) for each in result.records] == [
        ("Gauges", "conference paper", "Proceedings of Mud", 2001, []),
        ("Sluices", "chapter", "Water works", 2001, []),
        ("Water works", "book", None, 2001, [Name("Edwin")]),
        ("Early silt", "preprint", None, 2002, []),
    ]
    assert result.records[1].publisher == "Creek Press"


def test_doaj(read_text):
    record = read_text(SAMPLES["doaj"]).only
    assert (record.language, record.keywords, record.addresses) == ("en", ["silt", "mud"], ["Univ Ely"])
    assert record.day == 1
    served = read_text(SAMPLES["oai_doaj in a reply"].replace("2019-03-01", "2019-01-01")).only
    assert (served.year, served.month) == (2019, None)


def test_mods(read_text):
    record = read_text(
        f"""<mods:mods><titleInfo type="translated"><title>Estuary</title></titleInfo>
        <titleInfo xml:lang="fr"><nonSort>L'</nonSort><title>estuaire</title><subTitle>une revue</subTitle>
        <partNumber>2</partNumber><partName>Vases</partName></titleInfo>
        <name altRepGroup="1"><namePart type="given">Tom</namePart><namePart type="given">K</namePart>
        <namePart type="family">Hall</namePart><namePart type="termsOfAddress">Jr.</namePart>
        <nameIdentifier type="orcid">{ORCID}</nameIdentifier><affiliation>Univ Ely</affiliation></name>
        <name altRepGroup="1"><namePart>Холл, Том</namePart></name>
        <name><namePart>Edwin, Rolf</namePart><role><roleTerm type="code">trl</roleTerm></role></name>
        <name type="corporate"><namePart>France.</namePart><namePart>Marine</namePart></name>
        <identifier type="doi" invalid="yes">10.5555/wrong</identifier><identifier type="pmid">7</identifier>
        <subject authority="lcsh"><topic>Tides</topic><topic>History</topic></subject>
        <subject><topic>vase</topic></subject><originInfo><dateIssued>2001</dateIssued></originInfo>
        <relatedItem type="host"><titleInfo><title>Water works</title></titleInfo><genre>book</genre>
        <part><text>pp. 5-9</text></part></relatedItem>
        <relatedItem type="reviewOf"><titleInfo><title>Peat</title></titleInfo></relatedItem>
        {MODS.replace("<mods>", '<relatedItem type="references">').replace("</mods>", "</relatedItem>")}
        <extension><dc><title>No record</title></dc></extension></mods:mods>"""
    ).only
    assert (record.title, record.language) == ("L'estuaire: une revue. 2, Vases", "fr")
    assert record.authors == [Name("Hall", "Tom K", "Jr.", ORCID), Name("France. Marine")]
    assert (record.type, record.venue, record.pages, record.year) == ("chapter", "Water works", "5-9", 2001)
    assert (record.doi, record.identifiers, record.addresses) == (None, ["pmid:7"], ["Univ Ely"])
    assert (record.descriptors, record.keywords, record.reviewed) == (
        ["Tides"],
        ["vase"],
        [ReviewedWork("Peat")],
    )
    assert record.references == [
        "Orvane P, 2019, Creek Studies, V4, P1, DOI 10.5555/cs.1, “Silt in tidal creeks”"
    ]


def test_mods_takes_no_date_from_the_life_of_the_journal(read_text):
    assert read_text(MODS.replace("<date>Mar. 2019</date>", "")).only.year is None


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('<resource xmlns="http://datacite.org/schema/kernel-4"><titles/></resource>', "DataCite XML"),
        (
            '<?xml version="1.0"?><!-- <a> --><!DOCTYPE dblp SYSTEM "dblp.dtd"><dblp><article/></dblp>',
            "DBLP XML",
        ),
        ("<feed><entry><id>http://arxiv.org/abs/1903.99999</id></entry></feed>", "arXiv's Atom"),
        ("<ArticleSet><Article/></ArticleSet>", "PubMed publisher XML"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_name(read_text, content, name):
    with pytest.raises(PermutermError, match=f"this is {name}.*; export "):
        read_text(content)


def test_other_xml_is_refused(read_text):
    with pytest.raises(PermutermError, match="XML with no records of OJS, Crossref"):
        read_text("<shop><article><title>Kelp</title></article><book><title>Peat</title></book></shop>")
