"""A small journal with something for each kind of correction that is made in proof."""

import shutil

import pytest

from permuterm.api.catalog import add, init
from permuterm.api.settings import change_settings
from tests.invented import write_records
from tests.web.cases import MARKUP, SELYE

_ITEMS = {
    "heron": ("Herons in winter", "Lind, Anna"),
    "egret": ("Egrets on mudflats", "Lindh, Anna"),
    "prey": ("Birds of prey and voles", "Okafor, Chidi"),
    "fjord": ("Plankton in fjrods", "Vaneck, Nees"),
    "weekly": ("Trivia about otters", "Smith, John"),
    "town": ("Floods at Reading", "Smith, John"),
    "more": ("Thomas More and salt", "Quist, Ulla"),
    "saint": ("Bells of St Albans", "Quist, U."),
    "kelp": ("Kelp and urchins", "Ito, Ren"),
    "seal": ("Kelp, seals and tides", "Ito, Ren"),
    "markup": (f"Cormorant {MARKUP} colonies", f"Mark {MARKUP}, U."),
}


def make_journal(folder):
    records = [
        {
            "id": name,
            "title": title,
            "authors": [dict(zip(("family", "given"), author.split(", "), strict=True))],
            "venue": "Shore Science",
            "year": 2015,
            "volume": "2",
            "issue": "1",
            "pages": f"{10 * number}-{10 * number + 9}",
            "references": [SELYE],
        }
        for number, (name, (title, author)) in enumerate(_ITEMS.items(), 1)
    ]
    add(catalog := init(folder / "journal"), write_records(folder / "journal.jsonl", records))
    change_settings(catalog, {"edition.preset": "journal"})
    return catalog


@pytest.fixture(scope="session")
def untouched(tmp_path_factory):
    """The journal, for tests that change nothing."""
    return make_journal(tmp_path_factory.mktemp("untouched"))


@pytest.fixture
def journal(untouched, tmp_path):
    return shutil.copytree(untouched, tmp_path / "journal")
