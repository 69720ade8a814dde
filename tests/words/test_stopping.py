import pytest

from permuterm.model.diagnostics import PermutermError


@pytest.mark.parametrize(
    ("title", "terms"),
    [
        ("WHO guidance on who needs quinine", {"WHO", "GUIDANCE", "NEEDS", "QUININE"}),
        ("Who pays for it?", {"PAYS"}),
        ("WHO PAYS FOR IT?", {"PAYS"}),
        ("MALARIA AND THE WHO", {"MALARIA", "WHO"}),
        ("THE DOCTORS WHO SMOKED: a history", {"DOCTORS", "SMOKED", "HISTORY"}),
        ("Inhaled NO and IT in the U.S.", {"INHALED", "NO", "IT", "US"}),
        ("Vitamin A and measles", {"VITAMIN-A", "MEASLES"}),
        ("VITAMIN A DEFICIENCY", {"VITAMIN-A", "DEFICIENCY"}),
        ("Cyclosporin A toxicity in rats", {"CYCLOSPORIN-A", "TOXICITY", "RATS"}),
        ("Binding Of Concanavalin A To Yeast", {"BINDING", "CONCANAVALIN-A", "YEAST"}),
        ("Building A Corpus", {"BUILDING", "CORPUS"}),
        ("Is hepatitis a hazard?", {"HEPATITIS", "HAZARD"}),
        ("Patents-a case of fraud", {"PATENTS", "CASE", "FRAUD"}),
        ("Growth of T cells and E. coli", {"GROWTH", "T-CELLS", "E-COLI"}),
        ("Ethics of N. Hartmann", {"ETHICS", "HARTMANN"}),
        ("Citations (vol 5, pg 12, 2011)", {"CITATIONS"}),
    ],
)
def test_a_stop_word_survives_only_as_a_name(index, title, terms):
    assert index(title).titles == [terms]


def test_semi_stop_words_numbers_and_their_compounds_are_co_terms_only(index):
    found = index("New methods and behaviour in a case-study of 12 owls, 2015")
    assert found.titles == [{"NEW", "METHODS", "BEHAVIOUR", "CASE-STUDY", "12", "OWLS", "2015"}]
    assert found.headings == ["OWLS"]


def test_numbers_follow_the_setting(index):
    assert index("Orwell in 1984", numbers="headings").headings == ["1984", "ORWELL"]
    assert index("Orwell in 1984 and IL-2", numbers="omit").titles == [{"ORWELL", "IL-2"}]


@pytest.mark.parametrize(
    ("title", "language", "terms"),
    [
        ("Why infants die in sin", "en", {"INFANTS", "DIE", "SIN"}),
        ("Why infants die in sin", None, {"INFANTS", "DIE", "SIN"}),
        ("Why the infants die", "de", {"INFANTS", "DIE"}),  # a database's translation
        ("Die Krise", "de", {"KRISE"}),
        ("Vida sin agua", "es", {"VIDA", "AGUA"}),
        ("L'or dans les rivières", "fr", {"OR", "RIVIÈRES"}),
        ("A saúde das crianças", "pt", {"SAÚDE", "CRIANÇAS"}),
        ("Il diritto della guerra", "it", {"DIRITTO", "GUERRA"}),
        ("Die Frage nach der Technik", None, {"FRAGE", "TECHNIK"}),
        ("Gilles de la Tourette and his son", None, {"GILLES", "TOURETTE", "SON"}),
    ],
)
def test_other_languages_are_stopped_only_in_their_own_titles(index, title, language, terms):
    assert index({"title": title, "language": language}).titles == [terms]


def test_a_catalog_overrides_lists_and_adds_languages(index, tmp_path):
    (tmp_path / "semi-stop.txt").write_text("# ours\r\nowl  # too many\r\nbarn owl\r\n", encoding="utf-16")
    (tmp_path / "full-stop-nl.txt").write_text("het\nvan\n", encoding="utf-8")
    found = index(
        "Methods for owls", "Barn owls", {"title": "Het nest", "language": "nl"}, stoplists=tmp_path
    )
    assert found.headings == ["METHODS", "NEST"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("never.txt", b"\nONE\n"),
        ("spellings.txt", b"\n-OUR OR-\n"),
        ("phrases.txt", b"\n???\n"),
        ("names.txt", b"\n\xe9\n"),
    ],
)
def test_a_mistake_in_a_list_is_reported_with_its_line(index, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(PermutermError, match=f"{name}, line 2"):
        index("Owls", stoplists=tmp_path)
