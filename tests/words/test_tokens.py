import pytest
from hypothesis import given
from hypothesis import strategies as st

from permuterm.words.casing import printed
from permuterm.words.tokens import BREAK, HYPHEN, tokens


def terms(text):
    """The printed words, with a hyphen where the text joins them."""
    return "".join(("-" if link == HYPHEN else " ") + printed(word) for word, link in tokens(text)).strip()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("H2O, IL-2 and F1000Prime", "H2O IL-2 AND F1000PRIME"),
        ("H₂O and Ca²⁺", "H2O AND CA2"),
        ("pH of mRNA, IgG and NaCl in PageRank", "pH OF mRNA IgG AND NaCl IN PAGERANK"),
        ("McKay, DeNORMANDIE and eLearning", "MCKAY DENORMANDIE AND ELEARNING"),
        ("β-blockers, TNFα, NF-κB, γδ cells", "BETA-BLOCKERS TNF-ALPHA NF-KAPPA-B GAMMA-DELTA CELLS"),
        ("ß-carotene in der Straße", "BETA-CAROTENE IN DER STRASSE"),
        ("5 µg or 10μg/ml of μ-opioids", "5 μg OR 10μg ML OF MU-OPIOIDS"),
        ("Περί ψυχής", "ΠΕΡΙ ΨΥΧΗΣ"),
        ("Crohn's, Graves’ and O'Brien’s", "CROHN GRAVES AND O'BRIEN"),
        ("l'analyse d’une nell'infarto", "ANALYSE UNE INFARTO"),
        ("Hawaiʻi ʻ-ʻ", "HAWAI'I"),
        ("don't, we've", "NOT WE"),
        ("China/Peru and HIV/AIDS after 9/11", "CHINA PERU AND HIV AIDS AFTER 9/11"),
        ("edema--a report — more—yet - again", "EDEMA A REPORT MORE YET AGAIN"),
        ("capture–recapture, low- and high‐dose", "CAPTURE-RECAPTURE LOW AND HIGH-DOSE"),
        ("1,25-dihydroxy in Web 2.0, 1990–2000.", "1,25-DIHYDROXY IN WEB 2.0 1990-2000"),
        ("U.S. and B.C.G. for a Ph.D.", "US AND BCG FOR A PhD"),
        ("C++, C# and R&D", "C++ C# AND R&D"),
        ("Teflon™ gene(s) hy\u00adphen ﬁsh", "TEFLON GENE HYPHEN FISH"),
        ("A\u030angstro\u0308m", "ÅNGSTRÖM"),
        ("हिन्दी भाषा", "हिन्दी भाषा"),
        ("中文信息的检索", "中文 文信 信息 检索"),
        ("データベースの設計とBERT", "データベース 設計 BERT"),
    ],
)
def test_words(text, expected):
    assert terms(text) == expected


def test_punctuation_parts_words_that_a_phrase_would_join():
    assert [link for _, link in tokens("birth, control (of) disease")] == [BREAK] * 4


@given(st.text() | st.text("aAβμß'’-. /1(s)的の\u0301กั"))
def test_any_text_gives_words_without_spaces_or_hyphens(text):
    assert all(word and not set(word) & set(" -\n") for word, _ in tokens(text))
