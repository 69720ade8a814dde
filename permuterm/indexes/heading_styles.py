"""Subject headings as they print: in their case, with italics, subscripts and superscripts."""

import html
import re
from collections import Counter
from collections.abc import Mapping

from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.title_terms import vocabulary
from permuterm.model.diagnostics import Reporter
from permuterm.model.filing import filing_key
from permuterm.model.markup import STYLE_MARKS, marked
from permuterm.model.style_marks import STYLE_MARK, marked_title, unmarked

_ITALIC = re.compile(r"<i>(?:(?:The|An?) )?(.+?)</i>")
_SCRIPT_MARKS = STYLE_MARKS["sub"] + STYLE_MARKS["sup"]
_SCRIPTED_WORD = re.compile(rf"[^\W_]*(?:[{_SCRIPT_MARKS}][^\W_]*)+")
_WORD = re.compile(r"[^\W_]+")


def styled_headings(
    scope: Scope,
    reporter: Reporter,
    headings: list[str],
    items: Mapping[str, int],
    inversions: Mapping[str, str],
) -> list[str]:
    """The headings with marks for their emphasis. `items` has how many items each term has."""
    styled = (
        _in_running_case(scope, reporter, headings) if scope.settings.entries.case == "text" else headings
    )
    if inversions and styled is not headings:
        by_heading = dict(zip(headings, styled, strict=True))
        for inverted, term in inversions.items():
            adjectives, _, noun = by_heading[term].rpartition(" ")
            by_heading[inverted] = f"{noun}, {adjectives}"
        styled = list(by_heading.values())
    markups = scope.items["title_markup"].take(scope.rows).drop_null().to_pylist()
    if not markups:
        return styled
    italic = Counter(
        filing_key(html.unescape(re.sub("<[^>]*>", "", text)))
        for each in markups
        for text in _ITALIC.findall(each)
    )
    words = (word for each in markups for word in _SCRIPTED_WORD.findall(marked_title("", each)))
    scripts = {unmarked(word).upper(): word for word in words if _is_whole(word)}

    def emphasized(heading: str, text: str) -> str:
        text = _WORD.sub(lambda word: scripts.get(word[0].upper(), word[0]), text) if scripts else text
        # A book called Physics must not put the whole subject in italics.
        count = italic[filing_key(heading)] if italic and len(heading) > 1 else 0
        return marked("i", text) if count and 2 * count >= items.get(heading, 0) else text

    return list(map(emphasized, headings, styled))


def _is_whole(word: str) -> bool:
    """Whether a word closes each script that it opens, and has something on the line."""
    marks = STYLE_MARK.findall(word)
    paired = len(marks) % 2 == 0 and all(
        pair in _SCRIPT_MARKS for pair in map(str.__add__, marks[::2], marks[1::2])
    )
    return paired and any(map(str.isalpha, word))


def _in_running_case(scope: Scope, reporter: Reporter, headings: list[str]) -> list[str]:
    from permuterm.words.running_case import RunningCase

    known, lexicon = vocabulary(scope, reporter), lexicon_of(scope.catalog, scope.settings)
    case, names = RunningCase(scope.items, lexicon), {known.terms[rank] for rank in known.names.tolist()}
    dictated = {decision.text for decision in lexicon.decisions if decision.verb == "print"}
    return [text if text in dictated else case.written(text, text in names) for text in headings]
