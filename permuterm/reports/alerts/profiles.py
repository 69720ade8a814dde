"""Reading and changing alerts/profiles.txt, the saved interests. Changes keep the editor's own lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from permuterm.catalog.storage.atomic_files import replacing
from permuterm.model.diagnostics import PermutermError, UsageError
from permuterm.model.textfile import text_lines

Kind = Literal["author", "work", "words", "query"]

_HEADER = """\
# Profiles for `permuterm alerts`. `permuterm watch` adds to this file, and you may edit it.
# An item is reported to a profile if it meets any line under the profile's name.
#
# [Dr Lind]
# author Lind A
# work Selye H, 1946, J CLIN ENDOCRINOL, V6, P117
# words birth control
# query (asthma OR wheeze) NOT type:letter
"""


@dataclass(frozen=True, slots=True)
class Interest:
    kind: Kind
    text: str

    def __str__(self) -> str:
        return f"{self.kind} {self.text}"


@dataclass(frozen=True, slots=True)
class Profile:
    name: str
    interests: tuple[Interest, ...]


def tidied(text: str, what: str) -> str:
    """`text` as it can stand on a line of the file."""
    line = " ".join(text.split())
    if not line or not line.isprintable():
        raise UsageError(f"{text!r} cannot be {what}", hint="give some printable text")
    return line


class ProfileFile:
    """The file as it stood when it was read. Change it only while holding the catalog's lock."""

    def __init__(self, catalog: Path) -> None:
        self.path = catalog / "alerts" / "profiles.txt"
        self._lines = text_lines(self.path) or _HEADER.splitlines()
        self._parse()

    def find(self, name: str) -> Profile | None:
        """The profile of this name, compared without case."""
        return self._profiles.get(name_key(name))

    def named(self, names: Sequence[str]) -> list[Profile]:
        """These profiles, or with no names all of them, in the file's order."""
        for name in names:
            if not self.find(name):
                raise PermutermError(f"there is no profile {name!r}", hint="`permuterm watch` lists them")
        wanted = set(map(name_key, names))
        return [profile for key, profile in self._profiles.items() if key in wanted or not wanted]

    def add(self, name: str, interests: Sequence[Interest]) -> None:
        own = self._places.get(name_key(name))
        lines = list(map(str, interests))
        if own:
            self._lines[own[-1] + 1 : own[-1] + 1] = lines
        else:
            self._lines += [""] * bool(self._lines[-1].strip()) + [f"[{name}]", *lines]
        self._save()

    def remove(self, name: str, interests: Sequence[Interest] = ()) -> None:
        """Take out some interests, or with none given the whole profile. Comments stay."""
        for place in reversed(self._places[name_key(name)]):
            if not interests or _interest(self._lines[place]) in interests:
                del self._lines[place]
        self._save()

    def _save(self) -> None:
        write_lines(self.path, self._lines)
        self._parse()

    def _parse(self) -> None:
        self._profiles: dict[str, Profile] = {}
        self._places: dict[str, list[int]] = {}
        key = None
        for place, line in enumerate(line.strip() for line in self._lines):
            if not line or line.startswith("#"):
                continue
            if line.startswith("[") and line.endswith("]") and line[1:-1].strip():
                key = name_key(line[1:-1])
                self._profiles.setdefault(key, Profile(" ".join(line[1:-1].split()), ()))
            elif key and (interest := _interest(line)):
                known = self._profiles[key]
                self._profiles[key] = Profile(known.name, tuple(dict.fromkeys([*known.interests, interest])))
            else:
                hint = "write [a name], and under it lines that begin with author, work, words or query"
                raise PermutermError(f"cannot understand {line!r}", str(self.path), place + 1, hint)
            self._places.setdefault(key, []).append(place)


def name_key(name: str) -> str:
    return " ".join(name.split()).casefold()


def _interest(line: str) -> Interest | None:
    first, *words = line.split()
    kinds: tuple[Kind, ...] = get_args(Kind)
    return next((Interest(kind, " ".join(words)) for kind in kinds if words and kind == first.lower()), None)


def write_lines(path: Path, lines: Sequence[str]) -> None:
    path.parent.mkdir(exist_ok=True)
    with replacing(path) as file:
        file.write("".join(f"{line}\n" for line in lines).encode())
