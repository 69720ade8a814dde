"""The clipping service: saved profiles, and what is new for each."""

from collections.abc import Callable
from dataclasses import dataclass

from permuterm.api.arguments import StrPath, Texts, check_counts, listed
from permuterm.catalog.folder import Catalog
from permuterm.catalog.scope import Scope
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, UsageError
from permuterm.model.record import Record
from permuterm.reports.alerts.clippings import Alert, clippings, last_added_first, saved_form
from permuterm.reports.alerts.profiles import Interest, Kind, Profile, ProfileFile, tidied
from permuterm.reports.alerts.seen_items import SeenItems
from permuterm.reports.selection import Selector


@dataclass(frozen=True, slots=True)
class Watched:
    profile: Profile | None
    """As it now stands; None once it is removed."""
    held: int
    """The items that meet the added interests already. They count as seen, so no alert will give them."""


def profiles(catalog: StrPath, names: Texts = ()) -> list[Profile]:
    """The saved profiles of these names, or all of them."""
    return ProfileFile(Catalog.open(catalog).path).named(listed(names))


def watch(
    catalog: StrPath,
    name: str,
    *,
    authors: Texts = (),
    works: Texts = (),
    words: Texts = (),
    remove: bool = False,
    reporter: Reporter | None = None,
) -> Watched:
    """Save a profile, or add to one. With `remove`, take these interests from it, or with none delete it.

    An author brings new items by that author and those that cite them; a work, the items that cite it; and
    words, the items that `lookup` finds by that query.
    """
    name, reporter = tidied(name, "a profile’s name"), reporter or Reporter()
    given: dict[Kind, Texts] = {"author": authors, "work": works, "words": words}
    interests = [
        Interest(kind, tidied(text, "watched for")) for kind, texts in given.items() for text in listed(texts)
    ]
    if not interests and not remove:
        raise UsageError("there is nothing to watch for", hint="give an author, a work or words")
    opened = Catalog.open(catalog)
    with opened.writing(reporter):
        file = ProfileFile(opened.path)
        if remove:
            _unwatch(opened, file, name, interests)
            return Watched(file.find(name), 0)
        held = _watch(opened, file, name, interests, reporter)
        return Watched(file.find(name), held)


def alerts(
    catalog: StrPath,
    names: Texts = (),
    *,
    everything: bool = False,
    by_arrival: bool = False,
    limit: int | None = None,
    deliver: Callable[[list[Alert]], object] | None = None,
    reporter: Reporter | None = None,
) -> list[Alert]:
    """For each profile the items that it has not seen, or `everything` that meets it, the latest first.

    The latest are the last published, or with `by_arrival` the last added, as a feed needs.
    By itself this changes nothing. Given `deliver`, it passes the alerts to that, and only when that has
    returned are their items marked as seen. Items beyond `limit` wait for the next time.
    """
    check_counts(limit=limit)
    if everything and deliver:
        raise UsageError("only what is new is marked as seen", hint="leave out `deliver` or `everything`")
    opened, reporter = Catalog.open(catalog), reporter or Reporter()
    if deliver is None:
        return _alerts(opened, names, None if everything else SeenItems(opened), by_arrival, limit, reporter)
    with opened.writing(reporter):  # held throughout, so that two runs never tell the same item
        seen = SeenItems(opened)
        found = _alerts(opened, names, seen, by_arrival, limit, reporter)
        deliver(found)
        seen.add((alert.profile, clipping.record) for alert in found for clipping in alert.clippings)
    return found


def _alerts(
    catalog: Catalog,
    names: Texts,
    seen: SeenItems | None,
    by_arrival: bool,
    limit: int | None,
    reporter: Reporter,
) -> list[Alert]:
    selector, file, found = Selector(Scope(catalog), reporter), ProfileFile(catalog.path), []
    for profile in file.named(listed(names)):
        try:
            meeting = {clipping.record.id: clipping for clipping in clippings(selector, profile.interests)}
        except UsageError as error:  # a line written by hand
            message = f"in the profile {profile.name}, {error.diagnostic.message}"
            raise PermutermError(message, str(file.path), hint=error.diagnostic.hint) from error
        ordered = last_added_first(meeting.values(), catalog.name_lists) if by_arrival else meeting.values()
        records = [clipping.record for clipping in ordered]
        unseen = seen.unknown(profile.name, records) if seen else records
        found.append(
            Alert(profile.name, profile.interests, tuple(meeting[r.id] for r in unseen[:limit]), len(unseen))
        )
    return found


def _watch(
    catalog: Catalog, file: ProfileFile, name: str, interests: list[Interest], reporter: Reporter
) -> int:
    selector, seen, profile = Selector(Scope(catalog), reporter), SeenItems(catalog), file.find(name)
    earlier = profile.interests if profile else ()
    added = [
        each for each in dict.fromkeys(saved_form(selector, i) for i in interests) if each not in earlier
    ]
    held: dict[str | None, Record] = {}
    for interest in added:
        meeting = {clipping.record.id: clipping.record for clipping in clippings(selector, [interest])}
        if not meeting:
            reporter.warn(Diagnostic(f"nothing in the catalog meets “{interest}” yet"))
        held |= meeting
    for clipping in clippings(selector, earlier):  # items that were already waiting stay unseen
        held.pop(clipping.record.id, None)
    if not profile:
        seen.forget(name)  # the remains of a namesake that was deleted by hand
    seen.add((profile.name if profile else name, record) for record in seen.unknown(name, held.values()))
    file.add(name, added)
    return len(held)


def _unwatch(catalog: Catalog, file: ProfileFile, name: str, interests: list[Interest]) -> None:
    (profile,), seen = file.named([name]), SeenItems(catalog)
    saved = {str(interest).casefold(): interest for interest in profile.interests}
    saved = {
        f"words {each.text}".casefold(): each for each in profile.interests if each.kind == "query"
    } | saved
    for interest in interests:
        if str(interest).casefold() not in saved:
            message = f"{profile.name} does not watch for “{interest}”"
            raise PermutermError(message, hint="`permuterm watch` lists what it does")
    file.remove(name, [saved[str(interest).casefold()] for interest in interests])
    if not interests:
        seen.forget(name)
