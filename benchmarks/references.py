"""The cost of parsing and unifying references, from a stored catalog and an empty cache.

    python benchmarks/references.py                  JOI, ECO, and generated years of 5,000 and 50,000 items
    python benchmarks/references.py 50000 500000     generated years of those sizes only
    python benchmarks/references.py --catalog DIR    one catalog of your own

Each catalog is measured in a process of its own, under the product's rule and then, as a peer, CRExplorer's.
CRExplorer's rule compares all the surnames of a year, so it is left out past a million references.
"""

import argparse
import json
import shutil
import sys
import tempfile
import time
from pathlib import Path

from generate import generate
from measure import CORPORA, PERMUTERM, measure

from permuterm.catalog.scope import Scope

REAL = {"JOI": "joi-2015-part*", "ECO": "ecology-*"}
PEER_LIMIT = 1_000_000


def unify_once(folder, rule):
    """Print what one run costs, leaving out start-up and imports."""
    from permuterm.catalog.folder import Catalog
    from permuterm.indexes import reference_pool  # noqa: F401
    from permuterm.indexes.cited_works import cited_works
    from permuterm.model.diagnostics import Reporter
    from permuterm.model.settings.toml_file import with_overrides

    start = time.process_time()
    catalog = Catalog.open(folder)
    settings = with_overrides(catalog.settings, [f"citations.rule={rule}"])
    cited = cited_works(Scope(catalog, settings=settings), Reporter())
    counts = {
        "references": len(cited.counted),
        "strings": len(cited.unified.variants),
        "works": len(cited.works),
    }
    print(json.dumps(counts | {"cpu": time.process_time() - start}))


def report(name, folder):
    """Print a row for each rule, and give the figures for the product's."""
    from permuterm.catalog.folder import Catalog

    found = {}
    for rule in "evidence", "crexplorer":
        if found and found["evidence"]["references"] > PEER_LIMIT:
            break
        shutil.rmtree(Catalog.open(folder).cache / "works", ignore_errors=True)
        cold, cached = (
            measure(sys.executable, __file__, "--catalog", folder, "--once", rule) for _ in range(2)
        )
        row = found[rule] = json.loads(cold.output)
        counts = "".join(f"{row[column]:>12,}" for column in ("references", "strings", "works"))
        seconds = f"{row['cpu']:>9.1f}{json.loads(cached.output)['cpu']:>9.2f}"
        print(f"{name:<10}{rule:<12}{counts}{seconds}{cold.megabytes:>8,.0f}", flush=True)
    return found["evidence"]


def stored(scratch, name, files):
    folder = scratch / name
    measure(*PERMUTERM, "init", folder)
    measure(*PERMUTERM, "-C", folder, "add", *files)
    return folder


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sizes", nargs="*", type=int)
    parser.add_argument("--catalog", type=Path)
    parser.add_argument("--once", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.once:
        unify_once(arguments.catalog, arguments.once)
        return
    print(f"{'':<22}{'references':>12}{'strings':>12}{'works':>12}{'CPU s':>9}{'cached':>9}{'MB':>8}")
    if arguments.catalog:
        report(arguments.catalog.name, arguments.catalog)
        return
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for corpus, pattern in {} if arguments.sizes else REAL.items():
            if files := sorted((CORPORA / "wos-plain").glob(pattern)):
                report(corpus, stored(scratch, corpus, files))
        rows = []
        for size in arguments.sizes or [5_000, 50_000]:
            generate(scratch / f"{size}.txt.gz", size)
            rows.append(report(f"{size:,}", stored(scratch, str(size), [scratch / f"{size}.txt.gz"])))
    growth = [rows[-1][column] / rows[0][column] for column in ("references", "cpu")]
    print("{:.1f} times the references cost {:.1f} times as much".format(*growth))


if __name__ == "__main__":
    main()
