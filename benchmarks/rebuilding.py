"""Work that is done again, each beside another release in the same run.

    python benchmarks/rebuilding.py OTHER series [YEARS]   a small quarterly of 50 years, to HTML and PDF
    python benchmarks/rebuilding.py OTHER decision         ECO again after one decision on a term
    python benchmarks/rebuilding.py OTHER lookup           the first look-up in MED after a change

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


def runner(release: Path, catalog: Path, as_before: bool) -> Run:
    start = f"import sys; sys.path.insert(0, {str(release)!r}); from permuterm.cli import main; main()"

    def run(*arguments: object) -> Measurement:
        untagged = ["--set", "edition.tagged=false"] * (as_before and arguments[0] == "build")
        return measure(sys.executable, "-c", start, "-C", catalog, *arguments, *untagged)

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
            for step, found in {"series": series, "decision": decision, "lookup": lookup}[case](
                run, Path(folder), *more
            ):
                share = found.wall / theirs.setdefault(step, found.wall)
                print(f"{name}, {step}: {found}; {share:.2f} of the other's time", flush=True)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
