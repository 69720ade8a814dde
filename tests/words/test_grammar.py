"""The terms that words.noun_phrases gives."""

from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.model.diagnostics import PermutermError
from permuterm.words.reviewed_works import reviewed_work


@pytest.fixture(scope="session")
def grammar(index):
    return partial(index, noun_phrases=True)


def headings(text):
    return set(text.split("; "))


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Rheumatoid arthritis in dock workers", "RHEUMATOID ARTHRITIS; DOCK WORKERS"),
        ("Leaks at the Martin Water Works", "LEAKS; MARTIN WATER WORKS"),
        ("Maps of geology-A visualization of faults", "MAPS; GEOLOGY; VISUALIZATION; FAULTS"),
        (
            "Peer review in chemistry-Citation counts of referees",
            "PEER REVIEW; CHEMISTRY; CITATION COUNTS; REFEREES",
        ),
        ("Blindness from vitamin-A deficiency", "BLINDNESS; VITAMIN-A DEFICIENCY"),
        ("Poaching in marine reserves", "POACHING; MARINE RESERVES"),
        (
            "SCHLEIERMACHER PHENOMENOLOGY AND BERNET, RUDOLF ON TIME",
            "SCHLEIERMACHER; PHENOMENOLOGY; BERNET, RUDOLF; TIME",
        ),
        ("Counting lichens correctly and allegedly", "LICHENS"),
        ("New evidence on tidal mixing", "TIDAL MIXING"),
        ("Predation limits growth in brown trout", "PREDATION; GROWTH; BROWN TROUT"),
        ("Glaciers measured by radar", "GLACIERS; RADAR"),
        ("Zipf's law and Husserl's phenomenology", "ZIPF'S LAW; HUSSERL; PHENOMENOLOGY"),
        ("Children's literature in the nineteenth century", "CHILDREN'S LITERATURE; NINETEENTH CENTURY"),
        ("Peat in the light of radiocarbon dating: a case study", "PEAT; RADIOCARBON DATING"),
        ("The nature of sleep", "SLEEP"),
        ("Nature and nurture", "NATURE; NURTURE"),
        ("Thomas More's Will", "MORE, THOMAS; WILL"),
        ("Hannah More and the Sunday Schools", "MORE, HANNAH; SUNDAY SCHOOLS"),
        ("Sermons of Sir Joseph Dalton Hooker", "SERMONS; HOOKER, JOSEPH DALTON"),
        ("Sunflowers of Vincent van Gogh", "SUNFLOWERS; VAN GOGH, VINCENT"),
        ("Henry VIII and Charles I at Reading Abbey", "HENRY VIII; CHARLES I; READING ABBEY"),
        ("St. Mary's Church and the Forest of Arden", "ST. MARY'S CHURCH; FOREST OF ARDEN"),
        ("Diet of the otter Lutra lutra in Virginia", "DIET; OTTER; LUTRA LUTRA; VIRGINIA"),
        ("Smog seen from the Empire State Building", "SMOG; EMPIRE STATE BUILDING"),
        ("SECOND THOUGHTS ON FINDLAY,JN AND DEWEYS ETHICS", "FINDLAY, J. N.; DEWEY; ETHICS"),
        (
            "THE HUMAN-BODY IN HEGEL 'PHENOMENOLOGY OF SPIRIT' .2.",
            "HUMAN BODY; HEGEL; PHENOMENOLOGY OF SPIRIT",
        ),
    ],
)
def test_one_title(grammar, title, expected):
    assert grammar(title).under == [headings(expected)]


@pytest.mark.parametrize(
    ("title", "heading"),
    [("Absorptive", "ABSORPTIVE"), ("Aftermath", "AFTERMATH"), ("Letters to Hannah", "HANNAH")],
)
def test_a_title_with_nothing_better_keeps_its_word(grammar, title, heading):
    assert grammar(title).under == [{heading}]
    assert heading not in grammar(f"{title}, and peat").under[0]


def test_a_long_phrase_is_divided_where_other_titles_or_keywords_show_the_joint(grammar):
    title = "Harbour seal diet"
    assert grammar(title).under == [{"HARBOUR SEAL DIET"}]
    assert grammar(title, "Pups of the harbour seal").under[0] == {"HARBOUR SEAL", "DIET"}
    assert grammar(title, {"title": "Krill", "keywords": ["seal diet"]}).under[0] == {"HARBOUR", "SEAL DIET"}


def test_each_later_word_leads_to_its_phrase(grammar):
    found = grammar("Basal cell carcinoma", "Carcinoma in dogs")
    assert found.crossrefs == {
        ("CELL CARCINOMA", "BASAL CELL CARCINOMA", "see"),
        ("CARCINOMA", "BASAL CELL CARCINOMA", "see also"),
    }


def test_a_noun_with_too_many_phrases_is_the_heading_and_its_adjectives_are_coterms(grammar):
    titles = [f"{a}{b}ronic stroke".capitalize() for a in "bcdfghjklmnp" for b in "aeiou"]
    found = grammar(*titles, "Ischemic stroke", "Deaths from ischemic stroke")
    assert found.under[0] == {"STROKE"} and found.titles[0] == {"STROKE", "BARONIC"}
    assert found.crossrefs == {("STROKE", "ISCHEMIC STROKE", "see also")}


def test_a_person_has_one_heading_where_only_one_fits(grammar):
    found = grammar("Edmund Husserl on time", "TIME IN HUSSERL,E", "Husserl's logic", "Letters of Husserl")
    assert all("HUSSERL, EDMUND" in own for own in found.under)
    found = grammar("Henry James abroad", "William James on habit", "James's style")
    assert {"JAMES, HENRY", "JAMES, WILLIAM"} <= set(found.headings)
    assert not any("," in heading for heading in found.under[2])
    assert "WASHINGTON" in grammar("George Washington", "Rain in Washington", "Washington's apples").headings


def test_an_italic_title_is_one_term_under_the_word_after_its_article(grammar):
    found = grammar(
        {"title": "Arden in As You Like It", "title_markup": "Arden in <i>As You Like It</i>"},
        {"title": "Rats in The Plague", "title_markup": "Rats in <i>The Plague</i>"},
        {"title": "Why rats do not swim", "title_markup": "Why rats do <i>not</i> swim"},
    )
    assert found.under == [{"ARDEN", "AS YOU LIKE IT"}, {"RATS", "PLAGUE"}, {"RATS"}]


def test_an_acronym_files_under_the_long_form_that_the_titles_give(grammar):
    found = grammar(
        "Neural machine translation (NMT) of verse", "Rhyme in NMT", "Escherichia coli", "E. coli in wells"
    )
    assert found.under[1] == {"RHYME", "NEURAL MACHINE TRANSLATION"} and "ESCHERICHIA COLI" in found.under[3]
    assert ("NMT", "NEURAL MACHINE TRANSLATION", "see") in found.crossrefs


def test_an_acronym_with_two_meanings_is_left_alone(grammar):
    found = grammar("Multiple sclerosis (MS) in twins", "Mass spectrometry (MS) of tea", "Fatigue in MS")
    assert found.under[2] == {"FATIGUE", "MS"}


def test_an_acronym_is_not_the_word_that_it_is_spelt_like(grammar):
    found = grammar("Needles as aids to surgery", "Grafts in AIDS", "Leukaemia in the cat", "Tumours on CAT")
    assert [own & {"AID", "AIDS", "CAT", "CAT (ACRONYM)"} for own in found.under] == [
        {"AID"},
        {"AIDS"},
        {"CAT"},
        {"CAT (ACRONYM)"},
    ]


@pytest.mark.parametrize(
    "title",
    [
        "Erratum: Peat bogs, Part II",
        "Correction to: Peat bogs (vol 5, pg 12, 2011)",
        "RETRACTED: Peat bogs (Retracted article. See vol. 12, pg. 44, 2015)",
        "Peat bogs (author's transl)",
        "Peat bogs [in Russian] doi:10.1234/fen.56",
        "Peat Bogs (Leeds: Aire University Press, 2005), xii + 65 pp., £16.99",
        "Peat Bogs. New Haven, CT: Quay Books, 1999. Pp. 210. $30",
        "Book review: Peat bogs, 2nd edition. ISBN 0-19-852663-6",
    ],
)
def test_apparatus_is_not_printed(grammar, title):
    assert grammar(title).titles == [{"PEAT BOGS"}]


def test_a_price_is_text_outside_a_review_and_a_reviewed_author_is_a_person(grammar):
    assert "GENOME" in " ".join(grammar("Towards the $1000 genome").headings)
    review = {"title": "Review of Quillon Darrow, Peat Bogs", "type": "book review"}
    assert grammar(review).under == [{"DARROW, QUILLON", "PEAT BOGS"}]


@pytest.mark.parametrize(
    ("title", "language"),
    [
        ("Les marchands de laine anglais", "fr"),
        ("Suomalaisen kirjallisuuden varhainen historia", None),
        ("Древние рукописи Новгорода", "ru"),
    ],
)
def test_another_language_gets_no_english_grammar(index, grammar, title, language):
    record = {"title": title, "language": language}
    assert grammar(record).under == index(record).under


def test_a_translated_title_is_english_whatever_its_record_says(grammar):
    assert grammar({"title": "Rheumatoid arthritis", "language": "de"}).under == [{"RHEUMATOID ARTHRITIS"}]


def test_older_decisions_still_act(grammar):
    titles = (
        "Weekly brain tumours in cited articles",
        "Chronic heart failure clinics",
        "Cancer",
        "Allegedly peat",
    )
    decisions = "bind HEART FAILURE", "unbind CITED ARTICLES", "see also CANCER -> TUMOUR", "accept ALLEGEDLY"
    found = grammar(*titles, decisions=(*decisions, "stop CLINICS"))
    assert ("CANCER", "TUMOURS", "see also") in found.crossrefs
    assert "CITED ARTICLES" not in found.titles[0] and "ALLEGEDLY" in found.under[3]
    assert found.under[1] == {"CHRONIC HEART FAILURE"}


@pytest.mark.parametrize(
    ("decision", "heading"),
    [
        ("see also CITATION WINDOW -> PEAT", "CITATION WINDOW"),
        ("never CITATION WINDOW -> PEAT", "CITATION WINDOW"),
        ("correct CITATION WINDOW -> PEAT", "PEAT"),
    ],
)
def test_a_decision_on_a_heading_does_not_lengthen_it(grammar, decision, heading):
    titles = "Tea and the citation window importance", "Peat"
    assert "CITATION WINDOW" in grammar(*titles).under[0]
    assert heading in grammar(*titles, decisions=[decision]).under[0]


def test_a_phrase_that_is_no_term_becomes_one_for_a_decision(grammar):
    found = grammar(
        "Birds of prey",
        "Chronic heart failure",
        decisions=["correct BIRDS OF PREY -> RAPTORS", "see also RAPTORS -> HEART FAILURE"],
    )
    assert found.under == [{"RAPTORS"}, {"HEART FAILURE"}]


@pytest.mark.parametrize("phrase", ["HISTORY OF SCIENCE", "SCOPUS DATA"])
def test_names_and_phrases_with_of_can_be_unbound(grammar, phrase):
    titles = "The history of science", "Maps in the history of science", "An approach based on Scopus data"
    assert phrase in grammar(*titles).headings
    assert phrase not in grammar(*titles, decisions=[f"unbind {phrase}"]).headings


def test_a_mistake_in_the_word_classes_is_reported_with_its_line(grammar, tmp_path):
    (tmp_path / "grammar").mkdir()
    (tmp_path / "grammar" / "word-classes.txt").write_text("noun: PEAT\nverb: DIG\n")
    with pytest.raises(PermutermError, match="line 2: 'verb' is not a class"):
        grammar("Peat", stoplists=tmp_path)


PIECES = "Henry VIII|E.|coli|van|St.|of|the|(NMT)|AIDS|aids|'s|-|,|:|HUSSERL,E|new|using|growing|Part II|12"
PIECES += "|and|É|图书|β|(|)|peat"


@given(
    st.lists(st.lists(st.sampled_from(PIECES.split("|")), max_size=9).map(" ".join), max_size=4),
    st.booleans(),
)
def test_any_titles_give_sound_terms(grammar, titles, shouted):
    found = grammar(*(title.upper() if shouted else title for title in titles), furniture="omit")
    assert all(heading == heading.strip() != "" for heading in found.headings)
    assert all(target in found.headings and source != target for source, target, _ in found.crossrefs)


def test_in_a_journal_of_sentence_case_one_small_word_shows_that_capitals_are_a_name(grammar):
    title = "Keepers and taverns on the Great North Road"
    plain = [f"Lichens and mosses near station {n}" for n in range(25)]
    assert "GREAT NORTH ROAD" in grammar(title, *plain).under[0]
    assert "GREAT NORTH ROAD" not in grammar(title, *map(str.title, plain)).under[0]


def test_an_era_qualifies_a_place_and_is_no_forename(grammar):
    found = grammar("Alehouses in Stuart England", "Rats in Victorian Liverpool", "Letters of Stuart Taylor")
    assert {"STUART ENGLAND"} <= found.under[0] and {"VICTORIAN LIVERPOOL"} <= found.under[1]
    assert "TAYLOR, STUART" in found.under[2]


def test_no_reference_opens_in_the_middle_of_a_compound(grammar):
    sources = {source for source, _, _ in grammar("Sunday schools and working-class literacy").crossrefs}
    assert "CLASS LITERACY" not in sources and "LITERACY" in sources


def test_an_open_ended_date_is_not_printed_as_that_year(grammar):
    assert grammar("Otters before 1834", "Eels in 1834").titles == [{"OTTERS"}, {"EELS", "1834"}]


@pytest.mark.parametrize(
    ("title", "book", "authors"),
    [
        ("Review of Tom Reed (ed.), The Peasant", "The Peasant", ["Tom Reed"]),
        ("Tom Reed, ed., The Peasant", "The Peasant", ["Tom Reed"]),
        ("Ann Cole and Bo van Dam (eds), Navvies (Leeds, 2020)", "Navvies", ["Ann Cole", "Bo van Dam"]),
        ("Ann Cole, K. Dunn & Bo Kay, Sewers", "Sewers", ["Ann Cole", "K. Dunn", "Bo Kay"]),
        ("Alan Marsh, The Village Pub (Cambridge, MA, 2023)", "The Village Pub", ["Alan Marsh"]),
        ("Cotton Mills and Steam Power, by Jane Holt", "Cotton Mills and Steam Power", ["Jane Holt"]),
    ],
)
def test_the_book_and_its_authors_are_found_in_a_reviews_title(title, book, authors):
    assert reviewed_work(title, None) == (book, authors)
