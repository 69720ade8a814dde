"""Normalizing every record, whatever its format: plain text, one spelling, no blank values."""

import re
from dataclasses import fields
from functools import lru_cache
from operator import attrgetter

from permuterm.model.control_characters import without_controls
from permuterm.model.identifiers import normal_doi
from permuterm.model.markup import is_plain, plain_text
from permuterm.model.record import CONCERN_KINDS, Concern, Name, Record, ReviewedWork
from permuterm.model.title_markup import markup_from
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import tidy_name
from permuterm.names.orcids import normal_orcid, with_orcid
from permuterm.names.page_ranges import is_plain_range, normal_pages
from permuterm.readers import limits
from permuterm.readers.fields.dates import is_day

# Nine names in ten are so, and most recur.
_is_tidy_family = lru_cache(2**16)(re.compile(r"[A-Z][A-Za-z-]{0,40}(?: [A-Z]){0,4}").fullmatch)
_is_tidy_given = lru_cache(2**14)(re.compile(r"[A-Z][A-Za-z.-]{0,40}(?: [A-Z]\.?){0,4}").fullmatch)
_WORD = re.compile(r"\w+")
_BEFORE_SUBTITLE = re.compile(r"(?:^|[:.?!;,(\[–—：。]| -|--)[\s\"'“‘«]{0,4}$")
_ISSN = re.compile(r"(?<![\d-])(\d{4})[- ]?(\d{3}[\dXx])(?![\d-])")
# Each of these has a rule of its own. Every other text, or list of texts, is just made plain.
_SPECIAL = {"issn", "pages", "doi", "type", "language", "id", "identifiers", "references", "title_markup"}
_TEXT_FIELDS = [each.name for each in fields(Record) if each.type == str | None and each.name not in _SPECIAL]
_LIST_FIELDS = [each.name for each in fields(Record) if each.type == list[str] and each.name not in _SPECIAL]
_texts_of = attrgetter(*_TEXT_FIELDS)


class TooLong(ValueError):
    """A value past its limit."""


def tidy(record: Record, lists: NameLists) -> None:
    """Put `record` in the form that the model promises. Doing so twice changes nothing."""
    if len(record.title) > limits.TITLE:
        raise TooLong(f"the title is longer than the limit of {limits.TITLE:,} characters")
    source, record.title = record.title_markup or record.title, plain_text(record.title)
    styled = source != record.title and len(source) <= limits.FIELD
    record.title_markup = markup_from(source, record.title) if styled else None
    if record.day is not None and not is_day(record.year, record.month, record.day):
        record.day = None
    if record.reviewed or record.concerns:
        _tidy_related(record, lists)
    record.authors = [tidied for name in record.authors if (tidied := _name(name, lists))]
    for name, text in _mended(_texts_of(record)):
        setattr(record, name, text)
    record.pages = _pages(record.pages)
    record.issn = _issn(record.issn)
    record.doi = normal_doi(record.doi and without_controls(record.doi))
    if record.id is not None and not (record.id.isprintable() and 0 < len(record.id) <= limits.FIELD):
        record.id = _text(record.id)
    for name in _LIST_FIELDS:
        if values := getattr(record, name):
            setattr(record, name, _distinct(values))
    if len(record.identifiers) > 1:
        record.identifiers = sorted(set(record.identifiers))
    if record.references:
        record.references = _references(record.references)


def full_title(title: str | None, subtitle: str | None) -> str:
    """The title and its subtitle as one, unless the title already ends with the subtitle."""
    if not title or not subtitle:
        return title or ""
    plain = plain_text(title[-limits.TITLE :])
    if _ends_with_subtitle(plain, plain_text(subtitle[: limits.TITLE])):
        return title
    return f"{title} {subtitle}" if plain.endswith((".", ":", "?", "!")) else f"{title}: {subtitle}"


def _ends_with_subtitle(title: str, subtitle: str) -> bool:
    """A word or two must be set off by punctuation: "Mud in Oman" may have the subtitle "Oman"."""
    title, words = title.casefold(), _WORD.findall(subtitle.casefold())
    if not words:
        return True
    ending = list(_WORD.finditer(title))[-len(words) :]
    if [word[0] for word in ending] != words:
        return False
    return len(words) > 2 or bool(_BEFORE_SUBTITLE.search(title, 0, ending[0].start()))


def _tidy_related(record: Record, lists: NameLists) -> None:
    works = [
        ReviewedWork(
            _text(work.title) or "",
            [name for each in work.authors if (name := _name(each, lists))],
            _text(work.details),
        )
        for work in record.reviewed
    ]
    record.reviewed = [work for work in works if work.title or work.authors]
    concerns = (
        Concern(each.kind, _text(each.item) or "") for each in record.concerns if each.kind in CONCERN_KINDS
    )
    record.concerns = list(dict.fromkeys(each for each in concerns if each.item))


def _name(name: Name, lists: NameLists) -> Name | None:
    if name.suffix is None and name.given and _is_tidy_family(name.family) and _is_tidy_given(name.given):
        if name.orcid is None or name.orcid == normal_orcid(name.orcid):
            return name
        return with_orcid(name, normal_orcid(name.orcid))
    if len(name.family) + len(name.given or "") + len(name.suffix or "") > limits.FIELD:
        raise _too_long("a name")
    tidied = tidy_name(name, lists)
    return with_orcid(tidied, normal_orcid(name.orcid)) if tidied and name.orcid else tidied


@lru_cache(maxsize=4096)
def _mended(texts: tuple[str | None, ...]) -> list[tuple[str, str | None]]:
    """Each of _TEXT_FIELDS that needs tidying, with its tidy value. The items of an issue share them all."""
    tidied = zip(_TEXT_FIELDS, map(_text, texts), texts, strict=True)
    return [(name, new) for name, new, old in tidied if new != old]


@lru_cache(maxsize=2048)
def _text(value: str | None) -> str | None:
    if not value:
        return None
    if len(value) > limits.FIELD:
        raise _too_long("a field")
    return plain_text(value) or None


def _too_long(what: str) -> TooLong:
    return TooLong(f"{what} is longer than the limit of {limits.FIELD:,} characters")


def _distinct(values: list[str]) -> list[str]:
    joined = " ".join(values)
    if len(joined) <= limits.FIELD and is_plain(joined) and all(values):  # quicker than a look at each
        return list(dict.fromkeys(values))
    return list(dict.fromkeys(filter(None, map(_text, values))))


def _references(texts: list[str]) -> list[str]:
    """The references as they were read, less line breaks and characters that cannot be stored."""
    joined = "".join(texts)
    if len(joined) > limits.FIELD and max(map(len, texts)) > limits.FIELD:
        raise _too_long("a reference")
    return list(filter(None, map(str.strip if joined.isprintable() else _one_line, texts)))


def _one_line(text: str) -> str:
    if text.isprintable():
        return text.strip()
    return " ".join(without_controls(text.encode("utf-8", "replace").decode()).split())


def _pages(text: str | None) -> str | None:
    return text if text and is_plain_range(text) else normal_pages(_text(text) or "")


@lru_cache(maxsize=256)
def _issn(text: str | None) -> str | None:
    if text and text.isdigit() and 5 < len(text) < 8:
        text = text.zfill(8)  # spreadsheets drop leading zeros
    found = _ISSN.search(text) if text else None
    return f"{found[1]}-{found[2].upper()}" if found else None


def scalar_text(raw: object) -> str:
    """A string or number as text, a whole number without its ".0"; anything else is blank."""
    if isinstance(raw, str):
        return raw.strip()
    if isinstance(raw, float):
        return "" if raw != raw else str(int(raw)) if raw.is_integer() else repr(raw)
    return str(raw) if isinstance(raw, int) and not isinstance(raw, bool) else ""
