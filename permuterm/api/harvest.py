"""Harvesting a journal's records into a catalog."""

from permuterm.api.arguments import StrPath
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import Reporter, UsageError
from permuterm.model.import_report import Harvested, SourceRead

__all__ = ["Harvested", "SourceRead", "harvest"]


def harvest(
    catalog: StrPath,
    *,
    issn: str | None = None,
    source: str | None = None,
    oai: str | None = None,
    oai_set: str | None = None,
    endpoint: str | None = None,
    references: bool = False,
    everything: bool = False,
    timeout: float = 60,
    reporter: Reporter | None = None,
) -> Harvested:
    """Fetch a journal's records as one import; or, with no journal named, what has changed at all sources.

    `issn` names a journal at the `source` "crossref" (the default) or "openalex", whose address `endpoint`
    replaces. `oai` is the URL of an OAI-PMH server, and `oai_set` one journal on it. `references` looks up
    the works that references name only by a DOI or an OpenAlex id, now and in later harvests. `everything`
    fetches all records, not only the changes. `timeout` is how many seconds a service may be silent.

    A harvest that fails or is interrupted stores nothing, and the next goes on from where it stopped.
    """
    from permuterm.harvesting.harvest_plan import Options
    from permuterm.harvesting.harvest_run import run_harvest

    if not 0 < timeout <= 3600:
        raise UsageError(f"a time-out is more than 0 and at most 3,600 seconds, not {timeout}")
    options = Options(
        issn=issn,
        source=source,
        oai=oai,
        oai_set=oai_set,
        endpoint=endpoint,
        references=references,
        everything=everything,
    ).checked()
    return run_harvest(Catalog.open(catalog), options, timeout, reporter or Reporter())
