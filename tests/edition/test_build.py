import json
import os
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

from permuterm.api.build import build, build_files, build_series
from permuterm.api.catalog import add
from permuterm.edition import build as building
from permuterm.edition import composed_parts
from permuterm.indexes import text_columns
from permuterm.model.diagnostics import PermutermError, Reporter
from permuterm.model.part_table import PARTS

TWO_CORES = {"LOKY_MAX_CPU_COUNT": "2"}
PDF = ["edition.formats=pdf"]


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def text_of(edition):
    pages = [page for volume in edition.volumes for page in PdfReader(edition.folder / volume.file).pages]
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_one_shot_leaves_only_the_edition(run, invented_file, tmp_path):
    done = run("build", invented_file, "--title", "1984", "--paper", "Letter", cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["output"]
    edition = json.loads((tmp_path / "output/index/edition.json").read_bytes())
    assert (edition["title"], edition["items"]) == ("1984", 150)
    assert sorted(contents(tmp_path / "output/index")) == sorted([*edition["files"], "edition.json"])
    assert {"index.html", "volume-1.pdf"} <= set(edition["files"])
    assert f"{edition['volumes'][0]['pages']} pages" in done.stdout


@pytest.mark.parametrize("content", [b"", bytes(range(256)), b"Dear editor,\nhere is my paper.\n", None])
def test_an_unreadable_file_gets_one_line_and_no_edition(run, tmp_path, content):
    if content is not None:
        (tmp_path / "export.txt").write_bytes(content)
    done = run("build", "export.txt", "--out", "out", cwd=tmp_path, status=1)
    assert len(done.stderr.splitlines()) == 1
    assert "export.txt: " in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "options", [["--format", "epub"], ["--series", "--period", "2015"], ["--set", "layout.colums=2"]]
)
def test_wrong_usage(run, catalog, options):
    assert len(run("-C", catalog, "build", *options, status=2).stderr.splitlines()) == 1


def test_bad_records_and_gaps_are_named_and_the_rest_is_built(jsonl, tmp_path, plain):
    path = jsonl("Kelp forests", {"year": 2001}, "A report on the method")
    edition = build_files(path, out=tmp_path / "out", settings=PDF)
    warnings = "\n".join(edition.warnings)
    assert edition.items == 2
    assert f"{path.name}, line 2" in warnings
    assert "no Citation Index: no item lists its references" in warnings
    assert "“A report on the method”, has no primary term" in warnings
    assert "Citation Index" not in text_of(edition).replace("Science Citation Index", "")
    assert "alike. method, report" in text_of(edition)


def test_an_edition_with_no_primary_term_still_has_its_source_index(jsonl, tmp_path):
    assert list(build_files(jsonl("The method"), out=tmp_path / "out").parts) == ["source"]


def test_without_pango_the_front_matter_is_plain(run, invented_file, tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library')")
    done = run("build", invented_file, "--out", "out", cwd=tmp_path, env=os.environ | TWO_CORES)
    assert "apt install libpango" in done.stderr
    assert (tmp_path / "out/index.html").exists()
    front = " ".join(page.extract_text() for page in PdfReader(tmp_path / "out/volume-1.pdf").pages[:5])
    assert all(
        words in front for words in ("Shore Science", "Contents", "How to use this index", "For example")
    )


def test_the_commands_second_process_changes_no_byte(run, invented_file, tmp_path):
    files, dated = {}, os.environ | TWO_CORES | {"SOURCE_DATE_EPOCH": "0"}
    for jobs in "12":
        run("build", invented_file, "--out", tmp_path / jobs, "--jobs", jobs, env=dated)
        found = filter(Path.is_file, (tmp_path / jobs).rglob("*"))
        files[jobs] = {path.relative_to(tmp_path / jobs): path.read_bytes() for path in found}
    assert Path("covers/cover-1.pdf") in files["1"]
    assert files["1"] == files["2"]


def test_a_character_that_no_font_has_is_reported_and_printed_as_its_code(jsonl, tmp_path):
    path = jsonl({"id": "odd", "title": "Kelp \U0010fffd forests"}, "Otters")
    edition = build_files(path, out=tmp_path / "out", settings=PDF)
    assert [w for w in edition.warnings if "no font has U+10FFFD" in w and w.startswith("record odd")]
    assert "Kelp [U+10FFFD] forests" in text_of(edition)


def test_any_number_of_jobs_gives_the_same_bytes(catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(building, "POOL_FROM", 0)
    monkeypatch.setattr(text_columns, "BLOCK_LINES", 300)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    for jobs in 1, 2:
        build(catalog, out=tmp_path / str(jobs), settings=[f"build.jobs={jobs}", "edition.volume_pages=16"])
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    assert PdfReader(tmp_path / "1/volume-2.pdf").metadata.creation_date.year == 2001


@pytest.mark.parametrize("limit", ["2GB", "600MB"], ids=["side by side", "in turn"])
def test_every_part_compiled_in_a_pool_gives_the_same_bytes_and_warnings(
    catalog, jsonl, tmp_path, monkeypatch, limit
):
    monkeypatch.setattr(building, "POOL_FROM", 0)
    add(
        catalog,
        jsonl(
            {"title": "Of the", "year": 2015},
            {"title": "Kelp, otters, urchins, tides, herons, wrack, eels, crabs, silt, marl", "year": 2015},
        ),
    )
    settings = [f"edition.parts={','.join(PARTS)}", "words.max_terms=9", f"build.memory_limit={limit}"]
    reporters = {jobs: Reporter() for jobs in (2, 1)}
    for jobs, reporter in reporters.items():
        build(
            catalog, out=tmp_path / str(jobs), settings=[*settings, f"build.jobs={jobs}"], reporter=reporter
        )
    assert contents(tmp_path / "1") == contents(tmp_path / "2")
    assert reporters[1].warnings == reporters[2].warnings
    assert sum("only its first" in warning.message for warning in reporters[2].warnings) == 1


def test_only_the_blocks_that_changed_are_composed_again(catalog, tmp_path, plain, monkeypatch):
    monkeypatch.setattr(building, "POOL_FROM", 0)
    real, composed = composed_parts._BlockSetter.entries, []
    monkeypatch.setattr(
        composed_parts._BlockSetter,
        "entries",
        lambda self, part, block: composed.append(part) or real(self, part, block),
    )

    def parts_composed(name, *settings):
        composed.clear()
        build(catalog, out=tmp_path / name, settings=["build.jobs=1", *settings])
        return set(composed)

    everything = parts_composed("first")
    assert {"subject", "citation", "source"} <= everything
    (catalog / "decisions/terms.txt").write_text("stop alder\n")
    assert parts_composed("kept") == {"subject"}
    assert parts_composed("other type", "layout.columns=2") == everything
    shutil.rmtree(catalog / "cache")
    assert parts_composed("fresh") == everything
    assert contents(tmp_path / "kept") == contents(tmp_path / "fresh") != contents(tmp_path / "first")


def test_volumes_are_balanced_and_within_the_limit(catalog, plain, monkeypatch):
    monkeypatch.setattr(text_columns, "BLOCK_LINES", 300)
    edition = build(
        catalog, settings=[*PDF, "layout.paper=A5", "layout.columns=1", "edition.volume_pages=31"]
    )
    pages = [len(PdfReader(edition.folder / volume.file).pages) for volume in edition.volumes]
    assert pages == [volume.pages for volume in edition.volumes]
    assert len(pages) > 2
    assert max(pages) <= 30
    assert max(pages) - min(pages) <= 8
    assert edition.volumes[0].contents[0].startswith("Subject Index: ALDER to ")
    second = PdfReader(edition.folder / edition.volumes[1].file)
    assert f"Volume 2 of {len(pages)}" in second.pages[0].extract_text()


def test_a_dry_run_counts_what_a_build_would_draw(catalog, plain):
    dry = build(catalog, dry_run=True)
    assert not (catalog / "output").exists()
    assert dry.volumes == build(catalog).volumes


def test_max_pages_takes_only_the_economies_that_it_needs(catalog, plain):
    small = [*PDF, "layout.paper=A5"]
    full = build(catalog, settings=small, dry_run=True)
    assert not build(catalog, settings=small, max_pages=full.pages, dry_run=True).economies
    fitted = build(catalog, settings=small, max_pages=full.pages - 16)
    assert fitted.pages <= full.pages - 16
    assert fitted.items == full.items
    for needed in fitted.economies:
        others = [change for change in fitted.economies if change != needed]
        assert build(catalog, settings=[*small, *others], dry_run=True).pages > full.pages - 16
    with pytest.raises(PermutermError, match=r"the least it can take is \d+"):
        build(catalog, settings=small, max_pages=4)


def test_a_preface_and_the_catalogs_own_template(catalog, pango):
    (catalog / "preface.txt").write_bytes(
        "Our caf\xe9 <i>thanks</i>\r\nall.\r\n\r\nThe editor".encode("cp1252")
    )
    (catalog / "templates/front").mkdir(parents=True)
    (catalog / "secret.css").write_text("h2::after { content: 'LEAKED' }")
    own = f"@import url('{(catalog / 'secret.css').as_uri()}');"
    (catalog / "templates/document.css").write_text(own + "h2::before { content: 'OURS ' }")
    edition = build(catalog, settings=[*PDF, "edition.preface=preface.txt"])
    text = text_of(edition)
    assert any("secret.css, which is not a file under templates/" in warning for warning in edition.warnings)
    assert "OURS Preface Our café <i>thanks</i> all. The editor" in text
    assert "LEAKED" not in text
    (catalog / "templates/front/front.css").write_text("\n{{ nothing.here }}")
    with pytest.raises(PermutermError, match=r"front\.css, line 2: mistake in the template"):
        build(catalog, settings=PDF)


def test_a_series_builds_only_what_is_missing_or_out_of_date(catalog, jsonl, plain):
    def built():
        return [
            edition.period
            for edition in build_series(
                catalog, settings=[*PDF, "edition.parts=subject,source", "build.jobs=1"]
            )
        ]

    quarters = {year: [f"{year}Q{quarter}" for quarter in range(1, 5)] for year in (2014, 2015)}
    assert built() == [*quarters[2014], "2014", "2010-2014", *quarters[2015], "2015", "2015-2019"]
    assert built() == []
    add(catalog, jsonl({"title": "Late kelp", "year": 2015, "month": 12}))
    (catalog / "output/2014Q2/volume-1.pdf").unlink()
    assert built() == ["2014Q2", "2015Q4", "2015", "2015-2019"]
    assert 'href="2010-2014/volume-1.pdf"' in (catalog / "output/index.html").read_text(encoding="utf-8")


def test_a_series_built_side_by_side_is_the_same_and_warns_the_same(catalog, jsonl, tmp_path):
    add(catalog, jsonl({"title": "Of the", "year": 2015, "month": 12}))
    settings, found = (
        ["edition.parts=subject,source", "edition.front_matter=false", "edition.cover=false"],
        [],
    )
    for jobs in 1, 2:
        out, reporter = tmp_path / str(jobs), Reporter()
        editions = build_series(
            catalog, out=out, settings=[*settings, f"build.jobs={jobs}"], reporter=reporter
        )
        found.append(([edition.period for edition in editions], reporter.warnings, contents(out)))
    assert found[0] == found[1]
    assert any(warning.message.startswith("2015Q4: ") for warning in found[1][1])


def test_a_later_quarter_never_changes_an_earlier_one(catalog, jsonl, tmp_path, plain):
    build(catalog, period="2014Q4", out=tmp_path / "before")
    add(catalog, jsonl(*({"title": f"Kelp storm {n}", "year": 2016, "month": 1} for n in range(30))))
    build(catalog, period="2014Q4", out=tmp_path / "after")
    assert contents(tmp_path / "before") == contents(tmp_path / "after")


def test_an_empty_period_is_refused(catalog):
    with pytest.raises(PermutermError, match="no records in 1990"):
        build(catalog, period="1990")


def test_a_memory_limit_too_low_to_work_in_is_explained(catalog):
    with pytest.raises(PermutermError, match="memory_limit leaves too little"):
        build(catalog, settings=["build.memory_limit=1MB"], dry_run=True)


def test_two_hyphens_between_words_print_as_a_dash(jsonl, tmp_path, plain):
    edition = build_files(jsonl("Kelp--the C--H bond"), out=tmp_path / "out", settings=PDF)
    assert "Kelp—the C--H bond" in text_of(edition)
