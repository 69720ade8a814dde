"""An editor's copies of the templates of release 1.0.0 still give the same edition."""

import io
import subprocess
import tarfile
from pathlib import Path

import pypdfium2
import pytest
from lxml import html

import permuterm

RELEASE = "2a081fd"
ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def released_templates():
    try:
        done = subprocess.run(
            ["git", "-C", ROOT, "archive", RELEASE, "templates"], capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("the history of the repository is not here")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        return {member.name: archive.extractfile(member).read() for member in archive if member.isfile()}


def pages(folder):
    """What a reader gets from each page: its words, links and anchors. The markup around them may change."""
    roots = {path.name: html.fromstring(path.read_text(encoding="utf-8")) for path in folder.rglob("*.html")}
    return {
        name: (root.text_content().split(), root.xpath("//a/@href | //@id")) for name, root in roots.items()
    }


def printed(edition):
    """The words on each page of each volume."""
    volumes = [pypdfium2.PdfDocument(edition.folder / volume.file) for volume in edition.volumes]
    return [sorted(page.get_textpage().get_text_range().split()) for volume in volumes for page in volume]


def test_the_released_templates_give_the_same_pages(released_templates, tmp_path, pango):
    catalog = permuterm.init(tmp_path / "c")
    permuterm.add(catalog, ROOT / "examples" / "citation-indexing.jsonl")
    parts = "subject,citation,source,corporate,periodicals,terms,roots"
    settings = [f"edition.parts={parts}", "edition.volume_pages=24", "words.noun_phrases=false"]
    shipped = permuterm.build(catalog, out=tmp_path / "shipped", settings=settings)
    for name, content in released_templates.items():
        (catalog / name).parent.mkdir(parents=True, exist_ok=True)
        (catalog / name).write_bytes(content)
    older = permuterm.build(catalog, out=tmp_path / "older", settings=settings)
    assert older.volumes == shipped.volumes and len(older.volumes) > 1
    assert pages(older.folder) == pages(shipped.folder)
    assert printed(older) == printed(shipped)
