"""The rules and constants that the site's search is given, so that it reads a query as `lookup` does."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from permuterm.model.record import TYPE_LETTERS
from permuterm.names.author_headings import SPELLED_UMLAUT
from permuterm.search import query, query_syntax, suggestions
from permuterm.words import plurals, tokens
from permuterm.words.lexicon import Lexicon
from permuterm.words.word_lists import read_list


def query_rules() -> dict[str, Any]:
    return {
        "patterns": query_syntax.PATTERNS,
        "caseless": query_syntax.CASELESS_PATTERNS,
        "notInWords": query_syntax.NOT_IN_WORDS,
        "mistakes": query_syntax.MISTAKES,
        "fields": query_syntax.FIELDS,
        "deepest": query_syntax.DEEPEST,
        "types": list(TYPE_LETTERS),
        "spelledUmlaut": SPELLED_UMLAUT.pattern,
        "stars": query.STARS,
        "mostWords": query.MOST_WORDS,
        "oftenAName": query.OFTEN_A_NAME,
        "long": suggestions.LONG,
        "coTerms": suggestions.CO_TERMS,
        "mostLeft": suggestions.MOST_LEFT,
        "sample": suggestions.SAMPLE,
        "otherSuggestions": suggestions.OTHER_SUGGESTIONS,
        "rare": suggestions.RARE,
        "farCommoner": suggestions.FAR_COMMONER,
        "mostRespelt": suggestions.MOST_RESPELT,
        "nearest": suggestions.NEAREST,
        "nearestItems": suggestions.NEAREST_ITEMS,
    }


def lexicon_rules(lexicon: Lexicon, stoplists: Path) -> dict[str, Any]:
    """What assets/words.js needs to read a word as the lexicon does."""

    def single(terms: Iterable[tuple[str, ...]]) -> list[str]:
        return sorted(term[0] for term in terms if len(term) == 1)

    respelt = lexicon.settings.spelling != "as written"
    return {
        "tokens": tokens.exported_rules(),
        "endings": list(plurals.ENDINGS.items()),
        "notPlural": plurals.NOT_PLURAL,
        "shortestSingular": plurals.SHORTEST_SINGULAR,
        "spellings": [line.text.strip().lower() for line in read_list("spellings.txt", stoplists) if respelt],
        "joinPlurals": lexicon.settings.plurals,
        "plurals": list(lexicon.plurals.listed.items()),
        "distinct": sorted(lexicon.distinct),
        "corrections": [
            (key, lexicon.term(target)[0])
            for key in single(lexicon.corrections)
            if len(target := lexicon.corrections[(key,)]) == 1
        ],
        "rulings": [(key, lexicon.rulings[(key,)]) for key in single(lexicon.rulings)],
        "fullStop": single(lexicon.full_stop),
        "semiStop": single(lexicon.semi_stop),
        "numbers": lexicon.settings.numbers,
        "foreign": sorted(frozenset[str]().union(*lexicon.foreign.values())),
    }
