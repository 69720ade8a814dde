import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permuterm.model.settings.words import WordSettings
from permuterm.words.lexicon import Lexicon

TREES = "alder beech cedar elm fir hazel larch maple oak pine rowan spruce walnut yew".split()  # noqa: SIM905
FILLER = [
    f"{first} and {second} in {first}wood" for first in TREES for second in TREES[:5] if first != second
]


def test_spellings_unite_under_the_most_used_and_look_alikes_stay_apart(index):
    found = index("Tumour of ileum", "Tumours of ilium", "Tumor in four", "Anemia for a tour")
    assert found.headings == ["ANEMIA", "ILEUM", "ILIUM", "TOUR", "TUMOUR"]
    assert found.crossrefs == {("TUMOR", "TUMOUR", "see"), ("TUMOURS", "TUMOUR", "see")}


@pytest.mark.parametrize(
    ("spelling", "headings"),
    [
        ("american", ["ANGIOEDEMA", "CHEMISTRY", "ESTROGEN", "EXERCISE", "LEUKEMIA", "TUMOR"]),
        ("british", ["ANGIOEDEMA", "CHEMISTRY", "EXERCISE", "LEUKAEMIA", "OESTROGEN", "TUMOUR"]),
        ("as written", ["ANGIOEDEMA", "CHEMISTRY", "EXERCISE", "LEUKEMIA", "OESTROGEN", "TUMOR", "TUMOUR"]),
    ],
)
def test_a_setting_fixes_the_spelling(index, spelling, headings):
    titles = "Tumour, oestrogen", "Tumour, leukemia", "Tumor", "Chemistry, exercise, angioedema"
    assert index(*titles, spelling=spelling).headings == headings


@pytest.mark.parametrize(
    ("plural", "singular"),
    [
        ("sugars", "sugar"),
        ("bodies", "body"),
        ("viruses", "virus"),
        ("masses", "mass"),
        ("crises", "crisis"),
        ("mice", "mouse"),
        ("antibiotics", "antibiotic"),
        ("RCTs", "RCT"),
    ],
)
def test_a_plural_files_with_its_singular_where_both_occur(index, plural, singular):
    assert index(f"On {plural}", f"On {singular}").headings == [singular.upper()]
    assert [term.upper() for term in index(f"On {plural}").headings] == [plural.upper()]
    assert len(index(f"On {plural}", f"On {singular}", plurals=False).headings) == 2


@pytest.mark.parametrize(
    ("word", "other"), [("AIDS", "aid"), ("news", "new"), ("DOTS", "dot"), ("Williams", "William")]
)
def test_not_every_s_makes_a_plural(index, word, other):
    found = index(f"Writing about {word} today", f"Writing about {other} today")
    assert word.upper() in found.titles[0] - found.titles[1]
    assert not found.crossrefs


def test_a_field_in_ics_is_no_plural(index):
    assert index("Ethics", "The ethic", "Genetics", "Genetic").headings == [
        "ETHIC",
        "ETHICS",
        "GENETIC",
        "GENETICS",
    ]


def test_case_and_accents_make_no_difference(index):
    assert index("Barré on pH", "BARRE ON PH", "Barré").headings == ["BARRÉ", "pH"]


def test_open_hyphenated_and_closed_forms_are_one_term(index):
    found = index("The h index", "H-indices", "Co-authors", "A co-author", "Coauthors", "On T-ALL", "Tall")
    assert found.headings == ["CO-AUTHOR", "H-INDEX", "T-ALL", "TALL"]
    assert {("INDEX", "H-INDEX", "see also"), ("COAUTHORS", "CO-AUTHOR", "see")} <= found.crossrefs


def test_a_hyphen_that_few_write_is_opened(index):
    titles = [f"Cancer risk of {tree}" for tree in TREES[:3]]
    assert index("Cancer-risk", *titles, learn_phrases=False).headings == [
        "ALDER",
        "BEECH",
        "CANCER",
        "CEDAR",
        "RISK",
    ]


def test_listed_phrases_are_bound_but_not_across_punctuation(index):
    found = index("Birth control in New York", "Guinea pigs", "Season of birth, control of disease")
    assert found.titles == [
        {"BIRTH-CONTROL", "NEW-YORK"},
        {"GUINEA-PIGS"},
        {"SEASON", "BIRTH", "CONTROL", "DISEASE"},
    ]
    assert {("CONTROL", "BIRTH-CONTROL", "see also"), ("YORK", "NEW-YORK", "see also")} <= found.crossrefs


def test_phrases_are_learnt_but_not_fragments_or_qualifiers(index):
    titles = [
        title
        for tree in TREES[:4]
        for title in (
            f"Acute myocardial infarction in {tree}",
            f"Myocardial infarction and {tree}",
            f"Different scientific {tree}",
            f"Human immunodeficiency virus of {tree}",
        )
    ]
    bound = [term for term in index(*titles, *FILLER).headings if "-" in term]
    assert bound == ["HUMAN-IMMUNODEFICIENCY-VIRUS", "MYOCARDIAL-INFARCTION"]


def test_a_repeated_title_teaches_no_phrase(index):
    assert index(*["Cleveland families"] * 6, *FILLER).titles[0] == {"CLEVELAND", "FAMILIES"}


def test_a_variant_inside_a_bound_term_leads_there_in_one_step(index):
    found = index("Brain-tumours", "A brain-tumor", "Tumor", "Tumor of bone")
    assert {("TUMOURS", "BRAIN-TUMOR", "see"), ("TUMOR", "BRAIN-TUMOR", "see also")} <= found.crossrefs


def test_forms_of_a_stem_refer_to_each_other(index):
    titles = "Classify", "Classification", "Organ", "Organism", "Organization"
    assert index(*titles).crossrefs == {
        ("CLASSIFY", "CLASSIFICATION", "see also"),
        ("CLASSIFICATION", "CLASSIFY", "see also"),
    }
    assert not index(*titles, related_forms=False).crossrefs


def test_keywords_are_whole_terms_beside_or_in_place_of_title_words(index):
    record = {
        "title": "Owl diet",
        "keywords": ["prey of owls"],
        "descriptors": ["*Lung Neoplasms/drug therapy", "Infant, Newborn"],
    }
    assert index(record, "Bats", sources=("keywords",)).titles == [{"PREY-OF-OWLS"}, set()]
    both = index(record, sources=("title", "descriptors"))
    assert both.titles == [{"OWL", "DIET", "LUNG-NEOPLASMS", "DRUG-THERAPY", "INFANT, NEWBORN"}]
    assert ("NEOPLASMS", "LUNG-NEOPLASMS", "see also") in both.crossrefs


@pytest.mark.parametrize("titles", [(), ("???",), ("The",), ("-".join(["owl"] * 5000),)])
def test_titles_with_little_in_them(index, titles):
    assert all(term.startswith("OWL") and len(term) < 50 for term in index(*titles).headings)


def test_a_query_meets_the_title_in_one_form():
    lexicon = Lexicon(WordSettings())
    tumours, beta, blocker = lexicon.query("TUMOURS β-blocker")
    assert (tumours[:2], beta[0], blocker[:2]) == (["tumors", "tumor"], "beta", ["blocker", "blockers"])
    assert [lexicon.status(key) for key in ("the", "methods", "owl")] == ["stop", "semi-stop", "accept"]


WORDS = "the of a A I WHO who tumour Tumors tumor h index h-index indices cell T vitamin 2 new , . die der"


@settings(max_examples=25)
@given(
    st.lists(st.lists(st.sampled_from(WORDS.split()), max_size=7).map(" ".join), max_size=12), st.randoms()
)
def test_the_order_of_the_titles_makes_no_difference(index, titles, random):
    shuffled = random.sample(titles, len(titles))
    first, second = index(*titles), index(*shuffled)
    assert dict(zip(titles, first.titles, strict=True)) == dict(zip(shuffled, second.titles, strict=True))
    assert (first.headings, first.crossrefs) == (second.headings, second.crossrefs)
    assert all(target in first.headings for _, target, _ in first.crossrefs)


def test_a_hyphen_typed_for_a_dash_ends_a_numbered_term(index):
    assert index("COVID-19-what about kelp").headings == ["COVID-19", "KELP"]
