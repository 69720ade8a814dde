import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def corpora():
    """Real exports, which belong to other people and so lie beside the checkout."""
    folder = ROOT.parent / "shared" / "corpora"
    if not folder.is_dir():
        pytest.skip("the real exports in ../shared/corpora are not here")
    return folder


@pytest.fixture(scope="session")
def pango():
    from permuterm.typeset.weasyprint_loading import weasyprint_works

    if not (weasyprint_works() or os.environ.get("CI")):
        pytest.skip("WeasyPrint needs Pango")


@pytest.fixture(scope="session")
def joi_files(corpora):
    return sorted(corpora.glob("wos-plain/joi-2015-part*"))


@pytest.fixture(scope="session")
def run():
    """Run the command in a process of its own, and check its exit status."""

    def run(*arguments, status=0, **options):
        command = [sys.executable, "-m", "permuterm", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **options)
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run


@pytest.fixture
def jsonl(tmp_path):
    """Write records, given as dictionaries or bare titles, to a new JSON Lines file."""

    def jsonl(*records):
        path = tmp_path / f"records-{len(list(tmp_path.glob('records-*')))}.jsonl"
        lines = [json.dumps({"title": record} if isinstance(record, str) else record) for record in records]
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return jsonl
