"""One heading for each cited author: the "Forever Dictionary" of Garfield 1981.

A source item's own by-line corrects the references to it. Beyond that, one heading is moved under another
only when some work has been cited under both, and nobody else in the catalog could be meant.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from permuterm.citations.authors import NOBODY, Author, drops_particle, initials_agree, names_resemble
from permuterm.model.names import heading_key

Key = tuple[str, str]
"""Surname key and initials: one name, however it is spelled."""

_DOMINANT = 5
_COMMON_SURNAME = 8  # first initials, past which an initial singles out nobody
_RIVAL_SHARE = 10  # a namesake with under a tenth of the citations may be just another misprint


class Headings:
    """Learns from the cited works' authors, then gives the heading under which each one files."""

    def __init__(self, source_authors: Iterable[Author], written: Counter[Author]) -> None:
        """`written` is how often each name is cited, as far as works with several variants need to know."""
        self._by_lines = Counter(author for author in source_authors if author.surname)
        self._written = written
        self._citations: Counter[Author] = Counter()
        self._confused: Counter[tuple[Author, Author]] = Counter()

    def likeliest(self, votes: Mapping[Author, int]) -> Author:
        """Of the authors that a work's variants name, the most cited, or a better form of that name."""
        ranked = sorted((a for a in votes if a.surname), key=lambda a: (-votes[a], -self._written[a]))
        if not ranked:
            return NOBODY
        best, most = ranked[0], votes[ranked[0]]
        for other in ranked[1:]:
            if other.surname == best.surname and initials_agree(other.initials, best.initials):
                fuller = len(other.initials) > len(best.initials)
                better = fuller and (not best.initials or 2 * votes[other] >= most)
            elif drops_particle(best, other):
                better = _DOMINANT * votes[other] >= most
            else:  # a misprint may be copied, but the right name is known from the author's other works
                known = other.initials and self._written[other] >= _DOMINANT * self._written[best]
                better = bool(known) and names_resemble(best, other) and not drops_particle(other, best)
            best = other if better else best
        return best

    def note(self, author: Author, citations: int, variants: Iterable[Author] = ()) -> None:
        """Take in one work: its author, and the authors that its variants name."""
        self._citations[author] += citations
        for variant in variants:
            if variant.surname and variant[1:] != author[1:]:
                self._confused[variant, author] += 1

    def corrections(self, edits: Sequence[tuple[str, str]] = ()) -> dict[Author, str]:
        """The heading for each author who does not file as written. `edits` are the editor's, old and new."""
        spelled, weights = self._spellings()
        moves = self._moves(weights)
        edited = {heading_key(old): new for old, new in edits}
        corrected = {}
        for author in self._citations:
            key = author[1:]
            while key in moves:
                key = moves[key]
            heading = spelled.get(key, author).heading
            if edited and author.surname:
                heading = edited.get(heading_key(author.heading), edited.get(heading_key(heading), heading))
            if heading != author.heading:
                corrected[author] = heading
        return corrected

    def _spellings(self) -> tuple[dict[Key, Author], Counter[Key]]:
        """For each name that is in any doubt, its best spelling and its weight."""

        def merit(author: Author) -> tuple[int, int, str]:
            # Old records close up hyphenated names, so the hyphen needs fewer votes.
            return (
                self._by_lines[author],
                self._citations[author] * (5 if "-" in author.heading else 1),
                author.heading,
            )

        # Most surnames are written just as their key is, and so in one way only.
        doubted = {author.surname for pair in self._confused for author in pair}
        doubted.update(a.surname for a in chain(self._citations, self._by_lines) if not _is_plain(a))
        spelled: dict[Key, Author] = {}
        weights: Counter[Key] = Counter()
        for authors in self._citations, self._by_lines:
            for author, count in authors.items():
                if author.surname not in doubted:
                    continue
                key = author[1:]
                weights[key] += count
                if key not in spelled or merit(author) > merit(spelled[key]):
                    spelled[key] = author
        return spelled, weights

    def _moves(self, weights: Counter[Key]) -> dict[Key, Key]:
        signed = {author[1:] for author in self._by_lines}
        doubted = {author.surname for _, author in self._confused}
        namesakes: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for (surname, initials), weight in weights.items():
            if surname in doubted:
                namesakes[surname][initials] = weight

        def standing(author: Author) -> tuple[bool, bool, int, Key]:
            key = author[1:]
            return (
                bool(author.initials),
                key in signed,
                weights[key] * (1 + _DOMINANT * min(len(author.initials) - 1, 1)),
                key,
            )

        moves: dict[Key, Key] = {}
        for (variant, author), works in sorted(self._confused.items(), key=lambda pair: (-pair[1], pair[0])):
            lesser, greater = sorted((variant, author), key=standing)
            if variant.surname == author.surname:
                clear = _only_candidate(variant.initials, author.initials, namesakes[author.surname])
            elif drops_particle(variant, author):
                lesser, greater = variant, author
                rare = 3 * weights[variant[1:]] <= weights[author[1:]]
                clear = variant[1:] not in signed and (rare or len(variant.initials) > 1)
            else:
                clear = works > 1 and lesser[1:] not in signed and names_resemble(variant, author)
            if (
                clear
                and weights[lesser[1:]]
                and weights[greater[1:]]
                and not _leads_to(moves, greater, lesser)
            ):
                moves.setdefault(lesser[1:], greater[1:])
        return moves


def _is_plain(author: Author) -> bool:
    return author.heading.lower() == f"{author.surname} {author.initials}"


def _only_candidate(a: str, b: str, namesakes: Mapping[str, int]) -> bool:
    """Whether the shorter initials can stand only for the longer: J for JE, unless there is a JA as well."""
    short, long = sorted((a, b), key=len)
    if not long.startswith(short) or len({initials[:1] for initials in namesakes}) > _COMMON_SURNAME:
        return False
    rivals = sum(
        n for other, n in namesakes.items() if other.startswith(short) and not initials_agree(other, long)
    )
    return _RIVAL_SHARE * rivals <= namesakes.get(long, 0)


def _leads_to(moves: Mapping[Key, Key], start: Author, end: Author) -> bool:
    key = start[1:]
    while key != end[1:] and key in moves:
        key = moves[key]
    return key == end[1:]
