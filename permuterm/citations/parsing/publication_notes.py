"""Removing what a reference says of a work's edition, version, series or later printings.

Their numbers and dates would pass for the work's own, and their words for its source.
"""

import re

_ORDINAL = (
    r"\d{1,2}(?:st|nd|rd|th|d|e|ème|[ªa]|\.)"
    r"|first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth"
    r"|rev(?:ised|\.)?|new|enl(?:arged|\.)|expanded|updated"
)
_EDITION = (
    rf"(?i:(?:{_ORDINAL}) ?(?:(?:and |& )?(?:{_ORDINAL}) ){{0,2}}"
    r"(?:[eé]dition|edn?|éd|edición|aufl(?:age)?))\b"
)
_VERSION = r"(?:(?:R package )?(?i:version|release):? v?\d|v\d+\.\d)(?:[\w.-]*\w)?+"
_LETTERED_VOLUME = r"(?i:vol(?:\.|ume)) [A-H] (?:of|in) [^,.:()]{3,60}"  # "Vol. B of Handbook"
_PLACE_IN_SERIES = r"(?i:no\.|number) \d+ in [^,.:()]{3,60}"  # "No. 12 in Fen Studies"
_NOTE = "|".join([_EDITION, _VERSION, _LETTERED_VOLUME, _PLACE_IN_SERIES])

# Only a note that is set off on both sides is one: "Notes on the Second Edition of Malthus" is a title.
# After a loose comma Scopus has its own field for notes, which is not read.
_SET_OFF = re.compile(rf",? [(\[](?:{_NOTE})\.?[)\]]|(?<! )[.,;] (?:{_NOTE})(?:\.(?=,))?(?=[.,;)]| \(|$)")
_LATER_PRINTING = re.compile(r"(?<=[\d)])\.? ?[.;] (?:Reprinted|Republished|Also (?:published|in))\b.*")
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d\b")
# A quick test, in lower case, that spares most references the patterns above.
_MAY_HAVE_NOTE = re.compile(r"[eé]d(?:n?\b|i[tc]i)|aufl|version|release|v\d|[a-h\d] (?:of|in) ")
_ISO_DATE = re.compile(r"(?<=[ (])((?:19|20)\d\d)-(?:0[1-9]|1[0-2])-[0-3]\d\b(?!-)")


def without_notes(text: str) -> str:
    """The reference without such notes, and with a date such as 2020-03-24 cut to its year."""
    if (later := _LATER_PRINTING.search(text)) and _YEAR.search(text, 0, later.start()):
        text = f"{text[: later.start()]}."
    if _MAY_HAVE_NOTE.search(text.lower()):
        text = _SET_OFF.sub(_unless_initial, text)
    return _ISO_DATE.sub(r"\1", text) if "-" in text else text


def _unless_initial(note: re.Match[str]) -> str:
    """Nothing, unless the note follows an initial, and so is the title: "Marlow, I. Version 2.0. …"."""
    before = note.string[max(note.start() - 2, 0) : note.start() + 1]
    return note[0] if re.fullmatch(r"\W[A-Z]\.", before) else ""
