"""Ranks before a name and letters after it, as societies print them: "Rev. Canon A. Blythe, F.S.A."."""

import re

from permuterm.names.author_headings import wordset

_SURE_RANK = (
    r"(?:Dr\.-Ing|Dr\. (?:med|phil)|Dipl\.-[A-Z][a-z]+|Dr|Prof|Professor|Revd?|Reverend"
    r"|Mrs?|Ms|Miss|Mme|Mlle|Cllr|Capt|[Tt]he late)(?:\.? |\.)"
)
# These may be a forename or a surname too.
_RANK = re.compile(
    rf"""(?:{_SURE_RANK.replace(" ", "[ ]")}
    | (?:Sir|Dame|Lady|Lord|Canon|Father|Sister|Captain|Colonel|Major)[ ]
    | (?:Hon|Ven|Fr|Col|Lt|Lieut|Maj|Brig|Cdr|Gen)(?:\.[ -]?|-(?=Col|Gen|Cdr))
    | (?:[Tt]he|Very|Right|Rt\.?)[ ](?=Rev|Hon\b|Ven\b|Very[ ]Rev|Right[ ]|Rt\b))+""",
    re.VERBOSE,
)
_SURE = re.compile(_SURE_RANK)
_COUPLE = re.compile(r"\b(?:Mr|Dr|Prof|Revd?)\.? (?:and|&) (?=Mrs\b)")
_SURE_LETTERS = wordset(
    """PhD DPhil MPhil MLitt DLitt BSc MSc DSc Esq OBE MPH
    FRS FRCP FRCS FRGS FRAS FRSE FRSL FRIBA FRHistS MCIfA"""
)
# These may be initials too.
_LETTERS = _SURE_LETTERS | wordset("BA MA MB MD DD JP MP QC KC MBE CBE KBE DBE CMG FSA FBA FLS FGS FZS FMA")
_MOST_LETTERS = 8
_LAST_WORD = re.compile(r",? ((?:Ph\.? D|[A-Z])[A-Za-z.]{0,13})$")
_INITIAL = re.compile(r"[^\W\d_]\.")
_BETWEEN = re.compile(r"(,? (?:and|&) |, )")


def without_honours(text: str) -> str:
    """One name, or a list of them parted by commas and "and"."""
    first, *rest = _BETWEEN.split(_COUPLE.sub("", text))
    done, name, forename = "", first, False
    for between, piece in zip(rest[::2], rest[1::2], strict=True):
        longer = f"{name}, {piece}"
        if between == ", " and _key(piece) in _LETTERS and not _bare(longer, forename).endswith(piece):
            name = longer
        else:
            done += _bare(name, forename) + between
            name, forename = piece, between == ", " and " " not in name
    return done + _bare(name, forename)


def _key(letters: str) -> str:
    return letters.replace(".", "").replace(" ", "")


def _bare(name: str, forename: bool) -> str:
    """A `forename` is what follows a lone surname and a comma."""
    rank = found[0] if (found := _RANK.match(name)) else ""
    rest, letters = name[len(rank) :], list[str]()
    while len(letters) < _MOST_LETTERS and (last := _LAST_WORD.search(rest)) and _key(last[1]) in _LETTERS:
        rest = rest[: last.start()]
        letters.append(last[1])
    words = rest.split()
    # "Lord JM" and "Major Greenwood" have no rank, and "van Dijk JP" and "Dias Lima, F.R.S." no honour.
    whole = len(words) > 1 and not (words[-1].isupper() and len(words[-1]) < 4)
    ranked = whole or (
        bool(words) and not words[0].isupper() and (len(rank.split()) > 1 or _SURE.match(rank))
    )
    honoured = any(not each.isupper() for each in letters) or (
        not _SURE_LETTERS.isdisjoint(letters) and (forename or len(words) > 1)
    )
    if not (words and (honoured or (whole and (rank or len(letters) > 1 or _INITIAL.match(rest))))):
        rest = name[len(rank) :]
    return rest if ranked else rank + rest
