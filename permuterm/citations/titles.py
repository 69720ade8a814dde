"""Where the title of a cited work ends, and the title of its source begins."""

import re

from permuterm.citations.authorlist import take_authors
from permuterm.citations.lexicon import MINOR_WORDS

_QUOTED = re.compile(r"(?:[“\"«„]|``|''|[‘'`](?=\w))\s?(.{3,}?)(?:[”\"»“]|''|[’'](?![^\W\d]| [a-z]{3}))(.*)")
_STOP = re.compile(r"[.?!](?:[.,] ?| |(?<=[a-z]{4}.)(?=[A-Z]))")
# What opens the name of a collection, report or thesis.
_CONTAINER = re.compile(
    r"[.,;?!] ?[Ii]n(?:: ?| )(?=[A-Z\d])(?!(?:Vi[tv]|Si[lt])\w+\b)| [Ii]n:? (?=Proc|Adv)"
    r"|[.,] (?=Proc(?:\.|eedings)|Ph\. ?D|PhD|Doctoral|Master|Unpublished)|[.,]? \(?(?=Tech(?:\.|nical) [Rr]ep)"
)
_EDITORS = re.compile(r"(.{0,200}?)\(?\b(?:[Ee]d(?:itor)?s?|Hrsg|Hg|[Dd]ir)(?:\.?\)|[.,])[.,:]? ?(?=\w.{6})")
_IMPRINT = re.compile(
    r"\b(?:Press|Publish\w+|Publications?|Verlag|Books|Wiley|Springer|Elsevier|Routledge|Kaufmann|Hall|Wesley"
    r"|Hill|Sage|Erlbaum|Kluwer|Blackwell|Inc|Ltd|New York|London|Paris|Berlin|Oxford|Cambridge|Boston|Chicago"
    r"|[Ee]dition|edn?)\b|^[A-Z]\w+(?: \w+)?(?:, ?[A-Z]\w+)?: [A-Z]\w+(?: \w+)?$"
)
_SERIAL = re.compile(
    r"\b(?:J|Journal|Rev|Review|Proc|Proceedings|Trans|Transactions|Bull|Bulletin|Lett|Letters|Conference)\b"
)
_LONGEST_ABBREVIATION = 9


def split_title(text: str, numbered: bool) -> tuple[str, str]:
    """The title and the source, from what stands between the authors and the numbers; either may be empty.

    `numbered` says that a volume follows, so that the text must end with the source.
    """
    text = text.strip(" ,;:(")
    quoted = _QUOTED.match(text)
    # A title may only open with a quotation, and run on after it.
    if quoted and (quoted[1][-1] in ",." or not re.match(r" ?[:a-z](?!n:? )", quoted[2])):
        return quoted[1], _source(quoted[2], numbered)
    if (
        (container := _CONTAINER.search(text))
        and container.start() > 10
        and not _is_abbreviated(text[: container.start()])
    ):
        return _first_sentence(text[: container.start() + 1])[0], _source(text[container.end() :], numbered)
    if numbered:
        return _split_from_end(text)
    title, rest = _first_sentence(text)
    return title, _source(rest, numbered)


def _first_sentence(text: str) -> tuple[str, str]:
    for stop in _STOP.finditer(text):
        last = text[: stop.start()].rpartition(" ")[2]
        if stop.end() < len(text) and len(last) > 2 and last not in ("vs", "Inc", "etc") and stop.start() > 8:
            return text[: stop.start() + 1], text[stop.end() :]
    # With commas for stops, the title runs to the first part that reads as a source or an imprint.
    parts = text.split(", ")
    at = next(
        (at for at in range(1, len(parts)) if _IMPRINT.search(parts[at]) or _SERIAL.search(parts[at])), None
    )
    at = at or next(
        (at for at in range(1, len(parts)) if parts[at][:1].isupper() and at >= len(parts) - 2), len(parts)
    )
    return ", ".join(parts[:at]), ", ".join(parts[at:])


def _split_from_end(text: str) -> tuple[str, str]:
    """The source is the last sentence or clause, with any abbreviated words that lead up to it."""
    text = text.rstrip(" ,.")
    cuts = [(stop.start() + 1, stop.end()) for stop in _STOP.finditer(text)]
    cuts = sorted(
        [
            *cuts,
            *((comma.start(), comma.end()) for comma in re.finditer(r"(?<![.?!]), ?(?=[^\Wa-z\d])", text)),
        ]
    )
    for at in reversed(range(len(cuts))):
        end, start = cuts[at]
        piece = text[cuts[at - 1][1] if at else 0 : end]
        comma = "," in text[end:start]
        if (comma and (at or len(piece) > 12)) or (not comma and not _is_abbreviated(piece)):
            if (
                comma
                and at
                and "," not in text[slice(*cuts[at - 1])]
                and _is_name(piece)
                and not _is_abbreviated(piece)
            ):
                continue  # "Sensors, Actuators and Systems" after a full stop
            return text[:end], text[start:]
    return ("", text) if _is_name(text) or len(text) < 40 else (text, "")


def _is_abbreviated(piece: str) -> bool:
    """Whether a piece that ends in a full stop is part of a journal's name: "Phys.", "IEEE Trans.", "J. of Am."."""
    words = piece.rstrip(".").split()
    short = bool(words) and len(words[-1]) <= _LONGEST_ABBREVIATION and piece[-1] not in "?!"
    return (
        short
        and _is_name(piece)
        and (len(words) <= 2 or all(len(word) <= 5 or "." in word for word in words[1:]))
    )


def _is_name(text: str) -> bool:
    return all(not word[0].islower() or word in MINOR_WORDS for word in text.split())


def _source(text: str, numbered: bool) -> str:
    """The name of a journal or collection, without its editors. A publisher is no source."""
    text = re.sub(r"^(?:[Ii]n[: ] ?|dans )", "", text.lstrip(" .,:;"))
    if editors := _EDITORS.match(text):
        names_first = take_authors(text)[0].initials or not editors[1].strip(" (")
        text = text[editors.end() :] if names_first else editors[1]
    name = tidy(
        text if numbered and len(text) < 60 else re.split(r"(?<=\w{5})\. |, | \(", text, maxsplit=1)[0]
    )
    return "" if not numbered and _IMPRINT.search(name) and not _SERIAL.search(name) else name


def tidy(text: str) -> str:
    """Without the punctuation that set it off from its neighbours."""
    text = text.strip(' ,;:.([“”"').lstrip(")] ")
    return text[:-1] if text.endswith(")") and "(" not in text else text
