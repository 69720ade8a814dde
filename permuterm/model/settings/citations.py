"""The [citations] table: how references become cited works."""

from permuterm.model.settings.section import Section


class CitationSettings(Section, frozen=True, kw_only=True):
    pass
