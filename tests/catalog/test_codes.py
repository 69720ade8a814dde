import pytest

from permuterm.api.catalog import remove


def codes(desk):
    return {record["title"]: record["code"] for record in desk.records()}


@pytest.mark.parametrize(
    ("names", "count"),
    [
        (["N Engl J Med", "The New England journal of medicine", "NEW ENGL J MED"], 1),
        (["Lancet", "The Lancet", "Lancet (London, England)"], 1),
        (["Gene", "Genetics"], 2),
        (["Physical Review", "Physical Review Letters", "Physical Review D"], 3),
        (["Journal of Neurology", "Journal of Neurolinguistics"], 2),
    ],
)
def test_the_names_of_one_periodical_get_one_number(names, count, new_desk):
    records = [{"title": f"Item {number}", "venue": name} for number, name in enumerate(names)]
    together, apart = new_desk(), new_desk()
    together.add(*records)
    for record in records:
        apart.add(record)
    assert len(together.scope().periodicals()) == len(apart.scope().periodicals()) == count


def test_periodicals_are_listed_by_their_full_titles_and_keep_their_numbers(desk, paper):
    desk.add(paper(venue="Zoologica"), paper(title="B", venue="J Mar Res", pages="20"), {"title": "A book"})
    desk.add(paper(title="C", pages="30"), paper(title="D", venue="Acta Botanica"))
    assert [(p.number, p.title, p.abbreviation, p.items) for p in desk.scope().periodicals()] == [
        (3, "Acta Botanica", None, 1),
        (1, "Journal of Marine Research", "J Mar Res", 2),
        (2, "Zoologica", None, 1),
    ]
    assert codes(desk)["A book"] is None


def test_a_code_is_never_given_to_another_record(desk, paper):
    first = paper(title="First", by="Ito, R")
    desk.add(first)
    remove(desk.path, imports=[1])
    desk.add(paper(title="Second"))
    desk.add(first)
    assert codes(desk) == {"First": "1-3-1", "Second": "1-3-1.2"}


def test_a_printed_code_still_leads_to_a_corrected_record(desk, paper):
    desk.add(paper(id="pmid:7", volume=None, pages=None))
    desk.add(paper(id="pmid:7", pages="e104"))
    scope = desk.scope()
    assert scope.items["code"].to_pylist() == ["1-3-E104"]
    assert [scope.row_coded(code) for code in ("1-2010-0", "1-3-e104", "1-3-2")] == [0, 0, None]
