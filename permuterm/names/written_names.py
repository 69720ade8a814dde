"""Names as their owners write them, for the Author Index: de la Fenne, Alberta."""

import re
from functools import lru_cache
from typing import NamedTuple

from permuterm.model.filing import fold
from permuterm.model.record import Name
from permuterm.names.author_headings import surname, surname_key, with_particles_moved
from permuterm.names.bodies import names_a_body
from permuterm.names.name_lists import NameLists
from permuterm.names.name_words import are_initials, is_east_asian

_LETTERS = re.compile(r"[^\W\d_]+")
_JUNIOR = re.compile(r"^([js]r)$", re.IGNORECASE)
_AFTER_MC = re.compile(r"(?<=\bMc)[a-z]")
_ELIDED_PARTICLE = re.compile(r"([dl]['’])(?=[^\W\d])")  # "d'Arcy"
_LATER_PART = re.compile(r"(?<=[^\W\d]{2})[ -](?=[^\W\d]{3})")  # a break within a compound surname


class WrittenName(NamedTuple):
    """A body, and a name in a script that puts the family name first, have only a `surname`."""

    surname: str
    forenames: str = ""
    suffix: str = ""
    is_body: bool = False

    @property
    def inverted(self) -> str:
        return ", ".join(filter(None, self[:3]))

    @property
    def direct(self) -> str:
        return " ".join(filter(None, [self.forenames, self.surname, self.suffix]))

    @property
    def parts(self) -> tuple[str, ...]:
        """The forenames and initials, folded, to compare one by one."""
        return tuple(_LETTERS.findall(fold(self.forenames)))

    @property
    def key(self) -> tuple[str, str, str]:
        """Equal for ways of writing the same name: Xiao-Ming Müller and Xiaoming Mueller."""
        forenames = "".join(part + "." * (len(part) == 1) for part in self.parts)
        return surname_key(self.surname), forenames, surname_key(self.suffix)

    def fits(self, fuller: "WrittenName") -> bool:
        """Whether this may be a shorter form of a name with the same surname, as J. is of John A."""
        if self.key[1:] == fuller.key[1:]:
            return True
        own, other = self.parts, fuller.parts
        if not own or len(own) > len(other) or (self.suffix and self.key[2] != fuller.key[2]):
            return False
        if len(own[-1]) > 1 and f"{own[-1]}-" in fold(fuller.forenames):  # Ting is not Ting-Xuan
            return False
        return all(a == b or (len(a) == 1 and b[0] == a) for a, b in zip(own, other, strict=False))


@lru_cache(maxsize=1 << 16)
def written_name(name: Name, lists: NameLists) -> WrittenName:
    """The name with its initials pointed, and with its case given back if a database took that."""
    if is_east_asian(whole := name.family + (name.given or "")):
        return WrittenName(whole.replace(" ", ""))
    if names_a_body(name, lists):
        return WrittenName(" ".join(name.family.split()), is_body=True)
    family, given = with_particles_moved(name.family, name.given or "", lists)
    capitals = family.isupper() and len(family) > 1
    suffix = _JUNIOR.sub(lambda found: f"{found[1].title()}.", name.suffix or "")
    words = (_forename(word, lists, capitals) for word in given.replace(",", " ").split())
    return WrittenName(_cased(family) if capitals else family, " ".join(words), suffix)


def parse_written(text: str, lists: NameLists) -> WrittenName:
    """A name that an editor has typed, surname first."""
    family, given, suffix, *_ = (part.strip() for part in f"{text},,".split(","))
    return written_name(Name(family, given or None, suffix or None), lists)


def filing_form(name: WrittenName, lists: NameLists) -> str:
    """The name as it files: its particles joined to the surname (Garfield 1981), a body without "The"."""
    if name.is_body:
        return name.surname.removeprefix("The ")
    return ", ".join(filter(None, [surname(name.surname, lists), name.forenames, name.suffix]))


def other_entry_points(name: WrittenName, lists: NameLists) -> list[WrittenName]:
    """Where else a reader may look for a compound surname: Fenne, Alberta de la; López, María García."""
    if name.is_body:
        return []
    cuts = [found.end() for found in _LATER_PART.finditer(name.surname)]
    cuts += [found.end() for found in [_ELIDED_PARTICLE.match(name.surname)] if found]
    return [
        name._replace(surname=rest, forenames=f"{name.forenames} {name.surname[:cut]}".strip())
        for cut in cuts
        if (rest := name.surname[cut:])[0].isupper()
        and fold(rest.split()[0]) not in lists.particles
        and fold(name.surname[:cut]).strip(" .") not in ("st", "saint", "ste", "mac", "mc")
    ]


def _forename(word: str, lists: NameLists, capitals: bool) -> str:
    if not are_initials(word, lists, capitals=capitals):
        return _cased(word) if word.isupper() else word
    if word.isupper():  # JE, J.E. and J-P
        return "-".join(
            " ".join(f"{letter}." for letter in part if letter.isalpha()) for part in word.split("-")
        )
    return word


def _cased(capitals: str) -> str:
    return _AFTER_MC.sub(lambda letter: letter[0].upper(), capitals.title())
