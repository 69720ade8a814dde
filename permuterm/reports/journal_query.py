"""Finding the periodical that a reader names by its title, an abbreviation or its ISSN."""

from permuterm.catalog.scope import Scope
from permuterm.model.diagnostics import PermutermError
from permuterm.names.journal_matching import same_journal, source_words, stands_for
from permuterm.names.name_lists import NameLists


def periodical_named(scope: Scope, text: str) -> int:
    """Its number, or 0 if the catalog has none of that name."""
    held, lists = set(scope.items["periodical"].unique().to_pylist()), scope.name_lists
    register = {n: p for n, p in enumerate(scope.catalog.manifest.periodicals, 1) if n in held}
    words, issn = source_words(text.upper(), lists), text.strip().upper()
    exact = [
        number
        for number, known in register.items()
        if issn in known.issns or any(source_words(name.upper(), lists) == words for name in known.names)
    ]
    typed = text, text.upper()  # "nejm" is an acronym too
    found = exact or [
        n for n, p in register.items() if any(is_name_of(each, t, lists) for t in p.names for each in typed)
    ]
    if len(found) > 1:
        titles = " or ".join(register[number].names[0] for number in found)
        raise PermutermError(f"{text!r} could be {titles}", hint="give the whole title, or the ISSN")
    return found[0] if found else 0


def is_name_of(text: str, title: str, lists: NameLists) -> bool:
    return same_journal(text, title, lists) or stands_for(text, title, lists)
