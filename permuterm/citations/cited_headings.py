"""One heading for each cited author: the "Forever Dictionary" of Garfield 1981.

A source item's own by-line corrects the references to it. Beyond that, one heading is moved under another
only when nobody else in the catalog could be meant, and some work is cited under both or one is prominent.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

import pyarrow as pa
import pyarrow.compute as pc

from permuterm.citations.reference_table import authors, values
from permuterm.names.author_headings import heading_key
from permuterm.names.cited_authors import NOBODY, Author, drops_particle, initials_agree, names_resemble
from permuterm.names.name_lists import NameLists

Key = tuple[str, str]
"""Surname key and initials: one name, however it is spelled."""

_DOMINANT = 5  # times as often
_PROMINENT = 10  # citations
_RARE_SURNAME, _COMMON_SURNAME = 2, 8  # different first initials among a surname's bearers
_RIVAL_SHARE = 10  # a namesake with under a tenth of the citations may be just another misprint


def short_key(author: Author) -> Key:
    """The surname's key and the first initial."""
    return author.surname, author.initials[:1]


class Headings:
    """Learns from the cited works' authors, then gives the heading under which each one files."""

    def __init__(self, written: Counter[Key], lists: NameLists) -> None:
        """`written` is how often each `short_key` is cited, of those in works with several variants."""
        self._written, self._lists = written, lists
        self._alternates: Counter[tuple[Author, Author]] = Counter()
        """For a variant's author and its work's, where they differ, the number of such works."""

    def likeliest(self, votes: Mapping[Author, int]) -> Author:
        """Of the authors that a work's variants name, the most cited, or a better form of that name."""
        ranked = sorted(
            (a for a in votes if a.surname), key=lambda a: (-votes[a], -self._written[short_key(a)])
        )
        if not ranked:
            return NOBODY
        best, most = ranked[0], votes[ranked[0]]
        for other in ranked[1:]:
            if other.surname == best.surname and initials_agree(other.initials, best.initials):
                fuller = len(other.initials) > len(best.initials)
                better = fuller and (not best.initials or 2 * votes[other] >= most)
            elif drops_particle(best, other, self._lists):
                better = _DOMINANT * votes[other] >= most
            else:  # a misprint may be copied, but the right name is known from the author's other works
                own, rival = (self._written[short_key(author)] - votes[author] for author in (best, other))
                known = bool(other.initials) and rival > _DOMINANT * own and 3 * votes[other] >= most
                better = (
                    known and names_resemble(best, other) and not drops_particle(other, best, self._lists)
                )
            best = other if better else best
        return best

    def note(self, author: Author, variants: Iterable[Author]) -> None:
        """Take in one work: its author, and the authors that its variants name."""
        for variant in variants:
            if variant.surname and variant[1:] != author[1:]:
                self._alternates[variant, author] += 1

    def corrections(
        self, cited: pa.Table, source_authors: pa.Table, edits: Sequence[tuple[str, str]] = ()
    ) -> dict[Author, str]:
        """The heading for each author who does not file as written. `edits` are the editor's, old and new.

        `cited` has authors with the `total` of their citations, and `source_authors` of their items.
        """
        doubted = self._doubted(cited, source_authors)
        citations, by_lines = (
            _counts(each.filter(pc.is_in(each["surname"], doubted))) for each in (cited, source_authors)
        )
        del by_lines[NOBODY]
        spelled, weights = _spellings(citations, by_lines)
        moves = self._moves(weights, {author[1:] for author in by_lines})
        edited = {heading_key(old): new for old, new in edits}
        corrected = {}
        for author in authors(cited) if edited else citations:
            key = author[1:]
            while key in moves:
                key = moves[key]
            heading = spelled.get(key, author).heading
            if edited and author.surname:
                heading = edited.get(heading_key(author.heading), edited.get(heading_key(heading), heading))
            if heading != author.heading:
                corrected[author] = heading
        return corrected

    def _doubted(self, cited: pa.Table, source_authors: pa.Table) -> pa.Array:
        """The surnames in any doubt. Most are written just as their key is, and so in one way only."""
        alternates = pa.array(
            {author.surname for pair in self._alternates for author in pair}, cited["surname"].type
        )
        prominent = cited["surname"].filter(pc.greater_equal(cited["total"], _PROMINENT))
        unusual = [each["surname"].filter(pc.invert(_are_plain(each))) for each in (cited, source_authors)]
        return pa.concat_arrays([alternates, *map(pc.unique, [prominent, *unusual])])

    def _moves(self, weights: Counter[Key], source_keys: set[Key]) -> dict[Key, Key]:
        """Each name that files under another, and that other."""
        namesakes: defaultdict[str, dict[str, int]] = defaultdict(dict)
        for (surname, initials), weight in weights.items():
            namesakes[surname][initials] = weight
        moves: dict[Key, Key] = {}
        for lesser, greater in chain(
            self._by_shared_works(weights, namesakes, source_keys), _by_prominence(namesakes)
        ):
            if weights[lesser] and weights[greater] and not _leads_to(moves, greater, lesser):
                moves.setdefault(lesser, greater)
        return moves

    def _by_shared_works(
        self, weights: Counter[Key], namesakes: Mapping[str, Mapping[str, int]], source_keys: set[Key]
    ) -> Iterator[tuple[Key, Key]]:
        """Moves between two names under which one work is cited, the most often shared first."""

        def precedence(author: Author) -> tuple[bool, bool, int, Key]:
            key = author[1:]
            merit = weights[key] * (_DOMINANT if len(author.initials) > 1 else 1)
            return bool(author.initials), key in source_keys, merit, key

        for (variant, author), works in sorted(
            self._alternates.items(), key=lambda pair: (-pair[1], pair[0])
        ):
            lesser, greater = sorted((variant, author), key=precedence)
            habitual = works > 1 and lesser[1:] not in source_keys
            if variant.surname == author.surname:
                others = namesakes.get(author.surname, {})
                habitual &= (
                    short_key(variant) == short_key(author) and _first_initials(others) <= _RARE_SURNAME
                )
                clear = habitual or _only_candidate(variant.initials, author.initials, others)
            elif drops_particle(variant, author, self._lists):
                lesser, greater = variant, author
                rare = 3 * weights[variant[1:]] <= weights[author[1:]]
                clear = variant[1:] not in source_keys and (rare or len(variant.initials) > 1)
            else:
                clear = habitual and min(len(variant.surname), len(author.surname)) > 4
                clear = clear and names_resemble(variant, author)
            if clear:
                yield lesser[1:], greater[1:]


def _counts(table: pa.Table) -> Counter[Author]:
    return Counter(dict(zip(authors(table), values(table["total"]), strict=True)))


def _spellings(
    citations: Counter[Author], by_lines: Counter[Author]
) -> tuple[dict[Key, Author], Counter[Key]]:
    """For each name, its best spelling and its weight."""

    def merit(author: Author) -> tuple[int, int, str]:
        # Old records close up hyphenated names, so the hyphen needs fewer votes.
        return by_lines[author], citations[author] * (5 if "-" in author.heading else 1), author.heading

    spelled: dict[Key, Author] = {}
    weights: Counter[Key] = Counter()
    for author, count in chain(citations.items(), by_lines.items()):
        key = author[1:]
        weights[key] += count
        if key not in spelled or merit(author) > merit(spelled[key]):
            spelled[key] = author
    return spelled, weights


def _by_prominence(namesakes: Mapping[str, Mapping[str, int]]) -> Iterator[tuple[Key, Key]]:
    """Moves such as BOYACK K to BOYACK KW, where that is much cited and the surname has few other bearers."""
    for surname, others in namesakes.items():
        full = max(others, key=lambda initials: (others[initials], initials))
        if others[full] >= _PROMINENT and _first_initials(others) <= _RARE_SURNAME:
            for short in (full[:length] for length in range(1, len(full))):
                if 3 * others.get(short, 0) <= others[full] and _only_candidate(short, full, others):
                    yield (surname, short), (surname, full)


def _first_initials(namesakes: Mapping[str, int]) -> int:
    """How many different first initials the bearers of a surname have."""
    return len({initials[:1] for initials in namesakes})


def _are_plain(table: pa.Table) -> pa.ChunkedArray:
    """Whether each heading is just its key in capitals, with no accent, hyphen or space in the surname."""
    space = pa.scalar(" ", table["surname"].type)
    key = pc.binary_join_element_wise(table["surname"], table["initials"], space)
    return pc.equal(pc.utf8_lower(table["heading"]), key)


def _only_candidate(a: str, b: str, namesakes: Mapping[str, int]) -> bool:
    """Whether the shorter initials can stand only for the longer: J for JE, unless there is a JA as well."""
    short, long = sorted((a, b), key=len)
    if not long.startswith(short) or _first_initials(namesakes) > _COMMON_SURNAME:
        return False
    rivals = sum(
        n for other, n in namesakes.items() if other.startswith(short) and not initials_agree(other, long)
    )
    return _RIVAL_SHARE * rivals <= namesakes.get(long, 0)


def _leads_to(moves: Mapping[Key, Key], key: Key, end: Key) -> bool:
    while key != end and key in moves:
        key = moves[key]
    return key == end
