"""The names in a BibTeX field: BibTeX's own rules, BibLaTeX's extended form, and what databases write."""

import re

from permuterm.model.markup import from_latex
from permuterm.model.record import Name
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import ends_in_initials, parse_literal, parse_name, running_name
from permuterm.names.name_splitting import split_names
from permuterm.names.name_words import is_forename
from permuterm.readers import limits
from permuterm.readers.bibtex.macro_definitions import group_end

_AND = re.compile(r"\\.|[{}]|(\s(?i:and)\s)")
_BRACED_FAMILY = re.compile(r"([^{},]*)\s\{([^{}\\]+)\}")
# Scopus: "Li, L.Z.a  b  and"
_AFFILIATION_MARKS = re.compile(r"(?<=\.)[a-z]{1,2}(?: +[a-z]{1,2})* +(?=and |$)")
_SHORT_SURNAME = re.compile(r"[^AEIOU][IOU]|[A-Z][AEIOU][A-Z]|[CSZ]H[AEIOU]")  # WU, FOX, CHO; but not JA


def bibtex_names(text: str, lists: NameLists) -> list[Name]:
    if "  and " in text or re.search(r"\.[a-z](?: and |  [a-z]|$)", text):
        text = _AFFILIATION_MARKS.sub(" ", text + " ")
    text = " ".join(text.split())
    names, start, depth = [], 0, 0
    for found in _AND.finditer(text):
        depth += (found[0] == "{") - (found[0] == "}")
        if found[1] and depth <= 0:
            names.append(text[start : found.start()].strip())
            start = found.end()
    names.append(text[start:].strip())
    if len(names) == 1 and _is_group(text) and re.search(r",.* and .*,", text):  # braced twice over
        return bibtex_names(text[1:-1].replace("{", "").replace("}", ""), lists)
    initials_last = any(_is_surname_first(name, lists) for name in names)
    return [name for written in names for name in _name(written, initials_last, lists)]


def _is_surname_first(text: str, lists: NameLists) -> bool:
    """Whether a name is plainly in PubMed's form, "Lind KB", which people paste in against BibTeX's rule."""
    last = text.rpartition(" ")[2]
    short = len(last) <= 3 and last.isupper() and not _SHORT_SURNAME.fullmatch(last)
    return short and "," not in text and len(text) < 200 and ends_in_initials(text, lists)


def _name(text: str, initials_last: bool, lists: NameLists) -> list[Name]:
    if len(text) > limits.FIELD:
        return [Name(text)]
    if "family=" in text.replace(" ", ""):  # BibLaTeX's extended form
        parts = {
            key.strip(): from_latex(value)
            for key, _, value in (part.partition("=") for part in text.split(","))
        }
        family = f"{parts.get('prefix', '')} {parts.get('family', '')}"
        return [Name(family, parts.get("given"), parts.get("suffix"))]
    if _is_group(text):
        return [parse_literal(from_latex(text), lists)]
    if found := _BRACED_FAMILY.fullmatch(text):  # "Ana {Garcia Lopez}"
        name = parse_name(from_latex(f"{found[1]} Family"), lists)
        return [Name(name.family.removesuffix("Family") + from_latex(found[2]), name.given)]
    plain = from_latex(text)
    if ";" in plain or plain.count(",") > 2:
        return split_names(plain, lists)
    name = parse_name(plain, lists)
    return [name if "," in plain else _in_bibtex_order(name, plain.split(), initials_last, lists)]


def _in_bibtex_order(name: Name, words: list[str], initials_last: bool, lists: NameLists) -> Name:
    """A name without a comma, as BibTeX parts it: the family name comes last, from any lower-case word on."""
    if not name.given:
        return name
    if name.given.endswith(words[-1]):  # it was read with its family name first
        in_capitals = not initials_last and _SHORT_SURNAME.fullmatch(words[-1])
        if not (in_capitals or (words[0].isupper() and is_forename(words[0], lists) and words[-1].istitle())):
            return name
        name = running_name(words, lists)
    given = (name.given or "").split()
    cut = next((at for at in range(1, len(given)) if given[at].isalpha() and given[at].islower()), None)
    if cut is None or given[0].islower():
        return name
    return Name(" ".join([*given[cut:], name.family]), " ".join(given[:cut]), name.suffix)


def _is_group(text: str) -> bool:
    """Whether one pair of braces encloses all of `text`."""
    return text.startswith("{") and group_end(text, 0) == len(text)
