"""Asking one origin for all its records, or for those that have changed."""

from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from permuterm.catalog.importing.held_from_origin import HeldFromOrigin
from permuterm.catalog.storage.harvest_entries import Listing, Origin
from permuterm.harvesting.download import Download, DownloadRequest
from permuterm.harvesting.services.service_types import NotOffered, Service
from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, counted

_OVERLAP = timedelta(days=1)  # servers date their changes late, or in their own time zone


@dataclass(frozen=True)
class Fetched:
    download: Download
    reader: str
    total: int | None
    """As in Listing."""

    def listing(self, held: HeldFromOrigin) -> Listing:
        """What the manifest keeps of it. A whole list also shows which held records have gone."""
        download, request = self.download, self.download.request
        gone = {key for key, deleted in download.deleted.items() if deleted}
        if not (request.since or download.short):
            gone |= held.live.keys() - download.deleted.keys()
        assert download.time
        return Listing(
            origin=request.origin,
            form=request.form,
            time=download.time,
            whole=not download.short,
            total=self.total,
            earlier=held.imports,
            deleted=sorted(gone & held.live.keys()),
        )


def fetch(
    service: Service, held: HeldFromOrigin, everything: bool, folder: Path, reporter: Reporter
) -> Fetched:
    """What has changed since the last harvest, if the service can tell; or else all its records."""
    offer = service.offer()
    fetched = None
    if offer.tells_changes and not everything and held.basis and held.basis.form in offer.forms:
        fetched = _changes(service, held, held.basis, folder, reporter)
    fetched = fetched or _everything(service, held.origin, offer.forms, folder, reporter)
    download = fetched.download
    if download.total is not None and download.total != len(download.deleted):
        message = (
            f"the service counts {counted(download.total, 'record')}, but sent {len(download.deleted):,}"
        )
        hint = "those are stored, and the next harvest asks for all again" if download.short else None
        reporter.warn(Diagnostic(message, held.origin.label, hint=hint))
    return fetched


def _changes(
    service: Service, held: HeldFromOrigin, last: Listing, folder: Path, reporter: Reporter
) -> Fetched | None:
    """What has changed since `last`, or None if that does not account for all that the service has."""
    download = Download(folder, DownloadRequest(held.origin, last.form, last.time - _OVERLAP))
    try:
        download.finish(service, reporter)
    except NotOffered:
        download.discard()
        return None
    total = service.total(last.form)
    if total is not None and total != (last.total or 0) + len(download.deleted.keys() - held.live.keys()):
        return None
    return Fetched(download, service.reader, total)


def _everything(
    service: Service, origin: Origin, forms: list[str], folder: Path, reporter: Reporter
) -> Fetched:
    """The whole list, in the first of `forms` that the service gives records in."""
    refusals: list[str] = []
    for form in forms:
        download = Download(folder, DownloadRequest(origin, form, None))
        try:
            download.finish(service, reporter)
        except NotOffered as refusal:
            refusals.append(refusal.diagnostic.message)
        else:
            if download.deleted:
                if refusals and origin.service == "oai":
                    reporter.warn(Diagnostic(f"{refusals[0]}, so {form} is read", origin.label))
                return Fetched(download, service.reader, download.total)
        download.discard()
    hint = "check the set" if origin.service == "oai" else "try its other ISSN, or the other --source"
    refused = refusals and (origin.service == "crossref" or len(refusals) == len(forms))
    raise PermutermError(refusals[-1] if refused else "the service lists no records", origin.label, hint=hint)
