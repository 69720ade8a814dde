"""The presets: for each, the settings to which it gives other defaults."""

from typing import Any

import msgspec

from permuterm.model.settings import Settings

Tables = dict[str, dict[str, Any]]

PRESETS: dict[str, Tables] = {
    "sci": {},
    "journal": {
        "edition": {
            "parts": ("subject", "authors", "reviewed"),
            "formats": ("html", "pdf", "docx"),
            "front_matter": False,
            "cover": False,
            "page_multiple": 1,
        },
        "layout": {
            "style": "journal",
            "typeface": "PT Serif",
            "fallback_fonts": ("DejaVu Serif",),
            "run_on": True,
            "tabs": False,
            "letter_heads": False,
            "left_head": "{title}",
            "right_head": "{part}",
        },
        "entries": {"subject": "items", "case": "text", "locator": "volume", "codes": False},
    },
}


def with_preset(tables: dict[str, Any]) -> dict[str, Any]:
    """The tables of a settings file, with the defaults of its preset wherever it is silent."""
    edition = tables.get("edition")
    name = edition.get("preset") if isinstance(edition, dict) else None
    defaults = PRESETS.get(name, {}) if isinstance(name, str) else {}
    own = {table: tables.get(table, {}) for table in defaults}
    return tables | {
        table: defaults[table] | own[table] for table in defaults if isinstance(own[table], dict)
    }


def defaults_of(preset: str) -> Tables:
    """Every setting, as it is where nothing but the preset has been chosen."""
    tables: Tables = msgspec.to_builtins(
        msgspec.convert(with_preset({"edition": {"preset": preset}}), Settings)
    )
    return tables


def dotted(tables: Tables) -> dict[str, Any]:
    """The values by names such as "layout.paper". Lists are tuples, as they are in `Settings`."""
    return {
        f"{table}.{name}": tuple(value) if isinstance(value, list) else value
        for table, values in tables.items()
        for name, value in values.items()
    }


def own_values(settings: Settings) -> Tables:
    """The settings that differ from those of their preset, and the preset's name."""
    usual = defaults_of(settings.edition.preset)
    tables = {
        table: {name: value for name, value in values.items() if value != usual[table][name]}
        for table, values in msgspec.to_builtins(settings).items()
    }
    return tables | {"edition": tables["edition"] | {"preset": settings.edition.preset}}
