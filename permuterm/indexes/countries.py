"""The country that an address ends with, under one name however the source writes it."""

import re
from functools import cache
from typing import Any

from permuterm.model.filing import fold

USA = "USA"

# Short names in place of ISO 3166's, and the other forms that databases and authors use.
_FORMS = {
    USA: "United States; US; U S A; U S; Ariz; Calif; Colo; Conn; Fla; Mass; Mich; Minn; Tenn; Tex; Wis",
    "United Kingdom": "UK; U K; England; Scotland; Wales; North Ireland; Northern Ireland; Great Britain",
    "Australia": "New South Wales; Queensland; Tasmania",
    "Austria": "Österreich",
    "Belarus": "Byelarus",
    "Belgium": "Belgique; België",
    "Bosnia and Herzegovina": "Bosnia & Herceg; Bosnia",
    "Brazil": "Brasil",
    "Brunei": "Brunei Darussalam",
    "Central African Republic": "Cent Afr Republ",
    "China": "Peoples R China; PR China; P R China; People's Republic of China; PRC",
    "Côte d'Ivoire": "Cote Ivoire; Ivory Coast",
    "Czech Republic": "Czechia",
    "Czechoslovakia": "",
    "Denmark": "Danmark",
    "Dominican Republic": "Dominican Rep",
    "DR Congo": "Congo, The Democratic Republic of the; Democratic Republic Congo; Dem Rep Congo; Zaire; "
    "Democratic Republic of the Congo; Democratic Republic of Congo",
    "Equatorial Guinea": "Equat Guinea",
    "Eswatini": "Swaziland",
    "Falkland Islands": "Falkland Islands (Malvinas); Falkland Island",
    "French Polynesia": "Fr Polynesia",
    "Germany": "Deutschland; Fed Rep Ger; Ger Dem Rep; FRG; West Germany",
    "Italy": "Italia",
    "Macao": "Macau",
    "Micronesia": "Micronesia, Federated States of",
    "Mongolia": "Mongol Peo Rep",
    "Netherlands": "The Netherlands; Nederland",
    "North Macedonia": "Macedonia",
    "Norway": "Norge",
    "Palestine": "Palestine, State of",
    "Papua New Guinea": "Papua N Guinea",
    "Poland": "Polska",
    "Russia": "Russian Federation",
    "South Korea": "Korea; Republic of Korea",
    "Spain": "España",
    "Sweden": "Sverige",
    "Switzerland": "Schweiz; Suisse",
    "Trinidad and Tobago": "Trinid & Tobago; Trinidad Tobago",
    "Türkiye": "Turkey",
    "United Arab Emirates": "U Arab Emirates; UAE",
    "USSR": "",
    "Kosovo": "",
    "Vatican": "Holy See (Vatican City State); Vatican City",
    "Yugoslavia": "",
}
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST = 7  # words in a country's name
_STATE_CODE = re.compile(r"(?:^|\s)([A-Z]{2})(?:\s+\d{5}(?:-\d{4})?)?$")
_CAUCASUS = re.compile(r"tbilisi|batumi|kutaisi|rep(?:ublic)? of georgia", re.IGNORECASE)


def closing_country(part: str, address: str) -> tuple[str, str] | None:
    """The country that one comma-parted `part` of `address` ends with, and what stands before it."""
    names, states = _gazetteer()
    words = list(_WORD.finditer(part))[-_LONGEST:]
    folded = [fold(word[0]) for word in words]
    for start, word in enumerate(words):
        if country := names.get(tuple(folded[start:])):
            if country == "Georgia" and not _CAUCASUS.search(address):
                country = USA
            return country, part[: word.start()].strip()
    code = _STATE_CODE.search(part)
    return (USA, part[: code.start()]) if code and code[1] in states else None


@cache
def _gazetteer() -> tuple[dict[tuple[str, ...], str], set[str]]:
    """Each name's country, states and provinces included; and the postal codes of the American states."""
    import pycountry

    short = {_key(form): name for name, forms in _FORMS.items() for form in [name, *forms.split(";")] if form}
    federations = {"US": USA, "CA": "Canada"}
    regions: list[Any] = [region for region in pycountry.subdivisions if region.country_code in federations]
    names = {_key(region.name): federations[region.country_code] for region in regions}
    for entry in pycountry.countries:
        forms = [getattr(entry, kind, entry.name) for kind in ("common_name", "name", "official_name")]
        names |= dict.fromkeys(map(_key, forms), short.get(_key(forms[0]), forms[0]))
    return names | short, {state.code[3:] for state in regions if state.country_code == "US"}


def _key(name: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(fold(name)))
