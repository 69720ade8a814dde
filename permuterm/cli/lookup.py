"""The `lookup` command."""

import shutil
import textwrap
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from permuterm.api.messages import counted, printable
from permuterm.cli.console import JsonOption, PeriodOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import (
    OutOption,
    chosen_format,
    chosen_limit,
    destination,
    format_option,
    limit_option,
)

if TYPE_CHECKING:
    from permuterm.api.lookup_output import Item, Lookup, RecordText, Suggestion


Format = Literal["text", "json", "xml", "ris", "bibtex"]
_SHOWN = 20
_WIDEST, _WIDEST_LOCATOR = 110, 22


def lookup(
    context: typer.Context,
    words: Annotated[
        list[str],
        typer.Argument(metavar="WORD...", help="Words of a title, in any order. word* finds any ending."),
    ],
    period: PeriodOption = None,
    limit: Annotated[int | None, limit_option("items", f"{_SHOWN} as text, else all")] = None,
    format: Annotated[Format | None, format_option(get_args(Format), "text")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find items by the words of their titles."""
    from permuterm.api.lookup import lookup
    from permuterm.api.lookup_output import formatted, record_text

    format = chosen_format(format, out, get_args(Format), "text", as_json)
    limit = chosen_limit(limit, _SHOWN if format == "text" else None)
    found = lookup(catalog_folder(context), words, period=period, limit=limit, reporter=TerminalReporter())
    with destination(out) as file:
        if format == "text":
            file.writelines(
                f"{line}\n" for line in _listing(found.items, record_text(catalog_folder(context)))
            )
        else:
            file.writelines(formatted(found.items, format))
    for remark in _remarks(found, period, advise=format == "text" or not found.found):
        note("\n".join(_wrapped(remark, "", "  ")))


def _listing(items: "tuple[Item, ...]", citing: "RecordText") -> Iterator[str]:
    width = min(max((len(item.locator) for item in items), default=0), _WIDEST_LOCATOR)
    indent = " " * (width + 2)
    for item in items:
        record = item.record
        yield from _wrapped(record.title, printable(item.locator).ljust(width) + "  ", indent)
        name = f"doi:{record.doi}" if record.doi else f"(id\0{record.id})"  # what `remove` takes
        yield from _wrapped("  ".join(filter(None, [citing.place_of(record), name])), indent, indent)
        if item.cited_as:
            cited = f"Cited {counted(item.citations, 'time')}: Citation Index, {item.cited_as}"
            yield from _wrapped(cited, indent, indent)
        yield ""


def _remarks(found: "Lookup", period: str | None, advise: bool) -> Iterator[str]:
    within = f" in {period}" if period else ""
    if stopped := _quoted(word.text for word in found.words if word.status == "stopped"):
        yield f"Stopped, so not looked for: {stopped}."
    if unknown := _quoted(word.text for word in found.words if word.status == "unknown"):
        yield f"No item{within} has {unknown}."
        if advise and not found.did_you_mean:
            yield "Names of authors are not looked up here: try `cited` or `measures --author`."
    elif found.found > len(found.items):
        yield f"{len(found.items):,} of {counted(found.found, 'item')}{within}; --limit 0 gives them all."
    elif found.found:
        yield f"{counted(found.found, 'item')}{within}."
    elif any(word.items for word in found.words):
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


def _quoted(words: Iterable[str]) -> str:
    return ", ".join(f"“{word}”" for word in dict.fromkeys(words))


def _offered(suggestions: "tuple[Suggestion, ...]", whole: bool) -> str:
    return ", ".join(f"{each.query if whole else each.word}\0({each.items:,})" for each in suggestions)


def _wrapped(text: str, first: str, later: str) -> list[str]:
    """Lines for the terminal. A NUL in `text` is a space at which no line breaks."""
    width = max(min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST), len(first) + 30)
    wrapper = textwrap.TextWrapper(width, first, later, break_long_words=False, break_on_hyphens=False)
    return [printable(line.replace("\0", " ")) for line in wrapper.wrap(text)]
