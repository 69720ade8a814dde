"""Rules of the layout that the import contracts in pyproject.toml do not cover."""

import pkgutil
from graphlib import TopologicalSorter

import grimp

import permuterm
from permuterm import parts, writers
from permuterm.model.part_table import PARTS
from permuterm.model.wording import english
from permuterm.model.writer_table import WRITERS
from permuterm.parts.part_types import IndexPart


def folders(package):
    return {module.name for module in pkgutil.iter_modules(package.__path__) if module.ispkg}


def test_no_module_imports_itself_through_others():
    graph = grimp.build_graph("permuterm", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports)


def test_no_package_would_hide_a_public_name():
    assert not folders(permuterm) & set(permuterm.__all__)


def test_each_part_has_a_row_a_folder_and_its_wording():
    assert folders(parts) == set(PARTS)
    for name, row in PARTS.items():
        part, wording = parts.load_part(name), english().table(f"parts.{name}")
        assert isinstance(part, IndexPart) == bool(row.columns)
        assert wording.keys() >= {"title", "short", "menu", "note"}
        assert row.guide_words == bool(getattr(part, "headings", None)) == ("go_to" in wording)


def test_each_writer_has_a_row_and_a_folder():
    assert folders(writers) == {*WRITERS, "manuscript"}  # which is what Word and LaTeX share
