"""--max-pages as a short form of the setting edition.max_pages."""

import permuterm


def test_the_option_overrules_the_setting_and_0_lifts_the_limit(run, jsonl, tmp_path):
    catalog = permuterm.init(tmp_path / "c")
    permuterm.add(catalog, jsonl("Kelp forests and winter storms"))
    (catalog / "permuterm.toml").write_text('[edition]\npreset = "journal"\nmax_pages = 1\n', "utf-8")
    build = "-C", catalog, "build", "--dry-run", "--set", "edition.page_multiple=4"
    assert "does not fit in 2 pages" in run(*build, "--max-pages", 2, status=1).stderr
    assert "4 pages" in run(*build, "--max-pages", 0).stdout
