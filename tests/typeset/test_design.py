from pathlib import Path

import pytest

from permuterm.model.diagnostics import PermutermError
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import with_overrides
from permuterm.typeset.design import Design
from permuterm.typeset.styles import Style, Type


def design(*overrides):
    return Design.of(with_overrides(Settings(), overrides), Path())


@pytest.mark.parametrize(
    ("paper", "size", "columns"),
    [
        ("A4", (595.3, 841.9), 4),
        ("US Letter", (612, 792), 4),
        ("6x9 in", (432, 648), 2),
        ("17x24cm", (481.9, 680.3), 3),
    ],
)
def test_columns_follow_from_the_paper(paper, size, columns):
    page = design(f"layout.paper={paper}")
    assert (page.width, page.height) == pytest.approx(size, abs=0.1)
    assert page.columns == columns


def test_margins_mirror_and_the_inside_one_grows_with_the_volume():
    page = design("edition.profile=print")
    assert page.left(True, 500) > page.left(True, 100) > page.inside
    assert page.left(False, 300) + page.text_width == pytest.approx(page.width - page.left(True, 300))
    assert page.left(False, 500) == pytest.approx(page.outside)


def test_the_dense_style_is_raised_to_seven_points_for_the_press():
    assert design("layout.style=dense").size == 6
    assert design("layout.style=dense", "edition.profile=print").size == 7


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        (["layout.paper=foolscap"], "not a paper size"),
        (["layout.paper=210x297in"], "larger than any press sheet"),
        (["layout.paper=100x50mm"], "needs 24"),
        (["layout.columns=12"], "columns = 12 leaves"),
        (["layout.margin_inside=200"], "leaves 0 mm"),
        (["layout.margin_top=2"], "margin_top is too narrow"),
        (["layout.type_size=6", "edition.profile=print"], "too small for print"),
        (["layout.typeface=No Such Face"], "no font family named 'No Such Face'"),
        (["layout.fallback_fonts=absent.ttf"], "no such font file"),
    ],
)
def test_impossible_settings_are_explained(overrides, cause):
    with pytest.raises(PermutermError, match=cause):
        Type(design(*overrides))


def test_right_to_left_words_are_set_from_the_right_and_their_numbers_are_not():
    font = Type(design()).fonts[Style.TEXT]
    shown = "".join(
        glyph.text for segment in font.segments("On שלום עולם 1948 today") for glyph in segment.glyphs
    )
    assert shown == "On 1948 " + "שלום עולם"[::-1] + " today"


def test_a_bracket_closes_on_the_side_where_it_opened():
    font = Type(design()).fonts[Style.TEXT]
    assert [segment.text for segment in font.segments("אב (גד).")] == [")", "גד", "(", " ", "אב", "."]


def test_arabic_letters_join():
    font = Type(design()).fonts[Style.TEXT]
    assert len({glyph.id for glyph in font.segments("ببب")[0].glyphs}) == 3


@pytest.mark.parametrize("style", ["readable", "dense", "journal"])
def test_the_press_widens_the_margins_of_every_style(style):
    assert not design(f"layout.style={style}", "edition.profile=print").unsafe_margins()


def test_columns_that_fit_only_the_styles_own_margins_keep_them():
    page = design(
        "edition.profile=print",
        "layout.style=dense",
        "layout.paper=A5",
        "layout.columns=4",
        "layout.type_size=7.1",
    )
    assert page.unsafe_margins().keys() == {"top", "bottom", "outside"}
