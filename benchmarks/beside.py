"""Builds, and work that is done again, each beside another release in the same run.

    python benchmarks/beside.py OTHER joi|eco|four     from files to HTML and PDF; the median of three
    python benchmarks/beside.py OTHER med              from files to PDF
    python benchmarks/beside.py OTHER year FILE        the same, of a year that generate.py has made
    python benchmarks/beside.py OTHER series [YEARS]   a small quarterly of 50 years, to HTML and PDF
    python benchmarks/beside.py OTHER decision         ECO again after one decision on a term
    python benchmarks/beside.py OTHER lookup           the first look-up in MED after a change

OTHER is a folder that holds the other release, as `git archive` gives it. This one is run with that one's
entries (no noun phrases, no tags), and then with its own defaults.
"""

import json
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import CORPORA, Measurement, measure

HERE = Path(__file__).resolve().parents[1]
Run = Callable[..., Measurement]
Timings = Iterator[tuple[str, Measurement]]


def from_files(run: Run, scratch: Path, files: list[Path], *options: str, times: int = 1) -> Timings:
    runs = [run("build", *files, *options, "--out", scratch / f"edition-{n}") for n in range(times)]
    yield "From files to volumes", sorted(runs, key=lambda each: each.wall)[times // 2]


def joi(run: Run, scratch: Path) -> Timings:
    return from_files(run, scratch, sorted(CORPORA.glob("wos-plain/joi-2015-part*")), times=3)


def eco(run: Run, scratch: Path) -> Timings:
    return from_files(run, scratch, sorted(CORPORA.glob("wos-plain/ecology-*")), times=3)


def four(run: Run, scratch: Path) -> Timings:
    lines = (HERE / "examples" / "citation-indexing.jsonl").read_bytes().splitlines(keepends=True)
    (scratch / "four.jsonl").write_bytes(b"".join(lines[:4]))
    return from_files(run, scratch, [scratch / "four.jsonl"], times=3)


def med(run: Run, scratch: Path) -> Timings:
    return from_files(run, scratch, sorted(CORPORA.glob("large-titles/pubmed-*")), "--format", "pdf")


def year(run: Run, scratch: Path, file: str) -> Timings:
    return from_files(run, scratch, [Path(file)], "--format", "pdf")


def series(run: Run, scratch: Path, years: str = "50") -> Timings:
    sys.path.insert(0, str(HERE))
    from tests.invented import invented_records

    records = invented_records(random.Random(1), 32 * int(years))
    for n, record in enumerate(records):
        record |= {"year": 1970 + n // 32, "month": 1 + 3 * (n // 8 % 4), "volume": str(1 + n // 32)}
    (scratch / "series.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    run("add", scratch / "series.jsonl")
    yield "The series", run("build", "--series")


def decision(run: Run, scratch: Path) -> Timings:
    run("add", *sorted(CORPORA.glob("wos-plain/ecology-*")))
    yield "ECO", run("build")
    run("review", "--decide", "stop penguins")
    yield "ECO after a decision", run("build")


def lookup(run: Run, scratch: Path) -> Timings:
    run("add", *sorted(CORPORA.glob("large-titles/pubmed-*")))
    yield "The first look-up", run("lookup", "birth", "control")
    with (scratch / "catalog" / "decisions" / "terms.txt").open("a") as decisions:
        decisions.write("stop penguins\n")
    yield "After a decision", run("lookup", "birth", "control")
    (scratch / "more.jsonl").write_text('{"title": "Quokkas of Rottnest", "year": 2020}\n')
    run("add", scratch / "more.jsonl")
    yield "After an import", run("lookup", "birth", "control")


CASES = {case.__name__: case for case in (joi, eco, four, med, year, series, decision, lookup)}


def runner(release: Path, catalog: Path, as_before: bool) -> Run:
    start = f"import sys; sys.path.insert(0, {str(release)!r}); from permuterm.cli import main; main()"

    def run(*arguments: object) -> Measurement:
        same = ["--set", "edition.tagged=false", "--set", "words.noun_phrases=false"]
        place = [] if "--out" in arguments else ["-C", catalog]
        same *= as_before and arguments[0] == "build"
        return measure(sys.executable, "-c", start, *place, *arguments, *same)

    run("init")
    if as_before:
        settings = catalog / "permuterm.toml"
        settings.write_text(settings.read_text().replace("noun_phrases = true", "noun_phrases = false"))
    return run


def main(other: str, case: str, *more: str) -> None:
    theirs: dict[str, float] = {}
    for name, release in ("The other", Path(other)), ("Same entries", HERE), ("New defaults", HERE):
        with tempfile.TemporaryDirectory() as folder:
            run = runner(release.resolve(), Path(folder, "catalog"), as_before=name == "Same entries")
            for step, found in CASES[case](run, Path(folder), *more):
                share = found.wall / theirs.setdefault(step, found.wall)
                print(f"{name}, {step}: {found}; {share:.2f} of the other's time")
                print(" ", found.output.partition("\n")[0], flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
