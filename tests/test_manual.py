"""The commands of the README and the tutorial, run as a reader would type them."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture
def follow(run, tmp_path):
    def follow(page):
        shutil.copytree(ROOT / "examples", tmp_path / "examples")
        blocks = re.findall(r"```sh\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
        commands = [shlex.split(line, comments=True) for block in blocks for line in block.splitlines()]
        return "".join(run(*words[1:], cwd=tmp_path).stdout for words in commands if words[0] == "permuterm")

    return follow


def test_readme(follow, tmp_path):
    said = follow("README.md")
    assert (tmp_path / "output/roots/volume-1.pdf").is_file()
    assert "Adrenal metabolites in bronchial asthma" in said
    assert "SELYE H" in said
    assert {path.suffix for path in (tmp_path / "press").iterdir()} >= {".pdf", ".docx", ".tex"}


def test_tutorial(follow, tmp_path, pango):
    said = follow("docs/tutorial.md")
    assert all(text in said for text in ("FJRODS", "Tidal mixing in shallow fjords", "Mixing by tides"))
    for made in (
        "press/covers/cover-1.pdf",
        "deposit/volume-1.pdf",
        "site/index.html",
        "site/2025-2029/index.html",
    ):
        assert (tmp_path / made).is_file()
    assert "KELP FORESTS" in next(tmp_path.glob("shore/output/2025Q1/pages/subject-1*")).read_text(
        encoding="utf-8"
    )
