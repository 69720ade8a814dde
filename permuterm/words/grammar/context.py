"""Settling a word's part of speech by its neighbours. `tags` explains the letters."""

import re
from typing import NamedTuple

from permuterm.words.grammar.tags import Tags

_OPENS_PHRASE = "[JAqDNSBZWHPF]"
_NOUN = "[NSBZWHGPF]"


class Rule(NamedTuple):
    """A unit with one of `tags` becomes `new` where the patterns stand before and after it."""

    tags: str
    before: str
    after: str
    new: str


RULES = (
    # The words of a frequent phrase: "learning curves", "machine learning", "cited references".
    Rule("BWGH", "", "=", "N"),
    Rule("BWGH", "=", "", "N"),
    Rule("Z", "=", "", "S"),
    Rule("D", "", "=", "J"),
    # What follows a determiner, an adjective or a possessive: "the rise", "a breeding colony".
    Rule("BWGH", "[tJAq] |.'", "", "N"),
    Rule("Z", "[tJqop] |.'", "", "S"),
    Rule("BWH", "o ", "(?! t)", "N"),
    Rule("V", "[Jo] |.'", "(?! t)", "N"),
    # Verbs after their subjects: "we need", "may cause", "patents cite papers", "predation limits growth".
    Rule("BZW", "s ", "", "V"),
    Rule("BW", " m ", "", "V"),
    Rule("BZW", " R ", " ", "V"),
    Rule("BW", "[SZ] ", " (?!o)", "V"),
    Rule("W", "[SZ] ", "", "V"),
    Rule("W", "[NBP] ", " (?![oc])", "V"),
    Rule("Z", "[NBP] ", " (?:[t#JAqNBWHPF]|[SZ](?!')|D [NSBZ])", "V"),
    # Verbs before their objects: "to build", "to rank the journals", "how to cite", "will change".
    Rule("W", "T ", " ", "V"),
    Rule("B", "T ", " [tqsS]", "V"),
    Rule("B", "h T ", "", "V"),
    Rule("W", "", " [tsVb]", "V"),
    Rule("B", "[|,]", " t", "V"),
    # Verbs in -ing. A singular noun without an article is no object: "of hanging punctuation".
    Rule("GH", "", " [ts#]", "K"),
    Rule("GH", "[SZ] ", " (?![oc])", "V"),
    Rule("GH", "[oc] ", f" [NB](?![ =]{_NOUN})", "N"),
    Rule("GH", r"[opTcRbVh] |.[|,]", f" {_OPENS_PHRASE}", "K"),
    Rule("G", "[bR] ", " [pT]", "K"),
    # Participles: "papers cited by", but "fragmented grassland".
    Rule("D", f"{_NOUN} ", "", "V"),
    Rule("D", "", f" {_OPENS_PHRASE}", "J"),
    Rule("D", "", "", "V"),
    # "Human" is an adjective in "human rights" and "human and animal rights", but not in "the human".
    Rule("A", "", f"[ =](?:G|{_OPENS_PHRASE})|(?:,|[ ,]c )[JA][ =,]", "J"),
    Rule("A", "[bR] |[JA],", "", "J"),
    Rule("A", "[JA][ ,][cp] ", "", "J"),
    Rule("A", ".[|,]|c ", "(?! o)", "J"),
    # An adjective that stands for a noun: "the sublime", "the dialectic of".
    Rule("J", "t ", r"\|| [op]", "N"),
    Rule("J", r".\|", " o", "N"),
    # An adverb may belong to a phrase: "highly cited papers".
    Rule("R", "[^VKbm].", " [Jq][ =][NSBZ]", "E"),
    Rule("q", "E ", "", "J"),
    # Whatever may be a noun and has shown no other sign.
    Rule("ABWGH", "", "", "N"),
    Rule("Z", "", "", "S"),
)
_PATTERNS = [
    (re.compile(f"[{tags}]" + (f"(?<=(?:{before}).)" if before else "") + f"(?={after})"), new)
    for tags, before, after, new in RULES
]


def settle(tags: Tags) -> None:
    text = f"x{tags}"  # so that the first unit has something before it, as all others have
    for pattern, new in _PATTERNS:
        text = pattern.sub(new, text)
    tags.replace(text[1:])
