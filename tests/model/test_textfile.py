import pytest

from permuterm.citations.work_decisions import read_decisions as work_decisions
from permuterm.model.diagnostics import PermutermError
from permuterm.model.settings.toml_file import load_settings
from permuterm.reports.alerts.profiles import ProfileFile
from permuterm.words.term_decisions import read_decisions as term_decisions
from permuterm.words.word_lists import read_list

FILES = {
    "permuterm.toml": ('[edition]\ntitle = "CAFÉ"', load_settings),
    "works.txt": ("# ours\nextract CAFÉ", work_decisions),
    "terms.txt": ("# ours\nstop CAFÉ", term_decisions),
    "names.txt": ("# ours\nCAFÉ", lambda path: read_list(path.name, path.parent)),
    "profiles.txt": ("[Lind]\nwords CAFÉ", lambda path: ProfileFile(path.parent.parent).named([])),
}


@pytest.fixture(params=FILES)
def read(request, tmp_path):
    text, reader = FILES[request.param]
    path = tmp_path / "alerts" / request.param
    path.parent.mkdir()

    def read(encoding, ending, mark=""):
        path.write_bytes((mark + text.replace("\n", ending)).encode(encoding))
        return repr(reader(path))

    return read


def test_every_editorial_file_takes_the_same_encodings(read):
    for encoding, mark in ("utf-8", ""), ("utf-8-sig", ""), ("utf-16", ""), ("utf-16-be", "\ufeff"):
        for ending in "\n", "\r\n", "\r":
            assert "CAFÉ" in read(encoding, ending, mark)


@pytest.mark.parametrize("ending", ["\n", "\r"])
def test_no_other_is_guessed_at(read, ending):
    with pytest.raises(PermutermError, match="line 2: this is not UTF-8"):
        read("cp1252", ending)
