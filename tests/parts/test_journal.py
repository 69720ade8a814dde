"""The journal preset: its entries, its people and its pages."""

import re

import pypdf
import pytest

import permuterm
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.entries.entry_model import Emphasis, Paragraph
from permuterm.entries.paragraph_builder import with_curly_apostrophes
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import load_settings, with_overrides
from permuterm.parts import load_index
from permuterm.parts.part_types import EntryOptions


def person(name, orcid=None):
    family, _, given = name.partition(", ")
    return {"family": family, "given": given or None, "orcid": orcid}


def item(title, authors, pages, volume="41", issue="1", **fields):
    people = [person(each) if isinstance(each, str) else each for each in authors]
    place = {"venue": "Fen Antiquary", "year": 1978 + int(volume), "volume": volume, "issue": issue}
    return {"title": title, "authors": people, "pages": pages, **place, **fields}


VOLUME = [
    item("Drainage of Otmoor, Part I: commoners", ["Ash, Margaret"], "1-24", id="one"),
    item("Drainage of ponds and ditches in Otmoor", ["Ash, Margaret", "de la Fenne, Alberta"], "30-44"),
    item("Drainage of Otmoor, Part II: riots of 1830", ["Ash, Margaret"], "113-140", issue="2"),
    item("Erratum: Drainage of Otmoor, Part I: commoners", ["Ash, Margaret"], "220", issue="2"),
    item("Obituary: Sir Quillon Thurlby (1931–2019)", ["Smith, Jane"], "99-100", id="jane"),
    item("Eamon Darrow, The Chantries (Leeds: Aire Press, 2005), 65 pp.", ["Smith, James"], "105",
         type="book review"),
    item("Rats and DNA in Middlemarch", ["Smith, John"], "150-151", issue="2", type="letter", id="john",
         title_markup="Rats and DNA in <i>Middlemarch</i>"),
    item("Uptake of CO2 by peat", ["Smith, J", "García López, María"], "160-170", issue="2", id="who",
         title_markup="Uptake of CO<sub>2</sub> by peat"),
    item("Report of the council", [], "171", issue="2", type="report"),
]  # fmt: skip


@pytest.fixture
def journal(tmp_path, jsonl):
    def journal(records=VOLUME):
        folder = permuterm.init(tmp_path / "journal")
        permuterm.add(folder, jsonl(*records))
        return folder

    return journal


def entries(folder, part, *settings, reporter=None):
    opened = Catalog.open(folder)
    chosen = with_overrides(opened.settings, ["edition.preset=journal", *settings])
    compilation = Compilation(Scope(opened, None, chosen), reporter or Reporter())
    options = EntryOptions(chosen.economy, compilation.scope.wording, "1GB", folder)
    blocks = load_index(part).blocks(compilation)
    found = (entry for block in blocks for entry in load_index(part).entries(block, options))
    return [entry for entry in found if entry.role != Paragraph.GROUP_HEAD]


def lines(*arguments, **options):
    """Each paragraph as text, indented by its depth, with stars for italics and _ before a subscript."""
    marks = {Emphasis.ITALIC: "*{}*", Emphasis.SUBSCRIPT: "_{}"}
    return [
        "  " * entry.depth
        + "".join(marks.get(span.emphasis, "{}").format(span.text) for span in entry.spans).replace(
            "\xa0", " "
        )
        for entry in entries(*arguments, **options)
    ]


def under(found, heading):
    start = found.index(heading) + 1
    return found[start : next((n for n in range(start, len(found)) if found[n][0] != " "), None)]


def test_an_item_stands_once_under_a_heading_with_its_serial_and_its_erratum(journal):
    found = lines(journal(), "subject")
    assert under(found, "drainage") == [
        "  Otmoor; commoners, 41:1–24; erratum 41:220",
        "  Otmoor; riots (1830), 41:113–140",
        "  Otmoor; ditches; ponds, 41:30–44",
    ]
    assert {
        "DNA: *Middlemarch*; rats, 41:150–151 (letter)",
        "CO_2: peat; uptake, 41:160–170",
        "Thurlby, Quillon (1931–2019), 41:99–100 (obituary)",
    } <= set(found)


def test_a_crowded_heading_is_divided_by_coterms(journal):
    assert under(lines(journal(), "subject", "entries.divide_from=3"), "drainage")[:2] == [
        "  Otmoor",
        "    commoners, 41:1–24; erratum 41:220",
    ]


@pytest.mark.parametrize(
    ("settings", "locator"),
    [
        (["entries.locator=issue"], "41(2):160–170"),
        (["entries.locator=year"], "41 (2019):160–170"),
        (["entries.locator=full"], "41(2) (2019):160–170"),
        (["entries.locator=page", "entries.last_pages=false"], "160"),
        (["entries.locator=author"], "SMITH J 4"),
    ],
)
def test_the_editor_chooses_the_locator(journal, settings, locator):
    assert f"peat: CO_2; uptake, {locator}" in lines(journal(), "subject", *settings)


def test_a_locator_says_all_that_is_needed_to_find_the_item(journal):
    records = [
        item("Tin", [], "1-9"),
        item("Zinc", [], "1-5", issue="2"),
        item("Lead", [], "e104", volume="42"),
        item("Iron", [], None, volume="42", doi="10.1234/iron"),
        item("Gold", [], None, volume="42", id="lost"),
        item("Salt", [], "7", venue="Brine Notes"),
    ]
    folder, reporter = journal(records), Reporter()
    assert lines(folder, "subject", reporter=reporter) == [
        "gold, Fen Antiquary 42(1)",
        "iron, Fen Antiquary 42(1), doi:10.1234/iron",
        "lead, Fen Antiquary 42:e104",
        "salt, Brine Notes 41:7",
        "tin, Fen Antiquary 41(1):1–9",
        "zinc, Fen Antiquary 41(2):1–5",
    ]
    assert "1 item has no page, article number or DOI to lead to, such as lost" in str(reporter.warnings[0])
    with pytest.raises(PermutermError, match="several volumes"):
        lines(folder, "subject", "entries.locator=page")


def test_authors_are_written_in_full_and_found_under_either_part_of_a_name(journal):
    found = lines(journal(), "authors")
    assert {
        "de la Fenne, Alberta, Drainage of ponds and ditches in Otmoor (with Ash), 41:30–44",
        "Fenne, Alberta de la see de la Fenne, Alberta",
        "López, María García see García López, María",
        "Smith, James, Review of Eamon Darrow, *The Chantries*, 41:105",
        "Unsigned items, Report of the council, 41:171",
    } <= set(found)
    assert [line[-9:] for line in under(found, "Ash, Margaret")] == ["um 41:220", "1:113–140", " 41:30–44"]
    assert [line.split(", ")[1] for line in found if line.startswith("Smith")] == [
        "J.",
        "James",
        "Jane",
        "John",
    ]


def test_a_coauthor_may_have_only_a_reference(journal):
    assert "de la Fenne, Alberta see Ash, Margaret, 41:30–44" in lines(
        journal(), "authors", "entries.coauthors=reference"
    )


def names(folder, *settings):
    return [entry.spans[0].text for entry in entries(folder, "authors", *settings) if entry.depth == 0]


def test_initials_join_the_only_name_that_they_fit_and_orcids_part_namesakes(journal):
    first, second = "0000-0002-1825-0097", "0000-0001-5109-3700"
    authors = [
        "LIND, AB",
        "Lind, Anna B.",
        "Lind, Anna",
        "Müller, Xiao-Ming",
        "Mueller, Xiaoming",
        "MCRAE, TOM",
    ]
    authors += ["Xu, Ting", "Xu, Ting-Xuan"]
    authors += [person("Li, Wei", first), person("Li, Wei", second), person("Wu, Wei", first)]
    folder = journal([item(f"Note on ore {n}", [author], str(n + 1)) for n, author in enumerate(authors)])
    assert names(folder) == [
        "Li, Wei",
        "Li, Wei",
        "Lind, Anna B.",
        "McRae, Tom",
        "Müller, Xiao-Ming",
        "Wu, Wei",
        "Xu, Ting",
        "Xu, Ting-Xuan",
    ]


def test_review_asks_about_a_name_that_fits_several_and_decisions_settle_it(journal):
    folder = journal()
    (question,) = permuterm.review(folder, kinds="people")
    assert question.reason == "Smith, J. fits 3 people: Smith, James; Smith, Jane; Smith, John"
    permuterm.decide(folder, question.choices[1].line)
    assert len(under(lines(folder, "authors"), "Smith, Jane")) == 2 and not permuterm.review(
        folder, kinds="people"
    )
    assert permuterm.undo(folder) == "join people Smith, J. | Smith, Jane"
    permuterm.decide(folder, "keep person Smith, J.")
    assert not permuterm.review(folder, kinds="namesake")

    permuterm.decide(folder, "rename person Ash, Margaret | Ashby, Margaret")
    permuterm.decide(folder, "identify who | Smith, J. | Smith, John (of Leeds)")
    assert {"Ashby, Margaret", "Smith, John", "Smith, John (of Leeds)"} <= set(names(folder))
    assert "Ash, Margaret see Ashby, Margaret" in lines(folder, "authors")


def test_two_names_that_would_be_joined_can_be_parted(journal):
    folder, reporter = journal([item("Tin", ["Lind, A"], "1"), item("Zinc", ["Lind, Anna"], "2")]), Reporter()
    assert names(folder) == ["Lind, Anna"]
    permuterm.decide(folder, "part people Lind, A. | Lind, Anna")
    assert names(folder) == ["Lind, A.", "Lind, Anna"]
    permuterm.decide(folder, "rename person Lund, A. | Lund, Ada", reporter=reporter)
    assert "there is no author Lund, A." in str(reporter.warnings[0])
    with pytest.raises(PermutermError, match="lacks a name"):
        permuterm.decide(folder, "join people Lind, A.")


def test_the_source_index_parts_namesakes_if_asked(journal):
    headings = [
        line for line in lines(journal(), "source", "entries.namesakes=true") if line.startswith("SMITH")
    ]
    assert headings == ["SMITH, J", "SMITH, JAMES", "SMITH, JANE", "SMITH, JOHN"]


def test_books_reviewed_and_contents_by_issue(journal):
    stated = {
        "reviewed": [{"title": "A Book of Eels", "authors": [person("Abel, Ida"), person("Zorn, Max")]}]
    }
    folder = journal([*VOLUME, item("Eels again", ["Smith, Jane"], "180", issue="2", **stated)])
    assert lines(folder, "reviewed") == [
        "Abel, Ida and Max Zorn, *A Book of Eels*, reviewed by Jane Smith, 41:180",
        "Darrow, Eamon, *The Chantries*, reviewed by James Smith, 41:105",
    ]
    second = under(lines(folder, "issues"), "Volume 41, number 2 (2019)")
    assert second[1] == "  John Smith: Rats and DNA in *Middlemarch*150–151" and len(second) == 6


@pytest.mark.parametrize("part", ["source", "kwic", "subject"])
def test_emphasis_prints_in_the_default_preset_too(journal, part):
    text = "\n".join(lines(journal(), part, "edition.preset=sci"))
    assert "CO_2" in text and "*middlemarch*" in text.lower()


def test_one_periodical_is_named_once_in_the_citation_index(journal):
    folder = journal(
        [
            item(
                "Tin",
                ["Lind, A"],
                "12-19",
                type="review",
                references=["Selye H, 1946, J CLIN ENDOCR, V6, P117"],
            )
        ]
    )
    assert lines(folder, "citation", "edition.preset=sci")[1].endswith(": LIND A (41:12 R)")
    assert "FEN ANTIQUARY" in lines(folder, "citation", "edition.preset=sci", "entries.short_citing=false")[2]


def text_of(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(pdf).pages]


@pytest.mark.parametrize("engine", ["direct", "weasyprint"])
def test_the_index_is_ready_to_bind_in(journal, tmp_path, pango, engine):
    more = [
        item(f"Survey {n} of the moats of parish{n}", [f"Author{n}, Ann"], str(300 + n), issue="2")
        for n in range(60)
    ]
    settings = [
        "layout.first_page=240",
        "edition.preset=journal",
        "layout.paper=6x9in",
        f"build.engine={engine}",
    ]
    settings += ["layout.left_head={title}, {period}", "layout.right_head=Our {part}"]
    edition = permuterm.build(journal([*VOLUME, *more]), out=tmp_path / "out", settings=settings)
    pdf = edition.folder / "volume-1.pdf"
    pages = text_of(pdf)
    assert (
        edition.title == "Fen Antiquary"
        and edition.volumes[0].cover is None
        and not list(edition.folder.glob("cov*"))
    )
    assert pypdf.PdfReader(pdf).page_labels[:2] == ["240", "241"]
    assert "Index to Volume 41 (2019)" in pages[0] and "is to volume 41, pages" in pages[0]
    assert "Our Subject Index" in pages[1] and "Fen Antiquary, 2019" in pages[2]
    assert edition.pages == len(pages) < sum(edition.parts.values())  # parts share pages
    assert "Books Reviewed" in pages[-1] and "Unsigned items" in pages[-1]


def test_front_matter_keeps_an_even_first_page_on_the_left(journal, tmp_path, pango):
    settings = ["edition.preset=journal", "edition.front_matter=true", "layout.first_page=100"]
    edition = permuterm.build(journal(), out=tmp_path / "out", settings=settings)
    assert pypdf.PdfReader(edition.folder / "volume-1.pdf").page_labels.index("100") % 2 == 1


def test_every_link_of_the_site_leads_to_an_anchor_where_parts_share_a_page(journal, tmp_path):
    settings = [
        "edition.preset=journal",
        "edition.formats=html",
        "edition.parts=subject,authors,reviewed,issues",
    ]
    pages = permuterm.build(journal(), out=tmp_path / "out", settings=settings).folder / "pages"
    texts = {page.name: page.read_text(encoding="utf-8") for page in pages.glob("*.html")}
    links = {link for text in texts.values() for link in re.findall(r'href="([\w.-]+)#([\w-]+)"', text)}
    assert len(links) > 5 and all(f'id="{anchor}"' in texts[name] for name, anchor in links)


def test_a_preset_gives_defaults_that_the_editors_own_settings_overrule(tmp_path):
    file = tmp_path / "permuterm.toml"
    file.write_text('[edition]\npreset = "journal"\n[layout]\ntabs = true\n')
    journal = load_settings(file)
    assert (journal.layout.tabs, journal.layout.run_on, journal.entries.locator) == (True, True, "volume")
    chosen = with_overrides(
        Settings(), ["entries.locator=year", "layout.columns=2", "edition.preset=journal"]
    )
    assert (chosen.entries.locator, chosen.entries.subject) == ("year", "items")
    assert with_overrides(chosen, ["edition.preset=sci"]) == with_overrides(
        Settings(), ["entries.locator=year", "layout.columns=2"]
    )
    with pytest.raises(PermutermError, match="braces may hold only"):
        with_overrides(chosen, ["layout.left_head={title.__class__}"])


def test_a_build_without_a_catalog_has_noun_phrases(jsonl, tmp_path, run):
    run("build", jsonl(*VOLUME), "--preset", "journal", "--format", "html", "--out", tmp_path / "out")
    assert "Thurlby, Quillon" in next((tmp_path / "out" / "pages").glob("subject-1-*")).read_text(
        encoding="utf-8"
    )


def test_keywords_print_as_the_editor_typed_them(journal, tmp_path):
    sheet = tmp_path / "sheet.csv"
    sheet.write_text(
        "Title,Authors,Volume,Pages,Keywords\n"
        'Sunday Schools,Ash M,1,1,"More, Hannah; Warwick, St Mary\'s church"\n'
        'A Life,Ash M,1,9,"Thurlby, Joan"\n'
    )
    permuterm.add(folder := permuterm.init(tmp_path / "sheet"), sheet)
    assert {"More, Hannah: Warwick, St Mary’s church, 1:1", "Thurlby, Joan, 1:9"} <= set(
        lines(folder, "subject", "words.sources=keywords")
    )


def test_a_keyword_stands_for_the_title_term_that_it_qualifies(journal):
    keywords = ["baths, Roman", "Wall (Staffs.)", "Eliot, George"]
    folder = journal([item("The Roman Baths at Wall", ["Ash, M"], "1-9", keywords=keywords)])
    assert [line.partition(":")[0] for line in lines(folder, "subject", "words.sources=title,keywords")] == [
        "baths, Roman",
        "Eliot, George",
        "Roman see baths, Roman",
        "Wall (Staffs.)",
    ]


def test_nothing_reads_as_something_else(journal):
    folder = journal(
        [
            item("Otmoor, Part I", ["Ash, Margaret", "Smith, Jane"], "1-24"),
            item("Otmoor, Part II", ["Ash, Margaret", "Smith, Jane"], "113-140", issue="2"),
            item("Erratum: Otmoor, Part I", ["Ash, Margaret", "Smith, Jane"], "220", issue="2"),
            item("World War II airfields", ["Smith, John", "Ash, Margaret"], "50-60"),
        ]
    )
    subjects, authors = lines(folder, "subject"), "\n".join(lines(folder, "authors"))
    assert "Otmoor, 41:1–24 (erratum 41:220), 41:113–140" in subjects
    assert not [line for line in subjects if line.lower().startswith("war ii")]
    assert "airfields (with John Smith)" in authors
    assert "airfields (with Ash)" in authors


def test_targets_are_parted_by_semicolons_and_only_apostrophes_are_curled(journal):
    titles = "Food riots", "Corn riots", "Women's work on the 5'-end"
    found = lines(
        journal([item(title, ["O'Hare, Ann"], str(n)) for n, title in enumerate(titles, 1)]), "subject"
    )
    assert any(line.endswith("see corn riots; food riots") for line in found)
    assert any(line.startswith("women’s work") for line in found)
    assert (
        with_curly_apostrophes("O'Hare on miners' wives, 'tis 5'-end")
        == "O’Hare on miners’ wives, 'tis 5'-end"
    )


def test_bare_page_numbers_need_no_example(journal):
    opened = Catalog.open(journal())
    settings = with_overrides(opened.settings, ["edition.preset=journal", "entries.locator=page"])
    note = Compilation(Scope(opened, None, settings), Reporter()).page_locators.explanation()
    assert note.startswith("References are to pages. Headings")
