"""The reference list of a JATS article, whose entries may be marked up fully, in part or not at all."""

import re
from xml.etree.ElementTree import Element

from permuterm.model.identifiers import normal_doi
from permuterm.model.structured_references import structured_reference
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists
from permuterm.readers.xml.element_text import content, content_without, text
from permuterm.readers.xml.jats_names import name_in

_CITATIONS = ("element-citation", "nlm-citation", "mixed-citation", "citation")
_FACES = ("italic", "bold", "sc", "underline", "sub", "sup", "roman", "monospace")
_WORD = re.compile(r"(?!(?:and|eds?|editors?|doi|vol|pages?|suppl|pmid)\b)\b[^\W\d_]{3,}", re.IGNORECASE)


def references_of(article: Element, lists: NameLists) -> list[str]:
    """The references. One entry may hold several works, or one work in alternative forms."""
    return [
        _reference(citation, lists)
        for entry in article.findall("back//ref") or article.findall("body//ref")
        for citation in next(filter(None, (entry.findall(f".//{tag}") for tag in _CITATIONS)), [entry])
    ]


def spaced(citation: Element) -> str:
    """All the text of a citation, with a space between parts that only their tags keep apart."""
    for parent in citation.iter():
        for part in parent:
            if not part.tail and part is not parent[-1] and part.tag not in _FACES:
                part.tail = " "
            if part.tag == "pub-id":
                part.text = f" {part.get('pub-id-type', '').upper()}: {part.text or ''}"
    return content(citation)


def _reference(citation: Element, lists: NameLists) -> str:
    links = [
        value for link in citation.iter("ext-link") for value in link.attrib.values() if "doi.org/" in value
    ]
    doi = normal_doi(
        text(citation, "pub-id[@pub-id-type='doi']", "ext-link[@ext-link-type='doi']") or " ".join(links)
    )
    authors = citation.find("person-group[@person-group-type='author']")
    parts = {
        "author": short_form(name_in(citation if authors is None else authors, lists), lists),
        "year": (text(citation, "year", "date/year", "string-date/year") or "")[:4],
        "source": text(citation, "source", "conf-name"),
        "title": text(citation, "article-title", "chapter-title", "part-title", "data-title"),
        "volume": text(citation, "volume"),
        "page": text(citation, "fpage", "elocation-id"),
    }
    if _is_marked_up(citation, parts):
        return structured_reference(**parts, doi=doi, pmid=text(citation, "pub-id[@pub-id-type='pmid']"))
    written = spaced(citation)
    return f"{written} doi:{doi}" if doi and doi not in written.lower() else written


def _is_marked_up(citation: Element, parts: dict[str, str | None]) -> bool:
    """Whether the tagged parts say all that matters, so that the text between them may be dropped."""
    if not (parts["source"] or parts["title"]) or _WORD.search(citation.text or ""):
        return False
    if not parts["author"] and text(citation, "person-group"):
        return False
    loose = content_without(citation, {part.tag for part in citation}.difference(_FACES))
    if re.search(r"\d", loose) and not all(parts[name] for name in ("year", "volume", "page")):
        return False
    is_book = parts["source"] and not (parts["volume"] or parts["page"])
    return not _WORD.search(loose) or bool(
        parts["author"] and parts["source"] and (parts["title"] or is_book)
    )
