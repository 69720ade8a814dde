"""Ranks before a name and letters after it, as societies print them: "Rev. Canon A. Blythe, F.S.A."."""

import re

from permuterm.model.names import wordset

_SURE_RANK = r"(?:Dr|Prof|Professor|Revd?|Reverend|Mrs?|Ms|Miss|Mme|Mlle|Cllr|Capt|[Tt]he late)(?:\.? |\.)"
# These may be a forename or a surname too.
_RANK = re.compile(
    rf"""(?:{_SURE_RANK.replace(" ", "[ ]")}
    | (?:Sir|Dame|Lady|Lord|Canon|Father|Sister|Captain|Colonel|Major)[ ]
    | (?:Hon|Ven|Fr|Col|Lt|Lieut|Maj|Brig|Cdr|Gen)(?:\.[ -]?|-(?=Col|Gen|Cdr))
    | (?:[Tt]he|Very|Right|Rt\.?)[ ](?=Rev|Hon\b|Ven\b|Very[ ]Rev|Right[ ]|Rt\b))+""",
    re.VERBOSE,
)
_ENDS_SURE = re.compile(rf"{_SURE_RANK}$")
_COUPLE = re.compile(r"\b(?:Mr|Dr|Prof|Revd?)\.? (?:and|&) (?=Mrs\b)")
_SURE_LETTERS = wordset(
    """PhD DPhil MPhil MLitt DLitt BSc MSc DSc Esq OBE MPH
    FRS FRCP FRCS FRGS FRAS FRSE FRSL FRIBA FRHistS MCIfA"""
)
# These may be initials too.
_LETTERS = _SURE_LETTERS | wordset("BA MA MB MD DD JP MP QC KC MBE CBE KBE DBE CMG FSA FBA FLS FGS FZS FMA")
_LAST_WORD = re.compile(r",? ((?:Ph\.? D|[A-Z])[A-Za-z.]{0,13})$")
_INITIAL = re.compile(r"[^\W\d_]\.")
_BETWEEN = re.compile(r"(,? (?:and|&) |, )")


def without_honours(text: str) -> str:
    """One name, or a list of them parted by commas and "and"."""
    first, *rest = _BETWEEN.split(_COUPLE.sub("", text))
    done, name = "", first
    for between, piece in zip(rest[::2], rest[1::2], strict=True):
        longer = f"{name}, {piece}"
        if between == ", " and _key(piece) in _LETTERS and not _bare(longer).endswith(piece):
            name = longer
        else:
            done, name = done + _bare(name) + between, piece
    return done + _bare(name)


def _key(letters: str) -> str:
    return letters.replace(".", "").replace(" ", "")


def _bare(name: str) -> str:
    rank = found[0] if (found := _RANK.match(name)) else ""
    rest, letters = name[len(rank) :], []
    while (last := _LAST_WORD.search(rest)) and _key(last[1]) in _LETTERS:
        rest = rest[: last.start()]
        letters.append(_key(last[1]))
    words = rest.split()
    sure = not _SURE_LETTERS.isdisjoint(letters)
    # "Lord JM" and "Major Greenwood" have no rank, and "van Dijk JP" has no honour.
    surely_ranked = _ENDS_SURE.search(rank) or len(rank.split()) > 1
    if not words or (words[-1].isupper() and not sure) or (len(words) < 2 and not surely_ranked):
        return name
    return rest if rank or sure or len(letters) > 1 or _INITIAL.match(rest) else name
