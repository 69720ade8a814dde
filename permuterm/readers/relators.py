"""Which of the persons and bodies named in a library record are its authors, by their MARC relators."""

import re
from collections.abc import Iterable
from typing import TypeVar

from permuterm.model.filing import fold

_Named = TypeVar("_Named")
_AUTHOR, _EDITOR, _OTHER = range(3)

# The codes are a closed list, so any other is no author's. Terms are free text in any language, so
# one that is not known here is taken for an author's.
_AUTHOR_CODES = "aut cre dis cmp ctg art pht inv ive ivr lyr lbt rev rpt res spk enj drt prg arc cwt"
_EDITOR_CODES = "edt edc com isb org"
_CODES = dict.fromkeys(_AUTHOR_CODES.split(), _AUTHOR) | dict.fromkeys(_EDITOR_CODES.split(), _EDITOR)
_EDITOR_TERM = re.compile(r"^(?:eds?|comp|hrsg|red)\b|edit[eo]|compil|herausg|reda[ck]t|issuing|organi[sz]")
_OTHER_TERM = re.compile(
    r"""^(?:tr|trans|ill|illus)\b|transl|tradu|ubersetz|illustr|ilustr|owner|vorbesitz|donor|binder|print
    |druck|publish|verlag|distribut|booksell|sponsor|fund|dedicat|honou?ree|addressee|recipient|advis|supervis
    |betreu|gutacht|committee|degree|host|contribut|mitwirk|engrav|collector|repository|depositor|narrat
    |copyright|introduction|foreword|preface|afterword|supplementary|^other""",
    re.VERBOSE,
)


def authors_among(named: Iterable[tuple[_Named, list[str]]]) -> list[_Named]:
    """Those whose relator codes or terms make them authors, or who have none. Failing them, the editors."""
    ranked = [(min(map(_rank, relators), default=_AUTHOR), each) for each, relators in named]
    best = min((rank for rank, _ in ranked), default=_OTHER)
    return [each for rank, each in ranked if rank == best != _OTHER]


def _rank(relator: str) -> int:
    relator = fold(relator).rpartition("/relators/")[2].strip()
    if _EDITOR_TERM.search(relator):
        return _EDITOR
    if re.fullmatch("[a-z]{3}", relator):
        return _CODES.get(relator, _OTHER)
    return _OTHER if _OTHER_TERM.search(relator) else _AUTHOR
