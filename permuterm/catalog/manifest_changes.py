"""Committing a changed manifest, with the withdrawals and article codes that follow from the change."""

from msgspec.structs import replace

from permuterm.catalog.article_codes import coded
from permuterm.catalog.folder import Catalog
from permuterm.catalog.storage.manifest import Coding, Manifest
from permuterm.catalog.storage.record_identity import RecordIdentity, corrected_ids
from permuterm.catalog.storage.record_versions import RecordVersions, is_among
from permuterm.model.diagnostics import PermutermError


def commit_change(catalog: Catalog, manifest: Manifest) -> None:
    """Make `manifest` the catalog's. Call it within `Catalog.writing`."""
    catalog.commit(_recoded(_still_withdrawn(catalog, manifest), catalog))


def readable(catalog: Catalog, manifest: Manifest) -> RecordVersions:
    """The records under `manifest`, less those of any damaged segment."""
    return RecordVersions(catalog.store, manifest, optional=range(len(manifest.imports) + 1))


def _still_withdrawn(catalog: Catalog, after: Manifest) -> Manifest:
    """The parts of a withdrawn record are withdrawn, and none may become one with a record that is not."""
    old, new = RecordIdentity(catalog.manifest), RecordIdentity(after)
    withdrawn = dict(after.withdrawn)
    for record in sorted({new.record_of(name) for name in [*old.owners, *new.owners]}):
        sources = list(dict.fromkeys(map(old.record_of, new.ids_of(record))))
        gone = [name for name in sources if name in after.withdrawn]
        if gone and len(gone) < len(sources):
            other = next(name for name in sources if name not in gone)
            message = f"that would make {gone[0]}, which is withdrawn, one record with {other}, which is not"
            raise PermutermError(message, hint=f"`permuterm remove --restore {gone[0]}` first")
        if gone and record not in withdrawn:
            table = readable(catalog, after).table
            titles = table["title"].filter(is_among(table["id"], [record])).to_pylist()
            withdrawn[record] = titles[0] if titles else after.withdrawn[gone[0]]
    return replace(
        after, withdrawn={name: title for name, title in withdrawn.items() if name not in new.owners}
    )


def _recoded(manifest: Manifest, catalog: Catalog) -> Manifest:
    """Work out anew the codes of the records that corrections or joins have touched, even undone ones."""
    joins = [
        name for entry in manifest.imports if entry.content for pair in entry.joins.items() for name in pair
    ]
    if not (touched := {*corrected_ids(manifest.corrections), *joins}):
        return manifest
    stored = readable(catalog, manifest)
    records = stored.table.filter(is_among(stored.table["id"], set(map(stored.identity.record_of, touched))))
    codes, ids = coded(records, stored, catalog.name_lists, {}), records["id"].to_pylist()
    given = codes.codes.to_pylist()
    known = {*manifest.codes, *stored.ever_given["code"].to_pylist()}
    return replace(
        manifest,
        periodicals=codes.register,
        codings=dict(zip(ids, map(Coding, codes.periodicals.to_pylist(), given), strict=True)),
        codes=manifest.codes
        | {code: name for name, code in zip(ids, given, strict=True) if code and code not in known},
    )
