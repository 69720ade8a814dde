"""The [words] table: how titles become terms."""

from typing import Annotated, Literal

from msgspec import Meta

from permuterm.model.settings.section import Section


class WordSettings(Section, frozen=True, kw_only=True):
    sources: Annotated[
        tuple[Literal["title", "keywords", "descriptors"], ...],
        Meta(min_length=1, description='What is indexed: any of "title", "keywords" and "descriptors".'),
    ] = ("title",)
    noun_phrases: Annotated[
        bool,
        Meta(
            description="Find noun phrases, names and acronyms by English grammar. If false, the terms are "
            "Garfield's: single words and frequent phrases."
        ),
    ] = False
    furniture: Annotated[
        Literal["keep", "omit"],
        Meta(description="Whether covers, calendars, contents pages and advertisements get headings."),
    ] = "keep"
    spelling: Annotated[
        Literal["most used", "british", "american", "as written"],
        Meta(description='The spelling of a heading: "most used", "british", "american" or "as written".'),
    ] = "most used"
    plurals: Annotated[bool, Meta(description="File a plural with its singular where both occur.")] = True
    numbers: Annotated[
        Literal["co-terms", "headings", "omit"],
        Meta(description='What numbers and years that stand alone become: "co-terms", "headings" or "omit".'),
    ] = "co-terms"
    learn_phrases: Annotated[bool, Meta(description="Bind frequent adjacent words into one term.")] = True
    phrase_titles: Annotated[
        int,
        Meta(ge=2, description="The fewest uses from which a phrase is learnt; large catalogs need more."),
    ] = 3
    related_forms: Annotated[
        bool, Meta(description='Give "see also" between forms of one stem, as CLASSIFY and CLASSIFICATION.')
    ] = True
    max_terms: Annotated[
        int, Meta(ge=1, description="The most terms indexed for one item; a warning names an item with more.")
    ] = 200
