import random
from types import SimpleNamespace

import pytest

from permuterm.api.build import build
from permuterm.api.catalog import add, init
from permuterm.typeset.plain_documents import set_plainly
from tests.browser import browser, tab  # noqa: F401
from tests.invented import invented_records, write_records

HOSTILE = 'Hostile </script> "quotes" &lt;img src=x onerror=alert(1)&gt; {{ 7 * 7 }} and a < b > c'
TITLES = [
    *(f"Birth control in {place} clinics" for place in ("rural", "urban", "mobile", "Swedish", "new", "old")),
    "Birth control",
    "Control of mosquitoes at birth",
    "Vitamin A and tumours of the oesophagus",
    "A tumor study by the WHO",
    "Children who lack vitamin D",
    "Hemoglobin in β-thalassaemia: the U.S.A. experience",
    "Classification of co-authors",
    "Classifying healthcare analyses",
    "Crohn's disease in mice given 5 μg",
    "出生控制研究",
    "Влияние климата",
    HOSTILE,
]


def plain_front_matter(patch):
    """No covers either. WeasyPrint would take longer over them than all that is tested here."""
    patch.setattr("permuterm.typeset.front_matter.set_document", set_plainly)
    patch.setattr("permuterm.typeset.front_matter.weasyprint_works", lambda: False)


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """An edition in several volumes, with files of two pages and many shards, as a large one has."""
    folder = tmp_path_factory.mktemp("site")
    records = invented_records(random.Random(2), 70)
    records += [
        {"title": title, "authors": [{"family": "Zorn", "given": "Z"}], "year": 2015} for title in TITLES
    ]
    records[-1] |= {"authors": [{"family": 'O"Hostile <a'}], "doi": '10.5555/a"onclick="x<y>'}
    catalog = init(folder / "catalog")
    add(catalog, write_records(folder / "items.jsonl", records))
    (catalog / "decisions").mkdir(exist_ok=True)
    (catalog / "decisions/terms.txt").write_text("stop peat\ncorrect newt -> salamander\n", encoding="utf-8")
    settings = ["layout.paper=A5", "edition.volume_pages=24", "edition.title=Shore <b>Science</b> & Co"]
    with pytest.MonkeyPatch.context() as patch:
        plain_front_matter(patch)
        patch.setattr("permuterm.writers.html.site_urls._LINES", 250)
        patch.setattr("permuterm.writers.html.site_urls._SOURCE_LINES", 250)
        patch.setattr("permuterm.writers.html.data_scripts._SHARD", 300)
        edition = build(catalog, out=folder / "the site", settings=settings)
    return SimpleNamespace(
        catalog=catalog, folder=edition.folder, edition=edition, url=edition.folder.as_uri()
    )


@pytest.fixture
def small_catalog(tmp_path, monkeypatch):
    plain_front_matter(monkeypatch)
    catalog = init(tmp_path / "catalog")
    add(catalog, write_records(tmp_path / "items.jsonl", invented_records(random.Random(3), 9)))
    return catalog
