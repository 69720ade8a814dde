"""The Lens's scholarly works as JSON. Its CSV is read as any other table."""

from permuterm.model.identifiers import identifier
from permuterm.model.record import Name, Record
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date, with_month
from permuterm.readers.fields.multi_valued import count
from permuterm.readers.fields.types_and_languages import item_type, title_language
from permuterm.readers.json.json_values import Value


def from_json(work: Value, lists: NameLists) -> Record:
    title = work.text("title") or ""
    date = first_date(work.text("year_published"), work.text("date_published"))
    date = with_month(
        date._replace(day=None), None, next(iter(work["date_published_parts"].texts()[2:]), None)
    )
    others = {each.text("type"): each.text("value") for each in work["external_ids"]}
    identifiers = [identifier("lens", work.text("lens_id")), identifier("pmc", others.get("pmcid"))]
    identifiers += [identifier(scheme, others.get(scheme)) for scheme in ("pmid", "openalex")]
    places = [place for author in work["authors"] for place in author["affiliations"]]
    return Record(
        title=title,
        authors=list(map(_name, work["authors"])),
        venue=work.text("source.title"),
        issn=work.text("source.issn.value"),
        publisher=work.text("source.publisher"),
        year=date.year,
        month=date.month,
        day=date.day,
        volume=work.text("volume"),
        issue=work.text("issue"),
        pages=join_pages(work.text("start_page"), work.text("end_page")),
        doi=others.get("doi"),
        type=item_type(work.text("publication_type")),
        language=title_language(work.text("languages"), title),
        keywords=work["keywords"].texts(),
        descriptors=[term.text("mesh_heading") or "" for term in work["mesh_terms"]],
        addresses=[place.text("name_original", "name") or "" for place in places],
        identifiers=list(filter(None, identifiers)),
        references=[cited.text("lens_id") or "" for cited in work["references"]],
        reference_count=count(work.text("references_count")),
    )


def _name(author: Value) -> Name:
    orcid = next((each.text("value") for each in author["ids"] if each.text("type") == "orcid"), None)
    return Name(
        author.text("last_name", "collective_name") or "", author.text("first_name", "initials"), None, orcid
    )
