"""Looking up the works that references name only by a DOI or an OpenAlex id."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

import msgspec
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.importing.held_from_origin import key_of
from permuterm.catalog.storage.atomic_files import replacing
from permuterm.harvesting.page_reading import read_pages
from permuterm.harvesting.services.service_types import WorksService
from permuterm.model.diagnostics import Reporter
from permuterm.model.identifiers import identifier, normal_doi
from permuterm.model.record import Record
from permuterm.model.structured_references import structured_reference
from permuterm.names.author_headings import short_form
from permuterm.names.name_lists import NameLists
from permuterm.names.page_ranges import first_page
from permuterm.readers import Accepted

Descriptions = dict[str, str | None]  # a work written as a reference, or None if no service knows it

# A reference that is only a DOI or an OpenAlex id.
_BARE = (
    r"(?i)^\s*(?:(?:doi:? ?)?(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/)?10\.\d{4,9}[.\d]*/\S+"
    r"|(?:(?:https?://)?openalex\.org/|openalex:)?W\d{4,12})\s*$"
)
_BATCH = 50
_LONGEST_FILTER = 2000  # characters, which escaping may treble in the URL
_SEPARATOR = re.compile("[,|]")  # of the values in a filter, which has no way to escape them


def bare_references(references: pa.Array | pa.ChunkedArray) -> set[str]:
    return set(pc.unique(references.filter(pc.match_substring_regex(references, _BARE))).to_pylist())


def key_named(reference: str) -> str:
    """The key of the work that a bare reference names."""
    doi = normal_doi(reference)
    return f"doi:{doi}" if doi else identifier("openalex", reference.upper()) or ""


class WorkLookup:
    """Keeps each batch's answer in `folder`, so that a later run need not ask again."""

    def __init__(self, folder: Path, lists: NameLists, reporter: Reporter) -> None:
        self._folder, self._lists, self._reporter = folder, lists, reporter
        self._found: Descriptions = {}
        self._batches = 0
        with suppress(OSError, msgspec.DecodeError):
            while True:
                self._found |= msgspec.json.decode(self._path().read_bytes(), type=Descriptions)
                self._batches += 1

    def describe(self, references: Collection[str], services: Mapping[str, WorksService]) -> Descriptions:
        """A description of each reference, or None. `services` has the one to ask for each scheme."""
        keys = {reference: key_named(reference) for reference in sorted(references)}
        wanted = sorted(key for key in {*keys.values()} - self._found.keys() if not _SEPARATOR.search(key))
        with self._reporter.stage("Looking up cited works", len(wanted)) as advance:
            for scheme, service in services.items():
                for batch in _batches([key for key in wanted if key.startswith(f"{scheme}:")]):
                    self._keep(dict.fromkeys(batch) | self._ask(service, scheme, batch))
                    advance(len(batch))
        return {reference: self._found.get(key) for reference, key in keys.items()}

    def _ask(self, service: WorksService, scheme: str, keys: list[str]) -> Descriptions:
        # What is amiss in the record of a cited work is nothing that the editor can mend.
        works = read_pages("", service.reader, [service.works(keys).content], self._lists, Reporter())
        records = [work.record for work in works if isinstance(work, Accepted)]
        return {key_of(scheme, work.doi, work.identifiers) or "": self._written(work) for work in records}

    def _written(self, work: Record) -> str:
        return structured_reference(
            author=short_form(work.authors[0], self._lists) if work.authors else None,
            year=work.year,
            source=work.venue_abbreviation or work.venue,
            volume=work.volume,
            page=first_page(work.pages),
            doi=work.doi,
            openalex=key_of("openalex", None, work.identifiers),
            title=work.title,
        )

    def _keep(self, answers: Descriptions) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        with replacing(self._path()) as file:
            file.write(msgspec.json.encode(answers))
        self._found |= answers
        self._batches += 1

    def _path(self) -> Path:
        return self._folder / f"{self._batches:06}.json"


def _batches(keys: list[str]) -> Iterator[list[str]]:
    batch: list[str] = []
    for key in keys:
        if len(batch) == _BATCH or sum(map(len, batch)) + len(key) > _LONGEST_FILTER:
            yield batch
            batch = []
        batch.append(key)
    if batch:
        yield batch
