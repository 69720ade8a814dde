"""The page limit: its option, and its steps in the journal style."""

import math

import pytest

import permuterm
from permuterm.edition.page_budget import fitted
from permuterm.model.settings import Settings
from permuterm.model.settings.toml_file import with_overrides


def test_the_option_overrules_the_setting_and_0_lifts_the_limit(run, jsonl, tmp_path):
    catalog = permuterm.init(tmp_path / "c")
    permuterm.add(catalog, jsonl("Kelp forests and winter storms"))
    (catalog / "permuterm.toml").write_text('[edition]\npreset = "journal"\nmax_pages = 1\n', "utf-8")
    build = "-C", catalog, "build", "--dry-run", "--set", "edition.page_multiple=4"
    assert "does not fit in 2 pages" in run(*build, "--max-pages", 2, status=1).stderr
    assert "4 pages" in run(*build, "--max-pages", 0).stdout


@pytest.mark.parametrize(
    ("chosen", "most", "taken"),
    [
        (["layout.style=journal"], 15, ["layout.type_size=7.5"]),
        (["layout.style=journal"], 13, ["layout.type_size=6.5"]),
        (["layout.style=journal", "layout.type_size=7.2"], 14, ["layout.type_size=7"]),
        (["layout.style=journal", "edition.profile=print"], 13, ["layout.style=dense"]),
        (["layout.style=readable"], 15, ["layout.style=dense"]),
    ],
)
def test_the_journal_style_gives_up_half_a_point_at_a_time(chosen, most, taken):
    def pages(settings):
        return 8 if settings.layout.style == "dense" else math.ceil(2 * (settings.layout.type_size or 8))

    assert fitted(with_overrides(Settings(), chosen), most, pages)[1] == taken
