"""The page limit that holds for one build or proof."""

from permuterm.model.settings import Settings


def page_limit(asked: int | None, settings: Settings) -> int | None:
    """The limit that was `asked` for, or else that of the settings. None if there is neither."""
    return asked or settings.edition.max_pages or None
