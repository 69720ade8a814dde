"""The [words] table: how titles become terms."""

from permuterm.model.settings.section import Section


class WordSettings(Section, frozen=True, kw_only=True):
    pass
