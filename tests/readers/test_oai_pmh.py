"""OAI-PMH replies: the envelope, Dublin Core, OJS's MARC, and the identifiers of their records."""

import json

import pytest

from permuterm.model.diagnostics import PermutermError
from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Name
from tests.readers.publisher_samples import DC, dublin_core, oai_record, oai_reply

DELETED = '<record><header status="deleted"><identifier>oai:x:1</identifier></header></record>'


@pytest.fixture
def read_dc(read_text):
    return lambda inside, **options: read_text(oai_reply(oai_record(dublin_core(inside), **options))).only


@pytest.mark.parametrize(
    ("source", "volume", "issue", "pages", "month"),
    [
        ("Creek Studies; Vol 4, No 1 (2019); 1-9", "4", "1", "1-9", None),
        ("Creek Studies; Vol. 4 Núm. 1-2 (2019): Enero-Junio; 1 - 9", "4", "1-2", "1-9", 1),
        ("Creek Studies; v. 4, n. 1 (2019); e0123", "4", "1", "e0123", None),
        ("Creek Studies; Vol. 4 N.º 1 (2019); p. 12", "4", "1", "12", None),
        ("Creek Studies; Bd. 4 Nr. 1 (2019): Heft 9; may we dredge?; iii-xi", "4", "1", "iii-xi", None),
        ("Creek Studies; Том 4 № 2(35) (2019); 1-9", "4", "2(35)", "1-9", None),
        ("Creek Studies; Cilt 4 Sayı 1 (2019)", "4", "1", None, None),
        ("Creek Studies; Tom 4 Nr 1 (2019); 1-9, 12", "4", "1", "1-9, 12", None),
        ("Creek Studies; 4. évf. 1. sz. (2019); 1-9", "4", "1", "1-9", None),
        ("Creek Studies; 第4卷第1期 (2019); 1-9", "4", "1", "1-9", None),
        ("Creek Studies; مجلد ٤ عدد ١ (2019); 1-9", "4", "1", "1-9", None),
        ("Creek Studies; Kötet 4 Lehti 1 (2019); 1-9", "4", "1", "1-9", None),
        ("Creek Studies; No. 12 (2019): Spring 2019; 1-9", None, "12", "1-9", 4),
        ("Creek Studies; Vol. 4 No. Supl. 1 (2019); S1-S9", "4", "Supl. 1", "S1-S9", None),
        ("Creek Studies; Vol. 4 (2019): No more mud; 1-9", "4", None, "1-9", None),
        ("Creek Studies; 2019: Volume IV, Issue 1; 1-9", "IV", "1", "1-9", None),
        ("Creek Studies; 2019", None, None, None, None),
        ("Creek Studies, Vol 4, Iss 1, Pp 1-9 (2019)", "4", "1", "1-9", None),
        ("Creek Studies 4 (1), 1-9 (2019)", "4", "1", "1-9", None),
    ],
)
def test_the_place_in_dc_source(read_dc, source, volume, issue, pages, month):
    record = read_dc(f"<dc:date>2023-08-01</dc:date><dc:source>{source}</dc:source>")
    assert (record.venue, record.volume, record.issue, record.pages) == (
        "Creek Studies",
        volume,
        issue,
        pages,
    )
    assert (record.year, record.month) == (2019, month)


def test_a_journal_with_a_semicolon_and_another_calendar(read_dc):
    record = read_dc("<dc:date>2019-03-15</dc:date><dc:source>Mud; Silt; Vol 4 No 1 (1398); 1-9</dc:source>")
    assert (record.venue, record.volume, record.issue, record.year) == ("Mud; Silt", "4", "1", 2019)


def test_dublin_core_in_two_languages(read_text):
    record = read_text(
        oai_reply(
            oai_record(
                """<dc><title xml:lang="en-US">Silt</title><title xml:lang="ru-RU">Ил</title>
                <creator xml:lang="en">Orvanova, Petra</creator>
                <creator xml:lang="ru">Орванова, Петра</creator>
                <subject xml:lang="en-US">silt</subject><subject xml:lang="ru-RU">ил; грязь</subject>
                <contributor>Fen Trust</contributor><language>rus</language>
                <type>info:eu-repo/semantics/article</type><type>info:eu-repo/semantics/publishedVersion</type>
                <source xml:lang="en-US">Creeks; Vol 4 No 1 (2019)</source>
                <source xml:lang="ru-RU">Ручьи; Том 4 № 1 (2019)</source>
                <source>1234-5679</source><source>10.5555/issue</source><relation>10.5555/galley</relation>
                <relation>/*ref*/Roth U. Salt. 1990.</relation></dc>"""
            )
        )
    ).only
    assert (record.title, record.language, record.venue) == ("Ил", "ru", "Ручьи")
    assert (record.authors, record.keywords) == ([Name("Орванова", "Петра")], ["ил", "грязь"])
    assert (record.issn, record.doi, record.type) == ("1234-5679", None, "article")
    assert record.references == ["Roth U. Salt. 1990."]


def test_an_author_named_in_one_language_only_is_kept(read_dc):
    record = read_dc(
        """<dc:language>ru</dc:language><dc:creator xml:lang="ru">Холл, Том</dc:creator>
        <dc:creator xml:lang="en">Hall, Tom</dc:creator><dc:creator xml:lang="en">Ito, Ren</dc:creator>"""
    )
    assert record.authors == [Name("Hall", "Tom"), Name("Ito", "Ren")]


def test_what_follows_a_semicolon_in_a_creator(read_dc):
    from_ojs = read_dc("<dc:creator>Orvane, Petra; Ely, England</dc:creator>")
    assert (from_ojs.authors, from_ojs.addresses) == ([Name("Orvane", "Petra")], ["Ely, England"])
    other = read_dc("<dc:creator>Orvane, Petra, 1950-; Ito, Ren</dc:creator>", name="oai:repository:1")
    assert (other.authors, other.addresses) == ([Name("Orvane", "Petra"), Name("Ito", "Ren")], [])


def test_a_repository_lists_the_date_of_issue_among_others(read_dc):
    record = read_dc(
        """<dc:date>2021-06-01T10:00:00Z</dc:date><dc:date>1998-03</dc:date><dc:type>Text</dc:type>
        <dc:type>info:eu-repo/semantics/doctoralThesis</dc:type>"""
    )
    assert (record.year, record.month, record.type) == (1998, 3, "thesis")


OJS_MARC = """<oai_marc type="a" level="m"><fixfield id="008">"230801 2023{}eng  "</fixfield>
<varfield id="022"><subfield label="$a">1234-5679</subfield></varfield>
<varfield id="042"><subfield label="a">dc</subfield></varfield>
<varfield id="245"><subfield label="a">Limo</subfield></varfield>
<varfield id="720"><subfield label="a">Orvane, Petra</subfield>
<subfield label="u">Univ Ely</subfield></varfield>
<varfield id="720"><subfield label="a">Ito, Ren</subfield></varfield>
<varfield id="260"><subfield label="c">2019-03-15 00:00:00</subfield></varfield>
<varfield id="856"><subfield label="u">https://ojs.example.org/article/view/12</subfield></varfield>
<varfield id="786"><subfield label="n">Creek Studies; Vol. 4 No. 1 (2019)</subfield></varfield>
<varfield id="546"><subfield label="a">spa</subfield></varfield></oai_marc>""".format(" " * 24)
OJS_MARCXML = (
    OJS_MARC.replace('<oai_marc type="a" level="m">', "<record><leader>     nmb a2200000Iu 4500</leader>")
    .replace("oai_marc", "record")
    .replace("varfield", "datafield")
    .replace('"786"><subfield label="n">Creek Studies; ', '"773"><subfield label="t">Creek Studies;')
    .replace("Vol. 4", '</subfield><subfield label="g">Vol. 4')
)


@pytest.mark.parametrize("metadata", [OJS_MARC, OJS_MARCXML], ids=["oai_marc", "marcxml"])
def test_the_marc_that_ojs_serves(read_text, metadata):
    record = read_text(oai_reply(oai_record(metadata))).only
    assert (record.authors, record.addresses) == ([Name("Orvane", "Petra"), Name("Ito", "Ren")], ["Univ Ely"])
    assert (record.venue, record.volume, record.issue, record.issn) == (
        "Creek Studies",
        "4",
        "1",
        "1234-5679",
    )
    assert (record.year, record.month, record.type, record.language) == (2019, 3, "article", "es")
    assert record.identifiers == ["oai:ojs.example.org:article/12"]


def test_deleted_records_are_counted_in_one_warning(read_text):
    about = f"<about>{dublin_core(title='Rights')}</about>"
    result = read_text(oai_reply(DELETED, oai_record(DC, after=about), DELETED, oai_record("")))
    assert result.titles == ["Silt in tidal creeks"]
    assert [each.message for each in result.warnings] == [
        "left out 2 records that the server marks as deleted"
    ]
    assert [each.message for each in result.rejections] == [
        "the record oai:ojs.example.org:article/12 has no metadata"
    ]


@pytest.mark.parametrize(
    ("token", "share"),
    [
        ('<resumptionToken completeListSize="4312">a</resumptionToken>', "2 of 4,312 records"),
        ("<resumptionToken>a</resumptionToken>", "2 records"),
        ('<resumptionToken completeListSize="102" cursor="100"/>', "2 of 102 records"),
        ('<resumptionToken completeListSize="2" cursor="0"/>', None),
    ],
)
def test_one_page_of_a_longer_list(read_text, token, share):
    warnings = read_text(oai_reply(oai_record(DC), DELETED, token=token)).warnings[:-1]
    assert [(each.message, "permuterm harvest" in each.hint) for each in warnings] == (
        [(f"this is one page of a longer list, with {share}", True)] if share else []
    )


@pytest.mark.parametrize("last", ["", "<resumptionToken/>"])
def test_all_the_pages_of_a_list_in_one_file(read_text, last):
    first = oai_reply(oai_record(DC), token='<resumptionToken completeListSize="2">a</resumptionToken>')
    result = read_text(first + oai_reply(oai_record(DC), token=last))
    assert (len(result.records), result.warnings) == (2, [])


def test_errors(read_text):
    reply = '<OAI-PMH><request>x</request><error code="{}">Try again</error></OAI-PMH>'
    with pytest.raises(PermutermError, match=r"answered badResumptionToken \(Try again\)"):
        read_text(reply.format("badResumptionToken"))
    result = read_text(reply.format("noRecordsMatch"))
    assert result.warns("no records: the OAI-PMH server answered noRecordsMatch (Try again)")
    assert not result.records
    with pytest.raises(PermutermError, match=r"reply to Identify.*verb=ListRecords"):
        read_text("<OAI-PMH><Identify><repositoryName>Creek</repositoryName></Identify></OAI-PMH>")
    with pytest.raises(PermutermError, match="as <rfc1807>, which is not read; ask the server for oai_dc"):
        read_text(oai_reply(oai_record("<rfc1807><title>Silt</title></rfc1807>")))


@pytest.mark.parametrize(
    ("header", "kept"),
    [
        ("oai:arXiv.org:1903.99999", "oai:arXiv.org:1903.99999"),
        ("hdl:1/PMC12", "oai:hdl:1/PMC12"),
        ("12", "oai:12"),
        ("oai:oai:x", "oai:oai:x"),
    ],
)
def test_the_form_of_an_identifier(read_dc, header, kept):
    assert read_dc("", name=f"\n {header} ").identifiers == [kept]
    assert identifier("oai", header) == labelled_identifier(kept) == kept


def test_identifiers_join_records_and_never_part_them(run, tmp_path):
    def exported(catalog, *contents):
        run("init", tmp_path / catalog)
        for content in contents:
            run("-C", tmp_path / catalog, "add", "-", input=content)
        return run("-C", tmp_path / catalog, "export", "records", "--format", "jsonl").stdout

    corrected = dublin_core("<dc:date>2021</dc:date>", "Weirs")
    elsewhere = dublin_core("<dc:creator>Ito, Ren</dc:creator><dc:source>Peat; 2019</dc:source>", "Turf")
    lines = exported(
        "first",
        oai_reply(oai_record(DC, "oai:a:1"), oai_record(DC, "oai:b:9"), oai_record(dublin_core(), "oai:a:2")),
        oai_reply(oai_record(corrected, "oai:a:2"), oai_record(elsewhere, "oai:a:1")),
    )
    expected = {"Silt in tidal creeks": ["oai:a:1", "oai:b:9"], "Weirs": ["oai:a:2"], "Turf": ["oai:a:1"]}
    for each in (lines, exported("second", lines)):
        assert {line["title"]: line["identifiers"] for line in map(json.loads, each.splitlines())} == expected
