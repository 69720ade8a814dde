"""The table of formats, and how a file's content, never its name, picks one."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from permuterm.readers import (
    ads,
    bibtex,
    delimited,
    endnote,
    json_document,
    jsonl,
    marc,
    medline,
    refworks,
    ris,
    workbook,
    wos,
    xml_document,
)
from permuterm.readers.source import Outcome, Source


class Format(NamedTuple):
    name: str
    recognises: Callable[[Source], bool | re.Match[str] | None]
    """True if the file opens as only this format does; or, where text may come first, its first record."""
    read: Callable[[Source], Iterator[Outcome]] | None
    """None for BibTeX, whose files are read together."""


BINARY = (
    Format("workbook", workbook.recognises, workbook.read),
    Format("MARC 21", marc.recognises, marc.read),
)
TEXT = (
    Format("XML", xml_document.recognises, xml_document.read),
    Format("JSON Lines", jsonl.recognises, jsonl.read),
    Format("JSON", json_document.recognises, json_document.read),
    Format("Web of Science", wos.recognises, wos.read),
    Format("MEDLINE", medline.recognises, medline.read),
    Format("RIS", ris.recognises, ris.read),
    Format("ADS", ads.recognises, ads.read),
    Format("EndNote", endnote.recognises, endnote.read),
    Format("RefWorks", refworks.recognises, refworks.read),
    Format("BibTeX", bibtex.recognises, None),
)
TABLE = Format("table", lambda source: bool(delimited.score(source)), delimited.read)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f\ufffd]")


def format_of(source: Source) -> Format:
    if found := next((each for each in BINARY if each.recognises(source)), None):
        return found
    if not source.head:
        raise source.unknown("the file is empty")
    if source.start.startswith(b"%PDF"):
        raise source.unknown("this is a PDF, not an export of records")
    if (
        len(_CONTROL.findall(source.head[:4000])) > max(2, len(source.head[:4000]) / 20)
        or "\x1a\n\0" in source.head[:20]
    ):
        raise source.unknown("this is a binary file, not an export of records")
    claims = [(sign, each) for each in TEXT if (sign := each.recognises(source))]
    places = [(0 if sign is True else sign.start(), each) for sign, each in claims]
    place, earliest = min(places, key=lambda claim: claim[0], default=(0, TABLE))
    # A table may quote a record in one of its cells.
    return TABLE if place and delimited.score(source, before=place) > 1 else earliest
