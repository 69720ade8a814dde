"""Markup, names, dates, identifiers, types and lists of references."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.model.identifiers import identifier, labelled_identifier, normal_doi
from permuterm.model.markup import from_latex, plain_text
from permuterm.model.record import TYPE_LETTERS
from permuterm.readers.fields.dates import Date, first_date, parse_date
from permuterm.readers.fields.multi_valued import split_addresses, split_terms
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, title_language
from tests.shipped_lists import parse_name, split_names, split_references, tidy_name


@pytest.mark.parametrize(
    "text",
    [
        "40% of R&D at AT&T",
        "p<0.05 in those <50 years and >70",
        "x<b and y>c",
        "From $5 to $10, or US$3-$4",
        "Slip on {111} planes",
        "The <unk> token",
        "C:\\temp and\\or ~5 m",
        "Fish &chips; &c.",
        "SÃO PAULO, Å and Ñ",
    ],
)
def test_text_that_only_looks_like_markup_is_kept(text):
    assert plain_text(text) == text


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        ("CO<sub>2</sub> in <i>Ulva</i>", "CO2 in Ulva"),
        ("&amp;lt;i&amp;gt;Ulva&amp;lt;/i&amp;gt; &amp;amp; kelp", "Ulva & kelp"),
        ('<jats:italic toggle="yes">E. coli</jats:italic><br/>again', "E. coli again"),
        ("<mml:math><mml:mi>x</mml:mi><mml:annotation>$x$</mml:annotation></mml:math>-rays", "x-rays"),
        ("&#946;-blockers &#x2013; p&lt;0.05", "β-blockers – p<0.05"),
        (r"$\alpha$-helix, H$_2$O and $k$-means at 40\%", "α-helix, H2O and k-means at 40%"),
        (r"{S}chr\"{o}dinger in \emph{vivo}", "Schrödinger in vivo"),
        (r"The \textit{Ulva} of \unknown{Kiel}", "The Ulva of Kiel"),
        ("CafÃ© â€“ thÃ©", "Café – thé"),
        ("â€œCafÃ©â€\ufffd by Ã\ufffdlvarez", "“Café” by \ufffdlvarez"),
        (" \u00a0soft\u00adware e\u0301\nﬁsh", "software é fish"),
    ],
)
def test_markup_is_decoded(marked, plain):
    assert plain_text(marked) == plain


@pytest.mark.parametrize(
    ("latex", "plain"),
    [
        (
            r"{\L}{\'o}d{\'z}, Ben{\'\i}tez, \v Sm\'\i d, Fran\c{c}ois, Gro\ss e",
            "Łódź, Benítez, Šmíd, François, Große",
        ),
        (r"\textbraceleft{}111\textbraceright{} x\textasciicircum{}2", "{111} x^2"),
        (r"``Tides''---a {\em new} view, 1990--95", "“Tides”—a new view, 1990–95"),
        (r"{$\cal MAX$}--{MIN} on \{111\} for \$5 and \$9", "MAX–MIN on {111} for $5 and $9"),
        (r"{\MF}{\Dash}the \nth{21} \PS{} for VAX\slash VMS", "MF—the 21st PS for VAX/VMS"),
        (r"{\ssf Ars\TeX nica} and \TeX\kern-.02em\acro{CAD}", "ArsTeXnica and TeXCAD"),
        (r"{\ensuremath{\gamma}}-rays in \LaTeX\ and \href{http://x}{print}", "γ-rays in LaTeX and print"),
    ],
)
def test_latex(latex, plain):
    assert from_latex(latex) == plain


@given(st.lists(st.sampled_from([*"<>&;#$\\{}/^_ \"'aiÃ©\u0301", "amp;", "lt;", "<i>", "\\alpha", "&#36;"])))
def test_plain_text_is_idempotent(pieces):
    once = plain_text("".join(pieces))
    assert plain_text(once) == once


def written(names):
    tidied = filter(None, map(tidy_name, names))
    return ["|".join(filter(None, [name.family, name.given, name.suffix])) for name in tidied]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("de Wied, David", "de Wied|David"),
        ("Wied, David de", "de Wied|David"),
        ("Ana de la Vega", "de la Vega|Ana"),
        ("Nees Jan Van Eck", "Van Eck|Nees Jan"),
        ("van der Berg JH", "van der Berg|JH"),
        ("Van Morrison", "Morrison|Van"),
        ("McRae, Jr., Tom", "McRae|Tom|Jr."),
        ("McRae, Tom, III", "McRae|Tom|III"),
        ("Tom McRae Jr.", "McRae|Tom|Jr."),
        ("McRae T Jr", "McRae|T|Jr"),
        ("Ivanov II", "Ivanov|II"),
        ("Smith, JR", "Smith|JR"),
        ("J.-P. Serre", "Serre|J.-P."),
        ("Serre J.-P.", "Serre|J.-P."),
        ("MARLOW Ida", "MARLOW|Ida"),
        ("SPIEGELB.H", "SPIEGELB|H"),
        ("Wilson, Lauren N. (58975547800)", "Wilson|Lauren N."),
        ("Center, David M.", "Center|David M."),
        ("World Health Organization", "World Health Organization"),
        ("Ministry of Food, Oslo", "Ministry of Food, Oslo"),
        ("Acme Widgets,", "Acme Widgets"),
        ("王小明", "王小明"),
    ],
)
def test_one_name(text, expected):
    assert written([parse_name(text)]) == [expected]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Galvez, G.N., Serra, F.A.", ["Galvez|G.N.", "Serra|F.A."]),
        ("Boas, R.P., Jr., Li, X.", ["Boas|R.P.|Jr.", "Li|X."]),
        ("Lind K, Ito R, Tide Study Group.", ["Lind|K", "Ito|R", "Tide Study Group"]),
        ("Lind K, Ito R, et al.", ["Lind|K", "Ito|R"]),
        ("Ida Marlow, Bo Quist and Ren Ito", ["Marlow|Ida", "Quist|Bo", "Ito|Ren"]),
        ("Marlow, I., Quist, B., & Ito, R.", ["Marlow|I.", "Quist|B.", "Ito|R."]),
        ("Marlow, Ida, Quist, Bo", ["Marlow|Ida", "Quist|Bo"]),
        ("Marlow, Ida and Tide Study Group", ["Marlow|Ida", "Tide Study Group"]),
        ("Curry Rogers, Kristina A.", ["Curry Rogers|Kristina A."]),
        ("N&uacute;&ntilde;ez, P; Roth, U", ["Núñez|P", "Roth|U"]),
        ("Food and Water Council", ["Food and Water Council"]),
        ("[Anonymous]", []),
        ("[No author name available]", []),
    ],
)
def test_lists_of_names(text, expected):
    assert written(split_names(text)) == expected


@pytest.mark.parametrize(
    ("texts", "year", "month"),
    [
        (["2015-03-20T10:00:00Z", "2015/03//", "20150320", "2015 Mar 20", "20 March 2015"], 2015, 3),
        (["3/20/2015", "20/03/15", "02.03.2015", "03/2015", "Mar-15", "20-Mar-15", "42083"], 2015, 3),
        (["März 2015", "mars 2015", "2015年3月", "2015 Mar-Apr", "2015/03/20/"], 2015, 3),
        (["2015Q2", "Q2 2015", "2nd quarter 2015", "Spring 2015", "2015 SPR-SUM"], 2015, 4),
        (["2015", "2015.0", "2,015", "c2015", "[2015?]", "2015-2016", "2015/16", "2015-00-00"], 2015, None),
        (["JAN-MAR", "WIN", "JAN 15", "15-Jan"], None, 1),
        (["n.d.", "", "in press"], None, None),
    ],
)
def test_dates(texts, year, month):
    for text in texts:
        assert parse_date(text)[:3] == (year, month, False), text


def test_a_month_is_not_guessed_nor_taken_from_another_year():
    assert parse_date("01/02/2024") == Date(2024, ambiguous=True)
    assert parse_date("01/02/2024", "day first").month == 2
    assert first_date("2024", "2023 DEC 5") == Date(2024)


def test_identifiers_have_one_spelling():
    assert (
        normal_doi("https://doi.org/10.1002/(SICI)1097%3C1%3E3.0.CO;2-G.")
        == "10.1002/(sici)1097<1>3.0.co;2-g"
    )
    assert labelled_identifier("ISI:000229625500002") == identifier("wos", "229625500002")
    assert (
        labelled_identifier("https://pubmed.ncbi.nlm.nih.gov/123/") == identifier("pmid", "123") == "pmid:123"
    )
    assert labelled_identifier("http://arxiv.org/abs/2101.00001v2") == "arxiv:2101.00001"
    assert labelled_identifier("acl:1991.iwpt-1.1") is labelled_identifier("123") is None
    for found in ["pmc:PMC1", "eid:2-s2.0-1", "openalex:W1", "lens:000-092-745-653-03X", "dimensions:pub.1"]:
        assert labelled_identifier(found) == found
    for found in ["arxiv:astro-ph/0601001", "bibcode:2019A&A...490.5300D", "oclc:16", "wos:A1955WK12300001"]:
        assert labelled_identifier(found) == found


def test_types():
    assert all(item_type(kind) == kind for kind in TYPE_LETTERS)
    assert item_type("Article; Book Chapter") == "chapter"
    assert item_type("Journal Article", "Comment", "Letter") == "letter"
    assert item_type("posted-content") == "preprint"
    assert (item_type("Poetry"), item_type("")) == ("other", None)


def test_language_is_that_of_the_title():
    assert title_language("ger", "Die Gezeiten der Ostsee") == "de"
    assert title_language("ger", "[Baltic tides]") == title_language("German", "The tides of Kiel") == "en"
    assert title_language("Russian", "Baltic tides") is None


@pytest.mark.parametrize(
    "references",
    [
        [
            "Ito R, 1999, TIDE, V1, P2, DOI 10.1002/(SICI)1097(1999)1:1<2::AID>3.0.CO;2-G",
            "LIND K, NOTES",
            "1990, TIDE",
        ],
        ["Ito, R., Kelp; a review (1999) Tide, 1, pp. 2-3", "(2001) Tide Tables", "Lind, K., In press"],
        ["Ito R., Lind K., Kelp (Algae; Ochrophyta), Tide, 1, (1999)", "Tide tables, (2001)"],
        ["Ito R.; de Roth U.; Lind K., Kelp, Tide, 1, (1999)", "Calin GA; Liu CG, Salt, Tide, 2, (2007)"],
        ["001-292-833-536-007", "003-518-132-806-67X"],
    ],
)
def test_references_are_split_only_between_references(references):
    assert split_references("; ".join(references)) == references


def test_references_that_scopus_runs_together_are_parted():
    first, second = "Ito, R., (1999) Kelp, Wiley & Sons, Inc", "Lind, K., MacRae, T., (2003) Salt"
    assert split_references(f"{first}{second}; (2004) Ice") == [first, second, "(2004) Ice"]


def test_references_of_dimensions():
    cited = "[Ito, Ren; Lind, K]|[ur.1; ur.2]|Tide|1999|1|2|3-9|10.5555/t.1|pub.1|7;[]|[]|||||||pub.2|0"
    assert split_references(cited) == ["Ito R, 1999, Tide, V1, P3, DOI 10.5555/t.1", "pub.2"]


def test_terms_and_addresses():
    assert split_terms("kelp, 2,4-D, tides (neap, spring)") == ["kelp", "2,4-D", "tides (neap, spring)"]
    assert split_terms("R&amp;D; Angina, Unstable") == ["R&amp;D", "Angina, Unstable"]
    addresses = "[Ito, R; Roth, U] Univ Kiel, Germany.; [Lind, K] Univ Lund, Sweden. k@example.org"
    assert split_addresses(addresses, "Lind, K") == ["Univ Lund, Sweden", "Univ Kiel, Germany"]


@pytest.mark.parametrize(
    ("title", "subtitle", "whole"),
    [
        ("Artificial ice", "Art", "Artificial ice: Art"),
        ("Kelp in Oman", "Oman", "Kelp in Oman: Oman"),
        ("Oman and its kelp", "Oman", "Oman and its kelp: Oman"),
        ("<i>Why kelp?</i>", "A reply", "<i>Why kelp?</i> A reply"),
        ("Kelp: a census", "A Census.", "Kelp: a census"),
        ("Kelp — <i>Ulva</i>", "Ulva", "Kelp — <i>Ulva</i>"),
        ("Kelp a new census", "A new census", "Kelp a new census"),
        ("Kelp", "Kelp", "Kelp"),
    ],
)
def test_a_subtitle_is_left_off_only_if_the_title_ends_with_it(title, subtitle, whole):
    assert full_title(title, subtitle) == whole
