import os
import subprocess
import sys

import pytest

from permuterm.model.diagnostics import PermutermError

READING = """
import sys
import pyarrow as pa
from permuterm.catalog import cache, folder, scope, sql

catalog = folder.Catalog.open(sys.argv[1])
key = cache.key(sys.argv[1])
made = [cache.cached_tables(catalog.cache, key, lambda: {"t": pa.table({"n": [n]})}) for n in (1, 2)]
answer = sql.connect("100MB", catalog.cache / "spill", 1).execute("SELECT 7").fetchone()
print(scope.Scope(catalog).items["title"][0], made[1]["t"]["n"][0], *answer)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, file names do not depend on the locale")
@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_an_accented_folder_is_read_in_a_locale_that_is_not_utf8(desk, encoding):
    desk.add("Kelp")
    folder = desk.path.rename(desk.path.with_name(os.fsdecode("café".encode(encoding))))
    locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run([sys.executable, "-c", READING, folder], env=locale, capture_output=True)
    assert done.stdout.split() == [b"Kelp", b"1", b"7"], done.stderr


def test_a_damaged_file_of_decisions_is_not_added_to(desk):
    catalog = desk.scope().catalog
    catalog.decisions("terms").write_bytes("stop KELP".encode("utf-16")[:-1])
    with pytest.raises(PermutermError, match="damaged"):
        catalog.decide("terms", "stop OWL")
