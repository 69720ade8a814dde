import pytest

import permuterm
from permuterm.model.filing import letter_group
from permuterm.model.record import Name
from permuterm.names.name_parsing import parse_literal
from tests.shipped_lists import LISTS, heading, listed_author, parse, parse_name, split_names, tidy_name


def headings(names):
    return [heading(tidied) for name in names if (tidied := tidy_name(name))]


@pytest.mark.parametrize(
    "body",
    [
        "World Bank",
        "European Parliament",
        "Wellcome Trust",
        "Deutsche Gesellschaft für Moorkunde",
        "Deutsche Forschungsgemeinschaft",
        "Universidad Nacional de Tarvia",
        "Société Linnéenne",
        "Istituto Superiore di Sanità",
        "Российская академия наук",
        "Max Planck Society",
        "Bill and Melinda Gates Foundation",
        "USA Food and Drug Administration",
        "Friends of Heron Marsh",
    ],
)
def test_a_body_has_one_heading_as_author_and_as_cited_author(body):
    assert headings(split_names(body)) == headings([parse_name(body)]) == [body.upper()]
    assert (
        listed_author(body).heading == parse(f"{body}, 2001, TIDES, V3, P12").author.heading == body.upper()
    )


@pytest.mark.parametrize(
    ("written", "cited", "expected"),
    [
        ("Sandra Staff", "Staff Sandra", "STAFF S"),
        ("W. H. Press", "Press WH", "PRESS WH"),
        ("Bank, Adam", "Bank A", "BANK A"),
        ("Di Consiglio, Loredana", "Di Consiglio L", "DICONSIGLIO L"),
        ("Amer Zeidan", "Zeidan A", "ZEIDAN A"),
        ("Paulo Tavarel Júnior", "Tavarel P Jr", "TAVAREL P"),
        ("Paulo Silva Neto", "Silva Neto P", "SILVA NETO P"),
        ("Agostinho Neto", "Neto A", "NETO A"),
        ("Şerife FİDAN", "FİDAN Ş", "FİDAN Ş"),
        ("Tiago Linhares Cruz Tabosa Barroso", "Barroso TLCT", "BARROSO TLCT"),
    ],
)
def test_a_person_has_one_heading_as_author_and_as_cited_author(written, cited, expected):
    assert headings([parse_name(written)]) == [listed_author(cited).heading] == [expected]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Ada Rowell, MD; Bo Oskin, MD, PhD", ["ROWELL A", "OSKIN B"]),
        ("Priya Raman, MD; Wen Okoro, RN", ["RAMAN P", "OKORO W"]),
        ("Priya Raman, MD; Wen Okoro", ["RAMAN P", "OKORO W"]),
        ("Ada Rowell, M.D.", ["ROWELL A"]),
        ("Priya K. Raman, MD, and Tom Reed, MS", ["RAMAN PK", "REED T"]),
        ("Garcia Lopez, MD", ["GARCIA LOPEZ MD"]),
        ("Martin Garcia, MD; Roth, U", ["MARTIN GARCIA MD", "ROTH U"]),
        ("van Dijk, JP; de Vries, MA", ["VANDIJK JP", "DEVRIES MA"]),
        ("王小岚；李明岳", ["王小岚", "李明岳"]),
        ("赵青禾，孙立原，周雨田", ["赵青禾", "孙立原", "周雨田"]),
        ("赵青禾, 孙立原", ["赵青禾", "孙立原"]),
        ("森川 太朗、石野 花江", ["森川太朗", "石野花江"]),
        ("森川, 太朗", ["森川太朗"]),
        ("王，小岚", ["王小岚"]),
        ("김 철수; 이영희", ["김철수", "이영희"]),
        ("Reed，Tom；Ann Lo", ["REED T", "LO A"]),
        ("Sandra Staff and Tom Reed", ["STAFF S", "REED T"]),
        ("Tom Reed and the Tide Study Group", ["REED T", "THE TIDE STUDY GROUP"]),
        ("Cox, J T and Roth, U and Food and Water Council", ["COX JT", "ROTH U", "FOOD AND WATER COUNCIL"]),
        ("Heron Works, LLC", ["HERON WORKS, LLC"]),
    ],
)
def test_lists_with_degrees_bodies_and_other_scripts(cell, expected):
    assert headings(split_names(cell)) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (Name("K. Warrel", "Rena"), "WARREL RK"),
        (Name("R.S.Warrel", "Ann"), "WARREL ARS"),
        (Name("St. John", "Ann"), "STJOHN A"),
        (Name(".", "Budiwan"), "BUDIWAN"),
        (Name("Budiwan", "-"), "BUDIWAN"),
        (Name("Hollin", "M[argit]"), "HOLLIN M"),
        (Name("Hollin", "M(argit) [K.]"), "HOLLIN MK"),
        (Name("Haddal", "ʿUmar"), "HADDAL U"),
        (Name("Simov", "Kiril Iv."), "SIMOV KI"),
    ],
)
def test_names_that_came_in_parts(name, expected):
    assert headings([name]) == [expected]


def test_a_family_name_in_kanji_comes_first():
    assert parse_name("森川 太朗") == Name("森川", "太朗")


def test_an_ayn_does_not_count_in_filing():
    assert letter_group(heading(Name("ʿAbbas", "Umar"))) == "A"


@pytest.mark.parametrize("literal", ["Heron Works, LLC", "Heron Works, Oslo", "Barnes, Noble & Sons"])
def test_a_name_kept_in_one_piece_is_a_body_unless_plainly_a_person(literal):
    assert parse_literal(literal, LISTS) == Name(literal)
    assert parse_literal("de Wied, David", LISTS) == Name("de Wied", "David")


def test_a_catalogs_own_lists_reach_records_references_and_look_up(tmp_path, jsonl):
    record = {
        "title": "Kelp",
        "authors": ["Heron Works", "Tudur ap Rhys"],
        "venue": "Journal of Limnological Affairs",
    }
    file = jsonl(record | {"references": ["Heron Works, 1990, PUMPS, V1, P2"]})
    own, plain = permuterm.init(tmp_path / "own"), permuterm.init(tmp_path / "plain")
    for catalog in own, plain:
        permuterm.add(catalog, file)
        assert permuterm.cited(catalog).works[0].heading == "HERON W"
    for name, line in ("body-words", "works"), ("particles", "ap"):
        with (own / "stoplists" / "authors" / f"{name}.txt").open("a", encoding="utf-8") as lines:
            lines.write(f"{line}\n")
    assert permuterm.cited(own).works[0].heading == "HERON WORKS"
    permuterm.add(own, file, replace="last")
    (item,) = permuterm.lookup(own, "kelp").items
    assert (item.heading, item.record.authors[1]) == ("HERON WORKS", Name("ap Rhys", "Tudur"))
    assert permuterm.lookup(plain, "kelp").items[0].heading == "WORKS H"


def test_a_mistake_in_a_list_is_named_with_its_line(tmp_path, jsonl):
    catalog = permuterm.init(tmp_path / "c")
    (catalog / "stoplists/journals/abbreviations.txt").write_text("chem|i\nlimnol\n", encoding="utf-8")
    with pytest.raises(permuterm.PermutermError, match=r"abbreviations.txt, line 2: 'limnol' is not an abbr"):
        permuterm.add(catalog, jsonl("Kelp"))


def test_empty_lists_match_nothing(tmp_path, jsonl):
    catalog = permuterm.init(tmp_path / "c")
    for path in (catalog / "stoplists").glob("*/*.txt"):
        path.write_text("", encoding="utf-8")
    cited = ["Vale, H. (1946). Tides. Journal of Marine Research, 6, 117-120."]
    permuterm.add(catalog, jsonl({"title": "Kelp", "authors": "Dr Ida de Marlow", "references": cited}))
    assert permuterm.lookup(catalog, "kelp").items[0].heading == "MARLOW DID"
    assert permuterm.cited(catalog).works[0].heading == "VALE H"
