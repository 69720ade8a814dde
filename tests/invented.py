"""Invented records, with enough shared words, names and citations to fill every kind of line."""

import json

_WORDS = """kelp storm lichen basalt fjord tide salt ice moth peat nitrate harbour dune heron otter alder fern
gravel clay quartz lagoon marsh newt osprey plankton reed seal tundra urchin vole willow yew zinc estuary
glacier pneumonoultramicroscopicsilicovolcanoconiosis IL-2 IL-10 Ångström Łódź methods"""
WORDS = _WORDS.split()
FAMILIES = ["Lind", "Okafor", "de Wied", "Quist", "Núñez", "Marlow", "Ito", "Roth", "Szent-Gyorgyi"]
BODY = "Standing Committee on the Inshore Waters and Tidal Rivers of the Northern and Western Isles"


def invented_records(rng, count):
    records = []
    for n in range(count):
        words = dict.fromkeys(
            rng.choices(WORDS, [1 / (rank + 2) for rank in range(len(WORDS))], k=rng.randint(1, 7))
        )
        own = ["".join(rng.choices("bdgklmnprt", k=3)) + "alith"] * (n % 3 == 0)
        authors = [
            {"family": family, "given": rng.choice("ABC")}
            for family in rng.sample(FAMILIES, rng.randint(0, 3))
        ]
        cited = rng.sample(records, min(len(records), rng.randint(0, 4)))
        records.append(
            {
                "id": f"r{n}",
                "title": " and ".join([*words, *own]),
                "authors": [{"family": BODY}] if n % 50 == 7 else authors,
                "venue": "Shore Science",
                "year": 2014 + 2 * n // count,
                "month": n % 12 + 1,
                "volume": str(1 + 2 * n // count),
                "pages": f"{10 * n + 1}-{10 * n + 9}",
                "doi": f"10.5555/shore.{n}",
                "type": rng.choice(["article", "article", "review", "letter"]),
                "addresses": [rng.choice(["Univ Lund, Dept Ecol, Lund, Sweden", "Univ Oslo, Oslo, Norway"])],
                "references": [*map(_reference, cited), "Selye H, 1946, J CLIN ENDOCRINOL, V6, P117"],
            }
        )
    return records


def _reference(record):
    author = " ".join(record["authors"][0].values()) if record["authors"] else "[Anonymous]"
    return f"{author}, {record['year']}, SHORE SCI, V{record['volume']}, P{record['pages'].split('-')[0]}"


def write_records(path, records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records), encoding="utf-8")
    return path
