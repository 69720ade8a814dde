import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.model.record import Name
from permuterm.names.author_headings import heading_key
from tests.shipped_lists import heading

TABLE_1 = (
    "al,ben,bin,da,das,de,de la,dela,della,den,di,do,dos,du,d',el,il,la,le,l',Mac,Mc,O',Saint,Sainte,St.,"
    "Ste.,ten,ter,van,van den,vander,van der,von,Sen,zum"
)


@pytest.mark.parametrize("particle", TABLE_1.split(","))
def test_every_particle_in_garfields_table_is_fused(particle):
    fused = "".join(filter(str.isalpha, particle)).upper()
    assert heading(Name(f"{particle} Marlow", "Ivy")) == f"{fused}MARLOW I"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (Name("v. Braun", "Wernher"), "VONBRAUN W"),
        (Name("v.d. Waals", "J. D."), "VANDERWAALS JD"),
        (Name("Broglie", "Louis de"), "DEBROGLIE L"),
        (Name("Tours", "George de la"), "DELATOURS G"),
        (Name("Nguyen", "Thi Van"), "NGUYEN TV"),
        (Name("Le", "Van"), "LE V"),
        (Name("Szent‐Gyorgyi", "Albert"), "SZENT-GYORGYI A"),
        (Name("Mao", "Tse Tung"), "MAO TT"),
        (Name("Sartre", "J.-P."), "SARTRE JP"),
        (Name("van Raan", "AFJ"), "VANRAAN AFJ"),
        (Name("SMITH", "IAN"), "SMITH I"),
        (Name("SMITH", "JOHN PAUL"), "SMITH JP"),
        (Name("Smith", "JR"), "SMITH JR"),
        (Name("Brown", "William F.", "Jr."), "BROWN WF"),
        (Name("Brown Jr.", "William F."), "BROWN WF"),
        (Name("Brown", "William F., Jr."), "BROWN WF"),
        (Name("Las Heras Junior", "Manuel Antonio"), "LASHERAS MA"),
        (Name("Schröder", "Émile"), "SCHRÖDER É"),
        (Name("de Wied"), "DEWIED"),
        (Name("Food and Water Council"), "FOOD AND WATER COUNCIL"),
        (Name("La Jolla Institute"), "LA JOLLA INSTITUTE"),
    ],
)
def test_heading(name, expected):
    assert heading(name) == expected


@pytest.mark.parametrize(
    "spellings",
    [
        ["GLÄNZEL W", "GLANZEL W", "GLAENZEL W"],
        ["SCHRÖDER K", "SCHROEDER K", "SCHRODER K"],
        ["VAN ECK NJ", "VANECK NJ", "VAN-ECK NJ", "VAN ECK N J"],
        ["MERLEAU-PONTY M", "MERLEAUPONTY M", "MERLEAU PONTY M"],
        ["ØSTERGAARD É", "OESTERGAARD E"],
    ],
)
def test_one_name_has_one_key(spellings):
    assert len(set(map(heading_key, spellings))) == 1


@pytest.mark.parametrize(
    "pair",
    ["XUE Y/XU Y", "YUEN K/YUN K", "BAEK S/BAK S", "MICHAEL J/MICHAL J", "LI NA/LIN A", "HIRSCH J/HIRSCH JE"],
)
def test_different_names_have_different_keys(pair):
    assert len(set(map(heading_key, pair.split("/")))) == 2


@given(st.text(min_size=1).filter(str.strip), st.none() | st.text())
def test_any_name_has_a_heading_and_a_key(family, given_names):
    assert heading_key(heading(Name(family, given_names)))


def test_headings_in_other_scripts():
    assert heading(Name("Παπαδόπουλος", "Άννα")) == "ΠΑΠΑΔΟΠΟΥΛΟΣ Α"
    assert heading(Name("शर्मा", "राम")) == "शर्मा र"
