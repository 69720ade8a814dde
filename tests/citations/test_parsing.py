import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.citations.parsing.author_list import take_names
from permuterm.model.structured_references import structured_reference
from tests.shipped_lists import LISTS, listed_author, parse, same_journal, source_similarity, spelled_out

TITLE = "Tidal mixing in shallow fjords"


def fields(text):
    reference = parse(text)
    return reference.author.heading, reference.year, reference.source, reference.volume, reference.page


@pytest.mark.parametrize(
    "text",
    [
        "Marlow, I.K., Quist, J., {} (1997) J. Mar. Res., 34 (2), pp. 347-356",
        "Marlow, I.K., {} (1997) J. Mar. Res., 34 (2), pp. 347-356. , 5758",
        "Marlow I.K., Quist J., {}, J. Mar. Res., 34, 2, pp. 347-356, (1997)",
        "Marlow I.K.; Quist J.; Et al., {}, J Mar Res, 34, pp. 347-356, (1997)",
        "12. Marlow IK, Quist J, et al. {}. J Mar Res. 1997 Mar 4;34(2):347-56.",
        "Marlow, I. K., & van der Berg, J. (1997a). {}. J. Mar. Res., 34(2), 347–356. Retrieved May 2, 2010.",
        "Marlow IK, Quist J (1997) {}. J Mar Res 34:347–356",
        "Marlow, I.K. and Quist, J., 1997. {}. J. Mar. Res., 34, pp.347-356.",
        "Marlow, Ivy K., and John Quist. “{}.” J. Mar. Res. 34, no. 2 (March 1997): 347–56.",
        '[3] I. K. Marlow and J. Quist, "{}," J. Mar. Res., vol. 34, no. 2, pp. 347-356, Mar. 1997.',
        "Marlow, I. K.; Quist, J. {}. J. Mar. Res. 1997, 34, (2), 347-356.",
        "Ivy K. Marlow and John Quist. {}. J. Mar. Res., 34(2):347--356, 1997.",
        "IK Marlow, J Quist, {}, J Mar Res 1997; 34: 347-56.",
        "MARLOW (I.K.), « {} », J Mar Res, XXXIV, 1997, p. 347-356.",
        "Marlow, I. K., {}. <i>J. Mar. Res.</i>, v. 34, pp. 347-356. 1997.",
    ],
)
def test_styles_with_a_title(text):
    assert fields(text.format(TITLE)) == ("MARLOW IK", 1997, "J Mar Res", "34", "347")
    assert parse(text.format(TITLE)).title == TITLE


@pytest.mark.parametrize(
    "text",
    [
        "Marlow IK, 1997, J Mar Res, V34, P347",
        "Marlow, IK, 1997, J Mar Res, V34, P347",
        "Marlow I. K., 1997, J Mar Res, VXXXIV, p[347, 350]",
        "I. K. Marlow and J. Quist, J. Mar. Res. 34, 347 (1997).",
        "I. K. Marlow, J. Mar. Res. 34 (1997) 347.",
        "I. K. Marlow, J. Quist, J. Mar. Res. 1997, 34, 347.",
        "Marlow, I. K., Quist, J., et al. 1997, J. Mar. Res., 34, 347",
        "Marlow, I.K., (1997) J. Mar. Res., 34, p. 347",
        "I. K. Marlow, J. Mar. Res. 34, 347 (1997). See also J. Quist [Science 120, 189 (1954)].",
    ],
)
def test_styles_without_a_title(text):
    assert fields(text) == ("MARLOW IK", 1997, "J Mar Res", "34", "347")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2009, ORYX, V43, P634", ("", 2009, "ORYX", "43", "634")),
        ("[Anonymous], 1963, LITTLE SCI BIG SCI", ("", 1963, "LITTLE SCI BIG SCI", "", "")),
        ("*US FISH WILDL SER, 2000, P 5 BERK S", ("US FISH WILDL SER", 2000, "P 5 BERK S", "", "")),
        ("Quist J., J INFORM SC IN PRESS", ("QUIST J", 0, "J INFORM SC", "", "")),
        ("QUIST J, 2005, [No title captured], V2, pS12", ("QUIST J", 2005, "", "2", "S12")),
        ("Quist J, 2011, BATS, 2ND EDITION, P1", ("QUIST J", 2011, "BATS, 2ND EDITION", "", "1")),
        (
            "Quist, J. Deep fjords. Philos. Trans. 367:1993–2009, 2009.",
            ("QUIST J", 2009, "Philos Trans", "367", "1993"),
        ),
        ("J. Quist, J. Mater. Chem. C 6, 4087 (2018)", ("QUIST J", 2018, "J Mater Chem C", "6", "4087")),
        ("J. Quist, Phys. Rev. D12, 707 (1975)", ("QUIST J", 1975, "Phys Rev D", "12", "707")),
        (
            "World Health Organization (2010). Water and health.",
            ("WORLD HEALTH ORGANIZATION", 2010, "", "", ""),
        ),
        (
            "J Quist, 2007, “Meteor” Reports, V21(6), P18 667",
            ("QUIST J", 2007, "“Meteor” Reports", "21", "18667"),
        ),
        ("Quist, 1976, Fjords. A Guide., VVol 2", ("QUIST", 1976, "Fjords. A Guide.", "2", "")),
        ("Quist J., Tetrahedron", ("QUIST J", 0, "Tetrahedron", "", "")),
        ("1997ApJ...476L..21Q", ("", 1997, "ApJ", "476", "L21")),
    ],
)
def test_untidy_references(text, expected):
    assert fields(text) == expected


@pytest.mark.parametrize(
    ("text", "heading"),
    [
        ("van Raan A. F. J.", "VANRAAN AFJ"),
        ("Hesse Hermann", "HESSE H"),
        ("Telecky Teresa M.", "TELECKY TM"),
        ("Lauzon Guay J. S.", "LAUZON GUAY JS"),
        ("Garcia Lopez A", "GARCIA LOPEZ A"),
        ("de Solla Price Derek J", "DESOLLA PRICE DJ"),
        ("MARTINEZCONTRER.J", "MARTINEZCONTRER J"),
        ("Ribeiro Jr P.", "RIBEIRO P"),
        ("HANDLEY C O JR", "HANDLEY CO"),
        ("Raan van A. F. J.", "VANRAAN AFJ"),
        ("Du J", "DU J"),
        ("Church G", "CHURCH G"),
        ("European Commission", "EUROPEAN COMMISSION"),
        ("S. R. White", "WHITE SR"),
        ("[江海峰 Jiang Haifeng]", "JIANG H"),
    ],
)
def test_a_databases_author_field(text, heading):
    assert listed_author(text).heading == heading


SICI = "10.1002/(sici)1097-4571(199806)49:8<693::aid-asi4>3.0.co;2-0"


@pytest.mark.parametrize(
    ("text", "identifiers"),
    [
        ("https://doi.org/10.5555/JMR.347", ["doi:10.5555/jmr.347"]),
        (f"Quist J, 1998, J MAR RES, V49, P693, DOI {SICI.upper()}", [f"doi:{SICI}"]),
        (f"Quist, J. (1998). Fjords. J Mar Res, 49, 693. doi:{SICI}.", [f"doi:{SICI}"]),
        (
            "Ito R, 2014, SHORE SCI, DOI [10.5555/a.1, DOI 10.5555/A.1, 10.5555/b]",
            ["doi:10.5555/a.1", "doi:10.5555/b"],
        ),
        ("PMID: 13054692", ["pmid:13054692"]),
        ("pmid:13054692", ["pmid:13054692"]),
        ("https://openalex.org/W1990869551", ["openalex:w1990869551"]),
        ("012-345-678-901-23X", ["lens:012-345-678-901-23x"]),
        ("arXiv:1202.3861v2 [physics.soc-ph]", ["arxiv:1202.3861"]),
        ("hep-th/0011193", ["arxiv:hep-th/0011193"]),
        ("10.48550/arXiv.1202.3861", ["arxiv:1202.3861"]),
        ("Quist J, 2012, ARXIV12023861", ["arxiv:1202.3861"]),
        ("2013A&A...558A..33A", ["bibcode:2013a&a...558a..33a"]),
    ],
)
def test_identifiers(text, identifiers):
    assert list(parse(text).identifiers) == identifiers


@given(
    st.fixed_dictionaries(
        {"title": st.sampled_from([None, TITLE, "On “salt”, V2, P3 and DOI 10.5555/x (1999)?"])},
        optional={
            "author": st.sampled_from(["Marlow IK", "Qiu", "Garcia Lopez A", "Food and Water Council"]),
            "year": st.integers(1600, 2030),
            "source": st.sampled_from(
                ["J Mar Res", "J. Phys. D: Appl. Phys.", "Spine (Phila Pa 1976)", "PLoS ONE"]
            ),
            "volume": st.sampled_from(["34", "12A", "IT-22"]),
            "page": st.sampled_from(["347", "e1000049", "S12"]),
            "doi": st.sampled_from(["10.5555/jmr.347", SICI]),
            "pmid": st.just("123"),
        },
    ).filter(lambda given: "year" in given)
)
def test_a_structured_reference_is_read_back_exactly(given):
    read = parse(structured_reference(**given))
    assert (read.author.heading, read.year) == (given.get("author", "").upper(), given["year"])
    for field in "source", "volume", "page", "title":
        assert getattr(read, field) == (given.get(field) or "")
    assert read.identifiers == tuple(
        f"{scheme}:{given[scheme]}" for scheme in ("doi", "pmid") if scheme in given
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ibid., p. 350.", ("MARLOW IK", 1997, "J Mar Res", "34", "347")),
        ("4. ibid. 35, 12 (1998).", ("MARLOW IK", 1998, "J Mar Res", "35", "12")),
        ("J. Quist, ibid. 35, 12 (1998).", ("QUIST J", 1998, "J Mar Res", "35", "12")),
        ("———. 1999. Salt wedges under ice. Shore Sci. 2: 5-9.", ("MARLOW IK", 1999, "Shore Sci", "2", "5")),
        (
            "___ (1999). Salt wedges under ice. Shore Sci., 2, 5-9.",
            ("MARLOW IK", 1999, "Shore Sci", "2", "5"),
        ),
        ("Idem, Shore Sci. 2, 5 (1999).", ("MARLOW IK", 1999, "Shore Sci", "2", "5")),
        ("Quist J (1999) The ego and the id. Shore Sci 2:5-9", ("QUIST J", 1999, "Shore Sci", "2", "5")),
    ],
)
def test_what_is_left_unsaid_comes_from_the_reference_before(text, expected):
    assert fields(spelled_out(text, "I. K. Marlow, J. Mar. Res. 34, 347 (1997).")) == expected


@pytest.mark.parametrize(
    ("short", "full"),
    [
        ("J MAR RES", "Journal of Marine Research"),
        (
            "P NATL ACAD SCI USA",
            "Proceedings of the National Academy of Sciences of the United States of America",
        ),
        ("PNAS", "Proc. Natl. Acad. Sci."),
        ("ApJ", "The Astrophysical Journal"),
        ("A&A", "Astronomy and Astrophysics"),
        ("HDB QUANTITATIVE SCI", "Handbook of Quantitative Science and Technology Research"),
        ("Nature (London)", "NATURE"),
    ],
)
def test_abbreviations_match_full_titles(short, full):
    assert source_similarity(short, full) == source_similarity(full, short) == 1


@pytest.mark.parametrize("pair", ["PHYS REV B/PHYS REV D", "NATURE/NATURE GENETICS", "WERKE 3/WERKE 5"])
def test_neighbouring_titles_do_not(pair):
    assert source_similarity(*pair.split("/")) < 0.75
    assert not same_journal(*pair.split("/"))


@pytest.mark.parametrize("text", ["see the text", "???", "http://example.org/page"])
def test_what_names_no_work_is_unparsed(text):
    assert not parse(text).parsed


PIECES = (
    "A. |Ab, |Ab A, |de |, |. |1|(1999) |1999, |10.1234/|DOI |p[|(|“|V1, |vol. |In |²|٣|¤|ǅ|Ice |-|et al. "
)


@given(st.lists(st.sampled_from(PIECES.split("|")), max_size=14).map("".join) | st.text())
def test_any_text_gives_a_reference(text):
    reference = parse(spelled_out(text, text))
    assert reference.year == 0 or 1000 <= reference.year < 2100


def test_a_word_after_vol_is_not_an_empty_roman_numeral():
    assert parse("Quist, J. (1999). Fjords, vol. Ice and snow. Oslo.").volume == ""


def test_unclosed_brackets_are_passed_over():
    assert parse("Quist J, 1999, " + "p[" * 50_000).year == 1999


# A name may match a pattern in several ways. In these lists, trying every combination would never end.
@pytest.mark.parametrize(
    ("names", "heading"),
    [("Ivy K. L. M. Lind, ", "LIND IKLM"), ("Ivy Lind Jr, ", "LIND I"), ("ジョン・スミス・", "")],
)
def test_a_long_list_with_no_and_before_its_last_name_is_read(names, heading):
    assert fields(f"{names * 40}“{TITLE},” J. Mar. Res. 34, 347 (1997)")[:2] == (heading, 1997)


def test_a_bibliographys_long_list_stops_at_a_garbled_name():
    names, _ = take_names(f"I. K. Lind, J. Quist, Xu de la, {'A. B. Moss, ' * 40}“{TITLE}”", LISTS)
    assert [name.family for name in names] == ["Lind", "Quist"]


def test_a_long_run_of_hyphenated_initials_is_read():
    assert listed_author(f"Lind {'j.-' * 40}1").surname == "lind"
