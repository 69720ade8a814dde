"""References in China's standard, GB/T 7714, and in Russia's, GOST 7.0.5 and 7.1.

王小岚, 李明岳. 苔藓的分布[J]. 沼泽学报, 2019, 41(2): 168-175.
Иванчук И.П. Рост мхов // Болотный журнал. 1998. Т. 83. № 4. С. 33–47.

Both are also used for works in Latin script, and are known by their punctuation.
"""

import re
import unicodedata

from permuterm.citations.parsing.author_list import take_authors
from permuterm.citations.parsing.written_fields import fill
from permuterm.citations.reference import Reference
from permuterm.model.record import Name
from permuterm.names.cited_authors import NOBODY, Author, author_of, listed_author
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import is_east_asian

_YEAR = r"(?<![\d–-])(?P<year>1[5-9]\d\d|20\d\d)(?!\d)"
_PAGES = r"(?P<pages>[A-Za-z]?\d+(?: ?[-–—~] ?[A-Za-z]?\d+)?)"

_FULL_WIDTH = re.compile("[\uff01-\uff5e。、]")
# Names in Chinese script, perhaps with a year after them.
_HAN_NAMES = re.compile(r"[\u3400-\u9fff]+(?:, ?[\u3400-\u9fff]+)*(?:, ?\d{4}[a-z]?)?")
# The humanities have another form: 王小岚:《苔藓的分布》,《沼泽学报》2019年第2期,第168-175页.
_TITLE_MARKS = re.compile(
    r"(?P<names>[^《]{0,60}?)[:,] ?《(?P<title>.+?)》(?:,? ?载?《(?P<source>[^》]+)》)?(?P<rest>[^《]*)"
)
# The code for the kind of work, which ends its title: "[J]." for an article, "[M]." for a book.
_GB_KIND = re.compile(r" ?\[(?P<kind>[JMCDRNPSGAZ]|EB|DB|CP)(?:/(?:OL|CD|DK|MT))?\] ?\.? ?")
# Year, volume, issue and pages: ", 2019, 41(2): 168-175".
_GB_NUMBERS = re.compile(
    rf"[,.] ?{_YEAR}(?:-\d\d-\d\d)?(?:, ?(?P<volume>\d+)\b)?,? ?"
    rf"(?:\((?P<issue>[^()]{{1,12}})\))?(?: ?: ?{_PAGES})?"
)
_GB_NAMES_END = re.compile(r"\.(?! ?[A-Z][.,]|,) ?")  # the first dot that is no initial's
_GB_YEAR_AFTER_NAMES = re.compile(rf"(?:, ?|^){_YEAR}[a-z]?(?:\. ?|$)")
_GB_ROLE = re.compile(r"(?:等|主编|编著|[编著])+$")  # et al., editor or author, after a name
_GB_PARTS = "JNCA"  # the kinds that are part of a journal, newspaper, proceedings or collection
_GB_FORMS = {"D": "thesis", "R": "report"}

_GOST_HOST = re.compile(r"(?<![:/])// ?")  # before the journal or collection, but not in a URL
# Place, any publisher, and year: ". М.: Наука, 1998".
_GOST_IMPRINT = re.compile(
    rf"(?<=[.,–—-] )(?:(?:М|Л|СПб|Спб|M)\.(?: ?[;,-] ?Л\.)?|[А-Я][а-я-]+(?= ?[:,]))"
    rf"(?: ?:[^:]{{2,60}}?)?, {_YEAR}"
)
_GOST_AREA = re.compile(r"(?<=[.?!]) ?[–—-] ")  # the dash that may part two areas of a description
_GOST_MEDIUM = re.compile(r" ?\[(?:Текст|Электронный ресурс|Text)\]")
_GOST_YEAR = re.compile(rf"[.,] {_YEAR}(?=[.,]| г\b|$)")
_GOST_VOLUME = re.compile(r"\b(?:[ТTV]\.|[Тт]ом|т\.|[Vv]ol\.?|Bd\.?) ?(\d+|[IVXLC]+)\b")
_GOST_ISSUE = re.compile(r"(?:№|\bN[or]?\.?|\b[Вв]ып\.) ?(\d+)")
_GOST_PAGES = re.compile(rf"\b(?:[СCPРSсp]|[Pp]p|[Сс]тр)\. ?{_PAGES}")
_GOST_THESIS = re.compile(r" ?[:.] (?:[Аа]втореф|[Дд]исс?)\..*")
_CYRILLIC = re.compile("[а-я]")


def in_half_width(text: str) -> str:
    """The text with East Asian punctuation and full-width letters and digits in their ASCII forms."""
    if text.isascii() or not _FULL_WIDTH.search(text):
        return text
    return unicodedata.normalize("NFKC", text).replace("。", ".").replace("、", ",")


def read_gb7714(reference: Reference, text: str, lists: NameLists) -> bool:
    """Read the fields into `reference`, if the text has the standard's code of kind, or is Chinese."""
    kind = _GB_KIND.search(text) if "[" in text else None
    names_end = _GB_NAMES_END.search(text, 0, kind.start() if kind else len(text))
    if not kind and not (names_end and _HAN_NAMES.fullmatch(text, 0, names_end.start())):
        return False
    names, rest = (text[: names_end.start()], text[names_end.end() :]) if names_end else ("", text)
    dated = _GB_YEAR_AFTER_NAMES.search(names) or _GB_YEAR_AFTER_NAMES.match(rest)
    if dated:  # the author-date form is read as the numbered one, with the year before the volume
        rest = rest[dated.end() :] if dated.string is rest else rest
        rest = re.sub(
            r"(?=, ?\d+ ?[(:]|,? ?\(\d+\) ?:|: ?\d[\d-]*\.?$|\.?$)", f", {dated['year']}", rest, count=1
        )
    title, host = _GB_KIND.split(rest, maxsplit=1)[::2] if kind else rest.partition(".")[::2]
    numbers = [*_GB_NUMBERS.finditer(f".{host}")][-1:]
    source = host[: max(numbers[0].start() - 1, 0)] if numbers else host
    year, volume, issue, pages = numbers[0].groups() if numbers else (0, "", "", "")
    if host.startswith("//"):  # a part of a collection: "//editors. Title. Place: Publisher"
        source = re.split(r"\. ?(?=\D)", source[2:])[-2:][0]
    elif (kind["kind"] not in _GB_PARTS) if kind else (":" in source and not (volume or issue)):
        source = volume = issue = pages = ""  # a book's imprint, and the pages that were consulted
    reference.author = _first_listed(names, lists)
    reference.form = _GB_FORMS.get(kind["kind"], "") if kind else ""
    fill(reference, int(year), title, source, volume or issue, pages)
    return True


def read_title_marks(reference: Reference, text: str, lists: NameLists) -> bool:
    """Read the fields into `reference`, if the text sets its titles in 《 and 》."""
    found = _TITLE_MARKS.fullmatch(text) if "《" in text else None
    if not found:
        return False
    year, volume, issue, pages = (
        re.search(pattern, found["rest"]) for pattern in (_YEAR, r"(\d+) ?卷", r"(\d+) ?期", rf"{_PAGES} ?页")
    )
    volume, pages = (volume or issue, pages) if found["source"] else (None, None)
    reference.author = _first_listed(found["names"], lists)
    place = found["source"] or "", volume and volume[1], pages and pages[1]
    fill(reference, int(year[1]) if year else 0, found["title"], *place)
    return True


def _first_listed(names: str, lists: NameLists) -> Author:
    first = _GB_ROLE.sub("", re.split(r"[,;]", names)[0].strip())
    if not first:
        return NOBODY
    return author_of(Name(first), lists) if is_east_asian(first) else listed_author(first, lists)


def read_gost(reference: Reference, text: str, lists: NameLists) -> bool:
    """Read the fields into `reference`, if the text has the standard's "//", or a Russian book's imprint."""
    if "//" not in text and (text.isascii() or not _CYRILLIC.search(text)):
        return False
    text = _GOST_AREA.sub(" ", _GOST_MEDIUM.sub("", text))
    if host := _GOST_HOST.search(text):
        head, rest = text[: host.start()], text[host.end() :]
        dated = _GOST_IMPRINT.search(rest) or _GOST_YEAR.search(rest)
        # Many journals have no volumes, and number their issues through the year.
        volume, pages = _GOST_VOLUME.search(rest) or _GOST_ISSUE.search(rest), _GOST_PAGES.search(rest)
        if not dated or not (volume or pages or _CYRILLIC.search(rest)):
            return False
        source = rest[: min(found.start() for found in (dated, volume, pages) if found)].partition(" / ")[0]
    elif dated := _GOST_IMPRINT.search(text):
        head, source, volume, pages = text[: dated.start()], "", None, None
    else:
        return False
    head, _, responsible = head.partition(" / ")
    reference.author, title = take_authors(head, lists)
    if not reference.author.initials:  # with four authors or more, the title leads
        reference.author, title = take_authors(re.sub(r" ?\[.*|$", ".", responsible, count=1), lists)[0], head
    if thesis := _GOST_THESIS.search(title):
        title, reference.form = title[: thesis.start()], "thesis"
    fill(reference, int(dated["year"]), title, source, volume and volume[1], pages and pages[1])
    return True
