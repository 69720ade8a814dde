"""The share of a catalog's postings that stand in a group of fewer than ten, with and without third terms.

python benchmarks/third_terms.py CATALOG
"""

import sys
import tempfile
from pathlib import Path

import numpy as np

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import firsts, run_lengths
from permuterm.model.diagnostics import Reporter
from permuterm.parts.subject.compiling import SubjectIndex


def main(folder: str) -> None:
    scope, counts = Scope(Catalog.open(folder)), np.zeros(3, np.int64)
    with tempfile.TemporaryDirectory() as scratch:
        for block in SubjectIndex(Compilation(scope, Reporter())).blocks():
            rows = block.postings(scope.settings.economy, scope.settings.build.memory_limit, Path(scratch))
            counts += [len(rows.item), *(np.sum(run_lengths(firsts(*rows[:n])) < 10) for n in (2, 3))]
    postings, by_pairs, by_thirds = counts.tolist()
    print(f"{postings:,} postings; in a group of fewer than ten:")
    print(f"  {by_pairs / postings:.1%} by pairs alone, {by_thirds / postings:.1%} with third terms")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
