"""How a word prints: in capitals, except where its case carries meaning."""

import re

from permuterm.model.filing import fold, in_capitals

# Symbols and formulas have a capital after their first letter and no syllables: pH, mRNA, IgG, NaCl, SNPs.
# DeNORMANDIE and McKAY are names.
_SYMBOL = re.compile(r"(?!Mc|(?:Mac|D[aei]|L[ae])[A-Z]{4})(?=.+[A-Z])[a-z]{0,3}(?:[A-Z\d][a-z]{0,2})+")


def printed(word: str) -> str:
    """PAGERANK, ÅNGSTRÖM and H2O, but pH, mRNA and μg."""
    if word.isascii():
        plain = word.islower() or word.isupper() or word[1:].islower()
        return word if not plain and _SYMBOL.fullmatch(word) else word.upper()
    if "μ" in word and any("a" <= letter <= "z" for letter in word.lower()):  # capital mu looks like M
        return word
    return in_capitals(word)


def folded(word: str) -> str:
    """The word without case, accents or apostrophes. Words that fold alike are one word."""
    return fold(word).replace("'", "")
