"""RefWorks tagged text."""

from collections.abc import Iterator

from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged import ris
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

# CNKI writes the tag of the volume in lower case.
_TAGGING = Tagging(r"([A-Z][A-Z0-9]|vo)(?!\S)", "RT", ("T1",), dates=("FD", "YR"))
_RIS_TAGS = {"RT": "TY", "YR": "PY", "FD": "DA", "OP": "EP", "K1": "KW", "NO": "N1", "UL": "UR"}
_RIS_TAGS |= {
    tag: tag
    for tag in (
        "A1",
        "A2",
        "T1",
        "T2",
        "JF",
        "JO",
        "VO",
        "IS",
        "SP",
        "PB",
        "SN",
        "DO",
        "AD",
        "AN",
        "LA",
        "DB",
    )
}


def read(source: Source) -> Iterator[Outcome]:
    return read_tagged(source, _TAGGING, _record)


def _record(fields: Fields, lists: NameLists) -> Record:
    return ris.record(fields.renamed(_RIS_TAGS), lists)
