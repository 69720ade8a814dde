"""Listing and unpacking the exports in files, folders, archives and standard input."""

import bz2
import gzip
import io
import itertools
import lzma
import shutil
import sys
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from permuterm.model.diagnostics import Diagnostic, PermutermError, Reporter, writing_to
from permuterm.readers import limits

STANDARD_INPUT = "standard input"
_BLOCK = 2**20
_COMPRESSIONS: dict[tuple[bytes, ...], Callable[[IO[bytes]], Any]] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)): bz2.open,
    (b"\xfd7zXZ\0",): lzma.open,
}
DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
_PACKED = (".gz", ".tgz", ".bz2", ".xz", ".zip", ".xlsx")
_USUAL_EXPANSION = 4
_OFFICE_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "META-INF/manifest.xml"}


class Member(NamedTuple):
    name: str
    blocks: Iterator[bytes]
    alone: bool
    """Named by the user, rather than found among other files in a folder or archive."""


def members(path: str | Path, reporter: Reporter) -> Iterator[Member]:
    """Each file at or under `path`, unpacked. Read one before asking for the next."""
    if str(path) != "-" and Path(path).is_dir():
        for file in sorted(Path(path).rglob("*")):
            if not _hidden(file.relative_to(path).as_posix()) and file.is_file():
                yield from _file_members(file, reporter, alone=False)
    else:
        yield from _file_members(path, reporter, alone=True)


def likely_size(path: str) -> int:
    """About how many bytes `path` unpacks to, from names and sizes alone. A pipe counts as empty."""
    size = 0
    with suppress(OSError, ValueError):  # reading it will say what is wrong
        for file in Path(path).rglob("*") if Path(path).is_dir() else [Path(path)]:
            if file.is_file():
                size += file.stat().st_size * (_USUAL_EXPANSION if file.suffix.lower() in _PACKED else 1)
    return size


def allowance(packed: int) -> int:
    """How many bytes a file of this size may unpack to."""
    return max(limits.UNPACKED_FLOOR, packed * limits.EXPANSION)


def too_large(name: str, allowed: int) -> PermutermError:
    hint = "if it is a real export, unpack it and add what it holds"
    return PermutermError(f"it unpacks to more than the limit of {allowed // 2**20:,} MB", name, hint=hint)


def _hidden(name: str) -> bool:
    """Whether this is a file that an operating system or office program leaves beside a person's own."""
    parts = [part for part in name.split("/") if part != "."]
    return any(
        part.startswith((".", "~$", "__MACOSX")) or part in ("Thumbs.db", "desktop.ini") for part in parts
    )


def _file_members(path: str | Path, reporter: Reporter, alone: bool) -> Iterator[Member]:
    name = STANDARD_INPUT if str(path) == "-" else str(path)
    try:
        with _seekable(path) as stream:
            size = stream.seek(0, io.SEEK_END)
            stream.seek(0)
            yield from _Unpacker(allowance(size), reporter).members(name, stream, alone, depth=0)
    except FileNotFoundError:
        raise PermutermError("no such file", name) from None
    except OSError as error:
        raise PermutermError(f"cannot be read: {(error.strerror or str(error)).lower()}", name) from None


@contextmanager
def _seekable(path: str | Path) -> Iterator[IO[bytes]]:
    if str(path) != "-" and Path(path).is_file():
        with Path(path).open("rb") as stream:
            yield stream
        return
    if str(path) != "-" and Path(path).is_char_device():
        raise PermutermError("this is a device, not a file", str(path))
    name = STANDARD_INPUT if str(path) == "-" else path
    with writing_to(f"a copy of {name} in {tempfile.gettempdir()}"), tempfile.TemporaryFile() as copy:
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else Path(path).open("rb") as pipe:
            shutil.copyfileobj(pipe, copy)
        yield copy


class _Unpacker:
    """Unpacks one file, with one allowance for all that it holds."""

    def __init__(self, allowed: int, reporter: Reporter) -> None:
        self.allowed = self.left = allowed
        self.reporter = reporter

    def members(self, name: str, stream: IO[bytes], alone: bool, depth: int) -> Iterator[Member]:
        if depth > limits.ARCHIVES:
            raise PermutermError(f"archives are nested deeper than the limit of {limits.ARCHIVES}", name)
        blocks = self._blocks(name, stream)
        start = next(blocks, b"")
        blocks = itertools.chain([start], blocks)
        opener = next((opener for marks, opener in _COMPRESSIONS.items() if start.startswith(marks)), None)
        archive = start.startswith((b"PK\x03\x04", b"PK\x05\x06")) or start[257:263] in (
            b"ustar\0",
            b"ustar ",
        )
        if not opener and not archive:
            yield Member(name, blocks, alone)
            return
        with (
            writing_to(f"a copy of {name} in {tempfile.gettempdir()}"),
            tempfile.SpooledTemporaryFile(16 * _BLOCK) as copy,
        ):
            if depth:
                for block in blocks:
                    copy.write(block)
                stream = copy
            stream.seek(0)
            try:
                if opener:
                    yield from self.members(name, opener(stream), alone, depth + 1)
                elif start.startswith(b"PK"):
                    yield from self._zipped(name, stream, alone, depth + 1)
                else:
                    yield from self._tarred(name, stream, depth + 1)
            except (*DAMAGE, NotImplementedError) as error:
                raise PermutermError(f"the archive is damaged or truncated ({error})", name) from None

    def _zipped(self, name: str, stream: IO[bytes], alone: bool, depth: int) -> Iterator[Member]:
        with zipfile.ZipFile(stream) as archive:
            if sum(part.file_size for part in archive.infolist()) > self.left:
                raise too_large(name, self.allowed)
            if _OFFICE_PARTS.intersection(archive.namelist()):  # a workbook is one export
                stream.seek(0)
                yield Member(name, self._blocks(name, stream), alone)
                return
            for part in sorted(archive.infolist(), key=lambda part: part.filename):
                if part.flag_bits & 1:
                    raise PermutermError("the archive is encrypted", name, hint="unpack it first")
                if not part.filename.endswith("/") and not _hidden(part.filename):
                    with archive.open(part) as inner:
                        yield from self.members(f"{name}/{part.filename}", inner, False, depth)

    def _tarred(self, name: str, stream: IO[bytes], depth: int) -> Iterator[Member]:
        with tarfile.open(fileobj=stream, mode="r:") as archive:
            for part in archive:
                if part.isfile() and not _hidden(part.name) and (inner := archive.extractfile(part)):
                    yield from self.members(f"{name}/{part.name}", inner, False, depth)

    def _blocks(self, name: str, stream: Any) -> Iterator[bytes]:
        block = bytearray()
        try:
            while part := stream.read1(_BLOCK):  # unlike read, it gives up what came before a break
                block += part
                self.left -= len(part)
                if self.left < 0:
                    raise too_large(name, self.allowed)
                if len(block) >= _BLOCK:
                    yield bytes(block)
                    block.clear()
        except EOFError:
            message = "the file is truncated: its compressed data ends early"
            self.reporter.warn(Diagnostic(message, name, hint="copy or export it again"))
        except DAMAGE as error:
            raise PermutermError(f"the file is damaged ({error})", name) from None
        yield bytes(block)
