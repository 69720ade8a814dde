"""Where an item appeared, as it is printed: its periodical, short or in full, and its place there."""

import re
from functools import lru_cache

from permuterm.model.wording import Wording
from permuterm.names.author_headings import wordset
from permuterm.names.name_lists import MINOR_WORDS

_SHORT_ENOUGH = 22  # characters
# A word that begins like one of these is cut at the bar, much as ISO 4 would cut it.
_CUTS = """
acad|em adv|ance agric|ultur am|erica anal|ys anal|yt ann|als ann|alen annu|al appl|ied appl|icat arch|iv
assoc|iat astron|om astrophys|ic behav|io biochem|i biophys|ic br|itish bull|etin can|adian chem|i clin|ic
coll|ege commun|icat comput|at comput|er comput|ing conf|erence congr|ess conserv|at curr|ent dev|elopment
dis|ease doc|umentat econ|om educ|at electr|ical electron|ic eng|ineer environ|ment eur|opean evol|ution
exp|eriment gen|eral genet|ic geogr|aph geophys|ic hist|or ind|ustr inform|ation inst|itut intell|igen
int|ernational invest|igat j|ournal lang|uage lett|ers libr|ar linguist|ic mag|azine magn|etic manag|ement
mater|ial math|emat mech|anic med|ic mol|ecul natl|ational nucl|ear opt|ic philos|oph phys|ic polit|ic
pract|ice proc|eedings process|ing psychiatr|y q|uarterly rep|orts res|earch rev|iew sci|en soc|iet soc|ial
stat|istic stud|ies surg|er symp|osium syst|em theor|etic ther|ap trans|actions univ|ersit z|eitschrift
"""
_WORD_CUTS = {cut.replace("|", ""): cut.partition("|")[0] for cut in _CUTS.split()}
_BEGINNING = re.compile("|".join(sorted(_WORD_CUTS, key=len, reverse=True)))
_OLOGY = re.compile(r"(?<=\w\wol)og(?:y|ie|ia|ica|ical|ists?)$")
_LETTERS = re.compile(r"[^\W\d_]+(?:'S\b)?")
_LINKS = wordset("an and at by de del der des di du et for fur in la of on the to und van voor zur")
# Any other word of up to three letters, or with no vowel, is taken for an acronym.
_SHORT_WORDS = wordset("age air art ear eye gas gut ice its law low man new oil old sea sex war web")
_ACRONYMS = wordset("aaai aiaa aids asce asme embo faseb febs ieee isme jama jmir mbio plos siam spie")

# Not the hyphens of an article number: S0140-6736(20)30749-2.
_PAGE_RANGE = re.compile(r"(?<![^\s,;])([\w.:]++)-([\w.:]++)(?![^\s,;])")


def details(
    volume: str | None, issue: str | None, pages: str | None, year: int | None, wording: Wording
) -> str:
    """Volume, issue, pages and year: "2(7):12–19, 1971"."""
    number = (volume or "") + (f"({issue})" if issue else "")
    pages = _PAGE_RANGE.sub(lambda ends: f"{ends[1]}–{ends[2]}", pages or "")
    if pages and not number:
        pages = wording("entries.pages", pages=pages) if "–" in pages else wording("entries.page", page=pages)
    return ", ".join(filter(None, [":".join(filter(None, [number, pages])), str(year or "")]))


def published_in(venue: str | None, abbreviation: str | None, publisher: str | None) -> str | None:
    return in_title_case(venue or "") or abbreviation or publisher


@lru_cache(maxsize=2**16)
def in_title_case(name: str) -> str:
    """Journal of Informetrics, from a source that has it only in capitals. Any other name stays as it is."""

    def cased(found: re.Match[str]) -> str:
        word = found[0].lower()
        if word in _LINKS:
            return word if found.start() else word.capitalize()
        acronym = (
            word in _ACRONYMS
            or set(word).isdisjoint("aeiouy")
            or (len(word) <= 3 and word not in _SHORT_WORDS)
        )
        return found[0] if acronym else word.capitalize()

    return _LETTERS.sub(cased, name) if name.isupper() and name.isascii() else name


@lru_cache(maxsize=2**16)
def abbreviated(name: str) -> str:
    """J CLIN ENDOCRINOL, from "Journal of Clinical Endocrinology" or "J. Clin. Endocrinol."."""
    words = name.replace(".", " ").split()
    if len(words) > 1 and len(name) > _SHORT_ENOUGH:
        # A last "A" names a series, and is no article.
        kept = [word for word in words[:-1] if word.lower() not in MINOR_WORDS and word != "&"]
        words = [_cut(word.lower().rstrip(",:")) for word in [*kept, words[-1]]]
    return " ".join(words).upper()


def _cut(word: str) -> str:
    if _OLOGY.search(word):
        return _OLOGY.sub("", word)
    found = _BEGINNING.match(word)
    return _WORD_CUTS[found[0]] if found and len(word) - len(found[0]) <= 5 and word.isalpha() else word
