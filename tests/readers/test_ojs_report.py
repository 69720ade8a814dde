"""The articles report of Open Journal Systems, in each layout and in any language."""

import csv
import io
import re

import pytest

from permuterm.model.diagnostics import PermutermError
from permuterm.model.record import Name

ORCID = "0000-0002-1825-0097"
LEADING = ["Submission ID", "Title", "Abstract"]
PERSON = [
    "Given Name",
    "Family Name",
    "ORCID iD",
    "Country",
    "Affiliation",
    "Email",
    "URL",
    "Bio (e.g., rank)",
]
ABOUT = """Section title, Language, Coverage, Rights, Source, Subjects, Type, Disciplines, Keywords,
    Supporting Agencies, Status, URL, DOI, Date submitted, Last modified, First published"""
EDITOR = ["Given Name", "Family Name", "ORCID iD", "Email", "Editor Decision 1 ", "Date decided 1 "]
HEADER = [
    *LEADING,
    *(f"{name} (Author {number})" for number in (1, 2) for name in PERSON),
    *(name.strip() for name in ABOUT.split(",")),
    *(f"{name} (Editor 1)" for name in EDITOR),
]


def row(
    title, status, published="", first=("Ida", "Marlow", f"https://orcid.org/{ORCID}"), second=("", "", "")
):
    people = [*first, "NO", "Tide Lab", "a@example.org", "", "", *second, "", "", "", "", ""]
    about = ["Notes", "en_US", "", "", "A thesis", "", "", "", "kelp, salt", "", status]
    about += ["https://example.org/workflow/access/1", "", "2018-10-01 10:00:00", "2020-01-01 10:00:00"]
    editor = ["Rolf", "Berg", "", "", "Accept", "2019-01-01"]
    return ["1", title, 'Of "kelp",\nand salt.', *people, *about, published, *editor]


def table(*rows, without=()):
    text = io.StringIO()
    csv.writer(text).writerows([cell for at, cell in enumerate(each) if at not in without] for each in rows)
    return "\ufeff" + text.getvalue()


def places(*names):
    return {at for at, name in enumerate(HEADER) if name.startswith(names)}


def unknown_language(header=HEADER):
    roles = {"Author": "Mwandishi", "Editor": "Mhariri"}
    ends = [name.rpartition(" (")[2].split() if name.endswith(("1)", "2)")) else None for name in header]
    return [f"Safu {at}" + (f" ({roles[end[0]]} {end[1]}" if end else "") for at, end in enumerate(ends)]


ROWS = [
    row("Kelp beds", "Published", "2019-03-15", second=("Bo", "Quist", "")),
    row("Turned down", "Declined"),
    row("Being read", "Review"),
    row("Next issue", "Scheduled", "2019-06-01"),
    row("Salt pans", "Published", "2019-03-15", first=("Wayan", "", "")),
]
REPORT = table(HEADER, *ROWS)
PUBLISHED = ["Kelp beds", "Salt pans"]


def test_only_published_articles_are_read_with_all_their_authors(read_text):
    result = read_text(REPORT)
    kelp, salt = result.records
    assert kelp.authors == [Name("Marlow", "Ida", orcid=ORCID), Name("Quist", "Bo")]
    assert salt.authors == [Name("Wayan")]
    assert (kelp.year, kelp.month, kelp.day, kelp.section, kelp.language) == (2019, 3, 15, "Notes", "en")
    assert (kelp.keywords, kelp.addresses, kelp.venue) == (["kelp", "salt"], ["Tide Lab"], None)
    assert [each.message for each in result.warnings] == [
        "left out 3 submissions that the journal has declined or not yet published"
        " (1 Declined, 1 Review, 1 Scheduled)"
    ]


def test_naming_the_title_column_lets_no_manuscript_in(read_text):
    assert read_text(REPORT, title="Title").titles == PUBLISHED


def test_in_an_unknown_language_the_status_with_dates_is_published(read_text):
    rows = [row("Kelp beds", "Imechapishwa", "2019-03-15"), row("Turned down", "Imekataliwa")]
    result = read_text(table(unknown_language(), *rows))
    assert [(each.title, each.month, each.authors[0].orcid) for each in result.records] == [
        ("Kelp beds", 3, ORCID)
    ]
    assert result.warns("'Imechapishwa' was taken to mean published")
    assert result.warns("1 Imekataliwa")
    assert read_text(table(unknown_language(), rows[1])).records == []


@pytest.mark.parametrize(
    ("rows", "without"),
    [
        ([row("Kelp", "Aa", "2019-03-15"), row("Next issue", "Bb", "2019-06-01")], ()),
        ([row("Withdrawn", "Bb", "2019-03-15"), row("Turned down", "Bb")], ()),
        ([row("Kelp", "Aa"), row("Turned down", "Bb")], places("First published")),
    ],
)
def test_a_report_is_refused_if_nothing_tells_which_status_is_published(read_text, rows, without):
    with pytest.raises(PermutermError, match=r"which status means published: .*'Bb'"):
        read_text(table(unknown_language(), *rows, without=without))


def test_a_report_without_dates_takes_none_from_the_workflow(read_text):
    rows = [row("Algas", "Publicado"), row("Sal", "Rechazado"), row("Hielo", "No publicado")]
    result = read_text(table(unknown_language(), *rows, without=places("First published")))
    assert [(each.title, each.year) for each in result.records] == [("Algas", None)]
    assert result.warns("no dates of publication")


def test_the_layout_of_ojs_2(read_text):
    person = ["First Name", "Middle Name", "Last Name", *PERSON[3:]]
    header = [
        *LEADING,
        *(f"{name} (Author 1)" for name in person),
        "Section",
        "Language",
        "Decision",
        "Status",
    ]
    rows = [
        ["1", title, "", "Ida", "K.", "Marlow", "", "Tide Lab", "", "", "", "Notes", "en", "Accept", status]
        for title, status in [("Kelp", "Published"), ("Salt", "Archived")]
    ]
    for names in header, unknown_language(header):
        (record,) = read_text(table(names, *rows)).records
        assert (record.title, record.authors, record.section) == ("Kelp", [Name("Marlow", "Ida K.")], "Notes")


def test_columns_may_be_deleted_or_added(read_text):
    trimmed = places("Abstract", "Email", "Bio", "Coverage", "Rights", "URL")
    rows = [[*each, "7"] for each in ROWS]
    for without in trimmed, ():
        result = read_text(table([*HEADER, "Volume"], *rows, without=without))
        assert [each.authors for each in result.records] == [
            each.authors for each in read_text(REPORT).records
        ]
        assert [(each.volume, each.month) for each in result.records] == [("7", 3), ("7", 3)]


def test_columns_may_be_reordered_or_renamed_by_other_programs(read_text):
    wide = [name.replace("(", "（").replace(")", "）") for name in HEADER]
    snake = [re.sub(r"\W+", "_", name.lower()).strip("_") for name in HEADER]
    for text in table(*(each[::-1] for each in [HEADER, *ROWS])), table(wide, *ROWS), table(snake, *ROWS):
        assert read_text(text).records == read_text(REPORT).records


def test_a_report_without_its_authors_is_still_one(read_text):
    records = read_text(table(HEADER, *ROWS, without=range(3, 19))).records
    assert [(each.title, each.authors) for each in records] == [(title, []) for title in PUBLISHED]


def test_a_list_of_accepted_papers_is_no_report(read_text):
    text = "Submission ID,Title,Authors,Status,Date submitted\n1,Kelp,Bo Quist,Accepted,2019-01-02\n"
    assert read_text(text).only.authors == [Name("Quist", "Bo")]


def test_a_trimmed_report_in_an_unknown_language_is_known_by_its_links(read_text):
    text = table(unknown_language(), *ROWS, without=places("Abstract", "Email"))
    assert read_text(text, title="Safu 1").titles == PUBLISHED


def test_a_report_that_has_lost_its_status_is_refused(read_text):
    for without in places("Status", "URL"), places("Status"):
        with pytest.raises(PermutermError, match="without the status"):
            read_text(table(HEADER, *ROWS, without=without))


def test_joined_reports_and_a_report_after_another_table(read_text):
    narrow = table(unknown_language(), *ROWS, without=range(11, 19))
    assert read_text(REPORT + narrow).titles == PUBLISHED * 2
    assert read_text("Title,Year\nIce,1999\n" + narrow).titles == ["Ice", *PUBLISHED]


def test_a_shifted_row_is_rejected(read_text):
    result = read_text(table(HEADER, ROWS[0], ["1", "Ice", *ROWS[0][1:]], ROWS[4][:-3], ROWS[4][:5]))
    assert (result.titles, len(result.rejections)) == (PUBLISHED, 2)


def test_another_table_may_number_its_authors_too(read_text):
    header = "Title,First name (Author 1),Last name (Author 1),First name (Author 2),Last name (Author 2)"
    record = read_text(
        f"{header},First name (Editor 1),Last name (Editor 1)\nKelp,Wayan,,Bo,Quist,R,Berg\n"
    ).only
    assert record.authors == [Name("Wayan"), Name("Quist", "Bo")]
