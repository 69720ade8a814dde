"""Printed subject, citation and source indexes from bibliographic exports.

The names in `__all__` are the library, and all else is private. Each is loaded when it is first used, so that
importing this package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Added",
    "Alert",
    "Cited",
    "CitedWork",
    "Concern",
    "Corrected",
    "Diagnostic",
    "Edition",
    "Harvested",
    "Item",
    "Lookup",
    "Measures",
    "Name",
    "PermutermError",
    "Profile",
    "Question",
    "Record",
    "RecordDetails",
    "Related",
    "Relation",
    "Removed",
    "Reporter",
    "Resolved",
    "ReviewedWork",
    "Spectrum",
    "Status",
    "TermHistory",
    "TermList",
    "Thesaurus",
    "UsageError",
    "Watched",
    "add",
    "add_thesaurus",
    "alerts",
    "build",
    "build_files",
    "build_series",
    "cited",
    "decide",
    "edit",
    "export",
    "harvest",
    "init",
    "join",
    "lookup",
    "measures",
    "part",
    "profiles",
    "related",
    "remove",
    "render",
    "resolve",
    "review",
    "rpys",
    "status",
    "term_history",
    "terms",
    "undo",
    "watch",
]

_HOMES = {
    "api.alerts": ["Watched", "alerts", "profiles", "watch"],
    "api.analysis": ["measures", "rpys"],
    "api.build": ["build", "build_files", "build_series"],
    "api.catalog": ["Added", "Removed", "add", "init", "remove"],
    "api.cited": ["Cited", "cited", "resolve"],
    "api.corrections": ["Corrected", "edit", "join", "part"],
    "api.export": ["export"],
    "api.harvest": ["harvest"],
    "api.lookup": ["lookup", "related"],
    "api.render": ["render"],
    "api.review": ["Thesaurus", "add_thesaurus", "decide", "review", "undo"],
    "api.status": ["Status", "status"],
    "api.terms": ["term_history", "terms"],
    "catalog.corrections.provenance": ["RecordDetails"],
    "edition.edition_summary": ["Edition"],
    "model.diagnostics": ["Diagnostic", "PermutermError", "Reporter", "UsageError"],
    "model.import_report": ["Harvested"],
    "model.record": ["Concern", "Name", "Record", "ReviewedWork"],
    "model.questions": ["Question"],
    "reports.alerts.clippings": ["Alert"],
    "reports.alerts.profiles": ["Profile"],
    "reports.work_search": ["CitedWork"],
    "search.lookup_results": ["Item", "Lookup", "Related", "Relation"],
    "reports.measures": ["Measures"],
    "reports.reference_resolver": ["Resolved"],
    "reports.spectroscopy": ["Spectrum"],
    "reports.terms.term_results": ["TermHistory", "TermList"],
}

if TYPE_CHECKING:
    from permuterm.api.alerts import Watched, alerts, profiles, watch
    from permuterm.api.analysis import measures, rpys
    from permuterm.api.build import build, build_files, build_series
    from permuterm.api.catalog import Added, Removed, add, init, remove
    from permuterm.api.cited import Cited, cited, resolve
    from permuterm.api.corrections import Corrected, edit, join, part
    from permuterm.api.export import export
    from permuterm.api.harvest import harvest
    from permuterm.api.lookup import lookup, related
    from permuterm.api.render import render
    from permuterm.api.review import Thesaurus, add_thesaurus, decide, review, undo
    from permuterm.api.status import Status, status
    from permuterm.api.terms import term_history, terms
    from permuterm.catalog.corrections.provenance import RecordDetails
    from permuterm.edition.edition_summary import Edition
    from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, UsageError
    from permuterm.model.import_report import Harvested
    from permuterm.model.questions import Question
    from permuterm.model.record import Concern, Name, Record, ReviewedWork
    from permuterm.reports.alerts.clippings import Alert
    from permuterm.reports.alerts.profiles import Profile
    from permuterm.reports.measures import Measures
    from permuterm.reports.reference_resolver import Resolved
    from permuterm.reports.spectroscopy import Spectrum
    from permuterm.reports.terms.term_results import TermHistory, TermList
    from permuterm.reports.work_search import CitedWork
    from permuterm.search.lookup_results import Item, Lookup, Related, Relation
else:  # out of a type checker's sight, or it would accept any name

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
