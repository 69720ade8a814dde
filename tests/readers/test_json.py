import json

import pytest

from permuterm.model.record import Name

CROSSREF = {
    "title": ["Kelp"],
    "subtitle": ["a review"],
    "author": [
        {"family": "Ito", "given": "Ren", "affiliation": [{"name": "Univ Lund"}]},
        {"name": "Tide Group"},
    ],
    "issued": {"date-parts": [[1998, 11]]},
    "published-print": {"date-parts": [[1999, 3]]},
    "reference": [
        {
            "key": "1",
            "author": "K Lind",
            "year": "1990",
            "journal-title": "Tide",
            "volume": "1",
            "first-page": "2",
        },
        {"key": "2", "unstructured": "Roth U. Salt.", "DOI": "10.5555/S"},
        {"key": "3", "DOI": "10.5555/t"},
    ],
}
OPENALEX = {
    "id": "https://openalex.org/W1",
    "display_name": "Kelp",
    "publication_date": "1999-03-20",
    "authorships": [{"author": {"display_name": "Ren Ito"}}],
    "primary_location": {"source": None},
    "referenced_works": ["https://openalex.org/W2"],
}
ZOTERO = {
    "itemType": "journalArticle",
    "title": "Kelp",
    "date": "March 1999",
    "creators": [{"creatorType": "editor", "name": "Ed"}, {"lastName": "Ito", "firstName": "Ren"}],
}
ADS = {"bibcode": "1999Tide....1....2I", "title": ["Kelp"], "author": ["Ito, Ren"], "pubdate": "1999-03-00"}
LENS = {"lens_id": "x", "title": "Kelp", "date_published": "1999-03-01T00:00:00"}
LENS["authors"] = [{"first_name": "Ren", "last_name": "Ito"}]
ANSWERS = {
    "Crossref work": {"status": "ok", "message": CROSSREF},
    "Crossref list": {"message": {"facets": {}, "items": [CROSSREF], "query": {"start-index": 0}}},
    "OpenAlex page": {"meta": {"count": 1}, "results": [OPENALEX], "group_by": []},
    "Zotero API": [{"key": "A", "library": {"name": "Mine"}, "data": ZOTERO}, {"data": {"itemType": "note"}}],
    "Better BibTeX": {"config": {"label": "BBT"}, "collections": {"A": {"name": "Tides"}}, "items": [ZOTERO]},
    "ADS": {"responseHeader": {"status": 0}, "response": {"numFound": 1, "docs": [ADS]}},
    "Lens": {"total": 1, "data": [LENS]},
    "anyone's": {"papers": [{"Title": "Kelp", "Authors": ["Ren Ito"], "Year": "1999", "Month": "Mar"}]},
    "a loose line": {"title": "Kelp", "authors": "Ito, Ren", "year": 1999.0, "month": "3", "shelf": [1]},
}


@pytest.mark.parametrize("answer", ANSWERS.values(), ids=ANSWERS)
@pytest.mark.parametrize("indent", [None, 0, 2])
def test_dialects_and_their_wrappers(read_text, answer, indent):
    record = read_text(json.dumps(answer, indent=indent) + "\n").only
    assert (record.title[:4], record.authors[0], record.year, record.month) == (
        "Kelp",
        Name("Ito", "Ren"),
        1999,
        3,
    )


def test_crossref(read_text):
    record = read_text(json.dumps(CROSSREF)).only
    assert (record.title, record.authors[1], record.addresses) == (
        "Kelp: a review",
        Name("Tide Group"),
        ["Univ Lund"],
    )
    assert record.references == ["Lind K, 1990, Tide, V1, P2", "Roth U. Salt. doi:10.5555/s", "DOI 10.5555/t"]


def test_openalex_gives_no_month_for_its_default_date(read_text):
    record = read_text(json.dumps(OPENALEX | {"publication_date": "1999-01-01"})).only
    assert (record.year, record.month, record.identifiers) == (1999, None, ["openalex:W1"])
    assert record.references == ["https://openalex.org/W2"]


def test_csl_particles_and_seasons(read_text):
    author = {"family": "Berg", "given": "J", "non-dropping-particle": "van der", "suffix": "Jr."}
    item = {"id": 1, "title": "Kelp", "author": [author], "issued": {"date-parts": [["1999"]], "season": 2}}
    record = read_text(json.dumps([item])).only
    assert (record.authors, record.month, record.id) == ([Name("van der Berg", "J", "Jr.")], 7, None)


def test_an_id_is_an_identifier_only_if_it_says_so(read_text):
    records = read_text('{"id": "pmid:7", "title": "A"}\n{"id": 7, "title": "B"}\n').records
    assert [(each.id, each.identifiers) for each in records] == [("pmid:7", ["pmid:7"]), ("7", [])]


def test_bad_lines_are_named_and_the_rest_are_read(read_text):
    result = read_text('{"title": "A\n{"title": "B",}\n\n{"title": null}\n3\n{"title": "C \\ud800"}\n')
    assert result.titles == ["B", "C \ufffd"]
    assert [each.line for each in result.rejections] == [1, 4, 5]


def test_a_bad_item_of_an_array_is_named_and_the_rest_are_read(read_text):
    result = read_text(
        '// ours\n[\n {\n  "title": "A",\n },\n {\n  "title": "B" "x"\n },\n {"title": "C"}\n]'
    )
    assert (result.titles, [each.line for each in result.rejections]) == (["A", "C"], [7])


def test_zotero_leaves_out_those_who_did_not_write(read_text):
    creators = [{"creatorType": role, "lastName": role} for role in ("recipient", "author", "interviewer")]
    assert read_text(json.dumps(ZOTERO | {"creators": creators})).only.authors == [Name("author")]
    assert read_text(json.dumps(ZOTERO | {"creators": creators[::2]})).only.authors == [Name("interviewer")]
