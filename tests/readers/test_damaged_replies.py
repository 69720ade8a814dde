"""Damaged replies of services, and damaged reports of OJS, give tidy records or a diagnostic."""

import contextlib
import copy
import json
import random

import pytest

from permuterm.model.diagnostics import PermutermError
from tests.readers.test_bad_input import DEBRIS
from tests.readers.test_ojs_report import REPORT
from tests.readers.test_service_replies import DATACITE, DBLP, DOAJ, FAILURE, alex, on, page, work
from tests.shipped_lists import tidy

ROUNDS = 120
CROSSREF = work(
    title=["On<i>Ulva</i>and CO\n  <sub>2</sub>"],
    subtitle=["a census"],
    author=[{"family": "Ito", "given": "R"}, {"name": "Tide, Ice Trust"}],
    journal_issue={"published-online": on(2020, 21)},
    update_to=[{"type": "erratum", "DOI": "10.5555/2"}],
    reference=[{"author": "K Lind", "year": "1990", "journal-title": "Tide"}, {"unstructured": "Roth"}],
)
OPENALEX = alex(authorships=[{"raw_author_name": "Bo Quist, MD", "author": {"display_name": "Bo Quist"}}])
REPLIES = {
    "crossref": page(2, CROSSREF),
    "openalex": {"meta": {"count": 2}, "results": [OPENALEX]},
    "doaj": {"total": 2, "results": [DOAJ]},
    "datacite": {"data": [DATACITE], "meta": {"total": 2}},
    "dblp": {"result": {"hits": {"@total": "2", "hit": [DBLP]}}},
    "error": {"status": "failed", "message-type": "failure", "message": [FAILURE]},
}
TEXTS = {name: json.dumps(reply) for name, reply in REPLIES.items()} | {"ojs": REPORT}
STRANGERS = [
    None,
    True,
    0,
    -1,
    1e99,
    "",
    " ",
    ",",
    "²",
    "9" * 5000,
    [],
    [[]],
    [None],
    {},
    {"title": {}},
    ["a", 1],
]


def assert_tidy_or_reported(read_text, content):
    with contextlib.suppress(PermutermError):
        result = read_text(content)
        assert result.records or result.rejections or result.warnings
        for record in result.records:
            again = copy.deepcopy(record)
            tidy(again)
            assert record.title
            assert again == record


def slots(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


@pytest.mark.parametrize("name", TEXTS)
def test_damaged_bytes(read_text, name):
    chance = random.Random(name)
    for _ in range(ROUNDS):
        content = TEXTS[name].encode()
        for _ in range(chance.randint(1, 4)):
            place = chance.randrange(len(content))
            content = content[:place] + chance.choice(DEBRIS) + content[place + chance.randrange(9) :]
        assert_tidy_or_reported(read_text, content)


@pytest.mark.parametrize("name", REPLIES)
def test_values_of_the_wrong_type(read_text, name):
    chance = random.Random(name)
    for _ in range(ROUNDS):
        reply = json.loads(TEXTS[name])
        for holder, key in chance.sample(list(slots(reply)), 2):
            holder[key] = chance.choice(STRANGERS)
        assert_tidy_or_reported(read_text, json.dumps(reply) + chance.choice(["", "\n"]))
