"""The entries of Contents by Issue: an issue, and the authors, title and pages of each item."""

from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.entries.paragraph_builder import ParagraphBuilder
from permuterm.parts.issues.compiling import Issue
from permuterm.parts.part_types import EntryOptions
from permuterm.parts.place_spans import listed, without_full_stop

_MOST_NAMES = 6


def issue_entries(issues: list[Issue], options: EntryOptions) -> Entries:
    builder = ParagraphBuilder(options.wording)
    for issue in issues:
        builder.heading(issue.name, "")
        for title, authors, pages in issue.items:
            names = listed(authors, options.wording, _MOST_NAMES)
            by = [Span(Role.AUTHORS, names), Span(Role.TEXT, ": ")] * bool(names)
            builder.paragraph(
                Paragraph.ITEM,
                [*by, Span(Role.TITLE, without_full_stop(title)), Span(Role.LOCATOR, pages, right=True)],
            )
    return builder.entries()
