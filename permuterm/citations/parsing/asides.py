"""Removing what a reference has besides its fields: its label, links, dates of access and fillers."""

import re

from permuterm.model.months import MONTHS

# The number or bullet of a reference in its list: "[12]", "(12)", "12." or "•".
LABEL = re.compile(
    r"\s*(?:\[[^\]\s]{1,30}\]\.?|\(\d{1,3}\)|\d{1,3}[.)](?!\d)|\d{1,3}(?= +[^\W\d])|[•*·]|-(?= \w)"
    r"|\d{1,3}(?=[A-Z](?:[a-z]|[A-Z]{2}|\. ?[A-Z])|(?:19|20)\d\d [A-Z\d]))\s*"  # once a superscript
)
# How a footnote brings a work in: "See also Marlow", "Vgl. Marlow".
_SIGNAL = re.compile(
    r"(?:(?:But )?[Ss]ee(?: also| generally|, e\.g\.,)?|[Cc]f\.|[Vv]gl\.|Siehe|Voir|См\.:?) "
    r"(?=[A-ZА-Я][^.,]|[A-ZА-Я]\. ?[^(])"
)

# Dates of access, links, ISBNs and ISSNs, and tags such as "[PubMed]".
_ASIDES = re.compile(
    r"\b(?:retrieved|accessed|consulté|viewed|abruf am)\b[^()]{0,25}?\d{4}\b.{0,60}\S*"
    r"|\b(?:retrieved|available|disponible)\b(?:[ ,:]+(?:from|at|on|online|en|à|URL)\b){0,3}[ :]*"
    r"(?=https?:|www\.|[.\])]|$)"
    r"|(?<=[.,] )(?-i:[a-z][a-z\d.-]{1,40}\.(?:com|edu|gov|info|io|net|org)/\S*)"
    r"|<?(?:https?://|www\.)\S+|\bepub\b.{0,30}$|\bis[sb]n:? [\dX-]+|\bdoi:? ?$"
    r"|\[(?:pubmed|crossref|google scholar|pmc free|internet|online|medline|cited )[^\]]{0,20}\]",
    re.IGNORECASE,
)
# A quick test, in lower case, that spares most references the pattern above.
_MAY_HAVE_ASIDE = re.compile(
    r"http|www|\[|retr|acces|consult|viewed|abruf|avail|dispon|epub|is[sb]n|doi|[a-z]/"
)
# What a style prints for a field that the publisher left empty, and a day that stands apart from its year.
_FILLERS = re.compile(
    r"[,:] (?:pp?\. ?)?(?:n\. ?pag\b|n/a(?:[-–]n/a)?|no[-–]no\b)|^Anon(?:ymous|\.)?[,.]? "
    r"|(?<=[A-Z]\.) ?\.(?=[ ,;])"
    rf"| \((?i:{MONTHS})(?: \d\d?)?\)(?=[:.]|$)"
)
_YEAR = r"(1[4-9]\d\d|20\d\d)"
# A reprint's two dates, in either order. The edition that was read is the later.
_TWO_DATES = re.compile(
    rf"(?:\[|(?<=\. )\(){_YEAR}[\])] (?=\d{{4}}[a-z]?[.,:)] ?\D)"
    rf"|(?<=\d{{4}}) ?\[(?:orig\. )?{_YEAR}\]|\[{_YEAR}\] (?=\(\d{{4}}\))"
    rf"|(?<=\d{{4}}\)) \[{_YEAR}\]|(?<=\(){_YEAR}; (?:repr(?:int|\.),? )?(?=[^()]*\d{{4}}\))"
    rf"| ?\((?i:original work|originally|first) published (?:in )?{_YEAR}\)"
)
_SLASHED_DATES = re.compile(rf"(?<=[( ]){_YEAR}/{_YEAR}\b(?!/)")  # "(1859/1964)"
# The spaces and empty brackets that the removals leave.
_LEFT_OVER = re.compile(r"(?<![.,]) (?=[,.;)](?: |$))|(?<=\() |\[ ?\]|\( ?\)")
_BRACKETED_INITIALS = re.compile(r"(?<=\w) \(((?:[A-Z][a-z]?\.[- ]?){1,3})\)")  # "Marlow (I. K.)"


def unlabelled(text: str) -> str:
    """The reference without its number in the list, or a footnote's "see"."""
    for opening in LABEL, _SIGNAL:
        if found := opening.match(text):
            text = text[found.end() :]
    return text


def without_asides(text: str) -> str:
    """The text without links, dates of access and the like."""
    if _MAY_HAVE_ASIDE.search(text.lower()):
        text = _ASIDES.sub("", text)
    text = _with_one_date(_FILLERS.sub("", " ".join(text.split())))
    return _BRACKETED_INITIALS.sub(r" \1", _LEFT_OVER.sub("", text)).rstrip(" ,;:[")


def _with_one_date(text: str) -> str:
    """The text without the date of a reprint's first edition."""

    def edition(dates: re.Match[str]) -> str:
        first, last = sorted(dates.groups())
        return first if int(last) - int(first) == 1 else last  # a volume may straddle two years

    return _TWO_DATES.sub("", _SLASHED_DATES.sub(edition, text) if "/" in text else text)
