"""Whether two lists of authors are those of one item, however each source has divided the names."""

from collections import Counter

from rapidfuzz import fuzz

from permuterm.catalog.duplicates.comparison_keys import bare, words_of
from permuterm.model.filing import fold
from permuterm.model.record import Name
from permuterm.names.bodies import is_body
from permuterm.names.name_lists import NameLists


def same_authors(a: list[Name], b: list[Name], lists: NameLists) -> bool | None:
    """Whether the first authors are one. None if either is missing, or a body stands against a person."""
    if not a or not b:
        return None
    if _same_name(a[0], b[0], lists):
        return True
    if mostly_shared(a, b, 0.75):  # one source has changed the order, or left out the group that leads
        return True
    return None if _is_body(a[0], lists) != _is_body(b[0], lists) else False


def mostly_shared(a: list[Name], b: list[Name], share: float) -> bool:
    """Whether the lists have two surnames or more in common, and at least this share of the longer one."""
    if min(len(a), len(b)) < 2:
        return False
    common = Counter(bare(name.family) for name in a) & Counter(bare(name.family) for name in b)
    return len(common) >= 2 and common.total() >= share * max(len(a), len(b))


def other_forename(a: list[Name], b: list[Name]) -> bool:
    """Whether both first authors have forenames in full, and no two of them are alike: John and Jane."""
    ours, theirs = (
        [word for word in words_of(names[0].given or "") if len(word) > 3] if names else []
        for names in (a, b)
    )
    return bool(ours and theirs) and all(fuzz.partial_ratio(x, y) < 70 for x in ours for y in theirs)


def _is_body(name: Name, lists: NameLists) -> bool:
    """Also true of a body that a source has inverted like a person: "Group, Kelp Study"."""
    return fold(name.family) in lists.body_words.sure if name.given else is_body(name.family, lists)


def _same_name(a: Name, b: Name, lists: NameLists) -> bool:
    short, long = sorted((bare(a.family), bare(b.family)), key=len)
    # Sources drop particles and the second halves of surnames, and spell ö as o or oe.
    part = len(short) > 3 and (long.startswith(short) or long.endswith(short))
    if short == long or part or fuzz.ratio(short, long) >= 80:
        initials = [{word[0] for word in words_of(name.given or "")} for name in (a, b)]
        if not all(initials) or initials[0] & initials[1]:
            return True
    return _divided_differently(a, b, lists) or _divided_differently(b, a, lists)


def _divided_differently(a: Name, b: Name, lists: NameLists) -> bool:
    """Whether a word of one's surname is anywhere in the other's name, and the rest of the names fit.

    So "Rubio, M. L." is "Lopez, Rubio M.", and "Kang, S. H." is "Si Hyun, Kang".
    """
    ours, theirs = (words_of(f"{name.family} {name.given or ''}") for name in (a, b))
    if sorted(ours) == sorted(theirs):
        return True
    if _is_body(a, lists) or _is_body(b, lists):
        return False
    shared = {
        word for word in words_of(a.family) if len(word) > 1 and word not in lists.particles
    }.intersection(theirs)
    rests = [
        [word for word in words if word not in shared and word not in lists.particles and word != "null"]
        for words in (ours, theirs)
    ]
    fewer, more = sorted(rests, key=len)
    return bool(shared and fewer) and all(any(_fits(word, other) for other in more) for word in fewer)


def _fits(a: str, b: str) -> bool:
    """Whether two words of a name are the same, or one is the other's initial."""
    return a == b or (min(len(a), len(b)) == 1 and a[0] == b[0])
