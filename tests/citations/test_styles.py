"""Styles beyond the sciences' usual ones: without titles, legal, of footnotes, and in other scripts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.citations.parsing.footnotes import standing_alone
from tests.shipped_lists import LISTS, parse

BOOK = "1. E. Holm, The Fenland Year (Cambridge, 1972)."
ARTICLE = "2. E. Holm, ‘Eels and rents’, Fen History 12 (1975), 33-50."
CASE = "3. Harlow v. Fenwick, 412 U.S. 207 (1973)"


def read(text):
    found = parse(text)
    fields = found.author.heading, found.year, found.title, found.source, found.volume, found.page
    return "|".join(str(field or "") for field in fields)


def table(rows):
    """Each reference is on one line, and what is read from it on the next."""
    lines = [line.strip() for line in rows.strip().splitlines()]
    return pytest.mark.parametrize(("text", "expected"), list(zip(lines[::2], lines[1::2], strict=True)))


@table("""
    (1) Pell, R.; Quist, J. Handbook of Weirs 2015, 503–562.
        PELL R|2015||Handbook of Weirs||503
    [1] R. Pell, J. Quist, Applied Hydraulics and Weirs (2015) 503.
        PELL R|2015||Applied Hydraulics and Weirs||503
    [1] R. Pell, Weir Science 21 (2007) 1902.
        PELL R|2007||Weir Science|21|1902
    (1) Pell, R. J. WEIR 2010, 303, 2400.
        PELL RJ|2010||WEIR|303|2400
    1 R. Pell and J. Quist, 2017 International Conference on Weirs (ICW) (2017).
        PELL R|2017||2017 International Conference on Weirs (ICW)||
    (1) Pell, R. Journal of the Weir Society, Short Papers 1989, 12, 607.
        PELL R|1989||Journal of the Weir Society, Short Papers|12|607
    R. Pell, J. Phys. D: Appl. Phys. 12, 045 (2004).
        PELL R|2004||J Phys D: Appl Phys|12|045
    (1) Archiv der Wehre 1865, 172, 176–188.
        |1865||Archiv der Wehre|172|176
    1Weir Science 29, 187 (1849).
        |1849||Weir Science|29|187
    Personal Recollections. (2017). Weir Research and Technology, 52(10), 171.
        |2017|Personal Recollections|Weir Research and Technology|52|171
    Pell, Rita, Osgar M. Lindqvist, and Ulf A. Moss. 2008. “Eels.” Weir Science 14 (2) (May): 54–58.
        PELL R|2008|Eels|Weir Science|14|54
    Pell, Rita. “Salmon Ladders.” Weirs: A Journal of Rivers 94.5 (1985): 12–19.
        PELL R|1985|Salmon Ladders|Weirs: A Journal of Rivers|94|12
    Pell, Rita. “Salmon Ladders.” Weir Journal 11.01 (2001): n. pag.
        PELL R|2001|Salmon Ladders|Weir Journal|11|
    Pell, R., (2005) Weir Lett., 87 (1), pp. 1-3. , 012504
        PELL R|2005||Weir Lett|87|012504
    Pell R, 2009, WEIR J, V10, p711 719
        PELL R|2009||WEIR J|10|711
""")
def test_sources_and_numbers_with_or_without_a_title(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("written", "page"),
    [
        ("12 Suppl 1:S12-S15", "S12"),
        ("12(Suppl 3):3S75-3S83", "3S75"),
        ("12(3):e104", "e104"),
        ("12:261A-261A", "261A"),
        ("12:A-215", "A215"),
        ("12:C4-123-C4-125", "123"),
        ("12:ix-xi", "ix"),
    ],
)
def test_pages_with_letters(written, page):
    assert (
        read(f"Pell R. Salmon ladders. Weir J. 2004;{written}.")
        == f"PELL R|2004|Salmon ladders|Weir J|12|{page}"
    )


@table("""
    See Harlow v. Fenwick, 412 U.S. 207, 215, 93 S. Ct. 2041 (1973) (per curiam).
        HARLOW V FENWICK|1973||US|412|207
    Harlow v. Board of Drains, 12 F. Supp. 2d 44 (S.D.N.Y. 1998).
        HARLOW V BOARD OF DRAINS|1998||F Supp 2d|12|44
    In re Fenwick, 387 U.S. 1 (1967)
        IN RE FENWICK|1967||US|387|1
    R v Fenwick [1990] 2 AC 605, 610
        R V FENWICK|1990||AC|2|605
    Ida K. Marlow & John Quist, The Law of Tides, 73 Fen. L. Rev. 611, 615-17 (1964).
        MARLOW IK|1964|The Law of Tides|Fen L Rev|73|611
    Ida Marlow, Harlow v. Fenwick and the Tides, 73 Fen. L. Rev. 611 (1964)
        MARLOW I|1964|Harlow v. Fenwick and the Tides|Fen L Rev|73|611
    Ida Marlow, ‘The Law of Tides’ (1964) 73 Fen LR 611, 615
        MARLOW I|1964|The Law of Tides|Fen LR|73|611
    Marlow I. Cats v. dogs in fens. Fen J 1964;73:611-5.
        MARLOW I|1964|Cats v. dogs in fens|Fen J|73|611
""")
def test_legal_styles(text, expected):
    assert read(text) == expected


@table("""
    ［1］王小岚，李明岳，等．苔藓的分布［J］．沼泽学报，2019，41（2）：168-175．
        王小岚|2019|苔藓的分布|沼泽学报|41|168
    王小岚, 李明岳, 2019. 苔藓的分布[J]. 沼泽学报, 41(2): 168-175.
        王小岚|2019|苔藓的分布|沼泽学报|41|168
    王小岚主编. 苔藓志[M]. 2版. 北京: 沼泽出版社, 2019: 12-15.
        王小岚|2019|苔藓志|||
    王小岚. 苔藓的分布[C]//李明岳. 沼泽论文集. 北京: 沼泽出版社, 2019: 12-15.
        王小岚|2019|苔藓的分布|沼泽论文集||12
    王小岚：《苔藓的分布》，《沼泽学报》2019年第2期，第168-175页。
        王小岚|2019|苔藓的分布|沼泽学报|2|168
    MARLOW I K, QUIST J, et al. Tidal mixing[J]. J. Mar. Res., 1997, 34(2): 347-356.
        MARLOW IK|1997|Tidal mixing|J Mar Res|34|347
    Иванчук И.П., Петров А.Б. Рост мхов // Болотный журнал. – 1998. – Т. 83, № 4. – С. 33–47.
        ИВАНЧУК ИП|1998|Рост мхов|Болотный журнал|83|33
    Рост мхов [Текст] / И.П. Иванчук, А.Б. Петров [и др.] // Болотный журнал. 1998. № 4. С. 33.
        ИВАНЧУК ИП|1998|Рост мхов|Болотный журнал|4|33
    Иванчук И.П. Мхи России. М.: Наука, 1998. 320 с.
        ИВАНЧУК ИП|1998|Мхи России|||
    Marlow I.K. Tidal mixing // J. Mar. Res. 1997. Vol. 34, N 2. P. 347–356.
        MARLOW IK|1997|Tidal mixing|J Mar Res|34|347
""")
def test_chinese_and_russian_standards(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Quarr, M. (1976 [1867]). The Book of Sluices. London: Fen Press.",
        "Quarr, M. (1867/1976). The Book of Sluices. London: Fen Press.",
        "Quarr, Mary. (1867) 1976. The Book of Sluices. London: Fen Press.",
        "Quarr, M. (1976). The Book of Sluices. London: Fen Press. (Original work published 1867)",
        "M. Quarr, The Book of Sluices (1867; repr., London: Fen Press, 1976), 12.",
        "M. Quarr, The Book of Sluices (London, 1976), pp. 33–35.",
        "Quarr, Mary: The Book of Sluices. Kiel 1976, S. 12.",
    ],
)
def test_a_book_has_the_date_of_its_edition_and_no_pin_page(text):
    assert read(text) == "QUARR M|1976|The Book of Sluices|||"


@pytest.mark.parametrize(
    ("note", "meant"),
    [
        ("Holm, op. cit., p. 3", ARTICLE),
        ("Holm, a.a.O., S. 3", ARTICLE),
        ("Holm, supra note 1, at 33", BOOK),
        ("Holm (n 1) 33", BOOK),
        ("Holm: Fenland Year (wie Anm. 1), S. 3", BOOK),
        ("4. Holm, Fenland Year, 33.", BOOK),
        ("See Holm, ‘Eels’, pp. 34-5.", ARTICLE),
        ("Harlow, 412 U.S. at 215.", CASE),
        ("Harlow, supra, at 215", CASE),
        ("Loc. cit.", CASE),
        ("Там же. С. 4", CASE),
    ],
)
def test_a_note_points_back_to_a_work(note, meant):
    assert standing_alone([BOOK, ARTICLE, CASE, note], LISTS) == [BOOK, ARTICLE, CASE, meant]


@pytest.mark.parametrize(
    "note", ["Dahl, op. cit., p. 1", "Holm, Peat and Turf, 12", "Holm, Fenland Year, 2nd edn (1990)"]
)
def test_a_note_that_fits_no_earlier_work_stays_as_it_is(note):
    assert standing_alone([BOOK, ARTICLE, note], LISTS)[-1] == note


def test_notes_point_only_within_their_own_list(library):
    short = "Holm, Fenland Year, 33."
    assert library([BOOK, ARTICLE, short], ["J. Dahl, Dikes (Oxford, 1980).", "Holm, op. cit."]).groups() == [
        {BOOK, short},
        {ARTICLE},
        {"Holm, op. cit."},
        {"J. Dahl, Dikes (Oxford, 1980)."},
    ]


PIECES = "Ab, |Ab; |A. |op. cit.|supra note 1|, |. |12 |(1999) |[1999] | v. |U.S. |"
PIECES += "[J]|[M]|//| / |王岚|《|》|Т. |М.: |“|”|&"


@given(st.lists(st.lists(st.sampled_from(PIECES.split("|")), max_size=10).map("".join), max_size=4))
def test_any_list_can_be_spelled_out_and_read(texts):
    alone = standing_alone(texts, LISTS)
    assert alone[:1] == texts[:1]
    assert [parse(text).year in (0, 1999) for text in alone] == [True] * len(texts)


@table("""
    R. Pell. The weir package, version 1.1, 2020-03-24. https://example.org/weir
        PELL R|2020|The weir package|||
    Pell, Rita. 2012. Sluice: Gates, Locks, and Weirs. Version: 4.1.
        PELL R|2012|Sluice: Gates, Locks, and Weirs|||
    Pell R (2011) Eels: counts of eels. R package version 3.1-137
        PELL R|2011|Eels: counts of eels|||
    R. Pell. A guide to Sluice 1.2. Fen Press, 2011.
        PELL R|2011|A guide to Sluice 1.2|||
    R. Pell. Sluice specification version 7, 2022.
        PELL R|2022|Sluice specification version 7|||
    Pell R., Quist J., Tidal Recording, 2nd Ed., (1996)
        PELL R|1996|Tidal Recording|||
    Pell, R. (2003). Weir keeping (5th ed.). Upper Fen River, NJ: Fen House.
        PELL R|2003|Weir keeping|||
    Pell, Rita E. The Weirbook. Reading, Massachusetts: Fen House, 1986.
        PELL RE|1986|The Weirbook|||
    R.E. Pell. The Weirbook, vol. C of Rivers & Gates. Fen Press, Reading, 1986.
        PELL RE|1986|The Weirbook|||
    Pell, Rita. 1987. Naive Weirs. Texts in Hydraulics. Springer-Verlag.
        PELL R|1987|Naive Weirs|||
    R. Pell. Eel traps. Fenwick Media, Brooklyn, NY, 2012.
        PELL R|2012|Eel traps|||
    Pell, R., 2004. Politics. Weirboat, 305(5), p.605.
        PELL R|2004|Politics|Weirboat|305|605
    R. Pell. Eel traps. Weir News, 29(3), 426–434, 2008. Reprinted in Sluice, 38, 3–11, 2009.
        PELL R|2008|Eel traps|Weir News|29|426
    R. Pell. The sluice collection. example.org/sluice/doc.pdf
        PELL R||The sluice collection|||
    Pell, R. (1990). Notes on the Second Edition of Malthus. Fen History, 12, 33-50.
        PELL R|1990|Notes on the Second Edition of Malthus|Fen History|12|33
    R. Pell. Graphics with Ink and Tar. Weirboat 28(1):91–99, 2007.
        PELL R|2007|Graphics with Ink and Tar|Weirboat|28|91
    Pell, R., Eel races (2009) In Proceedings of the Weir Conference, pp. 369-380
        PELL R|2009|Eel races|Proceedings of the Weir Conference||369
""")
def test_versions_editions_and_imprints_are_neither_numbers_nor_sources(text, expected):
    assert read(text) == expected


@table("""
    Serra Karim, 2021, Weir Science, V384, P1866, “Eels”
        SERRA KARIM|2021|Eels|Weir Science|384|1866
    Huang Jiming, 2021, Weir Science, V384, P1866, “Eels”
        HUANG J|2021|Eels|Weir Science|384|1866
    R. Mac Pell, Weir Science 92, 335 (2000).
        MACPELL R|2000||Weir Science|92|335
    Urrutia Pons, Elizabeth and Stephen A. Quist. 2011. Eel traps. Oslo: Fen Press.
        URRUTIA PONS E|2011|Eel traps|||
    Pell, H. Andrew. 2017. Eel traps. Oslo: Fen Press.
        PELL HA|2017|Eel traps|||
    Rita Pell, Jon K. Quist: Eel traps. Weir News, 43(2), 202–206, 2022.
        PELL R|2022|Eel traps|Weir News|43|202
    Rita Pell, Eel Traps: A History (Oslo, 1972), 33.
        PELL R|1972|Eel Traps: A History|||
    Pell R, Quist J, WEIR Study Group (2006) Counting eels. Weir Sci 54:2665–2673
        PELL R|2006|Counting eels|Weir Sci|54|2665
    R. Pell, the Sluice Project Team. Counting eels. Weir News 41(2):201–207, 2020.
        PELL R|2020|Counting eels|Weir News|41|201
    RGW Consortium. (2023). An inventory of weirs.
        RGW CONSORTIUM|2023|An inventory of weirs|||
    Sluice Project Team, R. Pell, J. Quist. The gate package, 2021.
        SLUICE PROJECT TEAM|2021|The gate package|||
""")
def test_double_surnames_teams_and_where_a_list_of_names_ends(text, expected):
    assert read(text) == expected
