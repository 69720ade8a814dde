"""The [entries] table: what the entries of the indexes say, and in what form."""

from typing import Annotated, Literal

from msgspec import Meta

from permuterm.model.settings.section import Section

LocatorForm = Literal["author", "volume", "issue", "year", "full", "page"]


class EntrySettings(Section, frozen=True, kw_only=True):
    subject: Annotated[
        Literal["pairs", "items"],
        Meta(
            description='Under a heading, "pairs" gives a line to each co-term, and "items" one to each item '
            "with all its terms."
        ),
    ] = "pairs"
    divide_from: Annotated[
        int,
        Meta(
            ge=0,
            description='With subject = "items", divide a heading of so many lines by co-terms. 0: never.',
        ),
    ] = 12
    case: Annotated[
        Literal["capitals", "text"], Meta(description="Subject headings in capitals, or as in running text.")
    ] = "capitals"
    locator: Annotated[
        LocatorForm,
        Meta(
            description='What leads to an item: "author" is SMITH J 2, in the Source Index; "volume" is '
            '41:113; "issue" 41(2):113; "year" 41 (2019):113; "full" 41(2) (2019):113; "page" 113.'
        ),
    ] = "author"
    last_pages: Annotated[bool, Meta(description="A locator that gives a page gives the last page too.")] = (
        True
    )
    coauthors: Annotated[
        Literal["entry", "reference"],
        Meta(description='In the Author Index, a co-author has the whole entry, or a "see" reference to it.'),
    ] = "entry"
    namesakes: Annotated[
        bool,
        Meta(description="The Source Index gives forenames to people who share a surname and initials."),
    ] = False
    marks: Annotated[
        bool, Meta(description="Say beside a page locator that an item is a review, letter or obituary.")
    ] = True
    short_citing: Annotated[
        bool, Meta(description="If all items are of one periodical, the Citation Index names it only once.")
    ] = True
    codes: Annotated[bool, Meta(description="Print the code numbers of articles and periodicals.")] = True
