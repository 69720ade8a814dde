"""The marked content in the operators of an imported page. WeasyPrint writes one operator to a line."""

import re
from collections.abc import Callable

_OPENER = rb"/\w+\s<</MCID (\d+)>>\sBDC"
_NUMBERED = re.compile(rb"^%b$" % _OPENER, re.MULTILINE)
_ANY = re.compile(rb"^(?:%b|/Artifact\sBMC)$" % _OPENER, re.MULTILINE)
_NESTING = re.compile(rb"^(?:(BDC|BMC)|(EMC)|(/\S+) Do)$", re.MULTILINE)


def marks_in(operators: bytes) -> list[int]:
    return list(map(int, _NUMBERED.findall(operators)))


def renumbered(operators: bytes, numbers: dict[int, int]) -> bytes:
    """Marks get their new numbers, and those that have none become artifacts."""

    def opener(found: re.Match[bytes]) -> bytes:
        number = numbers.get(int(found[1]))
        return b"/Artifact BMC" if number is None else b"/Span<</MCID %d>>BDC" % number

    return _NUMBERED.sub(opener, operators)


def unmarked(operators: bytes) -> bytes:
    """For a file without tags, and for a form that is marked as a whole where it is drawn."""
    return _ANY.sub(b"/Span BMC", operators)


def with_groups_marked(operators: bytes, group: Callable[[str], bytes]) -> bytes:
    """Mark each form that is drawn outside any mark, as a translucent box is, with the first mark in it.

    `group` gives the operators of a form by its name.
    """
    depth = 0

    def marked(found: re.Match[bytes]) -> bytes:
        nonlocal depth
        depth += bool(found[1]) - bool(found[2])
        if depth or not found[3]:
            return found[0]
        inner = marks_in(group(found[3].decode()))
        opener = b"/Span <</MCID %d>> BDC" % inner[0] if inner else b"/Artifact BMC"
        return b"%b\n%b\nEMC" % (opener, found[0])

    return _NESTING.sub(marked, operators)
