"""A bibliography in a Word document (.docx)."""

import io
import zipfile
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import docx
from docx.opc.exceptions import OpcError
from docx.oxml.exceptions import XmlchemyError
from docx.oxml.ns import qn
from lxml.etree import LxmlError

from permuterm.citations.parsing.reference_sections import opens_reference
from permuterm.model.markup import marked
from permuterm.model.style_marks import unmarked
from permuterm.readers import limits
from permuterm.readers.bibliography.paragraphs import Line, paragraphs
from permuterm.readers.bibliography.reference_list import ReferenceList
from permuterm.readers.files.input_source import Outcome, Source
from permuterm.readers.files.unpacking import DAMAGE

# What a tracked change has moved away or deleted, and a text box's second copy for older programs.
_UNSEEN = {
    qn("w:moveFrom"),
    qn("w:del"),
    "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback",
}
_SCRIPTS = {"subscript": "sub", "superscript": "sup"}


def read(source: Source) -> Iterator[Outcome]:
    found = ReferenceList(paragraphs(_lines(source), source.name_lists), source.name_lists)
    if not found.is_bibliography():
        hint = "keep the list in a document of its own, one reference to a paragraph"
        raise source.unknown("this is a Word document, but not mainly a list of references", hint)
    return found.outcomes(source, "paragraph")


def _lines(source: Source) -> list[Line]:
    """A line for each paragraph, in tables and fields too. One that holds a list is cut at its breaks."""
    lines: list[Line] = []
    for number, text in enumerate(_texts(source), 1):
        first, *rest = text.split("\n")
        lines.append(Line(number, first.strip()))
        for piece in filter(None, map(str.strip, rest)):
            if unmarked(lines[-1].text)[-1:] not in ",&" and opens_reference(
                unmarked(piece), source.name_lists
            ):
                lines.append(Line(number, piece))
            else:
                lines[-1] = Line(number, f"{lines[-1].text} {piece}".strip())
    return lines


def _texts(source: Source) -> list[str]:
    content = io.BytesIO(source.content())
    try:
        with zipfile.ZipFile(content) as archive:
            sizes = (part.file_size for part in archive.infolist() if part.filename.endswith(".xml"))
            source.check_size(max(sizes, default=0), limits.DOCUMENT, "the document's text")
        document = docx.Document(content)
        italic = {
            style.get(qn("w:styleId"))
            for style in document.styles.element.iter(qn("w:style"))
            if _is_on(style, "w:i")
        }
        return [_text(each, italic) for each in document.element.body.iter(qn("w:p")) if _is_seen(each)]
    except (
        *DAMAGE,
        OpcError,
        LxmlError,
        XmlchemyError,
        LookupError,
        AttributeError,
        TypeError,
        RuntimeError,
    ) as error:
        hint = "open it in Word and save it again as .docx"
        raise source.unknown(f"the Word document is damaged, or is no plain .docx ({error})", hint) from None


def _text(paragraph: Any, italic: set[str]) -> str:
    """The text, with marks for its styles. Word cuts a run wherever it was edited, so runs are joined."""
    runs = [
        run
        for run in paragraph.iter(qn("w:r"))
        if next(run.iterancestors(qn("w:p"))) is paragraph and _is_seen(run) and not _is_on(run, "w:vanish")
    ]
    pieces = []
    for slanted, group in groupby(runs, lambda run: _is_italic(run, italic)):
        text = "".join(map(_with_script, group))
        pieces.append(
            "\n".join(marked("i", each) if slanted and each.strip() else each for each in text.split("\n"))
        )
    return "".join(pieces)


def _with_script(run: Any) -> str:
    script = _SCRIPTS.get(_value(run, "w:vertAlign") or "")
    return marked(script, run.text) if script and run.text.strip() else str(run.text)


def _is_italic(run: Any, italic: set[str]) -> bool:
    return _is_on(run, "w:i") if _value(run, "w:i") else _value(run, "w:rStyle") in italic


def _is_on(element: Any, name: str) -> bool:
    return _value(element, name) in ("1", "true", "on")


def _value(element: Any, name: str) -> str | None:
    """A property of the type of a run or a style. One that gives no value is on."""
    found = element.find(f"{qn('w:rPr')}/{qn(name)}")
    return None if found is None else str(found.get(qn("w:val"), "on"))


def _is_seen(element: Any) -> bool:
    return next(element.iterancestors(*_UNSEEN), None) is None
