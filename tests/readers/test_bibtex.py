import pytest

from permuterm.model.record import Name

ENTRY = "@article{a,\n  author = {Lind, A},\n  title = {Moth traps},\n  journal = {Tide},\n  year = 2001\n}\n"
NEXT = "@book{b, title = {Bat boxes}}\n"


@pytest.mark.parametrize(
    ("right", "slip"),
    [
        ("traps},", "traps}"),
        ("traps},", "traps},,"),
        ("traps},", "traps};"),
        ("traps},", "traps,"),
        ("traps},", "traps}},"),
        ("{Moth traps}", '"Moth traps'),
        ("{Moth traps}", '"Moth traps}'),
        ("{Moth traps}", "Moth traps"),
        ("title =", "title"),
        ("title =", "% title = {Old},\n  TITLE="),
        ("{a,", "{"),
        ("{a,", "{a"),
        ("{a,", " { a key ,"),
        ("2001\n}", "2001"),
        ("2001", "{2001"),
    ],
)
def test_slips_of_hand_editing_are_repaired(read_text, right, slip):
    result = read_text(ENTRY.replace(right, slip) + NEXT)
    assert (result.records, result.rejections) == (read_text(ENTRY + NEXT).records, [])


def test_comments_parentheses_and_quotes(read_text):
    text = (
        "Mail me@example.org\n% @book{x, title={No}}\n@comment{a {b}}\n"
        '@Book(c, title = "M{\\"o}th {"}traps{"}")\n'
    )
    assert read_text(text).only.title == 'Möth "traps"'


def test_strings_and_crossrefs_reach_across_files_in_any_order(read_text):
    entries = "@inproceedings{a, author = lind # and # {Ren Ito}, title = {\\MM\\ traps}, crossref = {P}}"
    strings = '@preamble{"\\providecommand{\\MM}{Moth}"} @string{lind = "A. Lind"} @string{and = " and "}'
    parents = "@proceedings{p, title = {Tides} # { 99}, year = 1999, doi = {10.5555/p}}"
    for files in [(entries, strings, parents), (parents, strings, entries)]:
        result = read_text(*files)
        paper = next(record for record in result.records if record.title == "Moth traps")
        assert paper.authors == [Name("Lind", "A."), Name("Ito", "Ren")]
        assert (paper.venue, paper.year, paper.doi, result.warnings) == ("Tides 99", 1999, None, [])
    alone = read_text(entries)
    assert alone.warns("the string lind is not defined")
    assert alone.warns("P, a crossref, is missing")


def test_strings_and_crossrefs_that_loop_or_multiply_end(read_text):
    strings = "".join(f"@string{{s{n} = {' # '.join([f's{n + 1}'] * 50)}}}\n" for n in range(20))
    result = read_text(strings + "@string{x = x}\n@book{a, title = s0}\n@book{b, title = x, crossref = {b}}")
    assert result.titles == ["x"]
    assert "limit" in result.rejections[0].message


def test_names(read_text):
    names = r"{Barnes and Noble} and Ana {Garcia Lopez} and {van Eck}, N.~J. and {\'E}mile Zola and others"
    expected = [
        Name("Barnes and Noble"),
        Name("Garcia Lopez", "Ana"),
        Name("van Eck", "N. J."),
        Name("Zola", "Émile"),
    ]
    assert read_text(f"@book{{a, title = {{T}}, author = {{{names}}}}}").only.authors == expected


def test_the_usage_of_databases(read_text):
    wos, scopus, ads, preprint = read_text(
        "@article{ WOS:000000000000001, Title = {{`Kelp'}}, Author = {Ito, Ren}, Number = {2, SI},\n"
        "Affiliation = {Ito, R (Reprint Author), Univ Kiel.\n   Ito, Ren; Lind, K, Univ Lund, Sweden.},\n"
        "Cited-References = {{[}Anonymous], 1999, R\\&D.\n   Ito R, 2000, TIDE, DOI 10.5555/a\\_b--c.}}\n"
        "@ARTICLE{Li, author={Li, L.Z.a  b  and Sun, N.c }, title={Salt}, document_type={Review},\n"
        "references={Ito, R., (1986) Tide; Lind, K., (1990) Tide}}\n"
        "@ARTICLE{x, title = {Quasars}, journal = {\\mnras}}\n"
        "@misc{y, title = {Nets}, eprint = {2101.00001}, archivePrefix = {arXiv}}"
    ).records
    assert (wos.title, wos.issue, wos.addresses) == ("'Kelp'", "2", ["Univ Lund, Sweden"])
    assert wos.references == ["[Anonymous], 1999, R&D", "Ito R, 2000, TIDE, DOI 10.5555/a_b--c"]
    assert (scopus.authors, scopus.type) == ([Name("Li", "L.Z."), Name("Sun", "N.")], "review")
    assert len(scopus.references) == 2
    assert ads.venue == "Monthly Notices of the Royal Astronomical Society"
    assert (preprint.type, preprint.identifiers) == ("preprint", ["arxiv:2101.00001"])


def test_what_only_looks_like_an_entry_or_an_umlaut(read_text):
    record = read_text(
        '@book{a, title = "A \\"big\\" wave", note = {See\n@tides (on the web)}, year = 2001}'
    ).only
    assert (record.title, record.year) == ('A "big" wave', 2001)


def test_scopus_affiliation_marks_at_the_end_of_a_list_are_no_initials(read_text):
    (record,) = read_text("@ARTICLE{Lind, author={Lind, E.a  b }, title={Salt}}\n").records
    assert record.authors[0].given == "E."


@pytest.mark.parametrize(
    ("written", "names"),
    [
        ("Lind, Anna And Ren Ito AND Uwe Roth", ["Lind, Anna", "Ito, Ren", "Roth, Uwe"]),
        ("Karl auf der Heide and Pau Roig i Soler", ["auf der Heide, Karl", "i Soler, Pau Roig"]),
        ("Sandra Staff and Ian Board", ["Staff, Sandra", "Board, Ian"]),
        ("Bram FOX and Li WU and JOHN Lind", ["FOX, Bram", "WU, Li", "Lind, JOHN"]),
        ("Lind JA", ["Lind, JA"]),
        ("Lind JO and Roth B", ["Lind, JO", "Roth, B"]),
        ("Ministry of Tides", ["Ministry of Tides, None"]),
    ],
)
def test_names_are_parted_as_bibtex_parts_them(read_text, written, names):
    authors = read_text(f"@book{{a, title = {{T}}, author = {{{written}}}}}").only.authors
    assert [f"{name.family}, {name.given}" for name in authors] == names


@pytest.mark.parametrize(
    ("fields", "month"),
    [
        ("date = {2019-21}", 4),
        ("date = {2019-23/2019-24}", 10),
        ("year = 2019, number = 3, issue = {Spring}", 4),
        ("year = 2019, issue = {Spring}, month = may", 5),
        ("year = 2019, issue = {3}", None),
        ("year = 2019, number = {TR-2019-01}", None),
    ],
)
def test_seasons(read_text, fields, month):
    record = read_text(f"@article{{a, title = {{T}}, {fields}}}").only
    assert (record.year, record.month) == (2019, month)


def test_xdata_gives_all_its_fields_and_a_parent_neither_its_number_nor_part_of_a_date(read_text):
    shared, child, _ = read_text(
        "@xdata{x, keywords = {silt, mud}, publisher = {Old}} @xdata{y, publisher = {New}}\n"
        "@book{a, title = {Silt}, xdata = {x, y}}\n"
        "@inproceedings{b, title = {Gauges}, crossref = {p}, date = {2002-02}}\n"
        "@proceedings{p, title = {Mud}, year = 2001, month = jun, pmid = 123}"
    ).records
    assert (shared.keywords, shared.publisher) == (["silt", "mud"], "New")
    assert (child.year, child.month, child.identifiers) == (2002, 2, [])


def test_a_volume_without_a_title_has_that_of_the_whole_work(read_text):
    record = read_text("@book{a, maintitle = {Marsh papers}, mainsubtitle = {Complete}, volume = 2}").only
    assert (record.title, record.volume) == ("Marsh papers: Complete", "2")


def test_a_subtitle_is_kept_though_its_letters_are_in_the_title(read_text):
    assert read_text("@book{a, title = {Artful reefs}, subtitle = {Art}}").only.title == "Artful reefs: Art"
