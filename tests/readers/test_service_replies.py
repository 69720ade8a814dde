"""The JSON of Crossref, OpenAlex, DOAJ, DataCite and DBLP: their works, pages and errors."""

import json

import pytest

from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.record import Concern, Name
from permuterm.readers.files.list_pages import ListPages, Page

ORCID = "0000-0002-1825-0097"
DOAJ = {
    "id": "a1",
    "bibjson": {
        "title": "Kelp beds",
        "year": "2019",
        "month": "03",
        "start_page": "1",
        "end_page": "9",
        "author": [
            {"name": "Ida Marlow", "affiliation": "Tide Lab", "orcid_id": f"https://orcid.org/{ORCID}"}
        ],
        "journal": {"title": "Tides", "volume": "4", "number": "2", "language": ["EN"]},
        "identifier": [{"type": "eissn", "id": "1234-5679"}, {"type": "DOI", "id": "10.5555/K"}],
    },
}
DATACITE = {
    "id": "10.5555/k",
    "attributes": {
        "doi": "10.5555/k",
        "creators": [
            {
                "name": "Marlow, Ida",
                "nameType": "Personal",
                "affiliation": [{"name": "Tide Lab"}],
                "nameIdentifiers": [{"nameIdentifier": ORCID, "nameIdentifierScheme": "ORCID"}],
            },
            {"name": "Berg, Lind", "nameType": "Organizational"},
        ],
        "titles": [
            {"title": "Tare", "titleType": "TranslatedTitle"},
            {"title": "Kelp beds"},
            {"title": "a census", "titleType": "Subtitle"},
        ],
        "publicationYear": 2019,
        "dates": [{"date": "2019-01-02", "dateType": "Submitted"}, {"date": "2019-03", "dateType": "Issued"}],
        "container": {"title": "Tides", "volume": "4", "identifier": "1234-5679", "identifierType": "ISSN"},
        "types": {"resourceTypeGeneral": "JournalArticle"},
        "relatedIdentifiers": [
            {"relatedIdentifier": "10.5555/old", "relationType": "References"},
            {"relatedIdentifier": "10.5555/new", "relationType": "IsCitedBy"},
        ],
    },
}
DBLP = {
    "@id": "1",
    "info": {
        "authors": {"author": {"@pid": "1/1", "text": "Ida Marlow 0002"}},
        "title": "Kelp beds.",
        "venue": "TIDE",
        "year": "2019",
        "type": "Conference and Workshop Papers",
    },
}


def on(*numbers):
    return {"date-parts": [list(numbers)]}


def work(number=1, /, **fields):
    usual = {
        "DOI": f"10.5555/{number}",
        "type": "journal-article",
        "title": ["Kelp"],
        "issued": on(2019, 11, 2),
    }
    return usual | {key.replace("_", "-"): value for key, value in fields.items()}


def alex(**fields):
    return {"id": "https://openalex.org/W1", "title": "Kelp", "type": "article", "authorships": []} | fields


def page(total, *works):
    return {"status": "ok", "message-type": "work-list", "message": {"items": works, "total-results": total}}


@pytest.fixture(params=[None, 1], ids=["lines", "indented"])
def read_json(request, read_text):
    return lambda *values: read_text(
        "".join(json.dumps(each, indent=request.param) + "\n" for each in values)
    )


def test_doaj(read_json):
    record = read_json({"total": 1, "results": [DOAJ]}).only
    assert (record.authors, record.addresses) == ([Name("Marlow", "Ida", orcid=ORCID)], ["Tide Lab"])
    assert (record.venue, record.volume, record.issue, record.pages) == ("Tides", "4", "2", "1-9")
    assert (record.month, record.doi, record.issn, record.language) == (3, "10.5555/k", "1234-5679", "en")


def test_datacite(read_json):
    record = read_json({"data": [DATACITE], "meta": {"total": 1}}).only
    assert (record.title, record.venue, record.issn) == ("Kelp beds: a census", "Tides", "1234-5679")
    assert record.authors == [Name("Marlow", "Ida", orcid=ORCID), Name("Berg, Lind")]
    assert (record.month, record.type, record.references) == (3, "article", ["10.5555/old"])
    assert read_json({"data": DATACITE}).only == read_json(DATACITE["attributes"]).only == record


def test_dblp(read_json):
    record = read_json({"result": {"hits": {"@total": "1", "hit": [DBLP]}}}).only
    assert (record.title, record.authors, record.type) == (
        "Kelp beds",
        [Name("Marlow", "Ida")],
        "conference paper",
    )


@pytest.mark.parametrize(
    "reply",
    [
        page(4312, work()),
        {"meta": {"count": 4312}, "results": [alex()]},
        {"total": 4312, "results": [DOAJ]},
        {"data": [DATACITE], "meta": {"total": 4312}},
        {"result": {"hits": {"@total": "4312", "hit": [DBLP]}}},
        {"response": {"numFound": 4312, "docs": [{"bibcode": "x", "title": ["Kelp"]}]}},
    ],
)
def test_one_page_of_many_says_so(read_json, reply):
    result = read_json(reply)
    assert len(result.records) == len(result.warnings) == 1
    assert result.warns("only 1 of the 4,312 results")
    assert result.warns("permuterm harvest")


def test_pages_that_make_up_their_list_raise_no_alarm(read_json):
    first, second = page(3, work(1), work(2)), page(3, work(3))
    assert read_json(first, second, page(3)).warnings == []
    assert read_json(page(1, work()), page(1)).warnings == []
    assert read_json(first, first).warns("only 2 of the 3")


def test_a_tally_of_pages_reaches_across_files():
    pages, reporter = ListPages(), Reporter()
    for file, mark, total in [("a", 1, 4), ("b", 2, 4), ("c", 3, 9), ("d", 4, 9)]:
        pages.add(file, Page(2, mark), total)
    pages.warn_of_missing(reporter)
    assert [(each.file, each.message[:45]) for each in reporter.warnings] == [
        ("c", "the 2 pages from here on hold only 4 of the 9")
    ]


@pytest.mark.parametrize(
    "reply", [page(0), {"meta": {"count": 0}, "results": []}, {"result": {"hits": {"@total": "0"}}}]
)
def test_an_empty_list_is_no_bad_record(read_json, reply):
    result = read_json(reply)
    assert (result.rejections, [each.message for each in result.warnings]) == (
        [],
        ["the file holds no records"],
    )


FAILURE = {"type": "cursor-invalid", "value": "x", "message": "Bad cursor"}


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ({"status": "failed", "message-type": "failure", "message": [FAILURE]}, "from Crossref.*Bad cursor"),
        ({"message": [FAILURE], "message-type": "failure", "status": "failed"}, "from Crossref.*Bad cursor"),
        ({"error": "Bad key.", "message": "Not found"}, "from OpenAlex.*Bad key: Not found"),
        ({"errors": [{"status": "404", "title": "No such DOI"}]}, "error reply.*No such DOI"),
        ({"status": "ok", "message-type": "journal", "message": {"title": "Tides"}}, "of a journal"),
        (
            {"status": "ok", "message-type": "funder-list", "message": {"items": [{"name": "A"}]}},
            "funder-list",
        ),
        ({"id": "https://openalex.org/S1", "display_name": "Tides", "works_count": 3}, "of a journal"),
        (
            {"results": [{"id": "https://openalex.org/A1", "display_name": "I", "works_count": 3}]},
            "an author",
        ),
        ({"bibjson": {"title": "Tides", "eissn": "1234-5679"}}, "DOAJ's description of a journal"),
        ({"itemsMax": 1, "items": [{"currentPublicationId": 1}]}, "OJS's list of submissions"),
    ],
)
def test_a_reply_without_works_is_refused_by_name(read_json, reply, words):
    with pytest.raises(PermutermError, match=words):
        read_json(reply)


def test_an_error_after_a_page_keeps_the_page(read_json):
    result = read_json(page(1, work()), {"error": "Slow down", "message": "Too fast"})
    assert (result.titles, ["Slow down" in each.message for each in result.rejections]) == (["Kelp"], [True])


def test_crossrefs_plain_reply_for_an_unknown_number(read_text):
    with pytest.raises(PermutermError, match="Crossref's reply for a DOI or ISSN"):
        read_text("Resource not found.")


def test_what_is_no_work_is_counted_and_left_out(read_json):
    signed = [{"family": "Ito"}]
    result = read_json(
        work(type="component"),
        work(type="journal-issue", title=[]),
        work(title=["Editorial Board"]),
        work(title=["Cover"], author=signed),
        alex(type="paratext"),
        alex(is_paratext=True),
        alex(title="Proceedings", type="book", is_paratext=True),
    )
    assert (result.titles, result.rejections) == (["Cover", "Proceedings"], [])
    assert result.warns("5 records of something other than a work (3 paratext, 1 component, 1 journal-issue)")


@pytest.mark.parametrize(
    ("fields", "date"),
    [
        ({"published_print": on(2020)}, (2020, None, None)),
        ({"published_print": on(2020, 22)}, (2020, 7, None)),
        ({"published_print": on(2020, 34)}, (2020, 10, None)),
        ({"journal_issue": {"published-online": on(2020, 4)}}, (2020, 4, None)),
        ({"journal_issue": {"published-online": on(2019, 1, 5)}}, (2019, 11, 2)),
        ({"issued": on(None), "created": on(2021, 1, 1)}, (None, None, None)),
        ({"issued": on(2019, 13)}, (2019, 4, None)),
        ({"issued": on(2019, 20)}, (2019, 1, None)),
        ({"issued": {"raw": "2019-23"}}, (2019, 10, None)),
        ({"issued": on(2019, 3) | {"season": "12:30:00"}}, (2019, 3, None)),
    ],
)
def test_dates_of_crossref_and_csl(read_text, fields, date):
    record = read_text(json.dumps(work(**fields))).only
    assert (record.year, record.month, record.day) == date


def test_venues_numbers_and_people_of_crossref_and_csl(read_json):
    chapter, preprint, numbered, unsigned, body = read_json(
        work(type="book-chapter", container_title=["Notes in Ice", "Sea ice"]),
        work(type="posted-content", subtype="preprint", institution=[{"name": "TideRxiv"}]),
        work(type="article-journal", number="e104"),
        work(editor=[{"family": "Berg"}]),
        work(author=[{"literal": "Fjords, Sounds Trust"}, {"literal": "Bank, Ida"}]),
    ).records
    assert (chapter.venue, preprint.venue, preprint.type) == ("Sea ice", "TideRxiv", "preprint")
    assert (numbered.pages, unsigned.authors) == ("e104", [])
    assert body.authors == [Name("Fjords, Sounds Trust"), Name("Bank", "Ida")]


def test_only_an_update_of_another_item_is_a_correction(read_json):
    def update(kind, number):
        return {"type": kind, "DOI": f"10.5555/{number}"}

    records = read_json(
        work(update_to=[update("retraction", 1)]),
        work(update_to=[update("new_version", 2)]),
        work(update_to=[update("new_version", 3), update("withdrawal", 2)]),
    ).records
    assert [each.type for each in records] == ["article", "article", "correction"]
    assert [each.concerns for each in records] == [[], [], [Concern("retraction", "10.5555/2")]]


def test_crossrefs_references(read_json):
    cited = [
        {
            "author": "Lind",
            "year": "1990",
            "journal-title": "Ice &amp; Tide",
            "article-title": "On<i>Ulva</i>",
        },
        {"author": "Roth", "year": "0", "volume-title": "Salt"},
        {"author": "Von der Berg", "year": "1991"},
        {"key": "10.5555/1_b4"},
    ]
    result = read_json(work(reference=cited))
    assert result.records[0].references == [
        "Lind, 1990, Ice & Tide, “On Ulva”",
        "Roth, Salt",
        "Von der Berg, 1991",
    ]
    assert result.warns("left out 1 reference that the source lists without any details")


@pytest.mark.parametrize(
    ("printed", "profile", "name"),
    [
        ("Bo Quist, MD", "Bo Quist", Name("Quist", "Bo")),
        ("Bo Quist,", "Bo Quist", Name("Quist", "Bo")),
        ("Bo Quist, Jr.", "Bo Quist", Name("Quist", "Bo", "Jr.")),
        ("García López, Ana", "Ana García López", Name("García López", "Ana")),
        ("B. QUIST", "Bo Quist", Name("Quist", "Bo")),
        ("Quist Bo", "Bo Quist", Name("Quist", "Bo")),
        ("Nikos Lekas", "Νίκος Λέκας", Name("Lekas", "Nikos")),
        (None, "Bo Quist", Name("Quist", "Bo")),
    ],
)
def test_openalexs_names(read_text, printed, profile, name):
    authorship = {"raw_author_name": printed, "author": {"display_name": profile}}
    assert read_text(json.dumps(alex(authorships=[authorship]))).only.authors == [name]


@pytest.mark.parametrize(("number", "flag"), [(1, True), (100, None)])
def test_a_truncated_list_of_authors_is_named_and_corrects_nothing(read_json, number, flag):
    result = read_json(
        alex(authorships=[{"raw_author_name": "Bo Quist"}] * number, is_authors_truncated=flag)
    )
    assert result.warns("the authors of 'Kelp' may be truncated")
    assert result.accepted[0].cut == ("authors",)


def test_openalex_tells_a_conference_paper_by_its_place(read_json):
    assert (
        read_json(alex(primary_location={"raw_type": "proceedings-article"})).only.type == "conference paper"
    )


@pytest.mark.parametrize(
    ("deposited", "title"),
    [
        ("Growth of<i>Ulva lactuca</i>in fjords", "Growth of Ulva lactuca in fjords"),
        ("Kelp and<i>E. coli</i>(strain 4)", "Kelp and E. coli (strain 4)"),
        ("Uptake of<sup>13</sup>C and CO<sub>2</sub>by H<sub>2</sub>O", "Uptake of 13C and CO2 by H2O"),
        ("Repair of<scp>DNA</scp>in<scp>A</scp>frica", "Repair of DNA in Africa"),
        ("<i>Eco</i>RI, <i>Hin</i>dIII and p<i>K</i>a", "EcoRI, HindIII and pKa"),
        ("Ca(NO<sub>3</sub>)<sub>2</sub>, Fe<sub>2</sub>Si", "Ca(NO3)2, Fe2Si"),
        ("The <i>trans</i>fection of kelp", "The transfection of kelp"),
        ("海藻<i>Ulva</i>的分布", "海藻Ulva的分布"),
        ("N\n   <sub>2</sub>\n   O and CO\n   <sub>2</sub>\n   flux", "N2O and CO2 flux"),
        ("H\n  <sub>2</sub>\n  SO\n  <sub>4</sub>\n  , Ca\n  <sup>2+</sup>\n  -rich", "H2SO4, Ca2+-rich"),
        ("Dating by\n  <sup>14</sup>\n  C and δ\n  <sup>18</sup>\n  O", "Dating by 14C and δ18O"),
        ("Kelp (\n  <i>Ulva</i>\n  ) and\n  <i>Fucus</i>\n  beds", "Kelp (Ulva) and Fucus beds"),
    ],
)
def test_spaces_around_tags(read_text, deposited, title):
    assert read_text(json.dumps(work(title=[deposited]))).only.title == title
    assert read_text(json.dumps(alex(title=deposited))).only.title == title
