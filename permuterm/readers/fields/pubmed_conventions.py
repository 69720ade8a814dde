"""PubMed's conventions for titles, MeSH headings and types, which other formats pass on."""

import re

from permuterm.readers.fields.types_and_languages import item_type

_STUDY = re.compile(r"Trial\b|Study\b|Case Reports")
_ABBREVIATED = re.compile(r"(?:\b[A-Z]\.[A-Z]|\b(?:spp?|nov|etc|al|Jr|Inc|vs)|\.)\.$")


def title_proper(title: str) -> str:
    """Without the full stop that the National Library of Medicine adds to every title."""
    title = title.strip()
    return title if _ABBREVIATED.search(title[-12:]) else title.removesuffix(".")


def heading_proper(descriptor: str) -> str:
    """ "Myocardial Ischemia" from "*Myocardial Ischemia/complications"."""
    return descriptor.partition("/")[0].strip("* ")


def publication_type(names: list[str]) -> str | None:
    """The item type for PubMed's publication types. Kinds of study and of funding all mean an article."""
    if "Journal Article" in names:  # it stays one though it has data, or its study comments on another
        besides = {"Dataset", "Comment"} if any(map(_STUDY.search, names)) else {"Dataset"}
        names = [name for name in names if name not in besides]
    kind = item_type(*names)
    return "article" if kind == "other" else kind
