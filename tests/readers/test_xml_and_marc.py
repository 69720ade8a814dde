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
