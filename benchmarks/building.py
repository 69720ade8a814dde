"""The whole build, from files to volumes, stage by stage.

    python benchmarks/building.py joi           to HTML and PDF
    python benchmarks/building.py med           to PDF, in two jobs and in one; then one new quarter
    python benchmarks/building.py year [ITEMS]  a generated year of 500,000 items, and a tenth of one, to PDF

Totals are for the whole process tree, start-up included, and begin with no cache.
"""

import argparse
import gzip
import hashlib
import json
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import CORPORA, PERMUTERM, measure

from permuterm.model.diagnostics import Reporter

PDF = "edition.formats=pdf"
TYPESETTING = ("Setting lines", "Setting volumes")


class Stopwatch(Reporter):
    """The wall time of each stage, less that of the stages within it."""

    def __init__(self) -> None:
        super().__init__()
        self.seconds: Counter[str] = Counter()

    @contextmanager
    def stage(self, name: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
        started, before = time.perf_counter(), self.seconds.total()
        yield lambda amount: None
        self.seconds[name] += time.perf_counter() - started - (self.seconds.total() - before)


def child(order: str) -> None:
    """One build, in a process of its own."""
    from permuterm.api.build import build_files

    files, out, settings = json.loads(order)
    stopwatch = Stopwatch()
    edition = build_files(files, out=out, settings=settings, reporter=stopwatch)
    size = f"{edition.items:,} items, {edition.entries:,} entries, {edition.pages:,} pages"
    print(json.dumps([f"{size}, {len(edition.volumes)} volumes", stopwatch.seconds]))


def build(name: str, files: list[Path], out: Path, *settings: str) -> tuple[float, dict[str, float]]:
    run = measure(sys.executable, __file__, "child", json.dumps([list(map(str, files)), str(out), settings]))
    size, stages = json.loads(run.output)
    print(f"{name}: {run}\n  {size}")
    for stage, seconds in [*stages.items(), ("(the rest)", run.wall - sum(stages.values()))]:
        print(f"  {seconds:7.1f} s  {stage}", flush=True)
    return run.wall, stages


def digest(folder: Path) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(folder.rglob("*.pdf")))).hexdigest()


def med(scratch: Path) -> None:
    files = sorted(CORPORA.glob("large-titles/pubmed-*"))
    runs = [build(f"MED, --jobs {n}", files, scratch / str(n), PDF, f"build.jobs={n}")[1] for n in (2, 1)]
    two, one = (sum(stages[stage] for stage in TYPESETTING) for stages in runs)
    same = digest(scratch / "1") == digest(scratch / "2")
    print(f"Two jobs typeset {one / two:.2f} times as fast as one; the same bytes: {same}")
    quarter(files, scratch)


def quarter(files: list[Path], scratch: Path) -> None:
    """2020Q2 is added to a catalog of all that came before, and printed."""
    lines = [line for file in files for line in gzip.decompress(file.read_bytes()).splitlines(keepends=True)]
    dated = [((record["year"], record["month"] or 0), line) for line in lines if (record := json.loads(line))]
    (scratch / "old.jsonl").write_bytes(b"".join(line for date, line in dated if date < (2020, 4)))
    (scratch / "new.jsonl").write_bytes(
        b"".join(line for date, line in dated if (2020, 4) <= date < (2020, 7))
    )
    catalog = [*PERMUTERM, "-C", scratch / "catalog"]
    for command in ["init"], ["add", scratch / "old.jsonl"], ["build", "--period", "2020Q1"]:
        measure(*catalog, *command)
    added, built = (
        measure(*catalog, "add", scratch / "new.jsonl"),
        measure(*catalog, "build", "--period", "2020Q2"),
    )
    print(
        f"One new quarter, to HTML and PDF: {added.wall + built.wall:.1f} s\n  add: {added}\n  build: {built}"
    )
    print(" ", built.output.splitlines()[0])


def year(scratch: Path, items: int) -> None:
    from generate import generate

    walls = []
    for count in items // 10, items:
        generate(scratch / "year.txt.gz", count)
        walls.append(build(f"A year of {count:,}", [scratch / "year.txt.gz"], scratch / str(count), PDF)[0])
    print(f"Ten times the input takes {walls[1] / walls[0]:.1f} times as long")


def main() -> None:
    if sys.argv[1:2] == ["child"]:
        child(sys.argv[2])
        return
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("case", choices=["joi", "med", "quarter", "year"])
    parser.add_argument("items", nargs="?", type=int, default=500_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        match arguments.case:
            case "joi":
                build("JOI", sorted(CORPORA.glob("wos-plain/joi-2015-part*")), Path(folder, "joi"))
            case "med":
                med(Path(folder))
            case "quarter":
                quarter(sorted(CORPORA.glob("large-titles/pubmed-*")), Path(folder))
            case _:
                year(Path(folder), arguments.items)


if __name__ == "__main__":
    main()
