"""The results of the other commands, and their tables. Importing it loads NumPy and Arrow."""

from permuterm.catalog.coverage import Coverage
from permuterm.edition.edition_summary import Edition
from permuterm.model.import_report import Merge, TableRead
from permuterm.reports.alerts.clippings import Alert
from permuterm.reports.alerts.profiles import Profile
from permuterm.reports.measures import Measures, Ranked
from permuterm.reports.reference_resolver import Resolved
from permuterm.reports.resolution_rates import Resolution
from permuterm.reports.spectroscopy import Listing, Spectrum, spectrum_table
from permuterm.reports.work_search import CitedWork, works_table

__all__ = [
    "Alert",
    "CitedWork",
    "Coverage",
    "Edition",
    "Listing",
    "Measures",
    "Merge",
    "Profile",
    "Ranked",
    "Resolution",
    "Resolved",
    "Spectrum",
    "TableRead",
    "spectrum_table",
    "works_table",
]
