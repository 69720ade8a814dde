"""Splitting the title of a cited work from the title of its source."""

import re
from itertools import pairwise

from permuterm.citations.parsing.author_list import take_authors
from permuterm.names.journal_titles import abbreviated_word
from permuterm.names.name_lists import NameLists

# A title in quotation marks of any kind, and the rest. An apostrophe does not close it.
_QUOTED = re.compile(r"(?:[“\"«„]|``|''|[‘'`](?=\w))\s?(.{3,}?)(?:[”\"»“]|''|[’'](?![^\W\d]| [a-z]{3}))(.*)")
_DOUBLE_QUOTED = re.compile(r"“(.{3,}?[.,?!]’?)”(.*)")  # tried first, since it may hold other quotes
_SENTENCE_END = re.compile(r"[.?!](?:[.,] ?| |(?<=[a-z]{4}.)(?=[A-Z]))")
_PART = re.compile(r"(?:Part )?(?:[IVX]{1,4}|\d)[.:]")  # "Fjords. II. Tides" is one title
_COMMA = re.compile(r"(?<![.?!]), ?(?=[^\Wa-z\d])")  # before a capital
# What opens the name of a collection, report or thesis.
_CONTAINER = re.compile(
    r"[.,;?!] ?[Ii]n(?:: ?| )(?=[A-Z\d])(?!(?:Vi[tv]|Si[lt])\w+\b)| [Ii]n:? (?=Proc|Adv)"
    r"|[.,] (?=Proc(?:\.|eedings)|Ph\. ?D|PhD|Doctoral|Master|Unpublished)"
    r"|[.,]? \(?(?=Tech(?:\.|nical) [Rr]ep)"
)
# The text up to a word such as "(Eds.)" or "editor,".
_EDITORS = re.compile(r"(.{0,200}?)\(?\b(?:[Ee]d(?:itor)?s?|Hrsg|Hg|[Dd]ir)(?:\.?\)|[.,])[.,:]? ?(?=\w.{6})")
# A word that publishers or their cities often have, or a whole imprint such as "Ely: Fen House".
IMPRINT = re.compile(
    r"\b(?:Press|Publish\w+|Publications?|Verlag|Books|Wiley|Springer|Elsevier|Routledge|Kaufmann|Hall|Wesley"
    r"|Hill|Sage|Erlbaum|Kluwer|Blackwell|Inc|Ltd|New York|London|Paris|Berlin|Oxford|Cambridge|Boston"
    r"|Chicago|[Ee]dition|edn?)\b|^[A-Z]\w+(?: \w+)?(?:, ?[A-Z]\w+)?: [A-Z]\w+(?: \w+)?$"
)
SERIAL = re.compile(
    r"\b(?:J|Journal|Rev|Review|Proc|Proceedings|Trans|Transactions|Bull|Bulletin|Lett|Letters|Conference)\b"
)
_SERIAL_IN_FULL = re.compile(r"\b(?:Journal|Proceedings|Transactions|Conference|Symposium|Annals)\b")
_PLACE = r"[A-Z][\w.'’-]*(?: [\w.'’-]+){0,2}"
_PLACE_THEN_PUBLISHER = re.compile(rf"{_PLACE}(?:, {_PLACE}){{1,2}}: [A-Z]")  # Reading, Mass.: Fen House
# A publisher that is no university, and then a place: "Fen House, Ely.".
_PUBLISHER_THEN_PLACE = re.compile(
    r"(?!.*(?:Univ|Dep|School|Lab|Inst|\d))(?:[A-Z][\w&'’ -]+, ){1,3}[A-Z][\w.]+(?: [A-Z]\w+)?\.?"
)
_CONTRIBUTORS = re.compile(r"(?:Edited|Translated|Trans\.|Revised) by [A-Z]")
# What is issued, but is not a book: its name stays, whatever imprint follows.
_NOT_A_BOOK = re.compile(
    r"(?i)\b(?:thesis|diss|report|tech|papers?\b|preprint|workshop|symp|conf|congress|meeting|advances|lecture|annals)"
)
_LONGEST_ABBREVIATION = 9  # letters
_LONGEST_STEM = 6  # a longer word that the list of abbreviations would cut further is in full


def split_title(text: str, numbered: bool, lists: NameLists, *, paged: bool = False) -> tuple[str, str]:
    """The title and the source, from what stands between the authors and the numbers; either may be empty.

    `numbered` says that a volume follows, so that the text must end with the source. With `paged`, pages do.
    """
    text = text.strip(" ,;:(")
    quoted = _DOUBLE_QUOTED.match(text) or _QUOTED.match(text)
    # A title may only open with a quotation, and run on after it.
    if quoted and (quoted[1][-1] in ",." or not re.match(r" ?[:a-z](?!n:? )", quoted[2])):
        return quoted[1], _source(quoted[2], numbered, lists)
    if (container := _CONTAINER.search(text)) and (
        ":" in container[0]
        or (container.start() > 10 and not _is_abbreviated(text[: container.start()], lists))
    ):
        title, _ = _first_sentence(text[: container.start() + 1])
        return title, _source(text[container.end() :], numbered, lists)
    if numbered:
        return _split_from_end(text, lists)
    title, rest = _first_sentence(text)
    if paged and _SENTENCE_END.search(rest) and title[-1] in ".?!" and not IMPRINT.search(rest):
        return _split_from_end(text, lists, at_commas=False)
    return title, _source(rest, numbered, lists) if paged or not _is_imprint(rest) else ""


def _is_imprint(text: str) -> bool:
    """Whether all that follows an unpaged work's title is a series, contributors, a publisher and a place."""
    if SERIAL.search(text) or _NOT_A_BOOK.search(text) or re.search(r"\b[Ee]d(?:itor)?s?\b", text):
        return False
    placed = _PLACE_THEN_PUBLISHER.match(text) or _PUBLISHER_THEN_PLACE.fullmatch(text)
    return bool(placed or IMPRINT.search(text) or _CONTRIBUTORS.match(text))


def is_source_alone(text: str, numbered: bool, lists: NameLists) -> bool:
    """Whether the text is one name, of a journal, meeting or book, with no title before it."""
    text = text.strip(" ,;:(")
    if _QUOTED.match(text) or _CONTAINER.search(text) or _first_sentence(text)[0].endswith((".", "?", "!")):
        return False
    if re.search(r"\b[a-z]+\. [A-Z]", text) or ("(" in text and ")" not in text):  # a title, or an imprint
        return False
    opening, comma, _ = text.partition(", ")
    if comma:
        return bool(_SERIAL_IN_FULL.search(opening) or SERIAL.search(opening)) and _is_name(opening, lists)
    return numbered or text[:1].isdigit() or _is_name(text, lists) or bool(SERIAL.search(text))


def _first_sentence(text: str) -> tuple[str, str]:
    """The first sentence and the rest. The dot after an initial or a part's number ends none."""
    for stop in _SENTENCE_END.finditer(text):
        last = text[: stop.start()].rpartition(" ")[2]
        if _PART.match(text, stop.end()) or _PART.fullmatch(f"{last}."):
            continue
        if (
            stop.end() < len(text)
            and (len(last) > 2 or last.isdecimal())
            and last not in ("vs", "Inc", "etc")
            and stop.start() > 3
        ):
            return text[: stop.start() + 1], text[stop.end() :]
    # With commas for stops, the title runs to the first part that reads as a source or an imprint.
    parts = text.split(", ")
    later = range(1, len(parts))
    cuts = [at for at in later if IMPRINT.search(parts[at]) or SERIAL.search(parts[at])]
    if not parts[-1].startswith("and "):  # which closes a list within the title
        cuts += [at for at in later[-2:] if parts[at][:1].isupper()]
    cut = cuts[0] if cuts else len(parts)
    return ", ".join(parts[:cut]), ", ".join(parts[cut:])


def _split_from_end(text: str, lists: NameLists, at_commas: bool = True) -> tuple[str, str]:
    """The source is the last sentence or clause, with any abbreviated words that lead up to it."""
    text = text.rstrip(" ,.")
    stops = [(stop.start() + 1, stop.end()) for stop in _SENTENCE_END.finditer(text)]
    cuts = sorted(stops + [comma.span() for comma in _COMMA.finditer(text) if at_commas])
    for (_, opens), (end, start) in reversed(list(pairwise([(0, 0), *cuts]))):
        piece = text[opens:end]
        if "," not in text[end:start]:
            # A title of a word or two looks like an abbreviation, unless the name after it has none.
            belongs = _is_abbreviated(piece, lists) and not (
                opens == 0 and (_is_in_full(text[start:], lists) or _is_phrase(piece, lists))
            )
        else:  # "Proteins, Structure and Function" after a full stop
            belongs = " " not in piece.strip(".") and "," not in text[max(opens - 2, 0) : opens]
            belongs |= bool(_SERIAL_IN_FULL.search(piece)) and _is_name(piece, lists)
        if not belongs:
            return text[:end], text[start:]
    return ("", text) if _is_name(text, lists) or len(text) < 40 else (text, "")


def _is_in_full(name: str, lists: NameLists) -> bool:
    """Whether a journal's name is unabbreviated: it has a minor word, and no dots."""
    words = name.split()
    return len(words) > 1 and "." not in name and not lists.minor_words.isdisjoint(map(str.lower, words))


def _is_phrase(piece: str, lists: NameLists) -> bool:
    """Whether it has minor words, or ends with a word in full, as a title may and an abbreviation may not."""
    last = piece.rstrip(".").rpartition(" ")[2].lower()
    if len(last) > _LONGEST_STEM and len(abbreviated_word(last, lists)) < len(last) - 2:
        return True
    serial = SERIAL.search(piece) or _SERIAL_IN_FULL.search(piece)
    initial = piece[-3:-2] == " "
    return piece.count(" ") > 2 and not (serial or initial) and _is_in_full(piece.rstrip("."), lists)


def _is_abbreviated(piece: str, lists: NameLists) -> bool:
    """Whether a piece that ends in a full stop is part of a journal's name, as "IEEE Trans." is."""
    words = piece.rstrip(".").split()
    short = (
        bool(words)
        and len(words[-1]) <= _LONGEST_ABBREVIATION
        and piece[-1] not in "?!"
        and not _PART.fullmatch(piece)
    )
    return (
        short
        and _is_name(piece, lists)
        and (len(words) <= 2 or all(len(word) <= 5 or "." in word for word in words[1:]))
    )


def _is_name(text: str, lists: NameLists) -> bool:
    """Whether every word but the minor ones is capitalized, as in the name of a journal or a meeting."""
    return all(not word[0].islower() or word in lists.minor_words or word == "a" for word in text.split())


def _source(text: str, numbered: bool, lists: NameLists) -> str:
    """The name of a journal or collection, without its editors. A publisher is no source."""
    text = re.sub(r"^(?:[Ii]n[: ] ?|dans )", "", text.lstrip(" .,:;"))
    if editors := _EDITORS.match(text):
        # "Title, ed. R. Moss" has its editors last, and "Moss, editor, Title" first.
        names_first = take_authors(text, lists)[0].initials or " " not in editors[1].strip(" (")
        if len(editors[1].split()) > 3 and editors[0].endswith(", ed. "):
            names_first = False
        text = text[editors.end() :] if names_first else editors[1]
    name = tidy(
        text if numbered and len(text) < 60 else re.split(r"(?<=\w{5})\. |, | \(", text, maxsplit=1)[0]
    )
    return "" if not numbered and IMPRINT.search(name) and not SERIAL.search(name) else name


def tidy(text: str) -> str:
    """A field without the punctuation that set it off from its neighbours."""
    text = text.strip(' ,;:.([“”"').lstrip(")]., ")
    if text.count("(") > text.count(")"):  # cut off within an aside
        return text[: text.rindex("(")].rstrip(" ,.")
    return text[:-1] if text[-1:] in (")", "]") and not re.search(r"[(\[]", text) else text
