"""Reading permuterm.toml, overriding its settings, and writing it for a new catalog."""

import json
import re
import textwrap
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import msgspec
import msgspec.inspect as types

from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.model.settings import Settings
from permuterm.model.settings.presets import own_values, with_preset
from permuterm.model.textfile import text_lines

Key = tuple[str, ...]

_INTRODUCTION = """\
# The settings of this catalog, in TOML. One with a # before its name is shown with its default.
# To change it, take away the #.
"""
# A catalog whose file lacks these keeps the headings that it has always had, so they are not the defaults.
_IN_NEW_CATALOGS: dict[Key, object] = {("words", "noun_phrases"): True, ("words", "furniture"): "omit"}
_TYPE_WORDS = {
    "int": "a whole number",
    "float": "a number",
    "str": "text in quotes",
    "bool": "true or false",
    "array": "a list in brackets",
    "object": "a table",
}


class _Fault(Exception):
    def __init__(self, key: Key, message: str, hint: str | None = None) -> None:
        self.key, self.hint = key, hint
        self.message = f"{'.'.join(key)}: {message}" if key else message


def text_of(path: Path) -> str:
    """The text of a settings file, whatever its encoding and line ends."""
    return "".join(f"{line}\n" for line in text_lines(path))


def load_settings(path: Path) -> Settings:
    """The settings in a file, or the defaults if there is no such file."""
    text = text_of(path)
    try:
        return _converted(tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        place = re.search(r" \(at (?:line (\d+).*|end of document)\)$", str(error))
        cause = str(error)[: place.start()] if place else "a value is too large"
        line = int(place[1] or text.rstrip().count("\n") + 1) if place else None
        hint = 'a setting looks like title = "Annals", with text in straight quotes'
        raise PermutermError(f"is not valid TOML ({cause})", str(path), line, hint) from error
    except _Fault as fault:
        raise PermutermError(fault.message, str(path), _line_of(fault.key, text), fault.hint) from None


def with_overrides(settings: Settings, overrides: Iterable[str]) -> Settings:
    """`settings` as changed by assignments such as "layout.columns=3". Text needs no quotes."""
    tables = own_values(settings)
    for override in overrides:
        name, equals, value = map(str.strip, override.partition("="))
        table, dot, setting = name.partition(".")
        if not equals or not dot:
            hint = _suggestion((name,)) if equals else None
            raise UsageError(f"{override!r} is not a setting", hint=hint or "write table.name=value")
        tables.setdefault(table, {})[setting] = value_of(value, (table, setting))
    return checked_settings(tables)


def checked_settings(tables: dict[str, Any]) -> Settings:
    """The settings that `tables` give. They come from a user's arguments, so a fault has no line."""
    try:
        return _converted(tables)
    except _Fault as fault:
        raise UsageError(fault.message, hint=fault.hint) from None


def new_settings() -> Settings:
    """The settings of a new catalog, and of a build without one."""
    return with_overrides(
        Settings(), assignments({".".join(key): value for key, value in _IN_NEW_CATALOGS.items()})
    )


def assignments(values: Mapping[str, object]) -> list[str]:
    """What `with_overrides` takes, from names and exact values. None leaves a setting as it is."""
    return [f"{name}={_toml(value)}" for name, value in values.items() if value is not None]


def settings_text() -> str:
    """The permuterm.toml of a new catalog, which explains every setting."""
    lines = [_INTRODUCTION]
    defaults = msgspec.to_builtins(Settings())
    for table, fields in _tables().items():
        lines.append(f"[{table}]\n")
        for name, kind in fields.items():
            extra = kind.extra_json_schema if isinstance(kind, types.Metadata) else None
            lines += [f"# {line}" for line in textwrap.wrap((extra or {}).get("description", ""), 98)]
            if choices := _choices(kind):
                lines.append(f"# One of {choices}.")
            default = defaults[table][name]
            if (table, name) in _IN_NEW_CATALOGS:
                lines.append(f"{name} = {_toml(_IN_NEW_CATALOGS[table, name])}\n")
            else:
                lines.append(f"# {name}: not set\n" if default is None else f"# {name} = {_toml(default)}\n")
    return "\n".join(lines)


def _tables() -> dict[str, dict[str, types.Type]]:
    """The type of each setting of each table."""

    def fields(kind: types.Type) -> dict[str, types.Type]:
        struct = _bare(kind)
        assert isinstance(struct, types.StructType)
        return {field.encode_name: field.type for field in struct.fields}

    return {table: fields(kind) for table, kind in fields(types.type_info(Settings)).items()}


def _bare(kind: types.Type) -> types.Type:
    return kind.type if isinstance(kind, types.Metadata) else kind


def _choices(kind: types.Type | None) -> str | None:
    bare = kind and _bare(kind)
    return ", ".join(map(_toml, bare.values)) if isinstance(bare, types.LiteralType) else None


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(each)}" for key, each in value.items()) + "}"
    return json.dumps(value, ensure_ascii=False, default=str)  # a path is text


def value_of(text: str, key: Key) -> object:
    """The value that `text` most likely means for the setting `key`."""
    readings: list[object] = [text, [part.strip() for part in text.split(",") if part.strip()]]
    with suppress(ValueError, RecursionError):
        readings.insert(0, tomllib.loads(f"value = {text}")["value"])
    for reading in readings:
        try:
            msgspec.convert({key[0]: {key[1]: reading}}, Settings)
        except msgspec.ValidationError:
            continue
        return reading
    # The complaint should be of what is wrong with the list, not that the text is none.
    is_list = _item_type(_tables().get(key[0], {}).get(key[1])) is not None
    return readings[-1] if is_list and not isinstance(readings[0], list) else readings[0]


def _item_type(kind: types.Type | None) -> types.Type | None:
    bare = kind and _bare(kind)
    return bare.item_type if isinstance(bare, types.CollectionType) else None


def _converted(tables: dict[str, Any]) -> Settings:
    try:
        return msgspec.convert(with_preset(tables), Settings)
    except msgspec.ValidationError as error:
        raise _explained(str(error), tables) from None


def _explained(complaint: str, tables: dict[str, Any]) -> _Fault:
    """A validation error in an editor's words."""
    known = _tables()
    for key in _unknown(tables, known):
        return _Fault(key, "there is no such setting", _suggestion(key))
    message, _, place = complaint.partition(" - at `$.")
    key = tuple(re.findall(r"[a-z_]\w*", place))[:2]
    kind, value = (known[key[0]][key[1]], tables[key[0]][key[1]]) if len(key) == 2 else (None, None)
    if value and (item := re.search(r"\[(\d+)\]", place)):
        kind, value = _item_type(kind), value[int(item[1])]
    if choices := _choices(kind):
        return _Fault(key, f"{_toml(str(value))} is not one of {choices}")
    if key[-1:] in (("left_head",), ("right_head",)) and isinstance(value, str):
        return _Fault(key, "braces may hold only title, period, heading, part, first or last")
    message = re.sub(r", got `.*`$", "", message.replace(" | null", ""))
    message = re.sub(r"`([\w |]+)`", lambda found: _in_words(found[1]), message)
    message = (
        message.replace(">=", "of at least").replace("<=", "of at most").replace("length of at", "length at")
    )
    return _Fault(key, message[:1].lower() + message[1:])


def _in_words(kinds: str) -> str:
    return " or ".join(_TYPE_WORDS.get(kind, kind) for kind in kinds.split(" | "))


def _unknown(tables: dict[str, Any], known: dict[str, dict[str, types.Type]]) -> Iterator[Key]:
    for table, values in tables.items():
        if table not in known:
            yield (table,)
        elif isinstance(values, dict):
            yield from ((table, name) for name in values if name not in known[table])


def _suggestion(key: Key) -> str | None:
    known = _tables()
    if len(key) == 1 and (close := get_close_matches(key[0], known, 1, 0.75)):
        return f"did you mean [{close[0]}]?"
    homes = {name: table for table, fields in known.items() for name in fields}
    homes |= dict.fromkeys(known.get(key[0], ()), key[0])
    if close := get_close_matches(key[-1], homes, 1, 0.7):
        return f"did you mean {homes[close[0]]}.{close[0]}?"
    return f"the tables are {', '.join(known)}" if len(key) == 1 else None


def _line_of(key: Key, text: str) -> int | None:
    """The line that sets `key`, or else the one that opens its table. tomllib keeps no places."""
    table: Key = ()
    nearest = None
    for number, line in enumerate(text.split("\n"), 1):
        if opening := re.match(r"\s*\[+([^\[\]#,]*)\]+\s*(?:#|$)", line):
            table = here = _parts(opening[1])
        elif setting := re.match(r"([^=#]+)=", line):
            here = table + _parts(setting[1])
        else:
            continue
        if here[: len(key)] == key:
            return number
        if here == key[: len(here)]:
            nearest = number
    return nearest


def _parts(dotted: str) -> Key:
    return tuple(part.strip(" \t\"'") for part in dotted.split("."))
