"""The items that each profile has already seen, kept in alerts/told.jsonl.

An id alone would not do. When an import is undone, its items may come back from another export under other
ids, and their ids may go to other items. So a line describes its item well enough to recognize it.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

import msgspec
import pyarrow as pa
import pyarrow.compute as pc

from permuterm.catalog.duplicates.comparison_keys import title_key
from permuterm.catalog.duplicates.record_matching import ComparedRecord, Verdict, compare
from permuterm.catalog.folder import Catalog
from permuterm.catalog.storage.manifest import Edit
from permuterm.model.diagnostics import PermutermError
from permuterm.model.record import Name, Record
from permuterm.model.textfile import text_lines
from permuterm.reports.alerts.profiles import name_key, write_lines


class _Line(msgspec.Struct, omit_defaults=True):
    profile: str
    id: str
    title: str
    author: tuple[str, str | None] | None = None
    year: int | None = None
    venue: str | None = None
    volume: str | None = None
    issue: str | None = None
    pages: str | None = None
    doi: str | None = None
    type: str | None = None
    identifiers: list[str] = []


_COPIED = [name for name in _Line.__struct_fields__ if name not in ("profile", "author")]


class SeenItems:
    """The file as it stood when it was read. Change it only while holding the catalog's lock."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self._path = catalog, catalog.path / "alerts" / "told.jsonl"
        self._lines = list(self._read())

    def unknown(self, profile: str, records: Iterable[Record]) -> list[Record]:
        """Those of `records` that the profile has not seen."""
        key = name_key(profile)
        held, strays = self._trace([line for line in self._lines if name_key(line.profile) == key])
        alike: defaultdict[Hashable, list[ComparedRecord]] = defaultdict(list)
        for compared in (ComparedRecord.of(_record(line)) for line in strays):
            for each in _blocking_keys(compared):
                alike[each].append(compared)

        def was_stray(record: Record) -> bool:
            compared = ComparedRecord.of(record)
            others = (other for each in _blocking_keys(compared) for other in alike.get(each, ()))
            return any(
                compare(compared, other, self._catalog.name_lists) >= Verdict.LIKELY for other in others
            )

        return [record for record in records if record.id not in held and not (alike and was_stray(record))]

    def add(self, seen: Iterable[tuple[str, Record]]) -> None:
        if lines := [_line(profile, record) for profile, record in seen]:
            self._save(self._lines + lines)

    def forget(self, profile: str) -> None:
        kept = [line for line in self._lines if name_key(line.profile) != name_key(profile)]
        if len(kept) < len(self._lines):
            self._save(kept)

    def _trace(self, lines: list[_Line]) -> tuple[set[str], list[_Line]]:
        """The present ids of the items that are still in the catalog, and the lines of the others."""
        stored = self._catalog.stored
        ids = [stored.identity.record_of(line.id) for line in lines]
        # Any version will do, since a later import or the editor may have corrected the title.
        versions = stored.versions.select(["id", "title"])
        versions = versions.filter(pc.is_in(versions["id"], pa.array(ids, versions["id"].type)))
        present = {(row["id"], title_key(row["title"])) for row in versions.to_pylist()}
        for edit in stored.manifest.corrections:
            if isinstance(edit, Edit) and "title" in edit.values:
                present.add((stored.identity.record_of(edit.record), title_key(edit.values["title"])))
        traced = [(name, title_key(line.title)) in present for name, line in zip(ids, lines, strict=True)]
        return (
            {name for name, found in zip(ids, traced, strict=True) if found},
            [line for line, found in zip(lines, traced, strict=True) if not found],
        )

    def _read(self) -> Iterator[_Line]:
        decode = msgspec.json.Decoder(_Line).decode
        for number, text in enumerate(text_lines(self._path), 1):
            try:
                if text.strip():
                    yield decode(text)
            except msgspec.DecodeError as error:
                hint = "mend the line, or delete it to have its item reported again"
                raise PermutermError(f"is damaged ({error})", str(self._path), number, hint) from error

    def _save(self, lines: list[_Line]) -> None:
        encoded = (msgspec.json.format(msgspec.json.encode(line), indent=0) for line in lines)
        write_lines(self._path, [line.decode() for line in encoded])
        self._lines = lines


def _line(profile: str, record: Record) -> _Line:
    author = (record.authors[0].family, record.authors[0].given) if record.authors else None
    return _Line(profile, author=author, **{name: getattr(record, name) for name in _COPIED})


def _record(line: _Line) -> Record:
    authors = [Name(*line.author)] if line.author else []
    return Record(authors=authors, **{name: getattr(line, name) for name in _COPIED})


def _blocking_keys(compared: ComparedRecord) -> list[Hashable]:
    """Keys of which any two descriptions of one item share at least one."""
    record = compared.record
    keys: list[Hashable] = [compared.title.key, record.id, record.doi, *record.identifiers]
    return list(filter(None, [*keys, compared.page and (compared.volume, compared.page)]))
