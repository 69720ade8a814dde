"""Phrases, operators, fields and names in a query."""

import json
import random

import pytest

import permuterm
from permuterm import UsageError, lookup
from tests.commands import command


def paper(name, title, *authors, **fields):
    people = [dict(zip(("family", "given"), author.split(", "), strict=False)) for author in authors]
    return {"id": name, "title": title, "authors": people} | fields


NATURE = {"venue": "Nature", "issn": "0028-0836", "volume": "7"}
RECORDS = [
    paper(
        "bleu",
        "Bleu: a method for evaluation",
        "Papineni, Kishore",
        "Zhu, Wei-Jing",
        year=2002,
        pages="311",
        doi="10.5555/s01(02)3",
        **NATURE,
    ),
    paper("blue", "Bleu reconsidered", "de Wied, David", "Schröder, JE", year=2010, venue="Nature Physics"),
    paper("dnr", "Do not resuscitate orders", "Zhu, Wen", year=2012, type="letter"),
    paper("tweets", "Sentiment on Twitter", year=2014, venue="Journal of Informetrics"),
    paper("films", "Sentiment in films", year=2015),
    paper("due", "Tumours due to benzo(a)pyrene and (R)-limonene"),
    paper("apart", "To whom is the tumor due?"),
    paper("peg", "Poly(ethylene glycol) after gastrectomy"),
    paper("blood", "Blood type: a review of appendectomy"),
    paper("treebank", "A treebank of Welsh"),
    paper("trees", "Every tree on the bank"),
    paper("short", "NMT for Welsh: NMT, NMT, NMT and more NMT"),
    *(
        paper(f"long-{n}", f"Neural machine translation of {word}")
        for n, word in enumerate(["verse", "law", "news", "puns", "chat"])
    ),
    paper("doubt", "QA for schools"),
    *(paper(f"asking-{n}", f"Question answering about {word}") for n, word in enumerate(["maps", "sport"])),
]
LONG = " ".join(f"long-{n}" for n in range(5))


@pytest.fixture(scope="module")
def catalog(catalog_of):
    return catalog_of(RECORDS)


def ids(catalog, query):
    return {item.record.id for item in lookup(catalog, query, limit=None).items}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("sentiment NOT twitter", "films"),
        ("sentiment AND NOT(twitter OR bleu)", "films"),
        ("twitter OR films", "tweets films"),
        ("bleu method OR sentiment twitter", "bleu tweets"),
        ("(bleu OR sentiment) year:2010-2014", "blue tweets"),
        ("do not resuscitate", "dnr"),
        ('"DO NOT RESUSCITATE"', "dnr"),
        ('"due to"', "due"),
        ("“tumor due”", "due apart"),
        ('"translation machine"', ""),
        ('"machine transl* of law"', "long-1"),
        ("*ectomy", "peg blood"),
        ("*ppend*", "blood"),
        ("benzo(a)pyrene", "due"),
        ("((R)-limonene OR poly(ethylene glycol))", "due peg"),
        ("blood type: a review", "blood"),
        ("author:papineni", "bleu"),
        ("Author:zhu", "bleu dnr"),
        ('author:"Zhu WJ"', "bleu"),
        ('author:"Wen Zhu"', "dnr"),
        ('author:"Zhu, W."', "bleu dnr"),
        ("author:wied author:schroeder", "blue"),
        ('author:"John Schroder"', "blue"),
        ("author:(papin* OR dewied) bleu", "bleu blue"),
        ("journal:nature", "bleu"),
        ("journal:nature*", "bleu blue"),
        ("journal:0028-0836", "bleu"),
        ('journal:"J Informetr"', "tweets"),
        ("year:2015", "films"),
        ("year:-2010", "bleu blue"),
        ("type:letter", "dnr"),
        ("author:zhu type:article", "bleu"),
        ("https://doi.org/10.5555/S01(02)3", "bleu"),
        ("(doi:10.5555/s01(02)3) OR films", "bleu films"),
        ("10.5555/bleu", ""),
        ("nmt", f"short {LONG}"),
        ('"nmt"', "short"),
    ],
)
def test_a_query_finds(catalog, query, expected):
    assert ids(catalog, query) == set(expected.split())


def test_an_article_code_finds_its_item_even_after_a_correction(catalog_of):
    catalog = catalog_of(RECORDS[:2])
    code = lookup(catalog, "author:papineni").items[0].code
    permuterm.edit(catalog, "bleu", {"pages": "411"})
    assert lookup(catalog, "author:papineni").items[0].code != code
    assert ids(catalog, code) == ids(catalog, f"[{code}]") == {"bleu"}


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ('"due to', "never closed"),
        ("(bleu OR films", "opened and never closed"),
        ("bleu) films", "never opened"),
        ("bleu ()", "nothing between"),
        ("OR bleu", "nothing before OR"),
        ("bleu OR OR films", "nothing before OR"),
        ("bleu NOT", "nothing after NOT"),
        ("the OR bleu", "“the” is stopped"),
        ("bleu NOT the", "“the” is stopped"),
        ("author: papineni", "nothing follows author:"),
        ("authors:papineni", "no field authors:"),
        ("author:(year:2002)", "within another field"),
        ("year:recent", "names no years"),
        ("year:2014-2010", "names no years"),
        ("type:poem", "use one of: article"),
        ('""', "no word"),
        ("(" * 5000, "deep at most"),
        ("NOT " * 100 + "bleu", "deep at most"),
    ],
)
def test_a_malformed_query_is_explained(catalog, query, message):
    with pytest.raises(UsageError, match=message):
        lookup(catalog, query)


@pytest.mark.parametrize(
    ("query", "advice", "offered", "items"),
    [
        ("Papineni bleu", "did_you_mean", "author:Papineni bleu", 1),
        ("Kishore Papineni", "did_you_mean", 'author:"Kishore Papineni"', 1),
        ("tree bank", "see_also", "TREEBANK", 1),
        ("qa", "see_also", '"question answering"', 2),
        ("sentimnet NOT twitter", "did_you_mean", "sentiment NOT twitter", 1),
        ("gastrectomy (twitter OR films)", "broader", "(twitter OR films)", 2),
    ],
)
def test_what_is_offered_is_a_query_that_finds_as_many(catalog, query, advice, offered, items):
    first = getattr(lookup(catalog, query), advice)[0]
    assert (first.query, first.items, lookup(catalog, offered).found) == (offered, items, items)


def test_profiles_take_the_language_and_stored_words_stay_words(catalog_of):
    catalog = catalog_of(RECORDS)
    (catalog / "alerts").mkdir()
    (catalog / "alerts" / "profiles.txt").write_text("[Old]\nwords DO NOT RESUSCITATE\n")
    profile = permuterm.watch(catalog, "New", words=["sentiment NOT twitter", "bleu method"]).profile
    assert list(map(str, profile.interests)) == ["query sentiment NOT twitter", "words bleu method"]
    found = [
        {each.record.id for each in alert.clippings} for alert in permuterm.alerts(catalog, everything=True)
    ]
    assert found == [{"dnr"}, {"films", "bleu"}]
    assert (
        len(permuterm.watch(catalog, "New", words="sentiment NOT twitter", remove=True).profile.interests)
        == 1
    )


def test_a_query_that_finds_nothing_shows_the_nearest_but_not_as_results(catalog, run):
    done = run("-C", catalog, "lookup", "sentiment", "gastrectomy", "films")
    assert done.stdout == ""
    assert "Sentiment in films" in done.stderr.partition("The nearest items, which do not meet the query")[2]
    assert json.loads(command(catalog, "lookup", "sentiment", "gastrectomy", "--json")) == []


def test_any_query_finds_what_a_scan_finds(catalog_of):
    chance = random.Random(18)
    words, stops = ["kelp", "otter", "marsh", "heron", "sediment", "cement", "ferry"], ["of", "the", "in"]
    names, venues = ["Lind", "Roth", "Okafor"], ["Creek Studies", "Tides"]
    records = [
        paper(
            f"r{n}",
            " ".join([*chance.choices(words + stops, k=chance.randint(1, 6)), chance.choice(words)]),
            *chance.sample(names, chance.randint(0, 2)),
            year=chance.randint(2000, 2005),
            venue=chance.choice(venues),
            type=chance.choice(["article", "letter"]),
            doi=f"10.5555/r.{n}",
        )
        for n in range(150)
    ]
    catalog = catalog_of(records)

    def leaf():
        word, name, year = chance.choice(words), chance.choice(names), chance.randint(2000, 2005)
        phrase, one = " ".join(chance.choices(words + stops, k=2)), chance.choice(records)
        return chance.choice(
            [
                (word, lambda r: word in r["title"].split()),
                (f"{word[:4]}*", lambda r: f" {word[:4]}" in f" {r['title']}"),
                (f"*{word[-4:]}", lambda r: f"{word[-4:]} " in f"{r['title']} "),
                (f'"{phrase}"', lambda r: f" {phrase} " in f" {r['title']} "),
                (f"author:{name}", lambda r: {"family": name} in r["authors"]),
                (f"year:{year}-{year + 1}", lambda r: year <= r["year"] <= year + 1),
                (f'journal:"{one["venue"]}"', lambda r: r["venue"] == one["venue"]),
                (f"type:{one['type']}", lambda r: r["type"] == one["type"]),
                (one["doi"], lambda r: r is one),
            ]
        )

    def query(depth):
        """Its text, its test, and how loosely it binds."""
        operator = chance.choice(["", "NOT", " ", " AND ", " OR ", " OR "]) if depth else ""
        if not operator:
            return *leaf(), 0
        loose = {"NOT": 0, " OR ": 2}.get(operator, 1)
        parts = [query(depth - 1) for _ in range(1 if operator == "NOT" else chance.randint(2, 3))]
        texts = [f"({text})" if own > loose or chance.random() < 0.2 else text for text, _, own in parts]
        if operator == "NOT":
            return f"NOT {texts[0]}", lambda r: not parts[0][1](r), loose
        return (
            operator.join(texts),
            lambda r: (any if loose == 2 else all)(test(r) for _, test, _ in parts),
            loose,
        )

    sizes = set()
    for _ in range(250):
        text, test, _ = query(3)
        found = ids(catalog, text)
        assert found == {r["id"] for r in records if test(r)}, text
        sizes.add(len(found))
    assert len(sizes) > 50
