"""Recognising a journal's furniture: its covers, calendars, contents pages and advertisements."""

import re
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.model.arrays import Flags
from permuterm.names.name_lists import load_name_lists
from permuterm.words.word_lists import read_list

_COVER_PAGE = r"(?i)^(?:c|cover ?)[1-4]$"
_TRADE = "co|company|corporation|incorporated|press|software|systems|technologies"
_CAPITALIZED = r"^\p{Lu}\S*(?: [\p{Lu}&]\S*){1,4}$"
_LEAST_REPEATS = 5  # of an unsigned name in one periodical, which make it an advertisement


def is_furniture(items: pa.Table, stoplists: Path | None) -> Flags:
    """Whether each item is furniture, by the titles in furniture.txt and the signs of an advertisement."""
    entries = [
        " ".join(re.findall(r"[^\W_]+|\*", line.text.lower()))
        for line in read_list("furniture.txt", stoplists)
    ]
    titles = items["title"].combine_chunks()
    unsigned = pc.list_value_length(items["authors"]).fill_null(0).to_numpy() == 0
    rows = np.flatnonzero(unsigned | (pc.utf8_length(titles).fill_null(0).to_numpy() < 40))
    titles, unsigned = titles.take(rows), unsigned[rows]
    plain = pc.utf8_trim_whitespace(pc.replace_substring_regex(pc.utf8_lower(titles), r"[^\pL\pN]+", " "))

    found = _matches(plain, [entry for entry in entries if "*" not in entry])
    if not unsigned.all() or len(rows) < len(items):  # in a list of bare titles, no author is no sign
        forms = "|".join(map(re.escape, load_name_lists(stoplists).legal_forms))
        name = _matches(titles, [], _CAPITALIZED) & ~pc.utf8_is_upper(titles).to_numpy(zero_copy_only=False)
        firm = _matches(plain, [], rf" (?:{forms})$") | (name & _matches(plain, [], rf" (?:{_TRADE})$"))
        advertisement = firm | (name & _is_repeated(plain, items["periodical"].take(rows), unsigned))
        on_cover = _matches(items["pages"].take(rows), [], _COVER_PAGE)
        found |= unsigned & (_matches(plain, entries) | advertisement | on_cover)
    furniture = np.zeros(len(items), bool)
    furniture[rows[found]] = True
    return furniture


def _matches(texts: pa.Array, entries: list[str], pattern: str = "") -> Flags:
    """Whether each text is one of the entries, or else holds the pattern."""
    wild = (
        entry.replace("* ", r"(?:.+ )?").replace(" *", r"(?: .+)?") for entry in entries if entry.strip("* ")
    )
    found: Flags = (
        pc.match_substring_regex(texts, pattern or f"^(?:{'|'.join(wild)})$")
        .fill_null(False)
        .to_numpy(zero_copy_only=False)
    )
    return found


def _is_repeated(titles: pa.Array, periodicals: pa.ChunkedArray, among: Flags) -> Flags:
    keys = pc.binary_join_element_wise(
        titles.cast(pa.string()), periodicals.cast(pa.string()).fill_null("").combine_chunks(), "|"
    )
    numbers = pc.dictionary_encode(keys.fill_null("")).indices.to_numpy()
    repeated: Flags = np.bincount(numbers, among)[numbers] >= _LEAST_REPEATS
    return repeated
