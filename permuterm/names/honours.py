"""Dropping ranks before a name and letters after it, as in "Rev. Canon A. Blythe, F.S.A."."""

import re
from functools import cache

from permuterm.names.name_lists import NameLists, any_of
from permuterm.names.name_words import may_be_forename

_COUPLE = re.compile(r"\b(?:Mr|Dr|Prof|Revd?)\.? (?:and|&) (?=Mrs\b)")  # the first half of "Mr and Mrs"
_MOST_HONOURS = 8
_CLOSING_LETTERS = re.compile(r",? ((?:Ph\.? D|[A-Z])[A-Za-z.]{0,13})$")  # what may be a last honour
_INITIAL = re.compile(r"[^\W\d_]\.")
_BETWEEN = re.compile(r"(,? (?:and|&) |, )")


def without_honours(text: str, lists: NameLists, running: bool | None = None) -> str:
    """One name, or a list of them parted by commas and "and", without ranks and honours.

    `running` says whether forenames come first, where that is known. It settles "Ada Rowell, MD".
    """
    first, *rest = _BETWEEN.split(_COUPLE.sub("", text))
    done, name, forename = "", first, False
    for between, piece in zip(rest[::2], rest[1::2], strict=True):
        longer = f"{name}, {piece}"
        may_be_letters = between == ", " and is_honour(piece, lists)
        if may_be_letters and not _without_rank_and_letters(longer, forename, lists, running).endswith(piece):
            name = longer
        else:
            done += _without_rank_and_letters(name, forename, lists, running) + between
            name, forename = piece, between == ", " and " " not in name
    return done + _without_rank_and_letters(name, forename, lists, running)


def is_honour(letters: str, lists: NameLists) -> bool:
    """Whether the letters could be a degree or an honour."""
    key = letters.replace(".", "").replace(" ", "")
    return key in lists.honours.sure or key in lists.honours.doubtful


@cache
def _rank_patterns(lists: NameLists) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """For one rank that is surely a rank, and for a run of any ranks."""
    sure, doubtful = lists.ranks
    short = frozenset(rank[:-1] for rank in doubtful if rank.endswith("."))
    one = rf"(?:{any_of(frozenset(rank.rstrip('.') for rank in sure))})(?:\.? |\.)"
    run = [
        one,
        rf"(?:{any_of(frozenset(rank for rank in doubtful if not rank.endswith('.')))}) ",
        rf"(?:{any_of(short)})(?:\.[ -]?|-(?={any_of(short)}))",
        r"(?:[Tt]he|Very|Right|Rt\.?) (?=Rev|Hon\b|Ven\b|Very Rev|Right |Rt\b)",
    ]
    return re.compile(one), re.compile(f"(?:{'|'.join(run)})+")


def _without_rank_and_letters(name: str, forename: bool, lists: NameLists, running: bool | None) -> str:
    """One name without its rank and letters. A `forename` is what follows a lone surname and a comma."""
    sure_rank, ranks = _rank_patterns(lists)
    rank = found[0] if (found := ranks.match(name)) else ""
    rest, letters = name[len(rank) :], list[str]()
    while (
        len(letters) < _MOST_HONOURS and (last := _CLOSING_LETTERS.search(rest)) and is_honour(last[1], lists)
    ):
        rest = rest[: last.start()]
        letters.append(last[1])
    words = rest.split()
    # "Lord JM" and "Major Greenwood" have no rank, and "van Dijk JP" and "Dias Lima, F.R.S." no honour.
    whole = len(words) > 1 and not (words[-1].isupper() and len(words[-1]) < 4)
    ranked = whole or (
        bool(words) and not words[0].isupper() and (len(rank.split()) > 1 or sure_rank.match(rank))
    )
    honoured = any(not each.isupper() for each in letters) or (
        not lists.honours.sure.isdisjoint(letters) and (forename or len(words) > 1)
    )
    if whole and not honoured:
        after_comma = name[len(rank) + len(rest) :].startswith(",")
        in_order = running if running is not None else _opens_with_forename(words, lists)
        honoured = bool(rank or len(letters) > 1 or _INITIAL.match(rest) or (after_comma and in_order))
    if not (words and honoured):
        rest = name[len(rank) :]
    return rest if ranked else rank + rest


def _opens_with_forename(words: list[str], lists: NameLists) -> bool:
    if words[0].lower() in lists.particles:
        return False
    return may_be_forename(words[0], lists) or any(map(_INITIAL.fullmatch, words[1:-1]))
