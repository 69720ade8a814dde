"""The share of a catalog's postings that stand in a group of fewer than ten, with and without third terms.

python benchmarks/third_terms.py CATALOG
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from permuterm.catalog.store import Catalog
from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import firsts, run_lengths
from permuterm.model.diagnostics import Reporter


def main(folder: str) -> None:
    scope, counts = Catalog.open(folder).scope(), np.zeros(3, np.int64)
    with tempfile.TemporaryDirectory() as scratch:
        for block in Compilation(scope, Reporter()).subject.blocks():
            rows = block.postings(scope.settings.economy, scope.settings.build.memory_limit, Path(scratch))
            counts += [len(rows.item), *(np.sum(run_lengths(firsts(*rows[:n])) < 10) for n in (2, 3))]
    postings, by_pairs, by_thirds = counts.tolist()
    print(f"{postings:,} postings; in a group of fewer than ten:")
    print(f"  {by_pairs / postings:.1%} by pairs alone, {by_thirds / postings:.1%} with third terms")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
