"""Names in JATS, and which of an article's contributors are its authors."""

import re
from xml.etree.ElementTree import Element

from permuterm.model.record import Name
from permuterm.names.name_lists import NameLists
from permuterm.names.name_parsing import parse_name
from permuterm.readers.xml.element_text import content, content_without, text, texts

_BODY_TAGS = ("collab", "collab-name")
NAME_TAGS = ("name", "string-name", *_BODY_TAGS)

# What a <collab> may hold besides its name.
_ABOUT_A_BODY = """contrib-group address addr-line aff aff-alternatives author-comment bio city country
    ext-link on-behalf-of phone role uri"""
# JATS fixes no values for the kinds of contributors and of their groups.
_AUTHOR = re.compile(
    r"(?:.*[-_ ]|co)?(?:authors?|aut)|creator|writer|corresp\w*|interview\w+|presenter|speaker"
)
_UNTELLING = re.compile(r"|person\w*|individual|org\w*|institution\w*|corporate|group|collab|contributors?")
_OTHER_ROLE = re.compile(r"editor|reviewer|referee|translat|illustrat")
_MEMBERS = re.compile(r"collab\w*-list|investigator|member|non-byline")


def authors_of(groups: list[Element]) -> list[Element]:
    """The contributors who are authors. If there are none, a reviewer wrote the item."""
    every = [(each, group) for group in groups for each in group.iterfind("contrib")]
    authors = [each for each, group in every if _is_author(each, group)]
    return authors or [each for each, _ in every if each.get("contrib-type") == "reviewer"]


def name_in(holder: Element, lists: NameLists) -> Name:
    """The first name at or inside `holder`."""
    name = next((each for each in holder.iter() if each.tag in (*NAME_TAGS, "anonymous")), None)
    if name is None or name.tag == "anonymous":
        return Name("")
    if name.tag in _BODY_TAGS:
        return Name(content_without(name, _ABOUT_A_BODY.split()).strip(",;: "))
    given = text(name, "given-names")
    if family := text(name, "surname"):
        return Name(family, given, text(name, "suffix"))
    if given and not content_without(name, ("given-names", "prefix", "suffix")):
        return Name(given)  # a person who has no surname
    return parse_name(content(name), lists)


def _is_author(contributor: Element, group: Element) -> bool:
    """Whether its own kind says so or, where that tells nothing, neither its group nor its role denies it."""
    kind, of_group = contributor.get("contrib-type", "").lower(), group.get("content-type", "").lower()
    if _MEMBERS.search(of_group):
        return False
    if _AUTHOR.fullmatch(kind):
        return True
    if not _UNTELLING.fullmatch(kind) or _OTHER_ROLE.search(of_group):
        return False
    roles = " ".join(texts(contributor, "role") + texts(group, "role")).lower()
    is_byline = _AUTHOR.fullmatch(of_group) or "author" in roles
    return bool(is_byline) or not re.fullmatch(rf"(?:\w+ )?(?:{_OTHER_ROLE.pattern})\w*", roles)
