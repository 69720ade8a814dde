"""How an edition was made, and why it is out of date, in an editor's words."""

from permuterm.api.serve import EVERY_TERM, Published
from permuterm.web.setting_controls import control_of

_CHANGED = {
    "records": "the records",
    "decisions": "the decisions",
    "stoplists": "the stop lists",
    "templates": "the templates or fonts",
    "preface": "the preface",
    "settings": "the settings",
}
_ECONOMIES = {
    "economy.run_in_single_items": "a term with one item has its co-terms run in",
    "economy.citing_locators_only": "citing items are given as locators alone",
    "economy.run_in_locators": "the locators of an entry share a line",
    "economy.third_terms_from": "no pair is divided by third terms",
    "layout.style": "the style is dense",
}


def made_with(published: Published) -> list[tuple[str, str]]:
    """The label and value of its preset, its period, its size, and each setting that was not the preset's."""
    controls = [(control_of(name), value) for name, value in (published.settings or {}).items()]
    rows = [(control.label, control.said(value)) for control, value in controls]
    rows += [("Period", published.edition.period or "All years")]
    rows += [("Page size", "{:g} × {:g} mm".format(*published.edition.trim))]
    return sorted(rows, key=lambda row: (row[0] != "Preset", row[0] != "Period"))


def changes(published: Published) -> str:
    """What has changed since it was built, as in "the records and the settings"."""
    *others, last = (_CHANGED[name] for name in published.changed or ())
    return f"{', '.join(others)} and {last}" if others else last


def changed_settings(published: Published) -> list[tuple[str, str, str]]:
    """The label of each, its value in the edition, and its value now."""
    controls = [(control_of(change.name), change) for change in published.changed_settings]
    rows = [(control.label, control.said(each.then), control.said(each.now)) for control, each in controls]
    return rows + [("Preface", "As it was", "Changed")] * ("preface" in (published.changed or ()))


def may_have_other_settings(published: Published) -> bool:
    return published.changed is None or bool(changed_settings(published))


def economy(assignment: str) -> str:
    """One of an edition's economies, such as "economy.rare_items=3"."""
    name, _, value = assignment.partition("=")
    if name == "layout.type_size":
        return f"the type is {value} pt"
    if name != "economy.rare_items" or not value.isdecimal():
        return _ECONOMIES.get(name, assignment)
    if int(value) >= EVERY_TERM:
        return "every term lists only its locators"
    return f"a term with {'one item' if value == '1' else f'up to {value} items'} lists only its locators"
