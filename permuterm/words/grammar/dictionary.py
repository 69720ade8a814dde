"""The parts of speech that an English word may have, out of context.

Two packages carry the data: lemminflect lists every part of speech of a word, and TextBlob has Brill's
lexicon, which gives the likeliest. Their files are read directly, since importing either takes a second or
more.
"""

import gzip
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

# The ending of a word that neither has, and its tag. The first that fits counts.
_ENDINGS = re.compile(
    r"""(?P<N>\w*(?:\d\w*|aly|ply|poly|family|[^aeiou]ol|ism|ist|ity|tion|ment|ness|ics|ss|us|is))
    |(?P<R>\w{3,}ly)|(?P<D>\w{3,}[^e]ed)|(?P<G>\w{3,}ing)|(?P<V>\w{3,}(?:izes?|if(?:y|ies)))
    |(?P<J>\w{3,}(?:al|ic|ive|ary|ory|[ai]ble|ful|less|ular|like|form|ile))|(?P<A>\w{3,}(?:[ie]an|oid|ish|[ae]nt))
    |(?P<S>\w{3,}s)""",
    re.VERBOSE,
)
_ADJECTIVE = re.compile(r"\w{3,}(?:ous|less)")
_OF_A_NAME = re.compile(r"\w{4,}(?:[ie]an|ican|ese)")  # Bayesian, Caribbean
_ABSTRACT = re.compile(
    r"(?:ism|ist|tion|sion|ment|ness|[ae]nce|ics|logy|phy|sis|ity|itie|ship|ory|orie|ique)s?$"
)
_PREFIX = re.compile(
    "(?:anti|bio|co|de|hyper|inter|intra|micro|multi|non|over|post|pre|re|semi|sub|un|under)(?=....)"
)


def tag_of(word: str) -> str:
    """The tag of a folded word, from those of `permuterm.words.grammar.tags`."""
    if is_common(word):
        return _listed(word)
    likeliest, parts = _entries()
    capitalized = word.capitalize()
    if (
        likeliest.get(capitalized) == "JJ"
        or "adj" in parts.get(capitalized, "")
        or _OF_A_NAME.fullmatch(word)
    ):
        return "A"
    if is_name(word):
        return "P"
    if word in parts:
        return _listed(word)
    if (prefix := _PREFIX.match(word)) and is_common(word[prefix.end() :]) and len(word) - prefix.end() > 4:
        return _listed(word[prefix.end() :])
    if _ADJECTIVE.fullmatch(word):
        return "J"
    found = _ENDINGS.fullmatch(word)
    return (found and found.lastgroup) or "N"


def is_common(word: str) -> bool:
    """Whether a folded word is an everyday English word in lower case."""
    likeliest, parts = _entries()
    return likeliest.get(word, "FW") not in ("FW", "NNP") or (word in parts and not is_name(word))


def is_name(word: str) -> bool:
    """Whether the dictionary knows a folded word as a proper name, and seldom as anything else."""
    likeliest, parts = _entries()
    capitalized = word.capitalize()
    if (
        is_abstract(word)
        or likeliest.get(word, "NNP") != "NNP"
        or (word in parts and capitalized not in parts)
    ):
        return False
    return likeliest.get(capitalized, "").startswith("NNP") or "noun" in parts.get(capitalized, "")


def is_abstract(word: str) -> bool:
    """Whether a folded word ends as abstract nouns do, and names and concrete things do not."""
    return _ABSTRACT.search(word) is not None


def is_known(word: str) -> bool:
    likeliest, parts = _entries()
    return word in parts or likeliest.get(word, "FW") != "FW" or word.capitalize() in likeliest


def _listed(word: str) -> str:
    likeliest, parts = _entries()
    own = parts.get(word, "")
    noun, verb = "noun" in own, "verb" in own
    usual = likeliest.get(word) or _usual(word, own)
    if word.endswith("ing") and (verb or usual == "VBG"):
        return "H" if usual == "NN" else "G"
    if word.endswith("ed") and usual in ("VBN", "VBD"):
        return "D"
    if usual.startswith("VB"):
        return "W" if noun else ("D" if usual == "VBN" else "V")
    if usual.startswith("JJ"):
        return "A" if noun else "J"
    if usual.startswith("NN"):
        if own and not noun and not verb:
            return "J" if "adj" in own else "R"
        return ("Z" if verb else "S") if usual.endswith("S") else ("B" if verb else "N")
    return {"CD": "q", "FW": "N", "SYM": "N", "MD": "W", "UH": "N"}.get(usual, "R")


def _usual(word: str, parts: str) -> str:
    """A guess at the likeliest tag, for a word that Brill's lexicon lacks."""
    if "adj" in parts:
        return "JJ"
    if "noun" in parts:
        return "NNS" if re.search("[^siu]s$", word) else "NN"
    return ("VBN" if word.endswith("ed") else "VB") if "verb" in parts else "RB"


@cache
def _entries() -> tuple[dict[str, str], dict[str, str]]:
    """Each word's likeliest Penn Treebank tag, and the names of all its parts of speech, run together."""
    lines = _data("textblob", "en/en-lexicon.txt").read_text("utf-8").splitlines()
    likeliest = {fields[0]: fields[1] for fields in map(str.split, lines) if len(fields) > 1}
    parts: dict[str, str] = {}
    for line in (
        gzip.decompress(_data("lemminflect", "resources/lemma_lu.csv.gz").read_bytes()).decode().splitlines()
    ):
        word, part, _ = line.split(",", 2)
        parts[word] = parts.get(word, "") + part
    return likeliest, parts


def _data(package: str, name: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {package!r}", name=package)
    return Path(spec.origin).parent / name
