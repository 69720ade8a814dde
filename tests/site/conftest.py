import random
from types import SimpleNamespace

import pytest

from permuterm.api.build import build, build_files
from permuterm.api.catalog import add, init
from permuterm.typeset.plain_documents import set_plainly
from tests.browser import browser, firefox, tab  # noqa: F401
from tests.invented import WORDS, invented_records, write_records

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

REFERENCES = [
    "Garfield E, 1955, SCIENCE, V122, P108",
    "Garfield S, 1990, J CATS, V1, P1",
    "van Raan AFJ, 2004, SCIENTOMETRICS, V59, P467",
    "https://openalex.org/W2128438887",
    "??? see the note overleaf ???",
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


def _paper(title, family, given, *references, **more):
    authors = [{"family": family, "given": given}]
    return {"title": title, "authors": authors, "year": 2015, "references": list(references), **more}


@pytest.fixture(scope="session")
def citing_site(tmp_path_factory):
    """A site on small pages, where entries often break, with real names and references of every kind."""
    folder = tmp_path_factory.mktemp("citing")
    # Each of these names fills a line, so an entry has as many lines as authors.
    crowd = [
        {"family": f"Co{one}{other}{'m' * 30}", "given": "A"}
        for one in "bcdfghjklm"
        for other in "abcdefghijklm"
    ]
    records = [
        *invented_records(random.Random(5), 24),
        _paper("Sleeping beauties", "van Raan", "Anthony F. J.", *REFERENCES),
        _paper("Crown indicators", "Waltman", "Ludo", "Garfield E, 1955, SCIENCE, V122, P108"),
        _paper("Walks", "Waltman", "Anna"),
        _paper("Vans", "Van", "Rita"),
        _paper("Umlauts", "Glänzel", "Wolfgang"),
        _paper("Vanilla", "Vanstone", "Eve"),
        {"title": "Jointly", "year": 2015, "authors": [{"family": "Zeller"}, {"family": "Zeman"}]},
        {"title": "A very large collaboration", "year": 2015, "authors": crowd},
        *({"title": f"Survey of {word}", "year": 2015, "authors": crowd[:25]} for word in WORDS[:5]),
    ]
    settings = [
        "edition.formats=html",
        "edition.parts=subject,citation,source,authors",
        "layout.paper=130x130mm",
    ]
    with pytest.MonkeyPatch.context() as patch:
        plain_front_matter(patch)
        patch.setattr("permuterm.writers.html.site_urls._LINES", 100)
        patch.setattr("permuterm.writers.html.site_urls._SOURCE_LINES", 100)
        patch.setattr("permuterm.writers.html.data_scripts._SHARD", 300)
        edition = build_files(
            write_records(folder / "items.jsonl", records), out=folder / "site", settings=settings
        )
    return SimpleNamespace(folder=edition.folder, url=edition.folder.as_uri())


@pytest.fixture
def small_catalog(tmp_path, monkeypatch):
    plain_front_matter(monkeypatch)
    catalog = init(tmp_path / "catalog")
    add(catalog, write_records(tmp_path / "items.jsonl", invented_records(random.Random(3), 9)))
    return catalog
