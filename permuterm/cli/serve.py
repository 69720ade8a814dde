"""The `serve` command."""

import os
import sys
import threading
from typing import TYPE_CHECKING, Annotated

import typer

from permuterm.cli.console import catalog_folder, note

if TYPE_CHECKING:
    from permuterm.web.guard import Access


def serve(
    context: typer.Context,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address to listen on. Any but loopback is read-only.")
    ] = "127.0.0.1",
    port: Annotated[
        int | None,
        typer.Option(
            min=0, max=65535, metavar="N", help="0 for any. Default: the first that is free from 8642."
        ),
    ] = None,
    names: Annotated[
        list[str] | None,
        typer.Option("--name", metavar="HOST", help="A host name to answer to, read-only. May be repeated."),
    ] = None,
    read_only: Annotated[
        bool, typer.Option("--read-only", help="Allow no change, even on loopback.")
    ] = False,
    upload_limit: Annotated[
        int, typer.Option(min=1, metavar="MB", help="The most to take in one upload.")
    ] = 500,
    endpoint: Annotated[
        str | None, typer.Option(metavar="URL", help="Another address for Crossref or OpenAlex.")
    ] = None,
    browser: Annotated[
        bool, typer.Option(help="Open the workbench in a browser, if run from a terminal.")
    ] = True,
) -> None:
    """Open the workbench: make a catalog, add, correct, look up and build in a browser."""
    import webbrowser

    from permuterm.web.server import serve

    def ready(url: str, access: "Access") -> None:
        print(url, flush=True)
        note(f"The workbench is open{'' if access.writable else ', read-only'}. Press Ctrl-C to close it.")
        if browser and sys.stdout.isatty():
            threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()

    serve(
        catalog_folder(context),
        host=host,
        port=port,
        names=names or (),
        read_only=read_only,
        upload_limit=upload_limit,
        endpoint=endpoint,
        debug=context.obj.debug,
        ready=ready,
    )
    # Threads may still be at reports that nobody awaits. Python would wait for them, or crash under them;
    # imports and builds have been stopped by now, and every other write is atomic.
    sys.stderr.flush()
    os._exit(0)
