"""How well references are unified, on labelled sets that are each split in two by work.

    python benchmarks/matching.py [SET...]            the scores of each half and of the whole
    python benchmarks/matching.py --errors SET        the mistakes in the tuning half, and in no other
    python benchmarks/matching.py --rules SET...      each rule's right and wrong joins in the tuning half
    python benchmarks/matching.py --exports FILE...   your own exports, with their DOIs hidden as the key

Scores are over pairs of distinct strings. A set is always unified whole, and a hash of each work's label puts
it in one half for good. A wrong pair with a string in each half counts a half against each.

The keys made from DOIs hold only what the database left apart, and some of its DOIs are wrong, so no method
comes near 1 on them.
"""

import argparse
import gzip
import html
import json
import re
import time
from collections import Counter, defaultdict
from functools import partial
from hashlib import sha256
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from measure import CORPORA

from permuterm.citations.parsing.parse import parse
from permuterm.citations.unify import Pool, unify
from permuterm.model.diagnostics import Reporter
from permuterm.model.settings.citations import CitationSettings
from permuterm.names.name_lists import load_name_lists
from permuterm.readers import read

LISTS = load_name_lists()
LABELLED = CORPORA / "labelled-references"
HALVES = TUNING, HELD_OUT = "tuning", "held out"

WOS_TAIL = re.compile(r",? DOI .*$")
WOS_DOI = re.compile(r", DOI (?:DOI )?(10\.\d+/\S+)$")
SHARED_DOI = re.compile(r"97[89][-\d]{8}|10\.2305/iucn")  # one DOI for a whole book or database
ANY_DOI = re.compile(r"(?i),? ?(?:doi:? ?)*(?:https?://\S*doi.org/)?10\.\d{4,9}/\S+|PMID:? \d+")


class Labelled(NamedTuple):
    counts: Counter
    """How many items cite each string."""
    key: dict
    """The work of each string that has a label."""


def half_of(label):
    return HALVES[sha256(label.encode()).digest()[0] % 2]


def read_text(path):
    data = Path(path).read_bytes()
    return (gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data).decode("utf-8-sig")


def sole_labels(labels):
    return {text: min(found) for text, found in labels.items() if len(found) == 1}


def styles():
    """Real works, each set by Crossref in eight styles. A string that two works share is left out."""
    dois = defaultdict(set)
    for row in map(json.loads, filter(None, read_text(LABELLED / "crossref-styles.jsonl.gz").split("\n"))):
        if text := " ".join((row["text"] or "").split()):
            dois[text].add(row["doi"])
    key = sole_labels(dois)
    return Labelled(Counter(key.keys()), key)


def cora():
    """Each cluster of the gold pairs is labelled with the least of its numbers."""
    least = {}
    for pair in re.findall(r'^"?(\d+)"?;"?(\d+)', read_text(LABELLED / "cora-gold-pairs.csv"), re.MULTILINE):
        for number in pair:  # every pair of a cluster is listed
            least[number] = min(least.get(number, number), *pair, key=int)
    key = {}
    entries = re.findall(
        r'(?s)<NEWREFERENCE id="(\d+)">[^<]*(.*?)</NEWREFERENCE>', read_text(LABELLED / "cora.xml")
    )
    for number, body in entries:
        text = html.unescape(html.unescape(re.sub(r"</?\w+>", " ", body)))
        key.setdefault(" ".join(text.split()), least.get(number, number))
    return Labelled(Counter(key.keys()), key)


def web_of_science(*patterns):
    """Strings that differ only in case share one label, and a list of several DOIs is no label."""
    counts, dois = Counter(), defaultdict(set)
    for path in (path for pattern in patterns for path in sorted((CORPORA / "wos-plain").glob(pattern))):
        for block in re.findall(r"^CR (.*(?:\n   .*)*)", read_text(path).replace("\r", ""), re.MULTILINE):
            cited = set()
            for line in (" ".join(line.split()) for line in block.split("\n")):
                blind = WOS_TAIL.sub("", line).strip()
                if blind and not blind.startswith("DOI "):
                    cited.add(blind)
                    found = None if "DOI [" in line else WOS_DOI.search(line)
                    if found and not SHARED_DOI.search(found[1].lower()):
                        dois[blind].add(found[1].lower())
            counts.update(cited)
    firsts = {}
    for text, doi in sole_labels(dois).items():
        firsts.setdefault(text.lower(), (text, doi))
    return Labelled(counts, dict(firsts.values()))


def exports(files):
    counts, dois = Counter(), defaultdict(set)
    for outcome in read(files, Reporter()):
        for text in outcome.record.references if hasattr(outcome, "record") else ():
            blind = " ".join(ANY_DOI.sub("", text).split())
            counts[blind] += 1
            dois[blind].update(filter(None, [parse(text, LISTS).doi]))
    return Labelled(counts, sole_labels(dois))


SETS = {
    "styles": styles,
    "cora": cora,
    "eco": partial(web_of_science, "ecology-*"),
    "scopus": partial(exports, sorted(map(str, CORPORA.glob("scopus-*/*")))),
    "other-wos": partial(
        web_of_science, "joi-*", "philosophy-*", "chemistry-*", "history-*", "materials-*", "genai-*"
    ),
}


def unified(counts):
    """For each string its row of variants, with `like` as a string."""
    texts = sorted(counts)
    pool = Pool(pa.array(texts, pa.large_string()), np.array([counts[text] for text in texts]))
    rows = unify(pool, [], CitationSettings(), Reporter(), LISTS)["variants"].to_pylist()
    return {row["text"]: row | {"like": row["like"] is not None and texts[row["like"]]} for row in rows}


def scores(key, variants, halves):
    """True pairs, wrong pairs, precision, recall and F1 of the works in `halves`."""
    labelled, joined = Counter(key.values()), Counter(variants[text]["work"] for text in key)
    both = Counter((label, variants[text]["work"]) for text, label in key.items())
    true = right = found = 0
    for (label, work), size in both.items():
        if half_of(label) in halves:
            true += size * (labelled[label] - 1) / 2
            found += size * (joined[work] - 1) / 2
            right += size * (size - 1) / 2
    return true, found - right, right / max(found, 1), right / max(true, 1), 2 * right / max(found + true, 1)


def print_errors(labelled, variants):
    """The works that are left in pieces, and the strings that are wrongly joined."""
    by_label, by_work = defaultdict(lambda: defaultdict(list)), defaultdict(lambda: defaultdict(list))
    for text, label in labelled.key.items():
        if half_of(label) == TUNING:
            by_label[label][variants[text]["work"]].append(text)
            by_work[variants[text]["work"]][label].append(text)
    for fault, groups in ("APART", by_label), ("JOINED", by_work):
        for pieces in (sorted(pieces.values(), key=len, reverse=True) for pieces in groups.values()):
            if pairs := sum(len(a) * len(b) for a, b in combinations(pieces, 2)):
                print(f"{fault}, {pairs} pairs")
                for piece in pieces:
                    print(f"  {len(piece)} like {piece[0]}\n      {as_read(piece[0])}")
                    if fault == "JOINED" and (reason := variants[piece[0]]["reason"]):
                        print(f"      {reason}")


def print_rules(sets):
    tally = defaultdict(Counter)
    for labelled in sets:
        for text, row in unified(labelled.counts).items():
            labels = labelled.key.get(text), labelled.key.get(row["like"])
            if all(labels) and {*map(half_of, labels)} == {TUNING}:
                tally[row["reason"].partition(":")[0]][labels[0] == labels[1]] += 1
    print(f"{'right':>7}{'wrong':>7}  rule")
    for rule, joins in sorted(tally.items()):
        print(f"{joins[True]:>7,}{joins[False]:>7,}  {rule}")


def as_read(text):
    found = parse(text, LISTS)
    fields = found.author.heading, found.year, found.title, found.source, found.volume, found.page
    return " | ".join(str(field or "") for field in fields)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sets", nargs="*", metavar="SET", help=", ".join(SETS))
    parser.add_argument("--errors", choices=SETS)
    parser.add_argument("--rules", action="store_true")
    parser.add_argument("--exports", nargs="+")
    arguments = parser.parse_args()
    if unknown := set(arguments.sets) - set(SETS):
        parser.error(f"there is no set {min(unknown)}")
    if arguments.errors:
        labelled = SETS[arguments.errors]()
        print_errors(labelled, unified(labelled.counts))
        return
    chosen = {name: SETS[name] for name in arguments.sets or SETS}
    if arguments.rules:
        print_rules(load() for load in chosen.values())
        return
    print(f"{'':<20}{'true pairs':>11}{'wrong':>8}{'precision':>10}{'recall':>8}{'F1':>8}{'CPU s':>8}")
    for name, load in (
        {"exports": partial(exports, arguments.exports)} if arguments.exports else chosen
    ).items():
        labelled, start = load(), time.process_time()
        variants = unified(labelled.counts)
        seconds = f"{time.process_time() - start:>8.1f}"
        for part, halves in (TUNING, [TUNING]), (HELD_OUT, [HELD_OUT]), ("whole", HALVES):
            row = "{:>11,.0f}{:>8,g}{:>10.3f}{:>8.3f}{:>8.3f}".format(*scores(labelled.key, variants, halves))
            print(f"{name:<10}{part:<10}{row}{seconds if halves == HALVES else ''}", flush=True)


if __name__ == "__main__":
    main()
