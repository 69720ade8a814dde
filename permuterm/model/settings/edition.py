"""The [edition], [layout] and [build] tables: what is printed, how it looks, and what the build may use."""

from permuterm.model.settings.section import Section


class EditionSettings(Section, frozen=True, kw_only=True):
    title: str = ""


class LayoutSettings(Section, frozen=True, kw_only=True):
    pass


class BuildSettings(Section, frozen=True, kw_only=True):
    memory_limit: str = "2GB"
