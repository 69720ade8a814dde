"""One heading for a person whom titles name in several ways: HUSSERL, HUSSERL,E and Edmund Husserl."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from permuterm.words.tokens import tokens
from permuterm.words.word_lists import Words

COMMA = ","
"""In the key of a person, it stands between the surname and the forenames."""


def fullest_names(keys: Iterable[Words], sure_alone: Collection[str]) -> dict[Words, Words]:
    """From the key of each shorter name to the fuller one that it fits, where only one does.

    A surname without forenames counts only if it is among `sure_alone`.
    """
    forenames: defaultdict[Words, list[Words]] = defaultdict(list)
    for key in keys:
        if COMMA in key:
            forenames[key[: key.index(COMMA)]].append(key[key.index(COMMA) + 1 :])
    found = {}
    for surname, known in forenames.items():
        fullest = [name for name in known if not any(other != name and _fits(name, other) for other in known)]
        for name in [*known, ()] if surname[-1] in sure_alone else known:
            fitting = [other for other in fullest if _fits(name, other)]
            if len(fitting) == 1 and fitting[0] != name:
                found[(*surname, COMMA, *name) if name else surname] = (*surname, COMMA, *fitting[0])
    return found


def _fits(shorter: Words, fuller: Words) -> bool:
    return len(shorter) <= len(fuller) and all(
        one == other or (len(one) == 1 and other.startswith(one))
        for one, other in zip(shorter, fuller, strict=False)
    )


def either_way_round(heading: str) -> list[Words]:
    """The words of a person's heading, with the surname first and with it last."""
    surname, _, forenames = heading.partition(", ")
    names = f"{surname} {forenames}", f"{forenames} {surname}"
    return [tuple(token.text for token in tokens(name)) for name in names]
