"""The table of input formats, and detecting a file's format from its content."""

import importlib
import re
from collections.abc import Callable, Iterator

from permuterm.readers.files.input_source import Outcome, Source

BIBTEX = "bibtex.bibtex_database"
_FILLER = r"(?:\s|(?://|\#|```).*|/\*(?s:.{0,2000}?)\*/|(?!))*+"  # comments, or the code fence of a chat

# Each format's module, which is imported only when needed, and the sign by which the format is known.
_BINARY = {
    "tables.workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "marc": rb"(?:\xef\xbb\xbf)?\s*\d{5}[a-z ]{3}.{4}\d{5}.{7}\d{12}",
}
_FROM_THE_START = {
    "xml.xml_document": r"(?:```\w*\s*)?<(?:\?xml|!DOCTYPE|!--|[A-Za-z][\w:.-]*[\s>])",
    "json.jsonl": rf'{_FILLER}(?:\{{.*\n\s*+){{0,3}}?\{{ *".*\}}[ \t,]*\n(?:\s*\Z|\s*\{{|[^\s\]}}"])',
    "json.json_document": rf'(?:{_FILLER}\[){{0,3}}{_FILLER}\{{{_FILLER}["}}]|\[\s*\]\s*\Z|\[\s*\[\s*\[',
}
# A banner may come before these, so the sign that stands earliest in the file decides. None may capture.
_FROM_ANY_LINE = {
    "tagged.wos": r"FN (?:Clarivate|Thomson|ISI)|(?:null)?PT [A-Z]\w* *\n+[A-Z][A-Z0-9] ",
    "tagged.medline": r"PMID ?[-–] ?\d",
    "tagged.eric": r"OWN ?[-–] ?ERIC",
    "tagged.ris": r"[ \t]*(?:(?i:TY)[ \t]{0,8}[-–]\s|(?:TI|T1|AU|A1)  - )",
    "tagged.ads": r"%R \d{4}[A-Za-z][\w.&]{14}[ \t]*$",
    "tagged.endnote": r" {0,4}%[0AT][ \t]+\S.*\n+ {0,4}%[A-Z0-9][ \t]",
    "tagged.refworks": r"RT [A-Z][A-Za-z, /]+\n+[A-Z][A-Z0-9] ",
    BIBTEX: r"[ \t]*@[ \t]*[A-Za-z]{3,30}\s{0,40}[{(]",
}
BOUNDARIES = {"json.jsonl": re.compile(r"\n"), "tagged.wos": re.compile(r"\nER\n++(?=PT [A-Z]\n)")}
"""For a format whose files may be read in parts, a pattern after which its reader begins afresh."""
_TABLE = "tables.delimited"
_WORD = "bibliography.word_document"
_PLAIN_LIST = "bibliography.plain_text"
_OFFICE_PART = re.compile(rb"PK\x03\x04.{26}(word|xl)/", re.DOTALL)
_OTHER_DOCUMENTS = {
    "an RTF document": rb"\{\\rtf1",
    "an OpenDocument text": rb"(?s)PK.{28}mimetypeapplication/vnd\.oasis\.opendocument\.text",
    "a document of Word 97 to 2003": rb"(?s)\xd0\xcf\x11\xe0.*?W\0o\0r\0d\0D\0o\0c\0u\0m\0e\0n\0t\0",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f\ufffd]")


def format_of(source: Source) -> str:
    """The name of the module that reads `source`."""
    if kind := next((kind for kind, sign in _OTHER_DOCUMENTS.items() if re.match(sign, source.start)), None):
        raise source.unknown(f"this is {kind}", "if it is a bibliography, save it as .docx or as plain text")
    if source.start.startswith(b"PK") and (part := _OFFICE_PART.search(source.start)) and part[1] == b"word":
        return _WORD
    if name := next((name for name, sign in _BINARY.items() if re.match(sign, source.start)), None):
        return name
    _check_is_text(source)
    if name := next((name for name, sign in _FROM_THE_START.items() if re.match(sign, source.head)), None):
        return name
    signs = "|".join(f"({sign})" for sign in _FROM_ANY_LINE.values())
    found = re.search(f"^(?:{signs})", source.head, re.MULTILINE)
    if not found or not found.lastindex:
        return _PLAIN_LIST if _is_plain_list(source) else _TABLE
    if found.start() and _has_header(source, found.start()):
        return _TABLE
    return list(_FROM_ANY_LINE)[found.lastindex - 1]


def reader(name: str) -> Callable[[Source], Iterator[Outcome]]:
    read: Callable[[Source], Iterator[Outcome]] = importlib.import_module(f"permuterm.readers.{name}").read
    return read


def _check_is_text(source: Source) -> None:
    opening = source.head[:4000]
    if not opening:
        raise source.unknown("the file is empty")
    if source.start.startswith(b"%PDF"):
        raise source.unknown("this is a PDF, not an export of records")
    if len(_CONTROL.findall(opening)) > max(2, len(opening) / 20) or source.start.startswith(b"\x89PNG"):
        raise source.unknown("this is a binary file, not an export of records")


def _is_plain_list(source: Source) -> bool:
    from permuterm.readers.tables import delimited

    if source.choices.given or delimited.score(source) > 1:
        return False
    from permuterm.readers.bibliography.plain_text import is_bibliography

    return is_bibliography(source)


def _has_header(source: Source, before: int) -> bool:
    """Whether a table's header comes first, so that the other format's sign is only quoted in a cell."""
    from permuterm.readers.tables import delimited

    return delimited.score(source, before) > 1
