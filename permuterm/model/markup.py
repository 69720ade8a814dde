"""Plain text from the HTML, JATS, entities and LaTeX that exports leave in titles and names.

Only what is plainly markup is decoded: "p<0.05", "R&D", "40%", "$5 to $10" and "{111}" are text.
"""

import html
import re
import unicodedata
from functools import cache, partial
from html.entities import html5

_MOST_PASSES = 10  # markup that is nested deeper is left, since each layer costs a pass over the whole text
_SUSPECT = re.compile(
    r"[<&\\${\x00-\x1f\x7f-\xa0\xadÂ-Åâ\u1680\u2000-\u200f\u2028-\u202f\u205f-\u2069"
    r"\u061c\u3000\ud800-\udfff\ufb00-\ufb06\ufdd0-\ufdd5\ufeff]"
)
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]{0,20}m|"  # a terminal's colour code
    r"[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\u061c\ufeff]"
)
STYLE_MARKS = {"i": "\ufdd0\ufdd1", "sub": "\ufdd2\ufdd3", "sup": "\ufdd4\ufdd5"}
"""The noncharacters that open and close each style in the result of `styled_text`."""
STYLE_TAGS = {"i": "i", "em": "i", "italic": "i", "sub": "sub", "inf": "sub", "sup": "sup"}
"""The style that each tag of HTML, JATS and their like stands for."""
_STYLE_MARK = re.compile("[\ufdd0-\ufdd5]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}

# UTF-8 that was once read as Windows-1252: "Ã©" for "é".
_BYTES = {bytes([byte]).decode("cp1252", "ignore") or chr(byte): byte for byte in range(0x80, 0x100)}
_BYTES |= {chr(byte): byte for byte in range(0x80, 0xA0)}
_TRAIL = "[" + "".join(char for char, byte in _BYTES.items() if byte < 0xC0) + "]"
_GARBLED = re.compile(f"[Â-ÅÎ-Ñ]{_TRAIL}|[á-é]{_TRAIL}{{2}}|â€\ufffd")
_LOST_BYTE = re.compile("[Â-ÅÎ-Ñ]?\ufffd")

_ENTITY = re.compile(r"&(?:amp;)*(#\d{1,7};|#[xX][0-9a-fA-F]{1,6};|[A-Za-z][A-Za-z0-9]{1,31};)")
_TAG = re.compile(
    r"""<(/?)([A-Za-z][\w:.-]*+)(?:\s++[\w:.-]++\s*+=\s*+(?:"[^"<]*+"|'[^'<]*+'|[^\s"'<>]++)|(?!))*+\s*+(/?)>"""
)
_ALWAYS_TAGS = frozenset(
    ["i", "b", "em", "strong", "sub", "sup", "inf", "italic", "bold", "sc", "scp", "br", "span"]
)
_BREAKING_TAGS = frozenset(["br", "break", "p", "div", "li", "title", "subtitle", "h1", "h2", "h3", "td"])
_SECOND_RENDERING = re.compile(r"<((?:mml:)?annotation|tex-math)\b[^<>]*+>[^<]*+</\1>")
_MATH_SCRIPT = re.compile(
    r"<((?:mml:)?m(sub|sup))\b[^<>]*+>\s*(<([\w:]++)[^<>]*+>.{0,500}?</\4>)(.{0,500}?)</\1>", re.DOTALL
)
_CDATA = re.compile(r"<!\[CDATA\[(.{0,5000}?)\]\]>", re.DOTALL)

_ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306", ".": "\u0307",
    '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "d": "\u0323", "c": "\u0327", "k": "\u0328",
    "b": "\u0331", "t": "\u0361",
}  # fmt: skip
_LETTER = r"\\[ijoOlL](?![A-Za-z])|[^\W\d_]"
_TEX = re.compile(
    rf"""(?<!\\[`'^~=."]\\[`'^~=."])  # no letter has three accents
      \\(?P<accent>[`'^~=."]|[urHvdckbt](?=[ {{]))\ ?
      (?:\{{\s*(?P<braced>{_LETTER})\s*\}}|(?P<bare>\\[ij]\ |{_LETTER}))
    | \\(?P<command>[A-Za-z]+)(?P<after>\*?(?=\{{)|\ ?)
    | \\(?P<escaped>[^A-Za-z])
    | [{{}}]""",
    re.VERBOSE,
)
_MATH = re.compile(r"(?<![\\$])(\$\$?)((?:[^$\\]|\\.){1,500}+)\1|\\\((.{1,500}?)\\\)")
_TEX_DOCUMENT = re.compile(r"\\documentclass.{0,600}?\\begin\{document\}|\\end\{document\}", re.DOTALL)
_LAYOUT = re.compile(
    r"\\(?:href|[hv]space\*?|raisebox|color|textcolor|noopsort|label|index)\s*\{[^{}]*\}"
    r"|\\(?:kern|mkern|raise|lower|hskip) ?-?[\d.]{1,8} ?(?:e[mx]|pt|mu|[cm]m) ?|\\penalty ?-?\d+ ?"
)
# A command with a capital and no argument is a logo that the document defines: \MF, {\ConTeXt}, \PS{}.
# So is one that stands as a word in braces of its own: {\tug}.
_LOGO = re.compile(
    r"\\([a-z]*[A-Z][A-Za-z]*+)(?:\{\}|(?!\{))|(?<=\{)(?<!\w\{)\\([a-z]++)(?=\}(?!\w))|(?<!\w)\\([a-z]++)\{\}"
)
_VERBATIM = re.compile(r"\\(?:verb\*?|path|url) ?([|+!=])(.{0,500}?)\1|\\(?:url|path) ?\{([^{}]*+)\}")
_FONT = re.compile(r"(?:five|six|seven|eight|nine|ten|twelve)(?:rm|it|bf|tt|sl|sf|ss|sc|smc)|sltt|slc")
# The commands that only set their argument in another type or place, and the logos that spell their names.
_PLAIN_COMMAND = re.compile(
    r"text(?:it|bf|rm|sc|sf|sl|tt|up|md|normal|sub|super)?(?:script)?|math(?:rm|it|bf|sf|tt|cal|bb|frak|scr)"
    r"|[hm]box|[lr]lap|smash|emph|ensuremath|underline|overline|operatorname|bm|boldsymbol|bold|Bbb|ce|acro"
    r"|mkbib(?:emph|bold|italic)|booktitle|NoCaseChange|[dt]?frac|nth|href|[hv]space|raisebox|(?:text)?color"
    r"|noopsort|label|index|m?kern|raise|lower|hskip|penalty|url|path|hat|bar|tilde|vec|dot|[urHvdckbt]"
    r"|[A-Za-z]*TeX[A-Za-z]*"
)
_WITHIN_A_WORD = re.compile(r"(?<=[a-z])(\\(?:La)?TeX) (?=[a-z])")  # Ars\TeX nica
_LOOSE_JOIN = re.compile(r"(?<![ {])(\{?\\(?:slash|Dash)\{?\}) ")  # VAX{\slash} VMS
_ORDINAL = re.compile(r"\\nth\{(\d{1,9})\}")
_GROUP = r"(?:\\.|[^{}\\]|\{(?:\\.|[^{}\\]|\{[^{}]{0,200}+\}){0,200}+\}){0,500}+"  # braces two deep
_TEX_STYLE = re.compile(
    rf"\\(textit|emph|textsl|mkbibemph|booktitle|textsubscript|textsuperscript) ?\{{({_GROUP})\}}"
    rf"|\{{\\(?:it|em|sl|itshape)\b ?({_GROUP})\}}"
)
_TEX_SCRIPT = re.compile(
    rf"(?<!\\)([_^]) ?(?!\{{?\\(?:circ|prime)\b)(\{{{_GROUP}\}}|\\[A-Za-z]+|[^\s{{}}\\])"
)
_FRACTION = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}")
_PROTECTED = re.compile(r"\{([A-Z][A-Za-z]*)\}")
_SWITCHES = (
    "it bf em rm sc sf tt sl cal itshape bfseries scshape upshape normalfont relax protect small large "
    "smc SMC SC ssf slnine sffamily ttfamily slshape mdseries footnotesize scriptsize Large rmfamily tiny "
    "normalsize manual logofont unskip ignorespaces allowbreak nobreak leavevmode noindent scriptstyle"
)
_COMMANDS = dict.fromkeys([*_SWITCHES.split(), "left", "right", "xspace", "displaystyle", "boldmath"], "") | {
    "LaTeX": "LaTeX", "TeX": "TeX", "BibTeX": "BibTeX", "textendash": "–", "textemdash": "—", "slash": "/",
    "textless": "<", "textgreater": ">", "lt": "<", "gt": ">", "textunderscore": "_", "textquotesingle": "'",
    "textasciitilde": "~", "sim": "~", "i": "ı", "sun": "☉", "deg": "°", "degr": "°", "circ": "°",
    "textbackslash": "\\", "log": "log", "ln": "ln", "min": "min", "max": "max", "newline": " ", "quad": " ",
    "textbraceleft": "{", "textbraceright": "}", "textasciicircum": "^", "Dash": "—", "dash": "–",
    "thinspace": " ", "space": " ", "enspace": " ", "nobreakspace": " ", "linebreak": " ", "break": " ",
    "hyphen": "-", "hyph": "-", "endash": "–", "emdash": "—", "addslash": "/", "LaTeXe": "LaTeX2e",
    "cprime": "ʹ", "cdprime": "ʺ", "textcelsius": "°C", "sqrt": "√", "sin": "sin", "cos": "cos", "tan": "tan",
    "exp": "exp", "lim": "lim", "lq": "‘", "rq": "’",
}  # fmt: skip
_CLOSE_UP = frozenset("/—–-“‘„«¿¡£€ʹʺ")  # signs that no space follows
_AFTER_DEGREE = re.compile(r"[CFKNSEW]\b")
_ESCAPES = dict.fromkeys(",;: \\", " ") | dict.fromkeys("-/!@", "") | {char: char for char in '&%$#_{}"'}
_LIGATURES_OF_TEX = (("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"))


def plain_text(text: str) -> str:
    """`text` without markup, in composed Unicode with single spaces. Applying it again changes nothing."""
    if not _SUSPECT.search(text.replace("& ", "")) and "  " not in text:
        return text.strip() if text.isascii() else unicodedata.normalize("NFC", text.strip())
    return _decoded(_STYLE_MARK.sub("", text), styled=False)


def styled_text(text: str) -> str:
    """Like `plain_text`, but with STYLE_MARKS around italics, subscripts and superscripts."""
    return _decoded(text, styled=True)


def marked(style: str, text: str) -> str:
    """`text` between the marks of a style."""
    return text.join(STYLE_MARKS[style])


def _decoded(text: str, styled: bool) -> str:
    for _ in range(_MOST_PASSES):  # exports escape what was already escaped
        text, before = _decode(text, styled), text
        if text == before:
            break
    return text


def is_plain(text: str) -> bool:
    """A quick test, true only of text that `plain_text` would leave as it is."""
    return (
        text.isascii()
        and not _SUSPECT.search(text.replace("& ", ""))
        and "  " not in text
        and text == text.strip()
    )


def from_latex(source: str, styled: bool = False) -> str:
    """The plain text of a field that is known to be LaTeX, where braces only group and "--" is a dash."""
    source = _VERBATIM.sub(_verbatim, " ".join(source.split()))
    source = re.sub(r"(?<![\\/])~", " ", source)
    if "\\" in source:
        source = _LOOSE_JOIN.sub(r"\1", source.replace("\\slash\\ ", "\\slash "))
        source = _LOGO.sub(_logo, _ORDINAL.sub(_ordinal, _WITHIN_A_WORD.sub(r"\1{}", source)))
    for typed, printed in _LIGATURES_OF_TEX:
        source = source.replace(typed, printed)
    return (styled_text if styled else plain_text)(_latex(source, certain=True, styled=styled))


def is_known_command(name: str) -> bool:
    """Whether `from_latex` knows what a command prints, and need not guess."""
    return _symbol(name) is not None or bool(_PLAIN_COMMAND.fullmatch(name))


def _verbatim(found: re.Match[str]) -> str:
    text = (found[2] or found[3] or "").replace("~", r"{\textasciitilde}").replace("--", "-{}-")
    return f"{{{text}}}"


def _logo(found: re.Match[str]) -> str:
    name = found[found.lastindex or 0]
    is_logo = len(name) > 1 and (_symbol(name) is None if found[1] else not is_known_command(name))
    return f"{{{name}}}" if is_logo else found[0]


def _ordinal(found: re.Match[str]) -> str:
    number = int(found[1])
    return found[1] + (
        "th" if number % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    )


def _decode(text: str, styled: bool) -> str:
    text = _SURROGATE.sub("\ufffd", _ungarbled(text))
    text = " ".join(_INVISIBLE.sub("", text).translate(_LIGATURES).split())
    if "&" in text:
        text = _ENTITY.sub(_entity, text)
    if "<" in text:
        text = _without_tags(text, styled)
    if "\\" in text or "$" in text or "{" in text:
        text = _latex(text, certain=False, styled=styled)
    return unicodedata.normalize("NFC", text)


def _ungarbled(text: str) -> str:
    """Undo a wrong decoding, but only if that accounts for every character that is not ASCII."""
    if text.isascii() or not _GARBLED.search(text):
        return text
    # Windows-1252 lacks five bytes, which come through as U+FFFD. Only a closing quote can be guessed.
    whole = _LOST_BYTE.sub("ï¿½", text.replace("â€\ufffd", "â€\x9d"))
    try:
        return bytes(ord(char) if char.isascii() else _BYTES[char] for char in whole).decode()
    except (KeyError, UnicodeDecodeError):
        return text


def _entity(found: re.Match[str]) -> str:
    name = found[1]
    return html.unescape(f"&{name}") if name[0] == "#" else html5.get(name, f"&{name}")


def _without_tags(text: str, styled: bool) -> str:
    if "mi>" in text or "mn>" in text:  # MathML, with the same formula again in TeX
        text = _SECOND_RENDERING.sub("", text)
        if styled:
            text = _MATH_SCRIPT.sub(lambda found: found[3] + marked(found[2], found[5].strip()), text)
    text = _CDATA.sub(r"\1", text)
    closed = {found[2].lower() for found in _TAG.finditer(text) if found[1] or found[3]}

    def replace(found: re.Match[str]) -> str:
        name = found[2].lower()
        if name not in closed and name not in _ALWAYS_TAGS:
            return found[0]
        if styled and not found[3] and (style := STYLE_TAGS.get(name.rpartition(":")[2])):
            return STYLE_MARKS[style][bool(found[1])]
        return " " if name.rpartition(":")[2] in _BREAKING_TAGS else ""

    return _TAG.sub(replace, text)


def _latex(text: str, certain: bool, styled: bool) -> str:
    if "\\" in text:
        text = _FRACTION.sub(r"\1/\2", _LAYOUT.sub("", _TEX_DOCUMENT.sub("", text)))
        text = _TEX_STYLE.sub(_tex_style, text) if styled else text
    text = _MATH.sub(partial(_formula, styled=styled), text)
    if certain or re.search(r"\\[^\s{}]{1,30}[{}]|\{\\", text):
        return _TEX.sub(_token, text)
    text = _PROTECTED.sub(r"\1", text)
    return _TEX.sub(lambda found: found[0] if found[0] in "{}" else _token(found), text)


def _tex_style(found: re.Match[str]) -> str:
    style = {"textsubscript": "sub", "textsuperscript": "sup"}.get(found[1], "i")
    return rf"\text{{{marked(style, _TEX_STYLE.sub(_tex_style, found[2] or found[3] or ''))}}}"


def _formula(found: re.Match[str], styled: bool) -> str:
    formula = found[2] or found[3]
    if found[2] and not re.search(r"[\\^_]", formula):
        following = found.string[found.end() : found.end() + 1]
        if (
            formula != formula.strip()
            or following.isdigit()
            or re.search(r"[A-Za-z]{2} [A-Za-z]{2}", formula)
        ):
            return found[0]  # sums of money
    if styled:
        formula = _TEX_SCRIPT.sub(lambda each: marked("sub" if each[1] == "_" else "sup", each[2]), formula)
    return _TEX.sub(_token, re.sub(r"(?<!\\)[_^]", "", formula))


def _token(found: re.Match[str]) -> str:
    if found["accent"]:
        letter = (found["braced"] or found["bare"]).strip()
        base = letter[-1] if letter[-1] in "ij" or len(letter) == 1 else _symbol(letter[1:]) or letter[-1]
        if found["accent"] == '"' and base.lower() not in "aeiouy":  # a quotation mark that was escaped
            return found[0][1:]
        return base + _ACCENTS[found["accent"]]
    if found["escaped"]:
        return _ESCAPES.get(found["escaped"], found[0])
    if not found["command"]:
        return ""
    symbol = _symbol(found["command"])
    if symbol is None:  # an unknown command: its argument is the text, or else it is text itself
        return "" if found.string.startswith("{", found.end()) and found["after"] != " " else found[0]
    ends_command = len(symbol) < 2 and len(found["command"]) <= 2 and symbol < "Ͱ" and symbol.isalpha()
    closes_up = symbol in _CLOSE_UP or (symbol == "°" and _AFTER_DEGREE.match(found.string, found.end()))
    if symbol in "—–" and found.string.endswith(" ", 0, found.start()):  # a dash with a space on each side
        closes_up = False
    return symbol if ends_command or closes_up or not symbol else symbol + found["after"].strip("*")


def _symbol(command: str) -> str | None:
    if command in _COMMANDS:
        return _COMMANDS[command]
    return "" if _FONT.fullmatch(command) else _symbols().get(command)


@cache
def _symbols() -> dict[str, str]:
    """pylatexenc's table of symbols. Its converter is not used, since it eats a bare %, & or $."""
    from pylatexenc.latex2text import get_default_latex_context_db

    macros = get_default_latex_context_db().iter_macro_specs()
    texts = {macro.macroname: macro.simplify_repl for macro in macros}
    return {name: text for name, text in texts.items() if isinstance(text, str) and len(text) == 1}
