"""A bibliography's paragraphs as records, with a warning for each that is doubtful or is passed over."""

import re
from collections.abc import Iterator

from permuterm.citations.parsing.reference_sections import LIST_HEADING
from permuterm.model.diagnostics import shortened
from permuterm.model.record import Name
from permuterm.model.style_marks import unmarked
from permuterm.names.name_lists import NameLists
from permuterm.readers.bibliography.paragraphs import Line, is_heading
from permuterm.readers.bibliography.reference_records import Reading, read_reference
from permuterm.readers.files.input_source import Outcome, Source

_FEW = 3  # references; a file with fewer must hold nothing else
_MANY = 5


class ReferenceList:
    def __init__(self, paragraphs: list[Line], lists: NameLists) -> None:
        self.readings: list[tuple[int, str, Reading | None]] = []
        """Each paragraph's number and text, and what it says if it is a reference."""
        authors: list[Name] = []
        for number, text in paragraphs:
            reading = read_reference(text, authors, lists)
            authors = list(reading.record.authors) if reading else authors
            self.readings.append((number, unmarked(text), reading))

    def is_bibliography(self) -> bool:
        """Whether references make up most of the text, or most paragraphs of an annotated list."""
        references = [text for _, text, reading in self.readings if reading]
        others = [text for _, text, reading in self.readings if not reading]
        if len(references) < _FEW:
            sure = any(reading and not reading.doubts for _, _, reading in self.readings)
            return sure and all(map(LIST_HEADING.fullmatch, others))
        remarks = [text for text in others if not is_heading(text)]
        if sum(map(len, references)) >= 1.5 * sum(map(len, remarks)):
            return True
        return len(references) >= _MANY and len(references) >= len(remarks) - 1

    def outcomes(self, source: Source, unit: str) -> Iterator[Outcome]:
        """`unit` is what the numbers count: "line" or "paragraph"."""

        def warn(number: int, message: str, hint: str) -> None:
            if unit == "line":
                source.warn(message, number, hint, kind=f"line {number}")  # two lines may open alike
            else:
                source.warn(f"{unit} {number}: {message}", hint=hint)

        for number, text, reading in self.readings:
            quoted = f"“{shortened(text, 60)}”"
            if not reading:
                if not is_heading(text) or re.search(r"\D \(?\d{4}\b", text):
                    hint = "if it is one, give its author, date and title"
                    warn(number, f"passed over {quoted}, which does not read as a reference", hint)
                continue
            if not reading.record.title:
                place = "" if unit == "line" else f"{unit} {number}: "
                yield source.reject(f"{place}no title was found in {quoted}", number)
                continue
            if reading.doubts:
                hint = "check its record, or mend the reference and add the file again with --replace"
                warn(number, f"{quoted} is doubtful: {'; '.join(reading.doubts)}", hint)
            yield source.accept(reading.record, number)
