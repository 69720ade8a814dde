"""The base class of the tables in permuterm.toml."""

import msgspec


class Section(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A table of settings. Each field's `Meta(description=...)` is its comment in a new catalog's file."""
