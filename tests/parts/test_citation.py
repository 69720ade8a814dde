from permuterm.api.catalog import add, init
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.compilation import Compilation
from permuterm.model.diagnostics import Reporter
from permuterm.parts.citation.compiling import CitationIndex


def test_a_title_before_a_source_ends_in_one_stop(tmp_path, jsonl):
    references = [
        "Marlow, I. (1997). Do fjords mix? Journal of Marine Research.",
        "Quill, A. (2001). Tides of shallow seas. Journal of Marine Research.",
    ]
    add(init(tmp_path / "catalog"), jsonl({"title": "Kelp", "year": 2020, "references": references}))
    index = CitationIndex(Compilation(Scope(Catalog.open(tmp_path / "catalog")), Reporter()))
    assert index.works["place"].to_pylist() == [
        "Do fjords mix? JOURNAL OF MARINE RESEARCH",
        "Tides of shallow seas. JOURNAL OF MARINE RESEARCH",
    ]
