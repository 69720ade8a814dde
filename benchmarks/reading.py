"""Reading and storing exports, beside metaknowledge loading the same files.

    python benchmarks/reading.py                     ECO, against metaknowledge
    python benchmarks/reading.py --med               and MED, whole and by one quarter
    python benchmarks/reading.py --generated 500000  and a generated year, and twice as much
    python benchmarks/reading.py --generated 500000 --other FOLDER   beside the release in that folder

Every figure is for a whole process, start-up included.
"""

import argparse
import gzip
import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from generate import generate
from measure import CORPORA, PERMUTERM, Measurement, measure

LOAD = "import sys, metaknowledge; print(len(metaknowledge.RecordCollection(sys.argv[1])))"
# metaknowledge puts off parsing a field until it is asked for, so it is also timed with those that we store.
PARSE = """
import sys, metaknowledge
records = metaknowledge.RecordCollection(sys.argv[1])
for record in records:
    for tag in "TI AF SO J9 SN PU PY PD VL IS BP EP DI DT LA DE ID C1 UT CR NR".split():
        record.get(tag, raw=tag == "CR")
print(len(records))
"""
ITEMS = """
import sys, time, permuterm.catalog.scope, permuterm.catalog.storage.record_versions
from permuterm.catalog.folder import Catalog
start = time.process_time()
Catalog.open(sys.argv[1]).scope().items
print(time.process_time() - start)
"""


def add(catalog: Path, *files: Path, release: Path | None = None) -> tuple[int, Measurement]:
    start = f"import sys; sys.path.insert(0, {str(release)!r}); from permuterm.cli import main; main()"
    command = [sys.executable, "-c", start] if release else PERMUTERM
    if not catalog.exists():
        measure(*command, "init", catalog)
    measurement = measure(*command, "-C", catalog, "add", "--json", *files)
    return json.loads(measurement.output)["read"], measurement


def show(name: str, records: int, measurement: Measurement) -> None:
    print(f"{name}: {records:,} records, {measurement}, {records / measurement.cpu:,.0f} a CPU second")


def corpus(pattern: str) -> list[Path]:
    return sorted(CORPORA.glob(pattern)) or sys.exit(f"this needs {CORPORA / pattern}")


def eco(scratch: Path, runs: int) -> None:
    plain = scratch / "eco"  # metaknowledge reads no gzip
    plain.mkdir()
    for file in corpus("wos-plain/ecology-*"):
        content = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
        (plain / file.name.removesuffix(".gz")).write_bytes(content)
    timings = defaultdict(list)
    for run in range(runs):
        timings["permuterm add"].append(add(scratch / f"eco-{run}", *sorted(plain.iterdir())))
        for name, script in ("metaknowledge loading", LOAD), ("metaknowledge loading and parsing", PARSE):
            loaded = measure(sys.executable, "-c", script, plain)
            timings[name].append((int(loaded.output), loaded))
    for name, results in timings.items():
        show(f"ECO, {name}, median of {runs}", *sorted(results, key=lambda result: result[1].cpu)[runs // 2])


def med(scratch: Path) -> None:
    """The first quarter of 2019 is held back, and added to the rest."""
    files = corpus("large-titles/pubmed-*")
    show("MED", *add(scratch / "med", *files))
    seconds = float(measure(sys.executable, "-c", ITEMS, scratch / "med").output)
    print(f"MED, loading a scope: {seconds:.2f} s CPU")
    with (scratch / "rest.jsonl").open("wb") as rest, (scratch / "quarter.jsonl").open("wb") as quarter:
        for line in (line for file in files for line in gzip.decompress(file.read_bytes()).splitlines(True)):
            record = json.loads(line)
            (quarter if record["year"] == 2019 and record["month"] in (1, 2, 3) else rest).write(line)
    add(scratch / "rest", scratch / "rest.jsonl")
    show("MED, one more quarter", *add(scratch / "rest", scratch / "quarter.jsonl"))


def generated(scratch: Path, count: int, other: Path | None) -> None:
    for size in count, 2 * count:
        generate(scratch / "year.txt.gz", size)
        show("Generated", *add(scratch / f"generated-{size}", scratch / "year.txt.gz"))
        if other and size == count:
            show(
                "Generated, the other release",
                *add(scratch / "other", scratch / "year.txt.gz", release=other),
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--med", action="store_true")
    parser.add_argument("--generated", type=int, metavar="ITEMS")
    parser.add_argument("--other", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        eco(Path(folder), arguments.runs)
        if arguments.med:
            med(Path(folder))
        if arguments.generated:
            generated(Path(folder), arguments.generated, arguments.other)
