"""The functions that take word lists, with the shipped lists filled in."""

from functools import partial

from permuterm.citations import unify
from permuterm.citations.parsing import ibid, reference_sections
from permuterm.citations.parsing import parse as parsing
from permuterm.names import (
    author_headings,
    cited_authors,
    journal_matching,
    journal_titles,
    name_parsing,
    name_splitting,
)
from permuterm.names.name_lists import load_name_lists
from permuterm.readers.fields import multi_valued, tidy

LISTS = load_name_lists()

abbreviated = partial(journal_titles.abbreviated, lists=LISTS)
heading = partial(author_headings.heading, lists=LISTS)
in_title_case = partial(journal_titles.in_title_case, lists=LISTS)
listed_author = partial(cited_authors.listed_author, lists=LISTS)
parse = partial(parsing.parse, lists=LISTS)
parse_name = partial(name_parsing.parse_name, lists=LISTS)
references_in = partial(reference_sections.references_in, lists=LISTS)
same_journal = partial(journal_matching.same_journal, lists=LISTS)
source_similarity = partial(journal_matching.source_similarity, lists=LISTS)
spelled_out = partial(ibid.spelled_out, lists=LISTS)
split_names = partial(name_splitting.split_names, lists=LISTS)
split_references = partial(multi_valued.split_references, lists=LISTS)
tidy = partial(tidy.tidy, lists=LISTS)
tidy_name = partial(name_parsing.tidy_name, lists=LISTS)
unify = partial(unify.unify, lists=LISTS)
