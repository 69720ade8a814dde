"""An author's address as organization, unit and country.

Web of Science puts the organization first and abbreviates; other sources put the unit first and spell out.
All are brought to the abbreviated form, so that one organization has one heading whatever the source.
"""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from permuterm.indexes.countries import closing_country
from permuterm.model.filing import fold

# Each abbreviation, then the beginnings of the words that it stands for, in several languages.
_ABBREVIATIONS = """
    Acad academ accadem; Adm administra; Adv advanced; Agcy agency; Agr agricultur agronom; Akad akadem;
    Amer american; Anim animal; Appl applied; Assoc associa; Astron astronom; Biochem biochemi;
    Biomed biomedic; Bur bureau; Calif california; Canc cancer; Cardiovasc cardiovascular; Cent central;
    Chem chemi; Clin clinic cliniq; Co company; Coll college; Commun communicat; Comp computer computing;
    Conservat conservation; Corp corporation; Ctr center centre centro centrum;
    Dept departm departam departem; Dev development; Dis disease; Div division; Econ econom; Educ educat;
    Elect electric electronic; Engn engineering; Environm environment; Expt experiment;
    Fac facult facolt faculd; Fak fakult; Fdn foundation fondation fondazione fundacion fundacao;
    Fed federal; Gen general; Genet genetic; Geog geograph; Govt government; Grad graduate; Grp group;
    Hist histor; Hlth health; Hop hopita; Hosp hospital; Ind industr; Informat informati; Inst institu;
    Int internation internacion; Ist istitut; Lab laborat; Lib librar; Mat material; Math mathemat;
    Mech mechanic; Med medic medizin; Mem memorial; Minist minist; Mol molecul; Nacl nacional; Nat natur;
    Natl national; Neurosci neuroscien; Nutr nutrition; Off office; Org organiz organis;
    Pediat pediatri paediatri; Penn pennsylvania; Pharm pharmacy; Pharmaceut pharmaceutic;
    Phys physic physique; Politecn politecnic; Polytech polytechn; Psychiat psychiatr; Publ public;
    Rech recherche; Reg regional; Res research; Sch school; Sci scien; Sect section; Serv servic;
    Soc society; Stat statistic; Surg surger; Syst system; Tech technical technisch;
    Univ universit universid univerzit uniwersyt; Vet veterinar
"""
_SHORT = {stem: short for short, *stems in map(str.split, _ABBREVIATIONS.split(";")) for stem in stems}
_STEM = re.compile(f"({'|'.join(_SHORT)})[a-z]{{0,5}}")
_SCIENCE = re.compile(r"(?<=ol)og(?:y|ic|ical|ie|ia|ica|ique)$", re.IGNORECASE)  # Biol, Zool, Technol
_MINOR = frozenset({"of", "the", "for", "at", "in", "on", "de", "del", "della", "degli", "studi", "di", "do"})
_MINOR |= {"da", "des", "du", "la", "le", "fur", "der", "zu"}
_AND = frozenset({"and", "et", "und", "y"})

_ASIDE = re.compile(
    r"(?:\b(?:Electronic address|E-?mail):\s*)?(?<![^\s,])[^\s,@]+@\S+|\([^()]*\)|\[[^\[\]]*\]"
)
_FOOTNOTE_MARK = re.compile(r"^\s*(?:From |[a-z] (?=[A-Z])|[\d*†‡§\]]+(?=[A-Z][a-z]| Dep))")
_CAMPUS = re.compile(r"(University of California)\s*[,-]\s*")
_UNPARTED = re.compile(
    r"(\b(?:Dep|School|Faculty)[^,]{3,80}?)(?: at| of)?(?: the)? (?=University of )"
    r"|(\bUniversity(?: of [^,]{3,40}?)?) (?=(?:(?:Graduate|Medical|Law) )?School|Faculty|College of|Dep)"
)
_LEGAL_FORM = re.compile(r",\s*(?=(?:Inc|Ltd|LLC|GmbH)\b)")
_NOT_A_NAME = re.compile(
    r"\d+\w?\b|univ$|ciudad|campus|via |(?:coll|univ) (?:ave|campus|park|pk|rd|station|stn)\b"
)
_LONGEST = 600  # characters in one address
_STREET = re.compile(r"\d{3}|\b(?:ave|avenue|blvd|box|campus|pob|rd|road|rue|street)\b")


class _Rank(IntEnum):
    PLACE = 0
    UNKNOWN = 1
    DEPARTMENT = 2
    SCHOOL = 3
    BODY = 4
    UNIVERSITY = 5


_SUBORDINATE = re.compile(r"(?:dept|div|dipartimento|abt|abteilung|fac|fak|sch|sect|chair)\b")
_SIGNS = {
    rank: re.compile(rf"\b(?:{words})\b")
    for rank, words in {
        _Rank.UNIVERSITY: r"univ|polytech|politecn|hochschule|hsch|inst technol|acad (?:\w+ )?sci",
        _Rank.BODY: r"acad|adm|agcy|akad|assoc|bank|bur|chu|clin$|cnrs|co$|corp|council|csic|fdn|gmbh|hop"
        r"|hosp|inc|inserm|inst|ist|llc|ltd|minist|museum|natl|observ\w*|org|soc$|survey|trust"
        r"|(?:med|canc) ctr|\w*klinikum|\w*krankenhaus",
        _Rank.SCHOOL: r"coll|ctr|ecole|escuela|lab|sch",
        _Rank.DEPARTMENT: r"branch|dept|div|fac|grp|lib|off|program\w*|res|sect|serv|stn|team|umr|unit[aei]?",
    }.items()
}


class Address(NamedTuple):
    organization: str
    unit: str | None
    country: str
    """Empty where none can be recognised."""


def parse_addresses(text: str) -> list[Address]:
    """The addresses in `text`: one, unless the source has run several together with semicolons."""
    pieces = _ASIDE.sub(" ", text).split(";")
    found, pending = [], ""
    for piece, following in zip(pieces, [*pieces[1:], None], strict=True):
        address = _parse(pending + piece)
        ends = (
            following is None or (address and address.country) or ("," in piece and _names_a_body(following))
        )
        pending = "" if ends else f"{pending}{piece},"[-_LONGEST:]
        if ends and address:
            found.append(address)
    return found


def _names_a_body(text: str) -> bool:
    return any(_rank(_abbreviated(part)) >= _Rank.BODY for part in text.split(","))


def _parse(text: str) -> Address | None:
    text = _LEGAL_FORM.sub(" ", _FOOTNOTE_MARK.sub("", text))
    if "University" in text:
        text = _UNPARTED.sub(r"\1\2, ", _CAMPUS.sub(r"\1 ", text))
    parts, country = _without_country([part for each in text.split(",") if (part := each.strip(" ."))], text)
    names = [name for name in map(_abbreviated, parts) if name]
    ranks = [_rank(name) for name in names]
    if country and len(names) > 1 and ranks[-1] == _Rank.UNKNOWN:
        ranks[-1] = _Rank.PLACE
    if max(ranks, default=_Rank.PLACE) == _Rank.PLACE:
        return None
    chosen = _organization(names, ranks, abbreviated=not any(map(_spelt_out, parts)))
    units = (name for name, rank in zip(names, ranks, strict=True) if rank >= _Rank.DEPARTMENT)
    return Address(names[chosen], next((unit for unit in units if unit != names[chosen]), None), country)


def _without_country(parts: list[str], text: str) -> tuple[list[str], str]:
    for at in range(len(parts) - 1, max(-1, len(parts) - 3), -1):  # a postal code or a name may trail it
        if found := closing_country(parts[at], text):
            country, before = found
            if _rank(_abbreviated(parts[at])) > _Rank.UNKNOWN:  # University of Hong Kong
                return parts, country
            rest = [*parts[:at], before] if before else parts[:at]
            if len(rest) > 2 and closing_country(rest[-1], text) == (country, ""):  # the state
                rest.pop()
            return rest, country
        if _rank(_abbreviated(parts[at])) > _Rank.UNKNOWN:
            break
    return parts, ""


def _organization(names: list[str], ranks: list[_Rank], abbreviated: bool) -> int:
    """Which part names the organization. In an address that came `abbreviated`, it is the first."""
    best = max(ranks)
    if abbreviated and ranks[0] != _Rank.PLACE and not _SUBORDINATE.match(fold(names[0])):
        return 0
    if best in (_Rank.UNIVERSITY, _Rank.UNKNOWN):
        return ranks.index(best)
    if best < _Rank.BODY and ranks[0] == _Rank.UNKNOWN:  # Google, Health Division
        return 0
    last = len(ranks) - 1 - ranks[::-1].index(best)
    if _SUBORDINATE.match(fold(names[last])) and ranks[last + 1 : last + 2] == [_Rank.UNKNOWN]:
        return last + 1  # Department of Geosciences, Virginia Tech
    return last


@lru_cache(maxsize=2**16)
def _rank(name: str) -> _Rank:
    folded = fold(name)
    if _NOT_A_NAME.match(folded):
        return _Rank.PLACE
    if _SUBORDINATE.match(folded) and " univ" not in folded:
        return _Rank.DEPARTMENT
    for rank, signs in _SIGNS.items():
        if signs.search(folded):
            return rank
    return _Rank.PLACE if _STREET.search(folded) or sum(map(str.isalpha, name)) < 3 else _Rank.UNKNOWN


@lru_cache(maxsize=2**16)
def _spelt_out(part: str) -> bool:
    return " of " in part or any(len(word) > 5 and _STEM.fullmatch(word) for word in fold(part).split())


@lru_cache(maxsize=2**16)
def _abbreviated(part: str) -> str:
    """As Web of Science writes it: "Univ Lund" for "The University of Lund"."""
    words = []
    for word in re.sub(r"['’.]", "", re.sub(r"\b[dl]['’]", "", part)).split():
        folded = fold(word)
        if stem := _STEM.fullmatch(folded):
            words.append(_SHORT[stem[1]].upper() if part.isupper() else _SHORT[stem[1]])
        elif folded in _AND:
            words.append("&")
        elif not (folded in _MINOR and (word.islower() or folded in ("the", "of"))):
            words.append(_SCIENCE.sub("", word))
    return " ".join(words).strip("&-–( ")


@lru_cache(maxsize=2**16)
def short_address(address: str) -> str:
    """ "Univ Lund, Sweden". An address that names no organization is given as it stands."""
    for organization, _, country in parse_addresses(address):
        return f"{organization}, {country}" if country else organization
    return address.strip(" .;")
