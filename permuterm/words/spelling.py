"""British and American spellings, by the rules in spellings.txt."""

import re
from collections.abc import Iterable

from permuterm.model.textfile import Line

_RULE = re.compile(r"(-?)([a-z]+)(-?)(?:\s+\1([a-z]+)\3)?")


class Spellings:
    """Rewrites folded words from one spelling to the other."""

    def __init__(self, lines: Iterable[Line]) -> None:
        to_american, to_british = [], []
        for line in lines:
            rule = _RULE.fullmatch(line.text.strip().lower())
            if not rule:
                raise line.error(f"{line.text.strip()!r} is not a spelling rule", "write it as -HAEM- -HEM-")
            before, british, after, american = rule.groups()
            to_american.append((before, british, after, american or british))
            # -HEM- is in CHEMISTRY too, so only a rule that is tied to the start can be run backwards.
            if american and not before:
                to_british.append((before, american, after, british))
        self.american = _Rewriter(to_american)
        self.british = _Rewriter(to_british)


class _Rewriter:
    """Replaces each piece of a word that a rule names, leftmost and longest first."""

    def __init__(self, rules: list[tuple[str, str, str, str]]) -> None:
        self._replacements = {old: new for _, old, _, new in rules}
        by_initial: dict[str, list[str]] = {}
        for before, old, after, _ in sorted(rules, key=lambda rule: -len(rule[1])):
            start = "" if before else "(?<!..)"
            end = "" if after else "$" if before else "(?=s?$)"
            by_initial.setdefault(old[0], []).append(start + old[1:] + end)
        # Grouping by first letter spares the engine from trying every rule at every place.
        groups = [f"{initial}(?:{'|'.join(rests)})" for initial, rests in by_initial.items()]
        self._pattern = re.compile("|".join(groups) or "(?!)")

    def __call__(self, word: str) -> str:
        return self._pattern.sub(self._replace, word)

    def _replace(self, piece: re.Match[str]) -> str:
        return self._replacements[piece[0]]
