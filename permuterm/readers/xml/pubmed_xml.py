"""PubMed XML, from the E-utilities or the annual baseline."""

from xml.etree.ElementTree import Element

from permuterm.model.diagnostics import counted
from permuterm.model.identifiers import identifier, normal_doi
from permuterm.model.record import Concern, Name, Record
from permuterm.model.structured_references import structured_reference
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import Date, parse_date, parse_month, with_month
from permuterm.readers.fields.multi_valued import address_proper
from permuterm.readers.fields.pubmed_conventions import publication_type, title_proper
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.files.input_source import Source
from permuterm.readers.xml.element_text import content, styled, text, texts

DELETIONS = ("DeleteCitation", "DeleteDocument")
_NAMED_AT_MOST = 5


class Deletions:
    """The records that an update file says PubMed has deleted. They are listed after its other records."""

    def __init__(self) -> None:
        self.count = 0
        self._first: list[str] = []

    def add(self, deletion: Element) -> None:
        numbers = texts(deletion, "PMID")
        self.count += len(numbers)
        self._first = [*self._first, *numbers][:_NAMED_AT_MOST]

    def report(self, source: Source, records: int) -> None:
        if self.count:
            named = ", ".join(f"pmid:{number}" for number in self._first)
            named += ", …" if self.count > len(self._first) else ""
            opening = "the file also lists deletions" if records else "the file holds only deletions"
            source.warn(
                f"{opening}, which are not applied: {counted(self.count, 'record')} ({named})",
                hint="`permuterm remove` takes out any that the catalog holds",
            )


def from_article(element: Element, lists: NameLists) -> Record:
    record = _common(element, "MedlineCitation/Article", "PubmedData")
    journal = "MedlineCitation/Article/Journal"
    record.venue = text(element, f"{journal}/Title", f"{journal}/ISOAbbreviation")
    record.venue_abbreviation = text(element, f"{journal}/ISOAbbreviation", ".//MedlineTA")
    record.issn = text(element, f"{journal}/ISSN", ".//ISSNLinking")
    record.volume = text(element, f"{journal}/JournalIssue/Volume")
    record.issue = text(element, f"{journal}/JournalIssue/Issue")
    record.type = publication_type(texts(element, "MedlineCitation/Article/PublicationTypeList/*"))
    record.descriptors = texts(element, "MedlineCitation/MeshHeadingList/*/DescriptorName")
    return record


def from_book(element: Element, lists: NameLists) -> Record:
    record = _common(element, "BookDocument", "PubmedBookData")
    book = text(element, "BookDocument/Book/BookTitle")
    record.type, record.venue = ("chapter", book) if record.title else ("book", None)
    record.title = record.title or book or ""
    record.authors = record.authors or _authors(element, "BookDocument/Book")
    if record.type == "book":
        record.title_markup = styled(element, "BookDocument/Book/BookTitle")
        record.doi = record.doi or _location(element, "BookDocument/Book", "doi")
    record.publisher = text(element, ".//PublisherName")
    return record


def _common(element: Element, work: str, data: str) -> Record:
    title = title_proper(text(element, f"{work}/ArticleTitle") or "")
    if title in ("", "[Not Available]"):
        title = title_proper(text(element, f"{work}/VernacularTitle") or title)
    # A book that grows for decades keeps its first year, so a chapter has a date of its own.
    date = _date(
        next(iter(element.findall(f"{work}/ContributionDate") + element.findall(".//PubDate")), None)
    )
    others = f"{data}/ArticleIdList/ArticleId"
    identifiers = [
        identifier("pmid", text(element, "*/PMID")),
        identifier("pmc", text(element, f"{others}[@IdType='pmc']")),
    ]
    languages = texts(element, f"{work}/Language")
    number = _location(element, work, "pii") or ""
    return Record(
        title=title,
        title_markup=styled(element, f"{work}/ArticleTitle"),
        authors=_authors(element, work),
        year=date.year,
        month=date.month,
        day=date.day,
        pages=text(element, f"{work}/Pagination/MedlinePgn")
        or join_pages(
            text(element, f"{work}/Pagination/StartPage"), text(element, f"{work}/Pagination/EndPage")
        )
        or (number if len(number) < 12 else None),
        doi=text(element, f"{others}[@IdType='doi']", f"{work}/ArticleIdList/ArticleId[@IdType='doi']")
        or _location(element, work, "doi"),
        language=title_language("eng" if "eng" in languages else next(iter(languages), None), title),
        keywords=texts(element, "*/KeywordList/Keyword"),
        addresses=[address_proper(address) for address in texts(element, f"{work}//Affiliation")],
        identifiers=list(filter(None, identifiers)),
        references=[_reference(each) for each in element.iter("Reference")],
        concerns=list(filter(None, map(_concern, element.iter("CommentsCorrections")))),
    )


def _location(element: Element, work: str, kind: str) -> str | None:
    """A DOI or article number, unless it is marked as one that was published in error."""
    found = element.iterfind(f"{work}/ELocationID[@EIdType='{kind}']")
    return next((content(each) for each in found if each.get("ValidYN") != "N"), None)


def _authors(element: Element, work: str) -> list[Name]:
    """The authors, or else the editors."""
    groups = element.findall(f"{work}/AuthorList")
    groups = [each for each in groups if each.get("Type") != "editors"] or groups
    return [
        _name(each) for group in groups for each in group.iterfind("Author") if each.get("ValidYN") != "N"
    ]


def _name(author: Element) -> Name:
    family = text(author, "LastName", "CollectiveName") or ""
    orcid = text(author, "Identifier[@Source='ORCID']")
    return Name(family, text(author, "ForeName", "Initials"), text(author, "Suffix"), orcid)


def _concern(link: Element) -> Concern | None:
    return concern(link.get("RefType"), identifier("pmid", text(link, "PMID")) or text(link, "RefSource"))


def _date(date: Element | None) -> Date:
    if date is None:
        return Date()
    whole = parse_date(text(date, "Year", "MedlineDate"))
    return with_month(whole, whole.month or parse_month(text(date, "Month", "Season")), text(date, "Day"))


def _reference(reference: Element) -> str:
    """A reference as one string. PubMed gives free text, with its identifiers apart."""
    written = text(reference, "Citation") or ""
    doi = normal_doi(text(reference, "ArticleIdList/ArticleId[@IdType='doi']"))
    pmid = text(reference, "ArticleIdList/ArticleId[@IdType='pubmed']")
    if not written:
        return structured_reference(doi=doi, pmid=pmid)
    extras = [
        f"doi:{doi}" if doi and doi not in written.lower() else "",
        f"PMID: {pmid}" if pmid and pmid not in written else "",
    ]
    return " ".join(filter(None, [written, *extras]))
