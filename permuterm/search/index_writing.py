"""Writing the look-up index of a period: whole, or as a patch to an earlier one."""

from collections.abc import Iterable, Iterator
from itertools import chain

import msgspec
import numpy as np
import pyarrow as pa

from permuterm.indexes.compilation import Compilation
from permuterm.model.arrays import Ints
from permuterm.model.garbage_collection import no_collection
from permuterm.search.citation_tables import citation_rows
from permuterm.search.field_tables import former_code_rows
from permuterm.search.index_base import Base, base_lists, nearest_base
from permuterm.search.index_builder import IndexBuilder
from permuterm.search.index_file import IndexFile
from permuterm.search.indexed_records import GONE
from permuterm.search.record_tables import RecordTables
from permuterm.search.stored_numbers import Rows, stored
from permuterm.words.lexicon import Lexicon
from permuterm.words.stems import stem
from permuterm.words.word_lists import read_list

Tables = Iterator[tuple[str, Rows]]


@no_collection()
def make_index(compilation: Compilation, lexicon: Lexicon, earlier: Iterable[IndexFile]) -> list[IndexFile]:
    """A whole index; or else one of the `earlier` ones, and a patch to it."""
    scope, file = compilation.scope, IndexFile.empty()
    builder, base = IndexBuilder(compilation, lexicon), nearest_base(earlier, scope, lexicon)
    records = RecordTables(scope, lexicon, base.new_rows, base.size) if base else builder.records
    with compilation.reporter.stage("Indexing for look-up", len(records.rows)) as advance:
        for table, rows in chain(
            _patch(compilation, builder, base, records) if base else _whole(compilation, builder),
            _common_tables(compilation, builder, records, base.stems() if base else {}),
        ):
            file.fill(table, rows)
        for rows in records.records():
            advance(file.fill("record", rows))
        file.finish()
    return [base.file, file] if base else [file]


def _whole(compilation: Compilation, builder: IndexBuilder) -> Tables:
    """The terms, locators and lists of a whole index. Each record's slot is its number."""
    records, order, found = builder.records, builder.order.tolist(), compilation.locators
    yield from builder.term_tables(records.title_words.short_words, records.plain_uses).items()
    yield "locator", enumerate(map(found.labels.__getitem__, order))
    lists = base_lists(builder.scope, builder.lexicon, records, [found.headings[place] for place in order])
    yield "list", iter((lists | dict.fromkeys(["slots", "numbers"], stored(records.slots))).items())


def _patch(compilation: Compilation, builder: IndexBuilder, base: Base, records: RecordTables) -> Tables:
    """The terms, locators and lists of a patch, whose `records` take the slots after those of its base."""
    slots, numbers = base.slots.copy(), np.full(base.size + len(records.rows), GONE)
    slots[slots < 0] = records.slots
    numbers[slots[builder.order]] = np.arange(len(slots))
    plain = _renumbered(pa.concat_tables([base.plain_uses, records.plain_uses]), numbers)
    yield from builder.term_tables(base.short_words() + records.title_words.short_words, plain).items()
    places, labels = base.changed_locators(compilation)
    yield "locator", zip(slots[places].tolist(), labels, strict=True)
    lists = {
        "base": base.file.name.encode(),
        "slots": stored(slots[builder.order]),
        "numbers": stored(numbers),
    }
    yield "list", iter(lists.items())


def _renumbered(uses: pa.Table, numbers: Ints) -> pa.Table:
    items = numbers[uses["item"].to_numpy()]
    return pa.table({"key": uses["key"], "item": items}).filter(items != GONE)


def _common_tables(
    compilation: Compilation, builder: IndexBuilder, records: RecordTables, stems: dict[str, str]
) -> Tables:
    """The tables that a whole index and a patch make alike. `stems` are those that are known already."""
    scope = builder.scope
    keys = sorted({key for _, key in builder.spellings if key.isalpha() and key.isascii()})
    yield "stem", ((key, stems.get(key) or stem(key)) for key in keys)
    yield "field", records.fields()
    yield "former_code", former_code_rows(scope, builder.rows)
    asking = read_list("asking-words.txt", scope.catalog.stoplists)
    lists = {
        "asking_words": " ".join(builder.lexicon.key(line.text.strip()) for line in asking).encode(),
        "omissions": msgspec.json.encode(scope.omissions()),
    }
    yield "list", iter((lists | builder.lists() | records.lists()).items())
    if compilation.has_references:
        yield from citation_rows(compilation.works, builder.rows, builder.cited).items()
