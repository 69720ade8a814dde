"""The settings of a catalog, as permuterm.toml holds them."""

from permuterm.model.settings.citations import CitationSettings
from permuterm.model.settings.edition import BuildSettings, EconomySettings, EditionSettings, LayoutSettings
from permuterm.model.settings.entries import EntrySettings
from permuterm.model.settings.meaning import MeaningSettings
from permuterm.model.settings.section import Section
from permuterm.model.settings.words import WordSettings


class Settings(Section, frozen=True, kw_only=True):
    edition: EditionSettings = EditionSettings()
    layout: LayoutSettings = LayoutSettings()
    entries: EntrySettings = EntrySettings()
    economy: EconomySettings = EconomySettings()
    words: WordSettings = WordSettings()
    citations: CitationSettings = CitationSettings()
    meaning: MeaningSettings = MeaningSettings()
    build: BuildSettings = BuildSettings()
