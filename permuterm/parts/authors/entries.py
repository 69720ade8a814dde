"""The entries of the Author Index: a name, and the title, co-authors and locator of each item."""

from permuterm.entries.anchors import headings_of
from permuterm.entries.entry_model import Entries, Paragraph, Role, Span
from permuterm.entries.paragraph_builder import ParagraphBuilder
from permuterm.indexes.item_notes import Book
from permuterm.model.cross_references import Pointer
from permuterm.model.markup import marked
from permuterm.model.wording import Wording, english
from permuterm.parts.authors.compiling import AuthorBlock, AuthorItem
from permuterm.parts.part_types import EntryOptions
from permuterm.parts.place_spans import COMMA, after_title, listed, place_spans, without_full_stop

_MOST_COAUTHORS = 2
_TARGET = headings_of("authors")


def author_entries(block: AuthorBlock, options: EntryOptions) -> Entries:
    builder = ParagraphBuilder(options.wording)
    for number, (heading, items) in enumerate(zip(block.headings, block.items, strict=True), block.start):
        builder.heading(heading.text, heading.group, _TARGET.anchor(number))
        if heading.see:
            pointer = Pointer("see", [block.targets[person] for person in heading.see])
            see = builder.cross_reference(0, [pointer], _TARGET, after_text=False)
            builder.run_on([Span(Role.TEXT, " "), *(span for _, span in see)])
        elif len(items) == 1:
            builder.run_on(
                [Span(Role.TEXT, " ") if items[0].first_author else COMMA, *_spans(items[0], options.wording)]
            )
        else:
            for item in items:
                builder.paragraph(Paragraph.ITEM, _spans(item, options.wording))
    return builder.entries(block.group_before)


def _spans(item: AuthorItem, wording: Wording) -> list[Span]:
    if item.first_author:
        name, number = item.first_author
        see = Span(Role.SEE, f"{wording('entries.see')} "), Span(Role.TARGET, name, _TARGET.anchor(number))
        return [*see, COMMA, *place_spans(item.place, wording)]
    title = without_full_stop(item.title)
    if item.books:
        title = wording(
            "parts.authors.review_of", work="; ".join(_book(book, wording) for book in item.books)
        )
    spans = [Span(Role.TITLE, title), after_title(title)]
    if item.coauthors:
        names = wording("parts.authors.with", names=listed(item.coauthors, wording, _MOST_COAUTHORS))
        spans[1:] = [Span(Role.AUTHORS, f" ({names})"), COMMA]
    # The title of a review, an obituary or an erratum says what it is.
    return spans + place_spans(
        item.place, wording, with_mark=not item.books and not _says(title, item, wording)
    )


def _says(title: str, item: AuthorItem, wording: Wording) -> bool:
    marks = (each(f"marks.{item.place.mark}").lower() for each in (wording, english()))
    return bool(item.place.mark) and title.lower().startswith(tuple(marks))


def _book(book: Book, wording: Wording) -> str:
    authors = listed([name.direct for name in book.authors], wording, _MOST_COAUTHORS)
    return ", ".join(filter(None, [authors, marked("i", book.title)]))
