"""`watch` and `alerts`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal, get_args

import typer

from permuterm.api.messages import UsageError, counted
from permuterm.cli.console import JsonOption, TerminalReporter, catalog_folder, note
from permuterm.cli.output import OutOption, chosen_format, deliver, format_option, limit_option, print_json

if TYPE_CHECKING:
    from permuterm.api.report_output import Alert, Profile


Format = Literal["text", "json", "html", "atom", "rss"]
_NO_PROFILES = 'There are no profiles. Save one with: permuterm watch NAME --author "Lind A"'


def watch(
    context: typer.Context,
    name: Annotated[
        str | None, typer.Argument(metavar="NAME", help="The profile's name. Default: list them all.")
    ] = None,
    author: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Watch for items by or citing this author. May be repeated."),
    ] = None,
    work: Annotated[
        list[str] | None,
        typer.Option(
            "--work",
            metavar="WORK",
            help="Watch for items that cite this reference, DOI or code. May be repeated.",
        ),
    ] = None,
    words: Annotated[
        list[str] | None,
        typer.Option(metavar="TEXT", help="Watch for what this look-up finds. May be repeated."),
    ] = None,
    remove: Annotated[
        bool, typer.Option("--remove", help="Stop watching for these; with none, delete the profile.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Save a profile of authors, works and title words, for alerts."""
    from permuterm.api.alerts import profiles, watch

    folder = catalog_folder(context)
    if not (author or work or words or remove):
        saved = profiles(folder, name or ())
        (print_json if as_json else _show)(saved)
        if not saved:
            note(_NO_PROFILES)
        return
    if name is None:
        raise UsageError("the profile has no name", hint='write: permuterm watch "Dr Lind" --author "Lind A"')
    watched = watch(
        folder,
        name,
        authors=author or (),
        works=work or (),
        words=words or (),
        remove=remove,
        reporter=TerminalReporter(),
    )
    if as_json:
        print_json(watched)
    elif watched.profile:
        _show([watched.profile])
    else:
        note(f"Deleted the profile {name}.")
    if watched.held:
        held = counted(watched.held, "item in the catalog meets", "items in the catalog meet")
        note(f"{held} this already. `permuterm alerts` will give only later ones; --all gives these too.")


def alerts(
    context: typer.Context,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="NAME...", help="Profiles. Default: all of them.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Give the items, but mark none as seen.")
    ] = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Give the items already seen too, and mark none: a standing feed.")
    ] = False,
    limit: Annotated[int, limit_option("items for each profile")] = 0,
    format: Annotated[Format | None, format_option(get_args(Format), "text")] = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Give what is new for each profile, once."""
    from permuterm.api.alerts import alerts
    from permuterm.api.render import render

    folder, chosen = catalog_folder(context), chosen_format(format, out, get_args(Format), "text", as_json)

    def write(found: "list[Alert]") -> None:
        if chosen == "json":
            print_json(found, out)
        else:
            deliver(render(folder, found, format=chosen), out)

    marking = not (dry_run or everything)
    found = alerts(
        folder,
        names or (),
        everything=everything,
        by_arrival=chosen in ("atom", "rss"),
        limit=limit or None,
        deliver=write if marking else None,
        reporter=TerminalReporter(),
    )
    if not marking:
        write(found)
    note(_summary(found, "item" if everything else "new item") if found else _NO_PROFILES)


def _show(profiles: "Sequence[Profile]") -> None:
    for profile in profiles:
        print(profile.name, *profile.interests, sep="\n  ")


def _summary(found: "list[Alert]", noun: str) -> str:
    items = {clipping.record.id for alert in found for clipping in alert.clippings}
    if not items:
        return f"No {noun}s for {counted(len(found), 'profile')}."
    more = sum(alert.found - len(alert.clippings) for alert in found)
    summary = f"{counted(len(items), noun)} for {counted(sum(bool(a.clippings) for a in found), 'profile')}."
    return f"{summary} --limit held back {more:,}." if more else summary
