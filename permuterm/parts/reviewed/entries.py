"""The entries of Books Reviewed: author, title, reviewer and locator, run on."""

from permuterm.entries.entry_model import Entries, Role, Span
from permuterm.entries.paragraph_builder import ParagraphBuilder
from permuterm.model.markup import marked
from permuterm.parts.part_types import EntryOptions
from permuterm.parts.place_spans import COMMA, after_title, listed, place_spans
from permuterm.parts.reviewed.compiling import Review

_MOST_NAMES = 3


def review_entries(reviews: list[Review], options: EntryOptions) -> Entries:
    builder, wording = ParagraphBuilder(options.wording), options.wording
    for (title, authors), reviewers, place in reviews:
        italic = marked("i", title)
        if authors:
            names = [authors[0].inverted, *(name.direct for name in authors[1:])]
            builder.heading(listed(names, wording, _MOST_NAMES), "")
            builder.run_on([COMMA, Span(Role.TITLE, italic)])
        else:
            builder.heading(italic, "")
        builder.run_on([after_title(title)])
        if reviewers:
            by = wording("parts.reviewed.by", names=listed(reviewers, wording, _MOST_NAMES))
            builder.run_on([Span(Role.AUTHORS, by), COMMA])
        builder.run_on(place_spans(place, wording, with_mark=False))
    return builder.entries()
