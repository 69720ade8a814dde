"""OpenAlex works, from its API or its snapshot."""

from dataclasses import replace

from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date, known_date
from permuterm.readers.fields.multi_valued import address_proper, count
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.json.json_values import Value


def from_json(work: Value, lists: NameLists) -> Record:
    title = work.text("title", "display_name") or ""
    date = first_date(work.text("publication_year"), known_date(work.text("publication_date")))
    venue = work["primary_location.source"] or work["host_venue"]
    identifiers = [identifier("openalex", work.text("id", "ids.openalex"))]
    identifiers += [identifier("pmid", work.text("ids.pmid")), identifier("pmc", work.text("ids.pmcid"))]
    return Record(
        title=title,
        authors=[_name(authorship, lists) for authorship in work["authorships"]],
        venue=venue.text("display_name") or work.text("primary_location.raw_source_name"),
        issn=venue.text("issn_l", "issn"),
        publisher=venue.text("host_organization_name", "publisher"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=work.text("biblio.volume"),
        issue=work.text("biblio.issue"),
        pages=join_pages(work.text("biblio.first_page"), work.text("biblio.last_page")),
        doi=work.text("doi", "ids.doi"),
        type=item_type(work.text("type"), work.text("type_crossref")),
        language=title_language(work.text("language"), title),
        keywords=[keyword.text("display_name", "keyword") or "" for keyword in work["keywords"]],
        descriptors=[heading.text("descriptor_name") or "" for heading in work["mesh"]],
        addresses=[address_proper(text) for each in work["authorships"] for text in _addresses(each)],
        identifiers=list(filter(None, identifiers)),
        references=work["referenced_works"].texts(),
        reference_count=count(work.text("referenced_works_count")),
    )


def _name(authorship: Value, lists: NameLists) -> Name:
    printed = authorship.text("raw_author_name") or ""  # with a comma, it marks which name is the family's
    name = parse_name(
        printed if printed.count(",") == 1 else authorship.text("author.display_name") or printed, lists
    )
    return replace(name, orcid=authorship.text("raw_orcid", "author.orcid"))


def _addresses(authorship: Value) -> list[str]:
    printed = authorship["raw_affiliation_strings"].texts() or authorship["raw_affiliation_string"].texts()
    return printed or [institution.text("display_name") or "" for institution in authorship["institutions"]]
