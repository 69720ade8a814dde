"""Detecting a file's encoding and decoding it."""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARED = re.compile(rb"""(?:<\?xml[^>]{0,60}encoding=["']|% ?Encoding: )([\w-]+)""")
_WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp1250": "Windows-1250", "cp850": "DOS 850"}
_EASTERN = ["cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "cp932", "euc_jp", "gb18030", "big5", "cp949"]
_USUAL = frozenset("áàâäãåæçéèêëíîïñóôöõøúüßčćěłńřśšşžżźąęőůý")
_PUNCTUATION = frozenset("‘’“”–—…°±µ©®×£€§«»\xa0")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or, without one, by where the zero bytes fall."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:2000:2], start[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 20:
            return encoding
    return None


def decoded(blocks: Iterable[bytes], start: bytes, guessed: Callable[[str], None]) -> Iterator[str]:
    """The text of `blocks`, which begin with `start`. `guessed` is called with any encoding that is a guess.

    Each line is tried as UTF-8 first, since exports joined end to end need not share an encoding.
    """
    if wide := wide_encoding(start):
        yield from codecs.iterdecode(blocks, wide, "replace")
        return
    legacy = None
    for block in _whole_characters(blocks):
        try:
            yield block.decode()
        except UnicodeDecodeError:
            legacy = legacy or _declared(start)
            if not legacy:
                legacy = _guess(block)
                guessed(_WESTERN.get(legacy, legacy))
            yield "".join(_line(line, legacy) for line in block.splitlines(keepends=True))


def _whole_characters(blocks: Iterable[bytes]) -> Iterator[bytes]:
    rest = b""
    for block in blocks:
        block = rest + block
        cut = block.rfind(b"\n") + 1 or max(block.rfind(b" "), block.rfind(b">")) + 1
        cut = cut or len(block) - len(re.split(rb"(?=[^\x80-\xbf])", block[-4:])[-1])
        rest = block[cut:]
        yield block[:cut]
    yield rest


def _line(line: bytes, legacy: str) -> str:
    text = line.decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays:
        return text
    if legacy in _WESTERN and len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:
        return _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode(legacy, "replace"), text)
    return line.decode(legacy, "replace")


def _declared(start: bytes) -> str | None:
    found = _DECLARED.search(start[:500])
    try:
        name = codecs.lookup(found[1].decode()).name if found else ""
    except LookupError:
        return None
    if name == "iso8859-1":
        return "cp1252"
    return name if name.startswith(("iso8859", "cp", "mac", "koi", "shift", "euc", "gb", "big")) else None


def _guess(block: bytes) -> str:
    lines = [
        line for line in block.splitlines() if _STRAY_BYTE.search(line.decode("utf-8", "surrogateescape"))
    ]
    sample = b"\n".join(lines)[:200_000]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) for run in runs if len(run) > 3) > sum(map(len, runs)) / 2:  # whole words: another script
        for encoding in ("cp932", "euc_jp"):  # kana are a surer sign than statistics, on a short text
            if len(re.findall("[ぁ-ヶ]", sample.decode(encoding, "replace"))) > sum(map(len, runs)) / 10:
                return encoding
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_EASTERN).best():
            return best.encoding
    return max(_WESTERN, key=lambda encoding: _plausibility(sample.decode(encoding, "replace")))


def _plausibility(text: str) -> int:
    """A score for how much the non-ASCII characters look like real text, given their neighbours."""
    score = 0
    for found in re.finditer(r"[^\x00-\x7f]", text):
        before, char = text[found.start() - 1 : found.start()], found[0]
        after = text[found.end() : found.end() + 1]
        if char in _PUNCTUATION:
            score += -1 if before.isalpha() and after.isalpha() and char not in "’–—\xa0" else 2
        elif not unicodedata.category(char).startswith("L") or (char.isupper() and before.islower()):
            score -= 3
        elif char.lower() in _USUAL and (before.isalpha() or after.isalpha()):
            score += -1 if char.islower() and after.isupper() else 2
    return score
