"""The command that fetches a journal's records: harvest."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from permuterm.api.messages import counted, printable, shortened
from permuterm.cli.console import JsonOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import print_json

if TYPE_CHECKING:
    from permuterm.api.harvest import Harvested, SourceRead

_NAMED_AT_MOST = 10


def harvest(
    context: typer.Context,
    issn: Annotated[str | None, typer.Option("--issn", metavar="ISSN", help="The journal's ISSN.")] = None,
    source: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The service to ask: crossref (the default) or openalex."),
    ] = None,
    oai: Annotated[
        str | None, typer.Option(metavar="URL", help="An OAI-PMH server, such as an OJS journal's /oai.")
    ] = None,
    oai_set: Annotated[
        str | None, typer.Option(metavar="SET", help="With --oai, one journal on that server.")
    ] = None,
    endpoint: Annotated[
        str | None, typer.Option(metavar="URL", help="Another address for Crossref or OpenAlex.")
    ] = None,
    references: Annotated[
        bool,
        typer.Option(
            "--references",
            help="Look up references that are only a DOI or an OpenAlex id, now and in later harvests.",
        ),
    ] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Fetch all records, not only those that have changed.")
    ] = False,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="How long a service may be silent.")] = 60,
    as_json: JsonOption = False,
) -> None:
    """Fetch a journal's records; or, with no options, what has changed since."""
    from permuterm.api.harvest import harvest

    try:
        harvested = harvest(
            catalog_folder(context),
            issn=issn,
            source=source,
            oai=oai,
            oai_set=oai_set,
            endpoint=endpoint,
            references=references,
            everything=everything,
            timeout=timeout,
            reporter=TerminalReporter(),
        )
    except KeyboardInterrupt:
        note("Stopped. `permuterm harvest` goes on from here.")
        raise
    if as_json:
        print_json(harvested)
    for line in _summary(harvested):
        (note if as_json else print)(printable(line))


def _summary(harvested: "Harvested") -> Iterator[str]:
    yield from map(_source_line, harvested.sources)
    if harvested.described or harvested.not_found:
        found = counted(harvested.described, "cited work")
        yield f"Looked up {found}; {harvested.not_found:,} could not be found."
    if harvested.number is None:
        yield "Nothing was new, so nothing has changed."
        return
    taken = f"{harvested.added:,} added, {harvested.corrected:,} corrected"
    left = f"{len(harvested.withdrawn):,} withdrawn, {len(harvested.rejections):,} rejected"
    yield f"{taken}, {left}. Stored as import {harvested.number}."
    for verb, titles in ("Withdrew", harvested.withdrawn), ("Restored", harvested.restored):
        for name, title in list(titles.items())[:_NAMED_AT_MOST]:
            yield f"  {verb} {name} “{shortened(title, 60)}”"
        if len(titles) > _NAMED_AT_MOST:
            yield f"  and {len(titles) - _NAMED_AT_MOST:,} more, which --json lists"
    if harvested.bare_references:
        bare = counted(harvested.bare_references, "cited work is", "cited works are")
        yield f"{bare} known only by a DOI or an id. `permuterm harvest --references` looks them up."


def _source_line(source: "SourceRead") -> str:
    changed = f" changed since {source.since}" if source.since else ""
    return f"{source.name}: {counted(source.listed, 'record')}{changed}."
