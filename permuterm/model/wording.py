"""The message catalogue: all the wording that an edition prints, by key, in one language."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from pathlib import Path
from string import Formatter
from typing import Any

from permuterm.model.alphabets import Alphabet, alphabet_of
from permuterm.model.diagnostics import PermutermError
from permuterm.model.resources import shipped
from permuterm.model.textfile import text_lines

ENGLISH = "en"


@dataclass(frozen=True, eq=False)
class Wording:
    """Call it with a key, such as "book.volume_of", and the values that the message names."""

    language: str
    messages: dict[str, str] = field(repr=False)

    def __call__(self, key: str, /, **values: Any) -> str:
        message, values = self.message(key, **values)
        return message.format(**values)

    def __contains__(self, key: str) -> bool:
        return key in self.messages

    @property
    def alphabet(self) -> Alphabet:
        """The order in which the language files its letters."""
        return alphabet_of(self.language)

    def message(self, key: str, /, **values: Any) -> tuple[str, dict[str, Any]]:
        """The unfilled message, in the form that a `count` calls for, and the values to fill it with."""
        if "count" in values:
            if key not in self.messages:
                key += ".one" if values["count"] == 1 else ".other"
            values["count"] = self.number(values["count"])
        return self.messages[key], values

    def number(self, value: float, form: str = ",") -> str:
        """A number in a format such as ",.1f", with the language's own separators."""
        marks = {",": self.messages["signs.thousands"], ".": self.messages["signs.decimal"]}
        return format(value, form).translate(str.maketrans(marks))

    def table(self, name: str) -> dict[str, str]:
        """The messages of one table, in the order of the English file."""
        return self._tables[name]

    @cached_property
    def _tables(self) -> dict[str, dict[str, str]]:
        tables: dict[str, dict[str, str]] = {}
        for key, text in self.messages.items():
            table, _, name = key.rpartition(".")
            tables.setdefault(table, {})[name] = text
        return tables


@cache
def english() -> Wording:
    """The shipped English wording, for text that is not part of an edition."""
    return Wording(ENGLISH, _read(_file(shipped("templates"), ENGLISH)))


def load_wording(language: str, catalog: Path) -> Wording:
    """The shipped messages of a language, with the catalog's own over them and English in any gaps."""
    folders = shipped("templates"), catalog / "templates"
    files = [path for folder in folders if (path := _file(folder, language)).is_file()]
    if not files and not _is_language(language.partition("-")[0]):
        hint = f"give an ISO 639 code, such as sv, or write templates/messages/{language}.toml in the catalog"
        raise PermutermError(f"there is no wording in the language {language!r}", hint=hint)
    return _merged(language, tuple((path, path.read_bytes()) for path in files))


def _is_language(code: str) -> bool:
    from pycountry import languages

    return bool(languages.get(alpha_2=code) or languages.get(alpha_3=code))


@lru_cache(maxsize=8)
def _merged(language: str, files: tuple[tuple[Path, bytes], ...]) -> Wording:
    """Each file comes with its content, so that an edited file is read again."""
    messages = dict(english().messages)
    for path, _ in files:
        if path != _file(shipped("templates"), ENGLISH):
            messages |= {key: _checked(key, text, path) for key, text in _read(path).items()}
    return Wording(language, messages)


def _file(templates: Path, language: str) -> Path:
    return templates / "messages" / f"{language}.toml"


def _read(path: Path) -> dict[str, Any]:
    try:
        return dict(_flattened(tomllib.loads("\n".join(text_lines(path)))))
    except (ValueError, RecursionError) as error:
        raise PermutermError(f"is not valid TOML ({error})", str(path)) from error


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


def _checked(key: str, text: object, path: Path) -> str:
    """`text`, once it is known that it can stand in for the English message."""
    from difflib import get_close_matches

    model = english().messages
    if key not in model:
        hint = next((f"did you mean {close}?" for close in get_close_matches(key, model, 1)), None)
        raise PermutermError(f"{key}: there is no such message", str(path), hint=hint)
    if not isinstance(text, str):
        raise PermutermError(f"{key}: expected text in quotes", str(path))
    allowed = _placeholders(model[key])
    try:
        unknown = _placeholders(text) - allowed
    except ValueError:
        raise PermutermError(f"{key}: a brace has no partner", str(path), hint="write {{ for {") from None
    if unknown:
        hint = f"it can have {', '.join(sorted(allowed))}" if allowed else "it has nothing to fill in"
        raise PermutermError(f"{key}: {min(unknown)} cannot be filled in", str(path), hint=hint)
    return text


def _placeholders(message: str) -> set[str]:
    return {
        f"{{{name}{f'!{conversion}' if conversion else ''}{f':{form}' if form else ''}}}"
        for _, name, form, conversion in Formatter().parse(message)
        if name is not None
    }
