"""Every rule by which two references are one work.

There are five kinds of evidence. Within a kind the rules are read from the top, and the first that holds
gives the score; the best of the five scores is the pair's. From the `min_score` setting up, which is 0.8
unless it is changed, the references are joined. From 0.5 up to it, the pair is put to the editor. A rule that
scores 0 keeps the later rules of its kind from a pair.
"""

from permuterm.citations.matching.rules import (
    ABSENT,
    ALIKE,
    DIFFERS,
    EQUAL,
    NEAR,
    NOT_AGAINST,
    PARTLY,
    SLIPPED,
    UNLIKE,
    Evidence,
    Rule,
)

# fmt: off

# Other fields must bear an identifier out, since databases attach wrong DOIs and chapters share one.
IDENTIFIER = Evidence(Rule("identifier", identifier=EQUAL), (
    Rule("", 1, author=NOT_AGAINST, most_conflicts=2),
    Rule("another place", 1, author=ALIKE, year=ALIKE, most_conflicts=3),
    Rule("perhaps a wrong one", 0.6, author=NOT_AGAINST),
    Rule("title under another author", 1, title=ALIKE),
    Rule("page under another author", 1, page=ALIKE, volume=NOT_AGAINST, year=NOT_AGAINST, title=NOT_AGAINST),
    Rule("another author", 0.9, year=ALIKE, most_conflicts=0),
    Rule("perhaps a whole book's", 0.6, year=EQUAL, source=ALIKE, page=NOT_AGAINST),
))

# Garfield's condensed citation (year, source, volume and page), with the author.
ONE_PLACE = Evidence(Rule("condensed citation", volume=ALIKE, page=ALIKE), (
    # A work may have two DOIs, but everything else must say so.
    Rule("two identifiers", 0.9, identifier=DIFFERS, author=EQUAL, year=EQUAL, source=EQUAL, volume=EQUAL,
         page=EQUAL, title=EQUAL | ABSENT),
    Rule("perhaps two identifiers", 0.6, identifier=DIFFERS, author=ALIKE, year=ALIKE),
    Rule("different identifiers", 0, identifier=DIFFERS),

    # Two letters or abstracts may share a page, or else one title is a translation. A weekly's "volume" is
    # often its issue.
    Rule("a supplement's page", 0, title=DIFFERS, page=SLIPPED),
    Rule("another year's issue", 0, title=DIFFERS, year=UNLIKE),
    Rule("translated title", 0.86, title=DIFFERS, author=EQUAL, year=EQUAL | ABSENT, source=NEAR | ABSENT),
    Rule("two titles on one page", 0.6, title=DIFFERS, author=NEAR, year=ALIKE),
    Rule("two items on one page", 0.6, title=DIFFERS, source=ALIKE, year=EQUAL),
    Rule("different titles", 0, title=DIFFERS),

    Rule("", 0.99, author=ALIKE, year=EQUAL, source=NEAR),
    Rule("year off by one", 0.94, author=ALIKE, year=SLIPPED, source=NEAR),
    Rule("wrong year", 0.9, author=ALIKE, source=ALIKE, opening_page=False),  # the volume fixes the year
    Rule("wrong year, on an opening page", 0.7, author=ALIKE, source=ALIKE),
    Rule("no source", 0.9, author=ALIKE, year=EQUAL, source=ABSENT),
    Rule("wrong source, beside a well-cited work", 0.9, author=ALIKE, year=EQUAL, lopsided=True,
         opening_page=False),
    Rule("another name for the source", 0.86, author=ALIKE, year=EQUAL, opening_page=False, prolific=False),
    Rule("another source", 0.75, author=ALIKE, year=EQUAL),
    Rule("no source, and the wrong year", 0.84, author=EQUAL, year=NEAR, source=ABSENT, volume=EQUAL,
         page=EQUAL, opening_page=False, prolific=False),
    Rule("another source and year", 0.6, author=ALIKE, year=SLIPPED),

    Rule("misspelled author", 0.94, author=PARTLY, year=EQUAL, source=ALIKE, volume=EQUAL, page=EQUAL),
    Rule("misspelled author and a slip", 0.86, author=PARTLY, year=ALIKE, source=ALIKE),
    Rule("misspelled author and source", 0.7, author=PARTLY, year=ALIKE, source=PARTLY),
    Rule("misspelled author and another source", 0.6, author=PARTLY, year=EQUAL),
    Rule("no author, on an opening page", 0.7, author=ABSENT, year=EQUAL, source=ALIKE, opening_page=True,
         unsigned=False),
    Rule("no author", 0.92, author=ABSENT, year=EQUAL, source=ALIKE, volume=EQUAL, page=EQUAL),
    Rule("no author and a slip", 0.6, author=ABSENT, year=ALIKE, source=NEAR),
    Rule("another author", 0.7, year=EQUAL, source=EQUAL, volume=EQUAL, page=EQUAL),
))

# Both have a volume and a page, and one of those is amiss.
MISPLACED = Evidence(Rule("condensed citation", volume=~ABSENT, page=~ABSENT, identifier=NOT_AGAINST,
                          author=ALIKE, year=ALIKE, source=ALIKE, title=NOT_AGAINST), (
    Rule("nothing amiss", 0, volume=ALIKE, page=ALIKE),
    Rule("volume and page swapped", 0.85, transposed=True, author=EQUAL, year=EQUAL, source=EQUAL),

    # The year fixes the volume, unless the journal numbers its articles afresh each month, as JHEP does.
    Rule("one number in two months", 0.6, page=ALIKE, monthly=True),
    Rule("mistyped volume", 0.92, page=ALIKE, volume=PARTLY, year=EQUAL, source=EQUAL, opening_page=False,
         rare=True),
    Rule("wrong volume, beside a well-cited work", 0.88, page=ALIKE, year=EQUAL, opening_page=False,
         lopsided=True),
    Rule("wrong volume", 0.84, page=EQUAL, author=EQUAL, year=EQUAL, source=EQUAL, high_page=True, rare=True,
         prolific=False),
    Rule("another volume", 0.75, page=ALIKE, year=EQUAL, opening_page=False),
    Rule("another volume and year", 0.6, page=ALIKE),

    Rule("mistyped page, beside a well-cited work", 0.85, volume=ALIKE, year=EQUAL, page=PARTLY,
         page_slip=True),
    Rule("a page or two out, beside a well-cited work", 0.82, volume=ALIKE, year=EQUAL, pages_adjoin=True,
         lopsided=True, title=ABSENT),
    Rule("perhaps a mistyped page", 0.7, volume=ALIKE, year=EQUAL, page=PARTLY),
    Rule("perhaps paged from 1", 0.7, volume=ALIKE, year=EQUAL, opening_page=True),
))

TITLE = Evidence(Rule("title", title=NEAR), (
    Rule("preprint", 0.9, preprint=True, title=ALIKE, author=ALIKE, year=NOT_AGAINST),

    Rule("different identifiers", 0.6, identifier=DIFFERS, title=EQUAL, year=EQUAL, source=NOT_AGAINST,
         page=NOT_AGAINST),
    Rule("different identifiers and fields", 0, identifier=DIFFERS),
    Rule("no author", 0.86, author=ABSENT, title=EQUAL, year=EQUAL, source=NOT_AGAINST, page=NOT_AGAINST),
    Rule("page under another author", 0.86, author=DIFFERS, title=EQUAL, year=EQUAL, source=ALIKE,
         page=ALIKE),
    Rule("volume under another author", 0.86, author=DIFFERS, title=EQUAL, year=EQUAL, source=ALIKE,
         volume=ALIKE, page=NOT_AGAINST),
    Rule("long, under another author", 0.84, author=DIFFERS, long_title=True, year=EQUAL, source=ALIKE,
         most_conflicts=0, two_forms=False),
    Rule("long, with no author and the year off by one", 0.84, author=ABSENT, long_title=True, year=SLIPPED,
         source=ALIKE, volume=ALIKE, most_conflicts=0),
    Rule("another author", 0.6, author=DIFFERS, title=EQUAL, year=EQUAL, source=NOT_AGAINST,
         page=NOT_AGAINST),
    Rule("no author in common", 0, author=DIFFERS | ABSENT),

    Rule("reworded, in one place", 0.86, title=PARTLY, author=ALIKE, year=ALIKE, source=NEAR,
         volume=NOT_AGAINST, page=ALIKE),
    Rule("short", 0.86, short_title=True, author=ALIKE, year=EQUAL, most_conflicts=0, volume=ALIKE | ABSENT,
         page=ALIKE | ABSENT, singled_out=True, two_forms=False),
    Rule("words left out or moved", 0.84, reworded=True, author=ALIKE, year=EQUAL, source=NEAR,
         volume=ALIKE | ABSENT, page=ALIKE | ABSENT, two_forms=False),
    Rule("reworded", 0.6, title=PARTLY, author=ALIKE, year=ALIKE, volume=NOT_AGAINST, page=NOT_AGAINST),
    Rule("reworded, and elsewhere", 0, title=PARTLY),

    Rule("a report or thesis, and a paper", 0.6, two_forms=True),
    Rule("wrong year", 0.86, year=UNLIKE, source=NEAR, page=ALIKE),
    Rule("another edition", 0.55, year=UNLIKE),
    # A conference paper and the article that followed it, or the yearly parts of a series.
    Rule("another source and page", 0.6, page=DIFFERS, source=DIFFERS),
    Rule("another volume and page", 0.6, page=DIFFERS, volume=UNLIKE),
    Rule("the next year's volume", 0.6, year=SLIPPED, page=~ALIKE, volume=UNLIKE),
    Rule("the next year, elsewhere", 0.6, year=SLIPPED, page=~ALIKE, source=DIFFERS),
    Rule("another part in the volume", 0.6, title=SLIPPED, year=EQUAL, volume=ALIKE, page=DIFFERS),

    Rule("", 0.94, title=EQUAL, year=EQUAL, source=ALIKE, most_conflicts=0),
    Rule("with a slip or a gap", 0.88),
))

# One or both lack a volume or a page, and so may fit several works.
INCOMPLETE = Evidence(Rule("similarity", incomplete=True, identifier=NOT_AGAINST, title=ALIKE | ABSENT,
                           volume=ALIKE | ABSENT, year=ALIKE | ABSENT), (
    Rule("places in one book", 0.92, book=True, author=ALIKE, year=EQUAL, source=EQUAL),
    Rule("a book with no date", 0.84, book=True, author=ALIKE, year=ABSENT, source=EQUAL),
    Rule("a book with no sure author", 0.84, book=True, author=PARTLY | ABSENT, year=EQUAL, source=EQUAL,
         page=~ALIKE),
    Rule("online the year before", 0.82, online_first=True, author=EQUAL, source=EQUAL, serial=True,
         rare=True, prolific=False),
    Rule("perhaps a mistyped page", 0.6, page=PARTLY, author=EQUAL, year=EQUAL, source=EQUAL),
    Rule("another page, beside a well-cited work", 0.6, page=DIFFERS, author=EQUAL, year=EQUAL, source=EQUAL,
         lopsided=True, serial=True),
    Rule("another page", 0, page=UNLIKE),

    Rule("page, but no sure source", 0.86, source=PARTLY | ABSENT, author=ALIKE, year=EQUAL, page=ALIKE,
         opening_page=False),
    # A volume of a series has a title too, and a meeting has an acronym.
    Rule("page, under another name for the source", 0.84, source=DIFFERS, author=EQUAL, year=EQUAL,
         page=EQUAL, opening_page=False, prolific=False, high_page=True),
    Rule("page in another source", 0.7, source=DIFFERS, author=ALIKE, year=EQUAL, page=ALIKE,
         opening_page=False),
    Rule("volume of a like source", 0.55, source=PARTLY, author=ALIKE, year=EQUAL, volume=ALIKE),
    Rule("a like book", 0.55, source=PARTLY, author=ALIKE, year=EQUAL, serial=False),
    Rule("no source in common", 0, source=~ALIKE),

    Rule("perhaps a namesake", 0.75, author=SLIPPED, year=EQUAL, serial=True, page=ABSENT),
    Rule("perhaps a namesake in the volume", 0.75, author=EQUAL, year=EQUAL, serial=True,
         initials_differ=True, title=ABSENT, lopsided=False),
    Rule("", 0.92, author=ALIKE, year=EQUAL, source=EQUAL, singled_out=True),
    Rule("like source", 0.86, author=ALIKE, year=EQUAL, source=SLIPPED, singled_out=True),
    # An author may have two papers in a journal's year, and only one of them be cited exactly.
    Rule("journal and year of a well-cited work", 0.86, author=ALIKE, year=EQUAL, source=EQUAL,
         lopsided=True),
    Rule("opening page", 0.86, author=ALIKE, year=EQUAL, source=EQUAL, page=EQUAL),
    Rule("journal and year alone", 0.75, author=ALIKE, year=EQUAL, source=EQUAL),
    Rule("like journal and year alone", 0.6, author=ALIKE, year=EQUAL),
    Rule("no year", 0.84, author=ALIKE, year=ABSENT, source=EQUAL, singled_out=True),
    Rule("page, with the year off by one", 0.84, author=ALIKE, source=EQUAL, page=ALIKE, serial=True,
         singled_out=True),
    Rule("journal alone", 0.6, author=ALIKE, source=EQUAL, serial=True),

    Rule("page, but no sure author", 0.86, author=PARTLY | ABSENT, year=EQUAL, source=EQUAL, page=ALIKE,
         opening_page=False),
    Rule("a book under a like name", 0.55, author=PARTLY, year=EQUAL, source=EQUAL, serial=False),
))

# fmt: on

EVIDENCE = IDENTIFIER, ONE_PLACE, MISPLACED, TITLE, INCOMPLETE
