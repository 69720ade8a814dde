"""Values that depend on language: choosing among their translations, and titles' opening articles."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from permuterm.readers.fields.types_and_languages import language_code
from permuterm.readers.xml.element_text import content

_ATTRIBUTES = ("xml:lang", "locale", "language", "lang")


def language_of(element: Element | None) -> str | None:
    """The language that an element is marked with, as it is written: "pt_BR", "en-US" or "ger"."""
    return None if element is None else next(filter(None, map(element.get, _ATTRIBUTES)), None)


def in_language(elements: Iterable[Element], *wanted: str | None) -> list[Element]:
    """The elements with text in the first of the `wanted` languages that has any, or else in the first's.

    Those that are marked with no language are always among them.
    """
    given = [(each, language_of(each)) for each in elements if content(each)]
    marks = list(dict.fromkeys(mark for _, mark in given if mark))
    chosen = next(
        filter(None, (_nearest(marks, each) for each in wanted if each)), marks[0] if marks else None
    )
    return [each for each, mark in given if mark in (chosen, None)]


def one_in_language(elements: Iterable[Element], *wanted: str | None) -> Element | None:
    return next(iter(in_language(elements, *wanted)), None)


def text_in_language(elements: Iterable[Element], *wanted: str | None) -> str | None:
    found = one_in_language(elements, *wanted)
    return None if found is None else content(found)


def with_article(article: str | None, title: str) -> str:
    """A title with the opening word that its source keeps apart for filing: "The", "L'" or "al-"."""
    if not article or not title:
        return title
    return article + title if article.endswith(("'", "’", "-")) else f"{article} {title}"


def _nearest(marks: list[str], wanted: str) -> str | None:
    if wanted in marks:
        return wanted
    code = language_code(wanted)
    return next((mark for mark in marks if code and language_code(mark) == code), None)
