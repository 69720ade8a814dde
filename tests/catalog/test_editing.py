"""`edit`: the editor's last word on a record's fields."""

import json

import pytest

import permuterm
from permuterm import Name, PermutermError, UsageError, edit, remove, status

ORCID = "0000-0002-1825-0097"


@pytest.fixture
def held(desk, paper):
    """A catalog with one paper, whose id is "a". It gives the paper as it is exported now."""
    desk.add(paper(id="a", doi="10.5555/a.1", month=3, day=9, keywords=["tides"], references=["A", "B"]))
    return lambda: desk.records()[0]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (["title=Tidal  mixing"], {"title": "Tidal mixing", "title_markup": None}),
        (["title=CO<sub>2</sub> in <i>Fucus</i>"], {"title_markup": "CO<sub>2</sub> in <i>Fucus</i>"}),
        (["authors=de Wied, Dirk; World Bank"], {"heading": "DEWIED D"}),
        (["authors.2=Roth, Uwe", "authors.1="], {"heading": "ROTH U"}),
        (["authors="], {"authors": [], "heading": "ANON"}),
        (["pages=pp. 12–19"], {"pages": "12-19", "code": "1-3-12"}),
        (["journal=Shore Science"], {"venue": "Shore Science", "code": "2-3-1"}),
        (["venue="], {"venue": None, "code": None}),
        (["doi=", "volume="], {"doi": None, "volume": None, "code": "1-2010-1"}),
        (["month=June"], {"month": 6, "day": None}),
        (["date=2011-05-31"], {"year": 2011, "month": 5, "day": 31}),
        (["day=5"], {"day": 5}),
        (["issue=4"], {"issue": "4"}),
        (["type=Book Review", "language=German"], {"type": "book review", "language": "de"}),
        (["keywords=ice; Bath, Som."], {"keywords": ["ice", "Bath, Som."]}),
        (["references.2=C; D", "references.3=E"], {"references": ["A", "C; D", "E"]}),
        (["references.1=", "references.2=C"], {"references": ["C"]}),
        (["references="], {"references": []}),
        (["identifiers=PMID: 7"], {"identifiers": ["pmid:7"]}),
        (["concerns=erratum: doi:10.5555/B"], {"concerns": [{"kind": "correction", "item": "10.5555/b"}]}),
        (["reviewed=Peat | | Oslo"], {"reviewed": [{"title": "Peat", "authors": [], "details": "Oslo"}]}),
        ({"year": 1999, "month": None, "authors": [Name("Ito", "R")]}, {"year": 1999, "heading": "ITO R"}),
    ],
)
def test_any_field_is_changed_or_blanked_and_that_can_be_undone(desk, held, changes, expected):
    before = held(), desk.scope().fingerprint
    assert edit(desk.path, "10.5555/a.1", changes).number == 1
    assert {name: held()[name] for name in expected} == expected
    assert desk.scope().fingerprint != before[1]
    remove(desk.path, corrections="last")
    assert (held(), desk.scope().fingerprint) == before


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("titel2=X", "did you mean title"),
        ("title_markup=<i>X</i>", "edited with the title"),
        ("id=b", "no field 'id'"),
        ("title=", "must have a title"),
        ("year=soon", "cannot be the year"),
        ("month=13", "cannot be the month"),
        ("day=32", "cannot be the day"),
        ("date=2011-02-30", "not a date"),
        ("doi=none", "cannot be the doi"),
        ("type=sonnet", "cannot be the type"),
        ("filed=2010-2014", "one quarter or one year"),
        ("authors.3=Ito, R", "no item 3"),
        ("pages.1=4", "not a list"),
        ("authors=Ito, R (0000-0002-1825-0098)", "not an ORCID"),
        ("Tides", "not FIELD=VALUE"),
    ],
)
def test_what_is_not_understood_changes_nothing(desk, held, change, message):
    before = desk.stored()
    with pytest.raises(UsageError, match=message):
        edit(desk.path, "a", ["volume=9", change])
    assert desk.stored() == before


@pytest.mark.parametrize("change", ["filed=2011Q2", "issue=2011Q2"])
def test_a_record_is_moved_to_another_issue_and_stays_there(desk, held, paper, change):
    edit(desk.path, "a", change)
    desk.add(paper(), issue="2010Q4")
    assert (len(desk.titles("2011Q2")), held()["issue"]) == (1, None)
    assert "your correction of it stands" in desk.warnings
    edit(desk.path, "a", "filed=")
    assert len(desk.titles("2010Q1")) == 1


def test_an_edit_outlives_imports_replacements_and_an_undone_import(desk, jsonl):
    note = {"title": "Kelp forrests", "authors": "Lind, K", "year": 2010, "pages": "7"}
    desk.add(note)
    name = desk.records()[0]["id"]
    edit(desk.path, name, {"title": "Seaweed", "authors": "Berg, Bo", "pages": None})
    steps = [
        lambda: desk.add(note | {"language": "en"}),
        lambda: desk.add(note | {"month": 2}, replace=[1, 2]),
        lambda: (
            remove(desk.path, imports=3),
            remove(desk.path, imports=[1, 2]),
            desk.add(note | {"issue": "2"}),
        ),
    ]
    for step in steps:
        step()
        assert [(r["id"], r["title"], r["heading"], r["pages"]) for r in desk.records()] == [
            (name, "Seaweed", "BERG B", None)
        ]


def test_an_item_that_fits_only_a_records_vague_past_is_new(desk, paper):
    desk.add(paper(title="Editorial", pages="3"))
    edit(desk.path, desk.records()[0]["id"], "issue=1")
    assert desk.add(paper(title="Editorial", pages="3", issue="2")).added == 1


def test_mending_a_word_or_a_name_keeps_italics_and_orcids(desk, paper):
    author = {"family": "Lind", "given": "Karn", "orcid": ORCID}
    desk.add(paper(id="a", title="Grwth of <i>Fucus seratus</i>", authors=[author]))
    (details,) = edit(desk.path, "a", ["title=Growth of Fucus serratus", "authors=Lind, Karin"]).records
    assert details.record.title_markup == "Growth of <i>Fucus serratus</i>"
    assert details.record.authors == [Name("Lind", "Karin", orcid=ORCID)]
    (details,) = edit(desk.path, "a", ["title=Growth of Fucus serratus", "authors=Lind, Karin"]).records
    assert (details.record.title_markup, details.record.authors[0].orcid) == (None, None)
    assert edit(desk.path, "a", "authors=Lind, Karin").number is None


def test_an_old_code_still_leads_to_the_record_and_goes_to_no_other(desk, held, paper):
    edit(desk.path, "1-3-1", "pages=20")
    edit(desk.path, "1-3-1", "pages=30")
    assert edit(desk.path, "1-3-20").records[0].code == "1-3-30"
    desk.add(paper(title="Peat", by="Roth, U", pages="20"))
    assert [record["code"] for record in desk.records()] == ["1-3-20.2", "1-3-30"]


def test_each_value_is_traced_to_its_file_and_line_or_its_correction(desk, held, paper, jsonl):
    desk.add_files(file := jsonl("Moths", paper(month=4)))
    (details,) = edit(desk.path, "a", "volume=").records
    assert [(each.imports, each.line) for each in details.sources] == [((1,), 1), ((2,), 2)]
    assert details.sources[1].file == file.name
    origins = {name: (origin.correction, origin.sources) for name, origin in details.origins.items()}
    assert [origins[name] for name in ("doi", "month", "volume")] == [(None, (1,)), (None, (2,)), (1, ())]
    assert "publisher" not in origins


def test_look_up_and_alerts_follow_an_edit(desk, held):
    permuterm.watch(desk.path, "Me", words=["fjords"])
    assert permuterm.lookup(desk.path, "tidal").found == 1
    edit(desk.path, "a", "title=Ice in fjords")
    assert [permuterm.lookup(desk.path, word).found for word in ("tidal", "ice")] == [0, 1]
    assert not permuterm.alerts(desk.path)[0].clippings


def test_corrections_and_decisions_are_undone_latest_first(desk, held):
    edit(desk.path, "a", "volume=4")
    permuterm.decide(desk.path, "stop SHALLOW")
    edit(desk.path, "a", "volume=5")
    assert [each.values for each in status(desk.path, brief=True).corrections] == [
        {"volume": v} for v in "45"
    ]
    undone = [permuterm.undo(desk.path) for _ in range(4)]
    assert undone == ["edit a volume=5", "stop SHALLOW", "edit a volume=4", None]
    with pytest.raises(PermutermError, match="undone already"):
        remove(desk.path, corrections=1)


def test_the_command(desk, held, run):
    def said(*words, **options):
        done = run("-C", desk.path, *words, **options)
        return " ".join((done.stdout + done.stderr).split())

    assert "pages 2-9 [correction 1]" in said("edit", "a", "pages=2-9", "doi=")
    assert all(
        text in said("edit", "a") for text in ("doi (blank) [correction 1]", "references.2 B", "line 1")
    )
    assert json.loads(said("edit", "a", "--json"))["records"][0]["record"]["pages"] == "2-9"
    assert "edit a pages=2-9 doi=" in said("status", "--brief")
    assert "there is no record 'b'" in said("edit", "b", "pages=1", status=1)
    assert "Undid correction 1" in said("remove", "--correction", "1")


def test_an_edit_can_be_undone_after_its_export_was_added(desk, paper):
    desk.add(paper())
    edit(desk.path, "1-3-1", ["pages=1-12", "issue=2", "keywords=ice"])
    edit(desk.path, "1-3-1", ["keywords.2=fog"])
    desk.add(*desk.records())
    reporter = permuterm.Reporter()
    remove(desk.path, corrections=1, reporter=reporter)
    assert desk.records()[0]["pages"] == "1-9"
    first, second = map(str, reporter.warnings)
    assert "keeps its issue, since" in first and "correction 2 still gives the keywords" in second
