"""One harvest: fetch from each origin, look up the cited works, and store it all as one import."""

import shutil
from dataclasses import dataclass

import pyarrow.compute as pc

from permuterm.catalog.folder import Catalog
from permuterm.catalog.importing.harvest_import import store_harvest
from permuterm.catalog.importing.held_from_origin import HeldFromOrigin, key_of
from permuterm.catalog.importing.import_batch import ImportBatch
from permuterm.catalog.scope import Scope
from permuterm.catalog.storage.atomic_files import locked
from permuterm.catalog.storage.described_works import read_descriptions
from permuterm.harvesting.cited_works import Descriptions, WorkLookup, bare_references
from permuterm.harvesting.client import connect
from permuterm.harvesting.harvest_plan import HarvestPlan, Options
from permuterm.harvesting.listing import Fetched, fetch
from permuterm.harvesting.page_reading import read_pages
from permuterm.harvesting.services.service_table import Services
from permuterm.model.diagnostics import Diagnostic, Reporter
from permuterm.model.import_report import Harvested, SourceRead


def run_harvest(catalog: Catalog, options: Options, timeout: float, reporter: Reporter) -> Harvested:
    with locked(catalog.store / ".harvest.lock", reporter), connect(timeout) as http:
        services = Services(http, options.endpoint, reporter)
        return _Run(Catalog.open(catalog.path), options, services, reporter).harvested()


@dataclass
class _Run:
    catalog: Catalog
    options: Options
    services: Services
    reporter: Reporter

    def __post_init__(self) -> None:
        self._folder = self.catalog.cache / "harvest"
        self._plan = HarvestPlan(self.options, self.catalog.manifest, self._folder)
        self._batch = ImportBatch([origin.label for origin in self._plan.origins])
        self._rejections: list[Diagnostic] = []

    def harvested(self) -> Harvested:
        catalog, plan = self.catalog, self._plan
        plan.note_intent()
        held = [HeldFromOrigin(catalog.stored, origin) for origin in plan.origins]
        fetched = [
            fetch(self.services.of(each.origin), each, self.options.everything, self._folder, self.reporter)
            for each in held
        ]
        sources = tuple(map(self._read, fetched))
        bare = bare_references(pc.list_flatten(self._batch.reference_lists()))
        works = self._described(bare) if plan.works_from else {}
        listings = list(map(Fetched.listing, fetched, held))
        stored = store_harvest(catalog, self._batch, listings, works, plan.works_from, self.reporter)
        for each in fetched:
            each.download.discard_all_of_origin()
        shutil.rmtree(self._folder / "works", ignore_errors=True)
        plan.note_done()
        described = sum(map(bool, works.values()))
        return Harvested(
            number=stored.number,
            sources=sources,
            added=stored.added,
            corrected=stored.corrected,
            withdrawn=stored.withdrawn,
            restored=stored.restored,
            described=described,
            not_found=len(works) - described,
            bare_references=0 if plan.works_from else len(bare),
            rejections=tuple(self._rejections),
        )

    def _read(self, fetched: Fetched) -> SourceRead:
        """Add an origin's records to the batch, each as it was last sent."""
        download, seen = fetched.download, set[str | None]()
        origin, since = download.request.origin, download.request.since
        pages = download.contents()
        with self.reporter.stage(f"Reading {origin.label}", len(download.deleted)) as advance:
            for read in read_pages(
                origin.label, fetched.reader, pages, self.catalog.name_lists, self.reporter
            ):
                advance(1)
                if isinstance(read, Diagnostic):
                    self._reject(read)
                    continue
                key = key_of(origin.scheme, read.record.doi, read.record.identifiers)
                if not key or (key not in seen and not download.deleted.get(key)):
                    seen.add(key)
                    self._batch.accept(read.record, origin.label, len(seen), read.cut)
        return SourceRead(
            origin.label, f"{since:%Y-%m-%d}" if since else None, len(download.deleted), download.total
        )

    def _reject(self, rejection: Diagnostic) -> None:
        self._rejections.append(rejection)
        self._batch.rejected += 1
        self.reporter.warn(rejection)

    def _described(self, arriving: set[str]) -> Descriptions:
        """What the services say of each bare reference that has not been looked up."""
        catalog, works_from = self.catalog, self._plan.works_from
        bare = arriving | bare_references(Scope(catalog).references()["text"])
        asked = read_descriptions(catalog.store, catalog.manifest)
        if self.options.everything:
            asked = asked.filter(asked["description"].is_valid())
        services = {name: self.services.of_works(name, address) for name, address in works_from.items()}
        by_scheme = {"doi": next(iter(services.values())), "openalex": services["openalex"]}
        lookup = WorkLookup(self._folder / "works", catalog.name_lists, self.reporter)
        return lookup.describe(bare.difference(asked["reference"].to_pylist()), by_scheme)
