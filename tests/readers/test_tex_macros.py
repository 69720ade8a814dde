import pytest

import permuterm
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.record import Name
from permuterm.names.author_headings import heading
from tests.shipped_lists import LISTS


def entry(title, author="Lind, Anna", page=1):
    return (
        f"@article{{k{page}, title = {{{title}}}, author = {{{author}}}, journal = {{Tide}},\n"
        f"year = 2001, volume = 4, pages = {page}}}\n"
    )


@pytest.mark.parametrize(
    ("written", "title"),
    [
        (r"At 5\,\textdegree C and 40\textdegree north", "At 5 °C and 40° north"),
        (r"\textquotedblleft Mud\textquotedblright and sand", "“Mud” and sand"),
        (r"Kelp\slash \TeX, mud{\slash} sand, a\slash{} b, c\slash\ d", "Kelp/TeX, mud/sand, a/b, c/d"),
        (r"Tides{\Dash} a view \textemdash with spaces", "Tides—a view — with spaces"),
        (r"Kol{\cprime}tsev and Vasil\cprime chuk", "Kolʹtsev and Vasilʹchuk"),
        (r"\enquote{Mud} in \foreignlanguage{german}{Kiel}\thanks{Paid for}", "“Mud” in Kiel"),
        (r"\texorpdfstring{$\alpha$}{alpha} waves", "α waves"),
        (r"On \url{a.example/~kelp--x} and \verb|b~c|", "On a.example/~kelp--x and b~c"),
        (r"{\eightrm KELP} in \LaTeXe{} and \ConTeXt", "KELP in LaTeX2e and ConTeXt"),
    ],
)
def test_what_can_be_known_is_decoded_without_a_warning(read_text, written, title):
    assert read_text(entry(written)).only.title == title


@pytest.mark.parametrize(
    ("preamble", "written", "title"),
    [
        (r"\def\fen{Fen Trust}", r"The \fen\ papers", "The Fen Trust papers"),
        (r"\ifx\undefined\pair \def \pair #1#2{#2 or #1} \fi", r"\pair{mud}{Sand}", "Sand or mud"),
        (r"\newcommand*\site[2][Ely]{#2 at #1}", r"\site{Mud}, \site[Kiel]{ice}", "Mud at Ely, ice at Kiel"),
        (r"\def\one{\two{x}} \providecommand{\two}[1]{{{#1}y}}", r"Mud \one", "Mud xy"),
        (r"\let\long=\textemdash", r"Mud{\long}sand", "Mud—sand"),
        (r"\def\TeX{T\kern-.1em\lower.5ex\hbox{E}X}", r"\TeX{} tides", "TeX tides"),
        (r"\def\polhk#1{\setbox0=\hbox{#1}\ooalign{x}}", r"D\polhk{e}by", "Dęby"),
    ],
)
def test_the_preamble_defines_macros(read_text, preamble, written, title):
    assert read_text(f"@preamble{{{{{preamble}}}}}\n" + entry(written)).only.title == title


def test_a_macro_may_hold_a_name_or_a_style(read_text):
    preamble = r'@string{p = "\def\HT{Han Tran} \def\sp#1{\textit{#1}}"} @preamble{p}'
    record = read_text(preamble + entry(r"On \sp{Fucus}", r"\HT and Anna Lind")).only
    assert record.authors == [Name("Tran", "Han"), Name("Lind", "Anna")]
    assert record.title_markup == "On <i>Fucus</i>"


def test_unknown_macros_are_named_once_with_their_counts(read_text):
    unprinted = r"@book{b, title = {Mud}, abstract = {\hidden}}"
    result = read_text(entry(r"{\KELP} and \KELP") + entry(r"\pkg{tide}, {\fen}, \odd one") + unprinted)
    assert result.titles == ["KELP and KELP", r"tide, fen, \odd one", "Mud"]
    (warning,) = result.warnings
    assert warning.message.endswith(r"\KELP (2), \pkg (1), \fen (1), \odd (1)")
    assert "stoplists/tex-macros.tex" in warning.hint


@pytest.mark.parametrize("definition", [r"\def\x{\x}", r"\def\x{a\x\x}", r"\def\x#1{\x{#1#1#1}}"])
def test_an_endless_macro_rejects_only_its_entry(read_text, definition):
    result = read_text(f'@preamble{{"{definition}"}}\n' + entry(r"\x{a}") + entry("Mud"))
    assert result.titles == ["Mud"]
    assert r"\x expands without end" in result.rejections[0].message


OTHERS = entry("Harbour dues", page=20) + entry("Moth traps", page=30)


@pytest.fixture
def catalog(tmp_path):
    (tmp_path / "tide.bib").write_text(
        r'@preamble{"\def\fen{marsh}"}'
        + entry(r"Kelp in the \fen\ with \MF")
        + entry(r"\ukt", page=9)
        + OTHERS
    )
    return permuterm.init(tmp_path / "catalog")


@pytest.mark.parametrize("replace", [(), "last"])
def test_the_catalogs_macros_correct_the_stored_titles(catalog, replace):
    file, reporter = catalog.parent / "tide.bib", Reporter()
    permuterm.add(catalog, file)
    with (catalog / "stoplists/tex-macros.tex").open("a") as macros:
        macros.write(
            "\\newcommand{\\MF}{METAFONT} % a logo\n\\def\\fen{fen}\n\\def\\ukt{Users\n  of tides}\n"
        )
    added = permuterm.add(catalog, file, replace=replace, reporter=reporter)
    assert (added.added, added.corrected) == (0, 2)
    assert not any("macro" in warning.message for warning in reporter.warnings)
    assert set(Catalog.open(catalog).stored.table["title"].to_pylist()) == {
        "Kelp in the fen with METAFONT",
        "Users of tides",
        "Harbour dues",
        "Moth traps",
    }


@pytest.mark.parametrize("slip", [r"\MF METAFONT", r"\def\MF{META", r"\newcommand{\pkg}{#1}"])
def test_a_slip_in_the_catalogs_macros_is_an_error_with_its_line(catalog, slip):
    (catalog / "stoplists/tex-macros.tex").write_text(f"% Ours\n\\def\\a{{b}}\n{slip}\n")
    with pytest.raises(PermutermError, match=r"tex-macros\.tex, line 3"):
        permuterm.add(catalog, catalog.parent / "tide.bib")


def test_a_soft_sign_is_no_part_of_a_heading(read_text):
    (name,) = read_text(entry("Kelp", r"Vasil{\cprime}ev, A. M.")).only.authors
    assert (name.family, heading(name, LISTS)) == ("Vasilʹev", "VASILEV AM")
