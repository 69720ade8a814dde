import pytest

import permuterm
from permuterm.indexes.publication_details import details
from permuterm.indexes.record_text import RecordText
from permuterm.model.record import Record
from permuterm.model.wording import english
from permuterm.names.journal_matching import JournalMatch, compare_journals
from tests.shipped_lists import LISTS, abbreviated, in_title_case


@pytest.mark.parametrize(
    ("name", "short"),
    [
        ("Journal of Clinical Endocrinology", "J CLIN ENDOCRINOL"),
        ("J. Clin. Endocrinol.", "J CLIN ENDOCRINOL"),
        ("Journal of the American Society for Information Science", "J AM SOC INFORM SCI"),
        ("Journal of Physical Chemistry A", "J PHYS CHEM A"),
        ("Electroencephalography", "ELECTROENCEPHALOGRAPHY"),
        ("Research Policy", "RESEARCH POLICY"),
    ],
)
def test_only_long_names_are_cut(name, short):
    assert abbreviated(name) == short


@pytest.mark.parametrize(
    "name",
    ["Journal of Informetrics", "IEEE Transactions on Magnetics", "BMC Ecology", "New Phytologist", "eLife"],
)
def test_a_name_in_capitals_is_given_back_its_case(name):
    assert in_title_case(name.upper() if name != "eLife" else name) == name


@pytest.mark.parametrize(
    ("pages", "printed"),
    [
        ("12-19", "12–19"),
        ("S12-9, 25-7; discussion 28-30", "S12–9, 25–7; discussion 28–30"),
        ("7:1-7:20", "7:1–7:20"),
        ("S0140-6736(20)30749-2", "S0140-6736(20)30749-2"),
        ("S0140-6736(20)", "S0140-6736(20)"),
    ],
)
def test_only_a_range_of_pages_gets_a_dash(pages, printed):
    assert details("2", "7", pages, 1971, english()) == f"2(7):{printed}, 1971"


def test_a_look_up_names_the_periodical_as_the_source_index_does():
    record = Record("Kelp", venue="JOURNAL OF INFORMETRICS", pages="1-9")
    assert RecordText(LISTS).place_of(record) == "Journal of Informetrics pp.\N{NO-BREAK SPACE}1–9"


@pytest.mark.parametrize(
    ("a", "b", "match"),
    [
        ("J Neurol", "Journal of Neurology", JournalMatch.SAME),
        ("Lancet (London, England)", "The Lancet", JournalMatch.SAME),
        ("J AM SOC INFORM SCI", "J AMER SOC INF SCI", JournalMatch.SAME),
        ("PNAS", "Proc. Natl. Acad. Sci.", JournalMatch.LIKELY),
        ("J Neurol", "J Neural", JournalMatch.LIKELY),
        ("Ecol", "Ecology", JournalMatch.LIKELY),
        ("Gene", "Genetics", JournalMatch.DIFFERENT),
        ("Chemosphere", "Chem", JournalMatch.DIFFERENT),
        ("Nature", "Nature Genetics", JournalMatch.DIFFERENT),
        ("Proc 3rd Tide Conf", "Proc 4th Tide Conf", JournalMatch.DIFFERENT),
    ],
)
def test_two_titles_are_graded_alike_in_either_order(a, b, match):
    assert compare_journals(a, b, LISTS) == compare_journals(b, a, LISTS) == match


def test_gene_is_not_genetics_to_any_stage(tmp_path, jsonl):
    paper = {"title": "Tandem repeats in the kelp genome", "authors": ["Lind K"], "year": 1999}
    cited = ["Vale H, 1990, GENE", "Vale H, 1990, GENETICS"]
    catalog = permuterm.init(tmp_path / "c")
    added = permuterm.add(
        catalog, jsonl(paper | {"venue": "Gene", "references": cited}, paper | {"venue": "Genetics"})
    )
    assert added.added == permuterm.status(catalog).periodicals == permuterm.cited(catalog).found == 2
