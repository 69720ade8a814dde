"""Check that every title word on no stop list leads to its item in print, directly or by one cross-reference.

    python benchmarks/hidden_words.py CATALOG

Words are cut out here without the product's tokenizer: any run of letters, with any digits, less a possessive
or an elided article. A word leads to the headings that begin with it, and with noun phrases to those that
begin with its other number too.

With noun phrases, the words that the rules leave out are counted apart. So that a mistake of the grammar
cannot excuse itself, the nouns are told by a dictionary alone: a word that Brill's lexicon takes to be most
often a noun, and that lemminflect knows as nothing else, or that neither knows, is never excused as a verb or
adjective.
"""

import re
import sys
import unicodedata
from collections import Counter, defaultdict
from functools import cache

from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.indexes.catalog_lexicon import lexicon_of
from permuterm.indexes.compilation import Compilation
from permuterm.indexes.title_terms import vocabulary
from permuterm.model.diagnostics import Reporter
from permuterm.model.filing import fold
from permuterm.parts.subject.compiling import SubjectIndex
from permuterm.words.grammar import dictionary
from permuterm.words.grammar.word_classes import word_classes
from permuterm.words.title_pieces import Kind, pieces, without_notes

CLITIC = re.compile(r"\w+n't\b|'(?:s|re|ve|ll|d|m)\b|\b(?:[cdl]|qu|[dn]ell)'(?=[aeiouyh])|\(s\)")
WORD = re.compile(r"[a-z0-9]+(?:(?:'|(?<=\d)[.,/](?=\d))[a-z0-9]+)*")


def words(text):
    text = fold(unicodedata.normalize("NFKC", re.sub("[™®]", " ", re.sub("[’‘´`′]", "'", text))))
    return [word.replace("'", "") for word in WORD.findall(CLITIC.sub(" ", text.replace("ph.d", "phd")))]


def ways_in(compilation):
    """For each item, in the order of scope.rows, the words under which the printed index leads to it."""
    index = SubjectIndex(compilation)
    first_words = [set(words(heading)[:1]) for heading in index.headings]
    to_heading = defaultdict(set)
    # A reference to the next line is not printed, but the reader who looks there finds that line.
    for source, target, _ in compilation.terms.crossrefs:
        to_heading[index.number[target]] |= first_words[index.number[source]]
    found, order = defaultdict(set), compilation.locators.order.tolist()
    for heading, item in zip(index.lead_terms.tolist(), index.lead_items.tolist(), strict=True):
        found[order[item]] |= first_words[heading] | to_heading[heading]
    return found


def excuses(scope, furniture):
    """A function that gives the rule by which a word of an item is left out, if there is one."""
    by_grammar = scope.settings.words.noun_phrases
    classes, known = word_classes(scope.items, scope.catalog.stoplists), vocabulary(scope, Reporter())

    def excuse(word, place):
        row = int(scope.rows[place])
        title, markup, kind = (scope.items[name][row].as_py() for name in ("title", "title_markup", "type"))
        parts = pieces(title, markup, kind == "book review") if by_grammar else without_notes(title)
        if place in furniture:
            return "furniture"
        if any(kind == Kind.APPARATUS and word in words(text) for kind, text in parts):
            return "apparatus"
        if not by_grammar:
            return None
        own = (
            known.forms[n] for n in known.form_numbers[known.form_offsets[row] : known.form_offsets[row + 1]]
        )
        for form in own:
            if word in words(form.text) and form.is_person:
                return "forenames and ranks"
            if word in words(form.text) and lexicon.ruling(lexicon.term(form.words)) == "semi-stop":
                return "phrases of the semi-stop list"
        if not classes["subject"].isdisjoint(lexicon.keys(word)):
            return 'general nouns before "of"'
        if word in classes["forename"] or word in classes["rank"]:
            return "forenames and ranks"
        tag = dictionary.tag_of(word)
        if tag in "BZWHG":
            return "nouns or verbs, taken for verbs"
        return None if tag in "NSP" else "adjectives, adverbs and verbs"

    lexicon = lexicon_of(scope.catalog)
    return excuse


def hidden_words(scope, left_out=None):
    """How many words were checked, and each (word, title) that cannot be found.

    `left_out` is a Counter for the words that a rule leaves out.
    """
    compilation, lexicon = Compilation(scope, Reporter()), lexicon_of(scope.catalog)
    foreign = frozenset().union(*lexicon.foreign.values())
    listed = cache(lambda word: word in foreign or lexicon.status(lexicon.key(word)) != "accept")
    found, excuse = ways_in(compilation), excuses(scope, set(compilation.terms.furniture.tolist()))
    left_out = Counter() if left_out is None else left_out

    @cache
    def forms(word):
        stem = re.sub("(?:ies|es|s|y)$", "", word)
        endings = ("", "s", "e", "es", "y", "ies") if scope.settings.words.noun_phrases else ()
        return {word, *(start + ending for start in (word, stem) for ending in endings)}

    checked, hidden = 0, []
    for place, title in enumerate(scope.items["title"].take(scope.rows).to_pylist()):
        for word in dict.fromkeys(words(title)):
            if not listed(word):
                checked += 1
                if not forms(word).isdisjoint(found[place]):
                    continue
                if rule := excuse(word, place):
                    left_out[rule] += 1
                else:
                    hidden.append((word, title))
    return checked, hidden


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    by_rule = Counter()
    checked, hidden = hidden_words(Scope(Catalog.open(sys.argv[1])), by_rule)
    for word, title in hidden:
        print(f"{word}\t{title}")
    for rule, count in by_rule.most_common():
        print(f"{count:,} are left out: {rule}")
    print(f"{len(hidden):,} of {checked:,} words are hidden")
    sys.exit(bool(hidden))
