"""Two-word look-ups in MED: as a whole process, through the library, and from eight threads during an import.

    python benchmarks/lookup.py [CATALOG]

CATALOG, which is copied and not changed, spares the import of MED. The peer is SQLite's full-text index of
the same titles, which ranks its matches but knows no spellings, plurals, locators or co-terms.
"""

import json
import random
import shutil
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from measure import CORPORA, PERMUTERM, measure

from permuterm.api.lookup import lookup, record, served_lookup
from permuterm.api.terms import term_history, terms
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope

COMMON = ["birth control", "breast cancer", "myocardial infarction", "case records", "randomised trial"]
BOOLEAN = [
    "(aspirin OR heparin) stroke NOT trial",
    '"due to" year:1950-1970',
    "*ectomy NOT cancer",
    "author:smith journal:lancet",
    "NOT cancer",
]
QUESTIONS = [
    "Does aspirin prevent stroke in elderly patients with atrial fibrillation?",
    "I am interested in the treatment of children with acute leukaemia, and in its late effects on growth",
    "smoking and cancer of the lung",
    "What are the risks of infection after transplantation of the heart, liver or kidney?",
    "health care reform in the United States",
]
DRAWN = 200
CLIENTS = 8


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        catalog = prepared(Path(scratch, "med"))
        command = [*PERMUTERM, "-C", catalog, "lookup"]
        print("First look-up, which makes the index:", measure(*command, "birth", "control"))
        runs = [measure(*command, *query.split()) for query in COMMON * 2]
        show("Whole process", [run.wall for run in runs], [run.cpu for run in runs])
        for name, options, texts in ("Boolean", [], BOOLEAN), ("Ranked", ["--ranked"], QUESTIONS):
            runs = [measure(*command, *options, text) for text in texts * 2]
            show(f"Whole process, {name}", [run.wall for run in runs], [run.cpu for run in runs])

        titles = Scope(Catalog.open(catalog)).items["title"].to_pylist()
        queries = COMMON + drawn(titles)
        timed("Library, first call", partial(lookup, catalog), COMMON[:1])
        timed("Library", partial(lookup, catalog), queries)
        timed("Library, the commonest phrases", partial(lookup, catalog), COMMON)
        timed("SQLite FTS5", full_text(titles), queries)
        ids = [item.record.id for item in lookup(catalog, "aspirin").items]
        timed("One record", partial(record, catalog), ids)
        timed("Term history", partial(term_history, catalog), COMMON)

        print("HELICOBACTER first appears in", term_history(catalog, "helicobacter").first_year)
        print("The new terms of 2020 are led by", terms(catalog, period="2020", new=True).terms[0].term)

        ask = partial(served_lookup, catalog, wait=False)
        show(f"{CLIENTS} threads", at_once(ask, queries * 2))
        show(f"{CLIENTS} threads, from an import until its record is found", during_import(catalog, queries))


def prepared(catalog: Path) -> Path:
    if len(sys.argv) > 1:
        return shutil.copytree(sys.argv[1], catalog, ignore=shutil.ignore_patterns("cache"))
    measure(*PERMUTERM, "init", catalog)
    measure(*PERMUTERM, "-C", catalog, "add", *sorted(CORPORA.glob("large-titles/pubmed-*")))
    return catalog


def drawn(titles: list[str]) -> list[str]:
    """Two words from each of some titles, as a reader would half remember them."""
    chance = random.Random(1976)
    words = [
        [w for w in title.split() if w.isalpha() and len(w) > 4] for title in chance.sample(titles, 1000)
    ]
    return [" ".join(chance.sample(each, 2)) for each in words if len(each) > 1][:DRAWN]


def full_text(titles: list[str]):
    database = sqlite3.connect(":memory:")
    database.execute("CREATE VIRTUAL TABLE titles USING fts5(title)")
    database.executemany("INSERT INTO titles VALUES (?)", zip(titles))
    query = "SELECT title FROM titles(?) ORDER BY rank LIMIT 20"
    return lambda words: database.execute(query, [words.lower()]).fetchall()


def lasting(ask, query: str) -> tuple[float, float]:
    wall, cpu = time.perf_counter(), time.thread_time()
    ask(query)
    return time.perf_counter() - wall, time.thread_time() - cpu


def timed(name: str, ask, queries: list[str]) -> None:
    show(name, *zip(*(lasting(ask, query) for query in queries), strict=True))


def at_once(ask, queries: list[str]) -> list[float]:
    with ThreadPoolExecutor(CLIENTS) as pool:
        return [wall for wall, _ in pool.map(partial(lasting, ask), queries)]


def during_import(catalog: Path, queries: list[str]) -> list[float]:
    file = catalog.parent / "more.jsonl"
    file.write_text(json.dumps({"title": "Quokkas of Rottnest", "year": 2020}) + "\n", encoding="utf-8")
    ask, times = partial(served_lookup, catalog, wait=False), []
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    started = time.perf_counter()
    with subprocess.Popen([*PERMUTERM, "-C", catalog, "add", file], **quiet) as adding:
        while not adding.poll() and not ask("quokkas rottnest").found:
            times += at_once(ask, queries)
    if adding.returncode:
        sys.exit("the import failed")
    print(f"The imported record was found after {time.perf_counter() - started:.0f} s")
    return times


def show(name: str, wall, cpu=None) -> None:
    def spread(times) -> str:
        ordered = sorted(1000 * each for each in times)
        high = ordered[int(0.95 * len(ordered))]
        return f"median {statistics.median(ordered):.1f}, 95% {high:.1f}, most {ordered[-1]:.1f} ms"

    print(f"{name} ({len(wall)}): wall {spread(wall)}" + (f"; CPU {spread(cpu)}" if cpu else ""), flush=True)


if __name__ == "__main__":
    main()
