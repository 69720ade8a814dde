"""Mapping each database's names for item types and languages to the model's."""

import re
from functools import lru_cache

from permuterm.model.filing import fold
from permuterm.model.record import TYPE_LETTERS

# The most telling type first: "Journal Article; Review" is a review, and "Article; Book Chapter" a chapter.
_TYPE_NAMES = {
    "correction": """erratum, published erratum, corrigendum, correction addition, retraction, addendum,
        retraction of publication, retraction notice, expression of concern""",
    "preprint": """posted content, unpublished, unpublished work, unpb, unpd, manuscript, manscpt,
        working paper, eprint, submitted""",
    "book review": "review book, product review",
    "letter": "letter to the editor, correspondence, reply",
    "editorial": "editorial material, introductory journal article, article commentary",
    "biography": "biographical item, item about an individual, obituary, autobiography",
    "news": "news item, newspaper article, article newspaper",
    "abstract": "meeting abstract, conference abstract, abst",
    "chapter": """book chapter, book section, book part, chap, echap, inbook, incollection, bookinbook,
        inreference, reference entry, entry, entry encyclopedia, entry dictionary, encyclopedia article,
        dictionary entry, encyc, dict, electronic book section""",
    "review": """review article, systematic review, short survey, literature review, meta analysis,
        scoping review""",
    "conference paper": """proceedings paper, proceedings article, paper conference, inproceedings,
        conference, conf, cpaper, conference proceedings, conference proceedings article, proceeding,
        ieee conferences, conference and workshop papers""",
    "note": "comment, commentary, discussion, brief report",
    "thesis": "dissertation, phdthesis, mastersthesis, thes, dissertation thesis",
    "report": "techreport, technical report, rprt, government document, govdoc, standard, stand, manual",
    "legal": """legal case, case, legislation, statute, stat, bill, hearing, hear, regulation, treaty,
        jurisdiction, unbill""",
    "patent": "pat",
    "dataset": "data, data set, database, dbase",
    "book": """monograph, edited book, edbook, ebook, whole book, reference book, booklet, collection,
        proceedings, mvbook, mvcollection, electronic book, clswk""",
    "article": """journal article, article journal, jour, ejour, jfull, journal, research article,
        original article, article in press, inpr, data paper, magazine article, article magazine, mgzn,
        electronic article, paper, case report, case reports, ieee journals, ieee magazines, ieee early
        access articles, research paper, journal articles""",
}
_TYPES = {
    "".join(name.split()): kind for kind, names in _TYPE_NAMES.items() for name in [kind, *names.split(",")]
}
_RANKS = {kind: rank for rank, kind in enumerate(_TYPE_NAMES)}

_LANGUAGE_NAMES = """
    af afr afrikaans, ar ara arabic, bg bul bulgarian, bs bos bosnian, ca cat catalan, cs cze ces czech,
    cy wel cym welsh, da dan danish, de ger deu german deutsch ngerman, el gre ell greek,
    en eng english american british, es spa spanish espanol castilian, et est estonian, eu baq eus basque,
    fa per fas persian, fi fin finnish, fr fre fra french francais, ga gle irish, gl glg galician,
    he heb hebrew, hi hin hindi, hr hrv croatian, hu hun hungarian, id ind indonesian, is ice isl icelandic,
    it ita italian italiano, ja jpn japanese, ko kor korean, la lat latin, lt lit lithuanian, lv lav latvian,
    ms may msa malay, nl dut nld dutch nederlands, no nor nob nb norwegian, pl pol polish,
    pt por portuguese portugues brazilian, ro rum ron romanian, ru rus russian, sk slo slk slovak,
    sl slv slovenian slovene, sr srp serbian, sv swe swedish, th tha thai, tr tur turkish, uk ukr ukrainian,
    vi vie vietnamese, zh chi zho chinese"""
_LANGUAGES = {name: names.split()[0] for names in _LANGUAGE_NAMES.split(",") for name in names.split()}
_OTHER_SCRIPTS = frozenset(["ar", "bg", "el", "fa", "he", "hi", "ja", "ko", "ru", "th", "uk", "zh"])
_ENGLISH = re.compile(r"\b(?:the|and|with|from|of(?! een| de| het))\b", re.IGNORECASE)


@lru_cache(maxsize=1024)
def item_type(*names: str | None) -> str | None:
    """The key of TYPE_LETTERS for what a source calls an item, in one or several names."""
    parts = [part for name in names if name for part in [name, *re.split("[;,|/]", name[:500])]]
    if not any(map(str.strip, parts)):
        return None
    kinds = [_TYPES[key] for part in parts if (key := re.sub("[^a-z]", "", part.lower())) in _TYPES]
    return min(kinds, key=_RANKS.__getitem__, default="other")


def refined_type(general: str | None, specific: str | None) -> str | None:
    """A format's own type (JOUR), unless a note beside it names a more telling one (Letter)."""
    kind = item_type(specific)
    return kind if kind in TYPE_LETTERS and kind not in ("other", "article") else item_type(general) or kind


@lru_cache(maxsize=256)
def language_code(name: str | None) -> str | None:
    """The ISO 639-1 code of the first language in "German", "ger", "de-AT" or "German; English"."""
    word = re.search("[a-z]+", fold(name or ""))
    return _LANGUAGES.get(word[0], word[0] if len(word[0]) == 2 else None) if word else None


def title_language(language_of_item: str | None, title: str) -> str | None:
    """The language of the title.

    Databases give that of the item, though the title is often translated into English.
    """
    code = language_code(language_of_item)
    if code in (None, "en"):
        return code
    if title.startswith("[") or len(_ENGLISH.findall(title)) > (0 if title.isascii() or "[" in title else 1):
        return "en"
    return None if code in _OTHER_SCRIPTS and title.isascii() else code
