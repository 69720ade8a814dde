from itertools import permutations

import pytest

from permuterm import edit

TITLE = "Tidal mixing in shallow northern fjords"
DOI = {"doi": "10.5555/a.1"}
UNPAGED = {"volume": None, "pages": None}
BARE = {"by": "", "year": None, "venue": None, **UNPAGED}

SAME = {
    "case, punctuation and abbreviation": (
        {},
        {"title": "TIDAL MIXING IN SHALLOW NORTHERN FJORDS.", "venue": "J Mar Res", "pages": "1"},
    ),
    "one identifier": ({"id": "pmid:7"}, {"id": "pmid:7", "title": "Wholly rewritten", "year": 1999}),
    "two databases": ({"identifiers": ["wos:000000000000001"]}, {"identifiers": ["eid:2-s2.0-1"]}),
    "a slip in the title": ({}, {"title": "Tidal mixng in shallow northern fjords"}),
    "a subtitle": ({}, {"title": "Tidal mixing in shallow northern fjords: a survey of forty years"}),
    "a particle and an umlaut": ({"by": "von Schröder, Karl"}, {"by": "Schröder, K."}),
    "online, then in print": ({"year": 2009, **UNPAGED}, {}),
    "a corrected page": (DOI, {**DOI, "pages": "11-19"}),
    "a translated title": (DOI, {**DOI, "title": "Gezeitenmischung in flachen Fjorden"}),
    "the original title added": (
        UNPAGED,
        {"title": "Tidal mixing in shallow northern fjords [Gezeitenmischung]"},
    ),
    "no authors in one": (DOI, {**DOI, "by": ""}),
    "DOIs of two agencies": (DOI, {"doi": "10.2307/99"}),
    "Greek letters by name": ({"title": "TNF-α and β-blockers"}, {"title": "TNF-alpha and beta-blockers"}),
    "online, with pages from 1": ({"year": 2009, "volume": None}, {"pages": "210-218"}),
    "a database's notes": (UNPAGED, {"title": f"{TITLE}.[Erratum appears in J Mar Res. 2011;4:7] [45 refs]"}),
    "an erratum in two databases": (
        {"title": f"Erratum: {TITLE}"},
        {"title": f"{TITLE} (vol 2, pg 7, 2009)"},
    ),
    "two translations": ({}, {"title": "[Mixing by tides in shallow northern fjords]. [Norwegian]"}),
    "a garbled first page": ({"pages": "S51-S61"}, {"pages": "Suppl-61"}),
    "one end of the range wrong": ({"pages": "21-29"}, {"pages": "22-29"}),
    "an article number": ({"pages": "969-972"}, {"pages": "a1754"}),
    "a surname divided wrongly": ({"by": "Lopez Rubio, M"}, {"by": "Rubio, M. L."}),
    "names the wrong way round": ({"by": "Kang, S. H."}, {"by": "Si Hyun, Kang"}),
    "a garbled first author": ({"by": "Tong, H; Shen, R; Wang, Z"}, {"by": "Hua, T; Shen, R; Wang, Z"}),
    "a slip, and no pages": (UNPAGED, {"title": "Tidal mixng in shallow northern fjords"}),
    "in press": ({"volume": "in press", "pages": None}, {}),
    "volume 0, with pages from 1": ({"volume": "0"}, {"pages": "140-150"}),
    "an erratum by one database's type": ({"type": "correction", "pages": "9"}, {"pages": "9"}),
    "different row numbers": ({"id": "1"}, {"id": "2"}),
    "a title edited under its id": (
        {"id": "a", **UNPAGED},
        {"id": "a", "title": "Tidal mixing in shallow fjords", **UNPAGED},
    ),
}
DIFFERENT = {
    "two numbers of one database": ({"id": "pmid:7", **DOI}, {"id": "pmid:8", **DOI}),
    "two numbers of an unknown database": ({"id": "acl:7"}, {"id": "acl:8"}),
    "one row number": ({"id": "1"}, {"id": "1", "title": "Peat cores", "by": "Roth, U", "pages": "40"}),
    "parts on one page": ({"title": "River bars, part I"}, {"title": "River bars, part II"}),
    "two vitamins": ({"title": "Serum vitamin A in crews"}, {"title": "Serum vitamin K in crews"}),
    "two Greek letters": ({"title": "TNF-α in night divers"}, {"title": "TNF-beta in night divers"}),
    "opposites": ({"title": "Hypotension among night crews"}, {"title": "Hypertension among night crews"}),
    "plus and minus": (
        {"title": "Night crews with HER2+ disease"},
        {"title": "Night crews with HER2- disease"},
    ),
    "two places": (
        {"title": "A coin hoard from Barton", **UNPAGED},
        {"title": "A coin hoard from Burton", **UNPAGED},
    ),
    "letters by John and Jane": (
        {"title": "Letter to the editor", "by": "Smith, John"},
        {"title": "Letter to the editor", "by": "Smith, Jane"},
    ),
    "an erratum on its paper's last page": ({"type": "article"}, {"type": "correction", "pages": "9"}),
    "a yearly list in one volume": ({"pages": None}, {"pages": None, "year": 2011}),
    "one author's two letters": ({"pages": "30-1"}, {"pages": "31-2"}),
    "a letter, and a body's reply": ({"pages": "7"}, {"pages": "7", "by": "Kelp Study Group"}),
    "an abstract and its paper": ({"pages": "A1754"}, {}),
    "a paper and its erratum, unpaged": ({}, {"title": f"{TITLE} (vol 3, pg 1, 2010)", **UNPAGED}),
    "chapters under a book's DOI": (DOI, {**DOI, "title": "Gravel", "pages": "40"}),
    "a DOI alone": ({**BARE, **DOI}, {**BARE, **DOI, "title": "Gravel"}),
    "a title alone": (BARE, {**BARE, "keywords": ["tides"]}),
    "letters under one title and DOI": (DOI, {**DOI, "by": "Quist, K"}),
    "namesakes": ({}, {"by": "Lind, A"}),
    "an erratum": (DOI, {**DOI, "title": "Erratum: Tidal mixing in shallow northern fjords", "pages": "99"}),
    "two DOIs": (DOI, {"doi": "10.5555/a.2"}),
    "a meeting and a journal": ({"venue": "Proceedings of the Oslo Congress", **UNPAGED}, {}),
    "a report and its paper": ({"type": "report", "venue": None, **UNPAGED}, {"type": "article"}),
    "a monthly column": ({"title": "Editorial", "month": 1}, {"title": "Editorial", "month": 2}),
    "a yearly column": ({"title": "Editorial", **UNPAGED}, {"title": "Editorial", "year": 2011, **UNPAGED}),
    "C and C++": ({"title": "Programming in C", **UNPAGED}, {"title": "Programming in C++", **UNPAGED}),
    "one mistaken number": (
        {"id": "pmid:1"},
        {"id": "pmid:1", "title": "Peat", "by": "Roth, U", "pages": "40"},
    ),
}


@pytest.mark.parametrize("case", [*SAME, *DIFFERENT])
def test_pairs_are_judged_alike_in_one_add_and_in_two(case, paper, new_desk):
    first, second = (paper(**changes) for changes in (SAME | DIFFERENT)[case])
    together, apart = new_desk(), new_desk()
    apart.add(second)
    duplicates = together.add(first, second).duplicates, apart.add(first).duplicates
    assert duplicates == ((1, 1) if case in SAME else (0, 0))


def test_a_vague_record_does_not_bridge_two_items(desk, paper):
    added = desk.add(paper(pages="1-9"), paper(pages="40-49"), paper(**UNPAGED))
    assert added.added == 2
    assert sorted(record["pages"] for record in desk.records()) == ["1-9", "40-49"]


def test_a_duplicate_is_found_among_hundreds_with_its_title(desk, paper):
    desk.add(*(paper(title="Medical news", pages=str(page)) for page in range(1, 300)))
    assert desk.add(paper(title="MEDICAL NEWS", pages="150-151")).duplicates == 1


def test_within_one_add_the_order_decides_nothing(new_desk, paper, jsonl):
    files = [
        jsonl(
            paper(title="TIDAL MIXING IN SHALLOW NORTHERN FJORDS", pages="1", references=["A", "B"]), "Moths"
        ),
        jsonl(paper(by="Lind, Karin; Roth, Uwe", month=3, references=["C"], identifiers=["pmid:7"])),
        jsonl(paper(venue="J Mar Res", **DOI), paper(title="Peat", by="Ito, R")),
    ]
    results = []
    for order in permutations(files):
        desk = new_desk()
        desk.add_files(*order)
        results.append((desk.records(), desk.scope().fingerprint))
    assert all(result == results[0] for result in results)
    merged = results[0][0][2]
    assert (merged["title"], merged["venue"], merged["pages"]) == tuple(
        map(paper().get, ["title", "venue", "pages"])
    )
    assert (merged["month"], merged["doi"], merged["references"]) == (3, "10.5555/a.1", ["A", "B"])
    assert [name["given"] for name in merged["authors"]] == ["Karin", "Uwe"]


def test_a_later_add_corrects_and_a_blank_does_not(desk, paper):
    desk.add(paper(id="pmid:7", month=3, references=["A"], keywords=["tides"]))
    later = desk.add(paper(id="pmid:7", title="Corrected", by="", pages="2-9", identifiers=["pmc:PMC1"]))
    assert (later.added, later.duplicates, later.corrected) == (0, 1, 1)
    (record,) = desk.records()
    assert (record["title"], record["pages"], record["month"]) == ("Corrected", "2-9", 3)
    assert (record["heading"], record["references"], record["keywords"]) == ("LIND K", ["A"], ["tides"])
    assert record["identifiers"] == ["pmc:PMC1", "pmid:7"]
    assert (
        desk.add(paper(id="pmid:7", title="Corrected", by="", pages="2-9"), paper(id="pmid:8")).corrected == 0
    )


def test_adding_a_file_again_changes_nothing_even_if_it_holds_bare_titles(desk, new_desk, jsonl, paper):
    file = jsonl("Editorial", "Editorial", "Moths", paper())
    assert desk.add_files(file).added == 4
    before = desk.stored()
    again = desk.add_files(file)
    assert (again.number, again.added, again.duplicates, desk.stored()) == (None, 0, 4, before)
    twice = new_desk()
    assert twice.add_files(file, file).added == 4
    assert twice.records() == desk.records()


def test_an_old_file_does_not_undo_a_correction(desk, jsonl, paper):
    old = jsonl(paper(id="pmid:7"))
    desk.add_files(old)
    desk.add(paper(id="pmid:7", title="Corrected"))
    desk.add_files(old, jsonl("Moths"))
    assert desk.titles() == ["Corrected", "Moths"]
    assert "corrections stand" in desk.warnings


def test_an_exported_record_can_be_edited_and_added(desk, paper):
    desk.add(paper(), "Editorial", "Editorial")
    first, _, article = desk.records()
    assert desk.add(article | {"title": "Rewritten", "year": 1999}, first | {"title": "Welcome"}).added == 0
    assert desk.titles() == ["Editorial", "Rewritten", "Welcome"]


def test_ids_are_kept_only_if_unique_and_free(desk):
    desk.add({"id": "a", "title": "A"}, {"id": "b", "title": "B"}, {"id": "b", "title": "C"})
    desk.add({"id": "a", "title": "D"}, {"id": "=1+1", "title": "E"})
    ids = [record["id"] for record in desk.records()]
    assert ids[0] == "a"
    assert len(set(ids)) == 5
    assert all(name.startswith("r") and name.isalnum() for name in ids[1:])


def test_four_formats_of_one_search_are_one_set_of_records(corpora, new_desk):
    files = sorted(corpora.glob("*/genai-469.*"))
    together, apart = new_desk(), new_desk()
    assert together.add_files(*files).read == 4 * 469
    for file in reversed(files):
        apart.add_files(file)
    for desk in together, apart:
        assert (len(desk.scope().items), len(desk.scope().references())) == (469, 18_214)
    assert together.scope().items["id"] == apart.scope().items["id"]


def test_scopus_and_web_of_science_records_of_one_paper_merge(corpora, joi_files, desk):
    desk.add_files(*joi_files, corpora / "scopus-csv" / "informetrics-old-style.csv.gz")
    records = [record for record in desk.records() if record["doi"]]
    schemes = [{each.split(":")[0] for each in record["identifiers"]} for record in records]
    assert sum({"wos", "eid"} <= found for found in schemes) > 40
    only = [
        {r["doi"] for r, found in zip(records, schemes, strict=True) if other not in found}
        for other in ("wos", "eid")
    ]
    assert len(only[0] & only[1]) <= 1  # a letter that one calls "Untitled" and the other "Correction"


def test_styles_orcids_and_days_are_kept_from_whichever_source_has_them(desk, paper):
    author = {"family": "Lind", "given": "K", "orcid": "0000-0002-1825-0097"}
    desk.add(paper(title=TITLE.replace("fjords", "<i>fjords</i>"), authors=[author], month=3, day=9))
    desk.add(paper(by="Lind, Karin; Roth, U"))
    (row,) = desk.records()
    assert (row["title_markup"][-13:], row["day"]) == ("<i>fjords</i>", 9)
    assert [name.get("orcid") for name in row["authors"]] == [author["orcid"], None]
    desk.add(paper(month=4, pages="1-9", title=f"{TITLE}: a survey"))
    assert [(row["title_markup"], row["day"]) for row in desk.records()] == [(None, None)]


def test_records_that_an_export_lists_apart_stay_apart(desk, new_desk, paper):
    desk.add(paper(), paper(title="Peat", pages="40"))
    edit(desk.path, "1-3-40", {"title": TITLE, "pages": "1-9"})
    exported, other = desk.records(), new_desk()
    desk.add(*exported)
    assert desk.records() == exported and other.add(*exported).added == 2


def test_a_row_copied_in_an_export_is_a_new_record(desk, paper):
    desk.add(paper())
    (held,) = desk.records()
    desk.add(held | {"title": "Peat", "pages": "40"}, held)
    new, kept = desk.records()
    assert kept == held and (new["title"], new["code"]) == ("Peat", "1-3-40") and new["id"] != held["id"]
