"""EndNote XML, which Mendeley and Zotero also write."""

from xml.etree.ElementTree import Element

from permuterm.model.markup import marked
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers.tagged import ris
from permuterm.readers.tagged.tagged_lines import Fields

_PATHS = {
    "AU": "contributors/authors/author",
    "A2": "contributors/secondary-authors/author",
    "TI": "titles/title",
    "TT": "titles/translated-title",
    "T2": "titles/secondary-title",
    "JO": "periodical/full-title",
    "J2": "periodical/abbr-1",
    "PY": "dates/year",
    "DA": "dates/pub-dates/date",
    "VL": "volume",
    "IS": "number",
    "SP": "pages",
    "PB": "publisher",
    "SN": "isbn",
    "DO": "electronic-resource-num",
    "KW": "keywords/keyword",
    "AD": "auth-address",
    "AN": "accession-num",
    "UR": "urls//url",
    "LA": "language",
    "M3": "work-type",
    "N1": "notes",
    "DB": "remote-database-name",
    "DP": "remote-database-provider",
    "C2": "custom2",
    "C5": "custom5",
    "C7": "custom7",
    "SE": "section",
    "RI": "reviewed-item",
}
_FACES = {"italic": "i", "subscript": "sub", "superscript": "sup"}
_TYPES = {"5": "chapter", "6": "book", "10": "conference", "17": "article", "27": "report", "32": "thesis"}


def from_xml(element: Element, lists: NameLists) -> Record:
    fields = Fields({tag: [_lines(each) for each in element.iterfind(path)] for tag, path in _PATHS.items()})
    if (kind := element.find("ref-type")) is not None:
        fields["TY"] = [kind.get("name") or _TYPES.get((kind.text or "").strip(), "")]
    fields["IS"] += map(_lines, element.iterfind("issue"))  # Mendeley's name for it
    fields["AU"] = fields.each("AU")
    record = ris.record(fields, lists)
    if runs := element.findall(f"{_PATHS['TI']}/style"):
        record.title_markup = "".join(map(_styled, runs))
    return record


def _styled(run: Element) -> str:
    text = _lines(run)
    for face in run.get("face", "").split():
        text = marked(_FACES[face], text) if face in _FACES else text
    return text


def typed_dates(element: Element) -> list[str]:
    return [_lines(each) for tag in ("DA", "PY") for each in element.iterfind(_PATHS[tag])]


def _lines(element: Element) -> str:
    return "".join(element.itertext()).replace("\r", "\n")
