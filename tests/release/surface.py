"""The public surface as lines of text, each of them one promise.

`python -m tests.release.surface` adds what is new to surface.txt, and never takes a line out.
"""

import dataclasses
import inspect
import os
import tempfile
import types
import typing
from pathlib import Path

import msgspec
import typer

import permuterm
from permuterm.api.export import TABLES
from permuterm.api.serve import Published
from permuterm.cli import app
from permuterm.model.settings import Settings
from permuterm.reports.resolution_rates import Resolution
from permuterm.web.app import create_app
from permuterm.web.build_routes import Build

LISTING = Path(__file__).with_name("surface.txt")


def surface():
    return [*_commands(), *_settings(), *_tables(), *_library(), *_routes(), *_answers()]


def promised():
    return LISTING.read_text(encoding="utf-8").splitlines()


def commands():
    """Each command by its name, with the options that stand before any under the name ""."""
    group = typer.main.get_command(app)
    return {"": group, **group.commands}


def settings():
    """Each setting's field by its dotted name."""
    tables = msgspec.structs.fields(Settings)
    return {f"{t.name}.{field.name}": field for t in tables for field in msgspec.structs.fields(t.type)}


def _commands():
    for name, command in commands().items():
        start = f"command permuterm {name}".strip()
        yield start
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for place, each in enumerate(arguments, 1):
            marks = {"required": each.required, "repeated": each.nargs < 0}
            yield " ".join([start, f"argument {place}", *filter(marks.get, marks)])
        for each in (each for each in command.params if each not in arguments):
            marks = {"VALUE": not each.is_flag, "required": each.required, "repeated": each.multiple}
            marks[f"= {each.default}"] = each.default is not None and not each.is_flag
            for flag in [*each.opts, *each.secondary_opts]:
                yield " ".join([start, flag, *filter(marks.get, marks)])
            yield from (f"{start} {each.opts[0]} may be {c}" for c in getattr(each.type, "choices", ()))


def _settings():
    for name, field in settings().items():
        yield f"setting {name}: {_spelt(field.type)} = {msgspec.json.encode(field.default).decode()}"
        yield from _choices(f"setting {name}", field.type)


def _tables():
    return (f"table {name}.{column}" for name, table in TABLES.items() for column in table.columns)


def _library():
    for name in permuterm.__all__:
        value = getattr(permuterm, name)
        if inspect.isfunction(value):
            yield from _signature(name, value)
        elif dataclasses.is_dataclass(value):
            yield from _fields(f"library {name}", value)
        else:
            yield f"library class {name}({value.__base__.__name__})"
            for method, function in vars(value).items():
                if inspect.isfunction(function) and (method == "__init__" or not method.startswith("_")):
                    yield from _signature(f"{name}.{method}", function)


def _signature(name, function):
    hints = typing.get_type_hints(function)
    yield f"library {name}() -> {_spelt(hints['return'])}"
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for place, each in enumerate(parameters, 1):
        start = f"library {name}({'*' if each.kind == each.KEYWORD_ONLY else place}, {each.name}"
        default = "" if each.default is each.empty else f" = {each.default!r}"
        yield f"{start}: {_spelt(hints[each.name])}{default})"
        yield from _choices(f"{start})", hints[each.name])


def _fields(path, kind):
    """A type that is not exported has no public name, so its fields are listed where it is held."""
    for name, hint in typing.get_type_hints(kind, localns={"Resolution": Resolution}).items():
        yield f"{path}.{name}: {_spelt(hint)}"
        yield from _choices(f"{path}.{name}", hint)
        for inner in filter(_nameless, _parts(hint)):
            yield from _fields(f"{path}.{name}", inner)


def _nameless(hint):
    return dataclasses.is_dataclass(hint) and getattr(permuterm, hint.__name__, None) is not hint


def _parts(hint):
    yield hint
    for argument in typing.get_args(hint):
        yield from _parts(argument)


def _choices(start, hint):
    literals = (part for part in _parts(hint) if typing.get_origin(part) is typing.Literal)
    return (f"{start} may be {value}" for literal in literals for value in typing.get_args(literal))


def _spelt(hint):
    """A type in words that are the same in every version of Python."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Annotated:
        return _spelt(arguments[0])
    if origin is typing.Literal:
        return type(arguments[0]).__name__
    if origin in (typing.Union, types.UnionType):
        return " | ".join(sorted(map(_spelt, arguments), key=lambda name: (name == "None", name)))
    if origin is os.PathLike:
        return "PathLike"
    if origin or isinstance(hint, list):
        return f"{origin.__name__ if origin else ''}[{', '.join(map(_spelt, arguments or hint))}]"
    if _nameless(hint):
        return "object"
    return {None: "None", type(None): "None", ...: "..."}.get(hint) or hint.__name__


def _routes():
    with tempfile.TemporaryDirectory() as folder:
        described = create_app(permuterm.init(folder)).openapi()
    for path, methods in described["paths"].items():
        for method, operation in methods.items():
            yield (start := f"route {method.upper()} {path}")
            for name, schema, required in _parameters(operation, described["components"]["schemas"]):
                default = f" = {schema['default']}" if schema.get("default") not in (None, "", []) else ""
                yield f"{start} {name}{' required' * required}{default}"
                for variant in schema.get("anyOf") or [schema.get("items", schema)]:
                    yield from (f"{start} {name} may be {value}" for value in variant.get("enum", ()))


def _answers():
    """Those that are not the result of a library function."""
    for path, kind in ("/build", Build), ("/editions", Published):
        yield from _fields(f"route GET {path} result", kind)


def _parameters(operation, schemas):
    for each in operation.get("parameters", ()):
        yield each["name"], each["schema"], each.get("required", False)
    for body in operation.get("requestBody", {}).get("content", {}).values():
        form = schemas[body["schema"]["$ref"].rpartition("/")[2]]
        for name, schema in form["properties"].items():
            yield name, schema, name in form.get("required", ())


if __name__ == "__main__":
    lines = dict.fromkeys([*promised(), *surface()])
    LISTING.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8", newline="\n")
