"""EndNote XML, which Mendeley and Zotero also write."""

from xml.etree.ElementTree import Element

from permuterm.model.markup import marked
from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.readers.fields.types_and_languages import item_type
from permuterm.readers.tagged import ris
from permuterm.readers.tagged.tagged_lines import Fields

_PATHS = {
    "AU": "contributors/authors/author",
    "A2": "contributors/secondary-authors/author",
    "A3": "contributors/tertiary-authors/author",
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
    "C3": "custom3",
    "C5": "custom5",
    "C7": "custom7",
    "SE": "section",
    "RI": "reviewed-item",
}
_UNCLASSED = ("Generic", "Web Page", "Computer Program", "Film or Broadcast", "Audiovisual Material", "Map")
_FACES = {"italic": "i", "subscript": "sub", "superscript": "sup"}
_TYPE_NUMBERS = {
    "article": "17 19 43",
    "book": "6 28 44 49 51",
    "chapter": "5 52 53 60",
    "conference paper": "10 47",
    "dataset": "45 55 59",
    "legal": "4 7 14 31 50",
    "news": "23",
    "patent": "25",
    "preprint": "34 36",
    "report": "27 46 58",
    "thesis": "32",
}
_TYPES = {number: kind for kind, numbers in _TYPE_NUMBERS.items() for number in numbers.split()}


def from_xml(element: Element, lists: NameLists) -> Record:
    fields = Fields({tag: [_lines(each) for each in element.iterfind(path)] for tag, path in _PATHS.items()})
    kind = _type(element.find("ref-type"))
    fields["TY"] = [kind or ""]
    # A book's editors are its tertiary authors. The secondary ones edit its series, if it is in one.
    if kind == "book" and (fields.text("A3") or fields.text("T2")):
        fields["A2"] = fields["A3"]
    fields["IS"] += map(_lines, element.iterfind("issue"))  # Mendeley's name for it
    fields["AU"] = fields.each("AU")
    record = ris.record(fields, lists)
    if runs := element.findall(f"{_PATHS['TI']}/style"):
        record.title_markup = "".join(map(_styled, runs))
    return record


def _type(stated: Element | None) -> str | None:
    """The type by its name, or by its number if the name is missing, translated or not known."""
    if stated is None:
        return None
    named, number = item_type(stated.get("name")), (stated.text or "").strip()
    if named and named != "other":
        return named
    # Other programs number the types in their own ways, but give them EndNote's English names.
    if named and stated.get("name") in _UNCLASSED:
        return named
    return _TYPES.get(number, "other" if number else named)


def _styled(run: Element) -> str:
    text = _lines(run)
    for face in run.get("face", "").split():
        text = marked(_FACES[face], text) if face in _FACES else text
    return text


def typed_dates(element: Element) -> list[str]:
    return [_lines(each) for tag in ("DA", "PY") for each in element.iterfind(_PATHS[tag])]


def _lines(element: Element) -> str:
    return "".join(element.itertext()).replace("\r", "\n")
