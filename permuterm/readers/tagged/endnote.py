"""EndNote tagged text ("%A"), which is also the format of refer."""

from collections.abc import Iterator

from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.tagged import ris
from permuterm.readers.tagged.tagged_lines import Fields, Tagging, read_tagged

PERCENT_TAG = r" {0,4}%([^\sa-z%])(?!\S)"
_TAGGING = Tagging(PERCENT_TAG, "0", ("T",), dates=("8", "D"))
_RIS_TAGS = {
    "0": "TY", "A": "AU", "E": "ED", "T": "TI", "Q": "TT", "J": "JF", "B": "T2", "D": "PY", "8": "DA",
    "V": "VL", "N": "IS", "P": "SP", "I": "PB", "@": "SN", "R": "DO", "K": "KW", "+": "AD", "M": "AN",
    "U": "UR", "G": "LA", "9": "M3", "Z": "N1", "~": "DB", "W": "DP", "2": "C2", "&": "SE", "*": "RI",
    "3": "C3", "]": "C7",
}  # fmt: skip


def read(source: Source) -> Iterator[Outcome]:
    return read_tagged(source, _TAGGING, _record)


def _record(fields: Fields, lists: NameLists) -> Record:
    record = ris.record(fields.renamed(_RIS_TAGS), lists)
    if (
        "0" not in fields and "T" in fields
    ):  # refer's %Q is a body as author, and EndNote's a translated title
        record.authors += map(Name, fields.each("Q"))
    return record
