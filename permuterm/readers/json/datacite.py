"""DataCite's JSON: the attributes of a DOI in its REST API, or the same by themselves."""

from dataclasses import replace

from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_literal, parse_name
from permuterm.names.orcids import normal_orcid
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date
from permuterm.readers.fields.multi_valued import address_proper
from permuterm.readers.fields.tidy import full_title
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.json.json_values import Value


def from_json(item: Value, lists: NameLists) -> Record:
    main = next((each for each in item["titles"] if not each["titleType"]), item["titles"])
    subtitles = (
        each.text("title")
        for each in _where(item["titles"], "titleType", "Subtitle")
        if each.text("lang") in (None, main.text("lang")) or not main["lang"]
    )
    title = full_title(main.text("title"), next(subtitles, None))
    issued = [each.text("date") for each in _where(item["dates"], "dateType", "Issued")]
    date = first_date(item.text("publicationYear"), *issued)
    host = next(iter(_where(item["relatedItems"], "relationType", "IsPublishedIn")), item["container"])
    number = host["relatedItemIdentifier"] or host
    is_issn = (number.text("relatedItemIdentifierType", "identifierType") or "").endswith("ISSN")
    cited = _where(item["relatedIdentifiers"], "relationType", "References", "Cites")
    return Record(
        title=title,
        authors=[_name(each, lists) for each in item["creators"]],
        venue=host.text("title", "titles.title"),
        issn=number.text("relatedItemIdentifier", "identifier") if is_issn else None,
        publisher=item.text("publisher", "publisher.name"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=host.text("volume"),
        issue=host.text("issue"),
        pages=join_pages(host.text("firstPage"), host.text("lastPage")),
        doi=item.text("doi", "id"),
        type=item_type(item.text("types.resourceTypeGeneral"), item.text("types.resourceType")),
        language=title_language(main.text("lang") or item.text("language"), title),
        keywords=[each.text("subject") or "" for each in item["subjects"] if not each["subjectScheme"]],
        descriptors=[each.text("subject") or "" for each in item["subjects"] if each["subjectScheme"]],
        addresses=[
            address_proper(place.text() or place.text("name") or "")
            for each in item["creators"]
            for place in each["affiliation"]
        ],
        references=[each.text("relatedIdentifier") or "" for each in cited],
    )


def _where(items: Value, key: str, *values: str) -> list[Value]:
    return [each for each in items if each.text(key) in values]


def _name(creator: Value, lists: NameLists) -> Name:
    text, kind = creator.text("name") or "", creator.text("nameType")
    if kind == "Organizational":
        return Name(text)
    if (family := creator.text("familyName")) and (creator["givenName"] or not text):
        name = Name(family, creator.text("givenName"))
    else:
        name = parse_name(text, lists) if kind == "Personal" else parse_literal(text, lists)
    numbers = _where(creator["nameIdentifiers"], "nameIdentifierScheme", "ORCID")
    return replace(name, orcid=normal_orcid(numbers[0].text("nameIdentifier")) if numbers else None)
