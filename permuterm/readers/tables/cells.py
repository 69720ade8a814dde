"""Converting the cells of one row to a record, undoing what spreadsheets do to text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from permuterm.model.diagnostics import counted
from permuterm.model.identifiers import identifier, labelled_identifier
from permuterm.model.record import Concern, Name, Record, ReviewedWork
from permuterm.names.name_parsing import fuller, parse_name
from permuterm.names.orcids import (
    listed_orcids,
    names_with_orcids,
    normal_orcid,
    with_orcids,
    with_orcids_in_order,
    without_orcid,
)
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import (
    Date,
    Order,
    first_date,
    known_date,
    parse_date,
    parse_month,
    spans_years,
    with_month,
    year_proper,
)
from permuterm.readers.fields.headers import Columns
from permuterm.readers.fields.multi_valued import (
    count,
    noted_identifiers,
    split_addresses,
    split_references,
    split_terms,
)
from permuterm.readers.fields.pubmed_conventions import heading_proper
from permuterm.readers.fields.related_items import concern, concern_from, reviewed_work_from, reviewed_works
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, language_code, title_language
from permuterm.readers.files.input_source import Source

_ERRORS = frozenset(["#N/A", "#VALUE!", "#REF!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"])
_BLANKS = _ERRORS | {"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "\\N", "-", "–", "—", "[]"}
_GUARDED = re.compile(
    r"'+(?:\s*[=+\-@＝＋－＠]|[\t\r])"
)  # an apostrophe keeps a cell from running as a formula
_AS_TEXT = re.compile(r'="([^"]*)"')
_SHOWN_NUMBER = re.compile(r"\d{1,15}[.,]0{1,2}|\d(?:[.,]\d{1,15})?[Ee]\+\d\d?")
_GROUPED_NUMBER = re.compile(r"\d{1,3}(?:[,. '’]\d{3})+")
_RANGE_AS_DATE = re.compile(r"(\d\d?)-([A-Z][a-z]{2})|([A-Z][a-z]{2})-(\d\d)|\d{4}-(\d\d)-(\d\d)")
_WHOLE_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
# PubMed's "N Engl J Med. 2020 Sep 10;383(11):e88."
_CITATION = re.compile(
    r"\. (?P<date>\d{4}[^;:.]*)(?:;(?P<volume>[^(:.]*)(?:\((?P<issue>[^)]*)\))?[^:.]*)?(?::(?P<pages>[^.]+))?"
)
_LINKS = {"corrects": "correction", "retracts": "retraction", "replies_to": "reply"}
_LIKELY_TYPED = range(2020, 2031)
_NO_DATE = re.compile(r"n\.? ?d\.?|s\.d\.|in press|forthcoming|unknown|0", re.IGNORECASE)


_INVERTED_NAME = re.compile(r"[^,a-z][^,]*, [^,a-z][^,]*")


@dataclass(frozen=True, slots=True)
class TableConventions:
    """What a table as a whole says about how to read any one of its cells."""

    order: Order | None = None
    typed_in: frozenset[int] = frozenset()
    """The years that a spreadsheet gave to ranges that it took for a day and a month."""
    inverted: bool = False
    """Names are "Family, Given", parted by semicolons."""
    inverted_keywords: bool = False
    """Keywords are parted by semicolons, so one comma between capitals is within a name."""
    run_together: bool = False
    """Springer parts names by nothing at all: "Ida MarlowBo Quist"."""
    exported: bool = False
    """The product wrote the table, with one item of a list to a line."""
    in_print: bool = False
    """As in Dimensions, the first column of dates is the issue's, but the year is the online one."""


@dataclass(slots=True)
class Row:
    source: Source
    columns: Columns
    cells: Sequence[str]
    line: int
    conventions: TableConventions = TableConventions()

    def record(self) -> Record:
        title = full_title(self._text("title"), self._text("subtitle"))
        cited = _CITATION.search(self._text("citation") or "")
        parts = cited.groupdict() if cited else {}
        identifiers = self._identifiers()
        schemes = {found.partition(":")[0] for found in identifiers}
        date = self._date(parts.get("date"), from_openalex="openalex" in schemes)
        pages = self._range("pages") or join_pages(self._number("first_page"), self._number("last_page"))
        link = self._text("link") or ""
        record = Record(
            title=title,
            venue=self._text("venue"),
            venue_abbreviation=self._text("venue_abbreviation"),
            issn=self._text("issn"),
            publisher=self._text("publisher"),
            year=date.year,
            month=date.month,
            day=date.day,
            volume=self._range("volume") or parts.get("volume"),
            issue=self._range("issue") or parts.get("issue"),
            pages=pages or self._number("article_number") or parts.get("pages"),
            doi=self._text("doi") or (link if "doi.org/" in link else None),
            type=item_type(self._text("type")),
            language="en" if "wos" in schemes else title_language(self._text("language"), title),
            identifiers=identifiers,
            reference_count=count(self._number("reference_count")),
            title_markup=self._text("title_markup"),
            section=self._text("section"),
            reviewed=self._reviewed(),
            concerns=self._concerns(),
        )
        return self._with_exported_lists(record) if self.conventions.exported else self._with_lists(record)

    def _with_lists(self, record: Record) -> Record:
        record.authors = self._with_orcids(self._authors())
        keywords = self._text("keywords")
        is_name = self.conventions.inverted_keywords and _INVERTED_NAME.fullmatch(keywords or "")
        record.keywords = split_terms(keywords, commas=not is_name)
        headings = split_terms(self._text("mesh"), commas=False)
        record.descriptors = split_terms(self._text("descriptors"), commas=False) + list(
            map(heading_proper, headings)
        )
        record.addresses = split_addresses(
            self._text("addresses"), (self._text("full_names") or "").partition(";")[0]
        )
        record.references = split_references(self._text("references"), self.source.name_lists)
        return record

    def _with_exported_lists(self, record: Record) -> Record:
        def items(field: str) -> list[str]:
            return (self._text(field) or "").split("\n")

        record.id, record.language = self._text("id"), language_code(self._text("language"))
        record.authors = list(map(_exported_name, items("authors")))
        record.keywords, record.descriptors = items("keywords"), items("descriptors")
        record.addresses, record.references = items("addresses"), items("references")
        return record

    def _text(self, field: str) -> str | None:
        return self._first_text(self.columns[field], field == "title") if field in self.columns else None

    def _first_text(self, places: Sequence[int], is_title: bool = False) -> str | None:
        for place in places:
            cell = self.cells[place].strip()
            if cell and cell not in (_ERRORS if is_title or self.conventions.exported else _BLANKS):
                if cell[0] == "=" and (found := _AS_TEXT.fullmatch(cell)):
                    return found[1]
                return cell[1:] if cell[0] == "'" and _GUARDED.match(cell) else cell
        return None

    def _number(self, field: str) -> str | None:
        """A number as it was before a spreadsheet showed it as 12.0, 1.2E+01 or 1,200."""
        text = self._text(field)
        if not text or self.conventions.exported:
            return text
        text = unicodedata.normalize("NFKC", text).removeprefix("'")
        if _SHOWN_NUMBER.fullmatch(text):
            return f"{float(text.replace(',', '.')):.15g}"
        return re.sub(r"\D", "", text) if field != "pages" and _GROUPED_NUMBER.fullmatch(text) else text

    def _range(self, field: str) -> str | None:
        """A range of pages or issues, restored if a spreadsheet took it ("3-12") for a date."""
        text = self._number(field)
        found = _RANGE_AS_DATE.fullmatch(text or "")
        ends = (
            [int(part) if part.isdigit() else parse_month(part) for part in found.groups() if part]
            if found
            else []
        )
        if not ends or None in ends or self.conventions.exported:
            return text
        restored, other = "-".join(map(str, sorted(filter(None, ends)))), None
        # "11-15" becomes November 2015, which is stored as its first day, just as "1-11" may be.
        if (whole := _WHOLE_DATE.fullmatch(text or "")) and whole[3] == "01" and int(whole[1][2:]) > 12:
            other = f"{int(whole[2])}-{int(whole[1][2:])}"
            if int(whole[1]) not in (self.conventions.typed_in or _LIKELY_TYPED):
                restored, other = other, restored
        message = f"a spreadsheet has turned the {field} into the date {text}, read as {restored}"
        self.source.warn(
            f"{message} and not {other}" if other else message,
            self.line,
            "check it, and format the column as text",
            kind=f"{text} on line {self.line}" if other else "ranges saved as dates",  # name every doubt
        )
        return restored

    def _date(self, cited: str | None, from_openalex: bool) -> Date:
        year, written = self._number("year"), self._text("date")
        if self.conventions.in_print and parse_date(self.cells[self.columns["date"][0]]).year:
            year = None
        date = first_date(
            year_proper(year),
            known_date(written) if from_openalex else written,
            cited,
            order=self.conventions.order,
        )
        if not date.year and "early_date" in self.columns:
            date = first_date(self._text("early_date"), order=self.conventions.order)
        elif not date.month and "early_date" in self.columns and not self._text("volume"):  # in no issue yet
            date = first_date(str(date.year), written, self._text("early_date"), order=self.conventions.order)
        if month := parse_month(self._number("month")):
            date = with_month(date, month, str(parse_date(self._text("month")).day or ""))
        elif date.ambiguous or (spans_years(year) and not date.month):
            self.source.warn_if_ambiguous([written, year], self.line)
        elif text := self._text("month"):
            self.source.warn(f"{text[:40]!r} is not a month", self.line, kind="months not understood")
        elif not date.month and (issue := self._text("issue")) and issue.isalpha():  # "Spring"
            date = Date(date.year, parse_month(issue))
        if not date.year and (text := year or written) and not date.month and not _NO_DATE.fullmatch(text):
            self.source.warn(
                f"no year can be read from {text[:40]!r}", self.line, kind="dates not understood"
            )
        return with_month(date, None, self._number("day")) if "day" in self.columns else date

    def _reviewed(self) -> list[ReviewedWork]:
        titles, authors, lists = (
            self._text("reviewed_title"),
            self._text("reviewed_authors"),
            self.source.name_lists,
        )
        if authors or not titles:
            return reviewed_works(titles, authors, lists)
        return [reviewed_work_from(line, lists) for line in titles.split("\n")]

    def _concerns(self) -> list[Concern]:
        found = [concern(kind, self._text(field)) for field, kind in _LINKS.items() if field in self.columns]
        for line in text.split("\n") if (text := self._text("concerns")) else ():
            found.append(
                concern_from(line) or concern(item_type(self._text("type")), line) or concern("comment", line)
            )
        return list(filter(None, found))

    def _with_orcids(self, authors: list[Name]) -> list[Name]:
        """A column of ORCIDs either names their owners, or has a place for each author."""
        if not (text := self._text("orcids")):
            return authors
        if named := [name for name in listed_orcids(text, self.source.name_lists) if name.family]:
            return with_orcids(authors, named)
        orcids = list(map(normal_orcid, re.split(r"[;|,\n]", text)))
        if len(orcids) != len(authors) and any(orcids):
            message = (
                f"{counted(len(orcids), 'ORCID')} for {counted(len(authors), 'author')}, so none was kept"
            )
            self.source.warn(
                message, self.line, "write each after its name", kind="ORCIDs of no known author"
            )
        return with_orcids_in_order(authors, orcids)

    def _authors(self) -> list[Name]:
        names, full_names = self._names("authors"), self._names("full_names")
        if len(full_names) == len(names):
            names = list(map(fuller, names, full_names))
        names = names or self._names_in_parts()
        numbered = [
            parse_name(self.cells[place], self.source.name_lists)
            for place in self.columns.get("each_author", ())
        ]
        authors = (names or full_names) + [name for name in numbered if name.family]
        return (
            authors + self._bodies("group_authors")
            or self._names("editors")
            or self._bodies("book_group_authors")
        )

    def _bodies(self, field: str) -> list[Name]:
        return [Name(body) for body in (self._text(field) or "").split(";") if body]

    def _names_in_parts(self) -> list[Name]:
        """Names in two columns, or in a pair of columns for each author."""
        families, givens = self.columns.get("family", ()), self.columns.get("given", ())
        if len(families) == len(givens) > 1:
            pairs = [
                (self._first_text([one]), self._first_text([other]))
                for one, other in zip(families, givens, strict=True)
            ]
            return [Name(family or "", given) for family, given in pairs if family or given]
        return [Name(family, self._text("given"))] if (family := self._text("family")) else []

    def _names(self, field: str) -> list[Name]:
        text = self._text(field) or ""
        if self.conventions.run_together and not re.search("[,;]", text):
            text = re.sub(r"(?<=[a-zß-ÿ])(?<!\bMc)(?<!\bMac)(?<!\b[DL][aei])(?=[A-ZÀ-Þ])", ";", text)
        return (
            names_with_orcids(text, self.source.name_lists, inverted=self.conventions.inverted)
            if text
            else []
        )

    def _identifiers(self) -> list[str]:
        labelled = [self._text("id"), *re.split(r"[;\n] ?", self._text("identifiers") or "")]
        found = [identifier(scheme, self._number(scheme)) for scheme in ("pmid", "pmc")]
        found += [identifier(scheme, self._text(scheme)) for scheme in ("wos", "eid", "lens", "arxiv")]
        found += [*map(labelled_identifier, [*labelled, self._text("wos"), self._text("link")])]
        return [*filter(None, found), *noted_identifiers(self._text("note"))]


def _exported_name(text: str) -> Name:
    text, orcid = without_orcid(text)
    return replace(Name(text[:-1]) if text.endswith(",") else Name(*text.split(", ", 2)), orcid=orcid)


def typing_years(cells: Iterable[str]) -> frozenset[int]:
    dates = filter(None, map(_WHOLE_DATE.fullmatch, cells))
    return frozenset(int(date[1]) for date in dates if date[3] != "01")
