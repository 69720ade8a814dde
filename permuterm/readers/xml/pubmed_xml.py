"""PubMed XML, from the E-utilities or the annual baseline."""

from xml.etree.ElementTree import Element

from permuterm.model.identifiers import identifier, normal_doi
from permuterm.model.record import Concern, Name, Record
from permuterm.model.structured_references import structured_reference
from permuterm.names.name_lists import NameLists
from permuterm.readers.fields.dates import Date, parse_date, parse_month, with_month
from permuterm.readers.fields.multi_valued import address_proper
from permuterm.readers.fields.pubmed_conventions import publication_type, title_proper
from permuterm.readers.fields.related_items import concern
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.xml.element_text import styled, text, texts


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
    record.authors = record.authors or [_name(each) for each in element.iterfind(".//Book/AuthorList/Author")]
    record.publisher = text(element, ".//PublisherName")
    return record


def _common(element: Element, work: str, data: str) -> Record:
    title = title_proper(text(element, f"{work}/ArticleTitle") or "")
    if title in ("", "[Not Available]"):
        title = title_proper(text(element, f"{work}/VernacularTitle") or title)
    date = _date(element.find(".//PubDate"))
    others = f"{data}/ArticleIdList/ArticleId"
    identifiers = [
        identifier("pmid", text(element, "*/PMID")),
        identifier("pmc", text(element, f"{others}[@IdType='pmc']")),
    ]
    languages = texts(element, f"{work}/Language")
    number = text(element, f"{work}/ELocationID[@EIdType='pii']") or ""
    return Record(
        title=title,
        title_markup=styled(element, f"{work}/ArticleTitle"),
        authors=[
            _name(each)
            for each in element.iterfind(f"{work}/AuthorList/Author")
            if each.get("ValidYN") != "N"
        ],
        year=date.year,
        month=date.month,
        day=date.day,
        pages=text(element, f"{work}/Pagination/MedlinePgn", f"{work}/Pagination/StartPage")
        or (number if len(number) < 12 else None),
        doi=text(element, f"{others}[@IdType='doi']", f"{work}/ELocationID[@EIdType='doi']"),
        language=title_language("eng" if "eng" in languages else next(iter(languages), None), title),
        keywords=texts(element, "*/KeywordList/Keyword"),
        addresses=[address_proper(address) for address in texts(element, f"{work}//Affiliation")],
        identifiers=list(filter(None, identifiers)),
        references=[_reference(each) for each in element.iter("Reference")],
        concerns=list(filter(None, map(_concern, element.iter("CommentsCorrections")))),
    )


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
