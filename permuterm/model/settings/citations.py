"""The [citations] table: how references become cited works."""

from typing import Annotated, Literal

from msgspec import Meta

from permuterm.model.settings.section import Section


class CitationSettings(Section, frozen=True, kw_only=True):
    rule: Annotated[
        Literal["evidence", "crexplorer"],
        Meta(description='How variants are joined: "evidence", or "crexplorer" to match published studies.'),
    ] = "evidence"
    min_score: Annotated[
        float, Meta(ge=0.5, le=1, description="The least score that joins two references unasked.")
    ] = 0.8
    crexplorer_threshold: Annotated[
        float,
        Meta(ge=0.5, le=1, description="CRExplorer's least similarity of surname and source, taken 2:1."),
    ] = 0.75
    crexplorer_fields: Annotated[
        tuple[Literal["volume", "page", "doi"], ...],
        Meta(description='Which of "volume", "page" and "doi" must also be equal under CRExplorer\'s rule.'),
    ] = ()
    drop_stale_preprints: Annotated[
        bool,
        Meta(description="Leave out the references of preprints that are still unpublished after a year."),
    ] = False
