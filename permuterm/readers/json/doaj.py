"""Articles from the Directory of Open Access Journals, from its API or its data dump."""

from dataclasses import replace

from permuterm.model.record import Record
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.names.page_ranges import join_pages
from permuterm.readers.fields.dates import first_date, parse_month, with_month
from permuterm.readers.fields.multi_valued import address_proper
from permuterm.readers.fields.types_and_languages import title_language
from permuterm.readers.json.json_values import Value


def from_json(item: Value, lists: NameLists) -> Record:
    article = item["bibjson"]
    title, journal, authors = article.text("title") or "", article["journal"], article["author"]
    date = with_month(first_date(article.text("year")), parse_month(article.text("month")))
    numbers = {(each.text("type") or "").lower(): each.text("id") for each in article["identifier"]}
    languages = journal["language"].texts()  # the journal's, so they tell the article's only if there is one
    return Record(
        title=title,
        authors=[
            replace(parse_name(each.text("name") or "", lists), orcid=each.text("orcid_id"))
            for each in authors
        ],
        venue=journal.text("title"),
        issn=numbers.get("pissn") or numbers.get("eissn") or journal.text("issns"),
        publisher=journal.text("publisher"),
        year=date.year,
        month=date.month,
        volume=journal.text("volume"),
        issue=journal.text("number"),
        pages=join_pages(
            article.text("start_page", "journal.start_page"), article.text("end_page", "journal.end_page")
        ),
        doi=numbers.get("doi"),
        type="article",
        language=title_language(languages[0], title) if len(languages) == 1 else None,
        keywords=article["keywords"].texts(),
        addresses=[address_proper(text) for each in authors for text in each["affiliation"].texts()],
    )
