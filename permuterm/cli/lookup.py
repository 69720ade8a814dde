"""The commands that find items: lookup and related."""

import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from permuterm.api.messages import counted, printable, shortened
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
    chosen_format,
    chosen_limit,
    destination,
    format_option,
    limit_option,
    print_json,
)

if TYPE_CHECKING:
    from permuterm.api.lookup_output import Item, Lookup, RecordText, Suggestion


Format = Literal["text", "json", "xml", "ris", "bibtex"]
_SHOWN = 20
_QUOTE = '"'
_WIDEST, _WIDEST_LOCATOR = 110, 22


def lookup(
    context: typer.Context,
    words: Annotated[
        list[str],
        typer.Argument(
            metavar="WORD...",
            help='Title words; also "a phrase", OR, NOT, ( ), *, a DOI, author: journal: year: type:',
        ),
    ],
    ranked: Annotated[
        bool, typer.Option("--ranked", help="Take a question, and rank items that have some of its words.")
    ] = False,
    meaning: Annotated[
        bool, typer.Option("--meaning", help="With --ranked, find synonyms too. It downloads a model once.")
    ] = False,
    period: PeriodOption = None,
    limit: Annotated[int | None, limit_option("items", f"{_SHOWN} as text or if ranked, else all")] = None,
    format: Annotated[Format | None, format_option(get_args(Format), "text")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find items by the words of their titles, by author, or by a question."""
    from permuterm.api.lookup import lookup, nearest
    from permuterm.api.lookup_output import formatted, record_text

    format, folder = chosen_format(format, out, get_args(Format), "text", as_json), catalog_folder(context)
    limit = chosen_limit(limit, _SHOWN if format == "text" or ranked else None)
    found = lookup(
        folder, words, ranked=ranked, meaning=meaning, period=period, limit=limit, reporter=TerminalReporter()
    )
    with destination(out) as file:
        file.writelines(
            _text(found.items, record_text(folder)) if format == "text" else formatted(found.items, format)
        )
    remarks = (
        _ranked_remarks(found, period)
        if ranked
        else _remarks(found, period, format == "text" or not found.found)
    )
    for remark in remarks:
        note("\n".join(_wrapped(remark, "", "  ")))
    if format == "text" and not (found.found or ranked) and (items := nearest(folder, words, period=period)):
        note("\nThe nearest items, which do not meet the query (--ranked gives more):\n")
        note("".join(_text(items, record_text(folder))).rstrip())


def related(
    context: typer.Context,
    records: Annotated[
        list[str], typer.Argument(metavar="RECORD...", help="Ids, DOIs, article codes or pmid:123.")
    ],
    period: PeriodOption = None,
    limit: Annotated[int | None, limit_option("items", f"{_SHOWN} as text, else all")] = None,
    format: Annotated[Format | None, format_option(get_args(Format), "text")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the items that citations relate to a record, the closest first."""
    from permuterm.api.lookup import related
    from permuterm.api.lookup_output import formatted, record_text, relation_rows

    format, folder = chosen_format(format, out, get_args(Format), "text", as_json), catalog_folder(context)
    limit = chosen_limit(limit, _SHOWN if format == "text" else None)
    found = related(folder, records, period=period, limit=limit, reporter=TerminalReporter())
    items = [relation.item for relation in found.relations]
    reasons = [relation.reason for relation in found.relations]
    if format == "json":
        print_json(relation_rows(found), out)
    else:
        with destination(out) as file:
            file.writelines(
                _text(items, record_text(folder), reasons) if format == "text" else formatted(items, format)
            )
    targets = " or ".join(f"“{shortened(target.record.title, 60)}”" for target in found.targets)
    shown = f"{len(items):,} of " if len(items) < found.found else ""
    tally = f"{shown}{counted(found.found, 'item')}" if found.found else "No item"
    note(printable(f"{tally}{f' in {period}' if period else ''} related by citations to {targets}."))


def _text(items: "Sequence[Item]", citing: "RecordText", reasons: Sequence[str] = ()) -> Iterator[str]:
    return (f"{line}\n" for line in _listing(items, citing, reasons))


def _listing(items: "Sequence[Item]", citing: "RecordText", reasons: Sequence[str]) -> Iterator[str]:
    width = min(max((len(item.locator) for item in items), default=0), _WIDEST_LOCATOR)
    indent = " " * (width + 2)
    for item, reason in zip_longest(items, reasons):
        record = item.record
        yield from _wrapped(record.title, printable(item.locator).ljust(width) + "  ", indent)
        name = f"doi:{record.doi}" if record.doi else f"(id\0{record.id})"  # what `remove` takes
        yield from _wrapped("  ".join(filter(None, [citing.place_of(record), name])), indent, indent)
        if item.cited_as:
            cited = f"Cited {counted(item.citations, 'time')}: Citation Index, {item.cited_as}"
            yield from _wrapped(cited, indent, indent)
        if reason:
            yield from _wrapped(f"{reason.capitalize()}.", indent, indent)
        yield ""


def _remarks(found: "Lookup", period: str | None, advise: bool) -> Iterator[str]:
    within = f" in {period}" if period else ""
    if stopped := _quoted(word.text for word in found.words if word.status == "stopped"):
        yield f"Stopped, so not looked for: {stopped}."
    for word in found.words:
        if word.long_form:
            yield f"“{word.text}” is taken for “{word.long_form}” too; in quotation marks it is only itself."
    if unknown := _quoted(word.text for word in found.words if word.status == "unknown"):
        yield f"No item{within} has {unknown}."
    if found.found > len(found.items):
        yield f"{len(found.items):,} of {counted(found.found, 'item')}{within}; --limit 0 gives them all."
    elif found.found:
        yield f"{counted(found.found, 'item')}{within}."
    elif not unknown and any(word.items for word in found.words):
        yield f"No item{within} has all these words."
    if not advise:
        return
    if len(found.words) == 1 and found.words[0].status == "co-term only":
        yield f"{_quoted([found.words[0].text])} is semi-stopped: in print it stands only as a co-term."
    if found.did_you_mean:
        yield f"Did you mean: {_offered(found.did_you_mean, whole=True)}?"
    if found.broader:
        yield f"With a word fewer: {_offered(found.broader, whole=True)}."
    if found.narrower:
        yield f"To narrow it, add: {_offered(found.narrower, whole=False)}."
    if found.see_also:
        yield f"See also: {_offered(found.see_also, whole=True)}."


def _ranked_remarks(found: "Lookup", period: str | None) -> Iterator[str]:
    within = f" in {period}" if period else ""
    if unknown := _quoted(word.text for word in found.words if word.status == "unknown"):
        yield f"No item{within} has {unknown}."
    if found.found:
        yield f"The best {len(found.items):,} of {counted(found.found, 'item')}{within} with any evidence."
    elif not unknown:
        yield "Every word is stopped, so there is nothing to look for."


def _quoted(words: Iterable[str]) -> str:
    return ", ".join(
        f"“{word.strip(_QUOTE) if word[0] == _QUOTE else word}”" for word in dict.fromkeys(words)
    )


def _offered(suggestions: "tuple[Suggestion, ...]", whole: bool) -> str:
    return ", ".join(f"{each.query if whole else each.word}\0({each.items:,})" for each in suggestions)


def _wrapped(text: str, first: str, later: str) -> list[str]:
    """Lines for the terminal. A NUL in `text` is a space at which no line breaks."""
    width = max(min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST), len(first) + 30)
    wrapper = textwrap.TextWrapper(width, first, later, break_long_words=False, break_on_hyphens=False)
    return [printable(line.replace("\0", " ")) for line in wrapper.wrap(text)]
