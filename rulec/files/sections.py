"""The container of tables, models and indexes: a header, then named sections.

    magic (8 bytes) | header length, XXH3 of all that follows (little-endian uint64 each) | JSON header | sections

Sections start at multiples of 8 bytes. A reader ignores sections and metadata that it does not know,
so a kind of file can grow without a new version.
"""

import json
import os
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress
from threading import Thread
from typing import Any, NamedTuple

import xxhash

from rulec.errors import StorageError
from rulec.files.mapping import shared_map
from rulec.files.text import StrPath

_MAGIC = b"\x89RULEC\r\n"
_PREAMBLE = struct.Struct("<8sQQ")
_CHECKING: dict[object, tuple[xxhash.xxh3_64, Thread]] = {}  # by memory map


class FileKind(NamedTuple):
    name: str  # "table"
    version: int  # the newest that this release reads, and the one that it writes
    command: str  # the command that makes such a file


def write_sections(
    path: StrPath, kind: FileKind, meta: Mapping[str, Any], sections: Mapping[str, bytes | memoryview]
) -> None:
    """Equal arguments give equal bytes."""
    from rulec.files.atomic import replacing

    spans, blocks, size = {}, [], 0
    for name, data in sorted(sections.items()):
        padding = bytes(-len(data) % 8)
        spans[name] = (size, len(data))
        blocks += [data, padding]
        size += len(data) + len(padding)
    fields = {"kind": kind.name, "version": kind.version, "size": size, "meta": meta, "sections": spans}
    header = json.dumps(fields, sort_keys=True).encode()
    header += b" " * (-len(header) % 8)
    checksum = xxhash.xxh3_64(header)  # several times faster than CRC-32, so every open can check the whole file
    for block in blocks:
        checksum.update(block)
    with replacing(path) as file:
        file.writelines([_PREAMBLE.pack(_MAGIC, len(header), checksum.intdigest()), header, *blocks])


def is_section_file(path: StrPath) -> bool:
    """Whether `path` is a file that rulec made, for options that also take plain text."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            return file.read(len(_MAGIC)) == _MAGIC
    except OSError:
        return False


def check_ahead(path: StrPath) -> None:
    """Starts on the checksum of a file that is about to be opened, so that the caller can import modules meanwhile."""
    if is_section_file(path):
        with suppress(OSError, RuntimeError):  # Opening it will then do the work, or say what is wrong.
            data, checksum = shared_map(path), xxhash.xxh3_64()
            thread = Thread(target=checksum.update, args=[memoryview(data)[_PREAMBLE.size :]])
            thread.start()
            _CHECKING[data] = checksum, thread


def _checksum(data: memoryview) -> int:
    if data.obj not in _CHECKING:
        return xxhash.xxh3_64_intdigest(data[_PREAMBLE.size :])
    checksum, thread = _CHECKING.pop(data.obj)
    thread.join()
    return checksum.intdigest()


class SectionFile:
    """An open file of one kind, checked whole. `file[name]` is a section's bytes."""

    def __init__(self, path: StrPath, kind: FileKind) -> None:
        self.path, self._kind = path, kind
        data = self._map()
        _, length, self.checksum = _PREAMBLE.unpack_from(data)
        header = self._header(data[_PREAMBLE.size : _PREAMBLE.size + length], length)
        self._body = data[_PREAMBLE.size + length :]
        if len(self._body) < header["size"]:
            raise self._unusable(f"the {kind.name} is truncated")
        if _checksum(data) != self.checksum:
            raise self._unusable(f"the {kind.name} is corrupt: its checksum does not match")
        self.version: int = header["version"]
        self.meta: dict[str, Any] = header["meta"]
        self._spans: dict[str, list[int]] = header["sections"]

    def __contains__(self, name: str) -> bool:
        return name in self._spans

    def __iter__(self) -> Iterator[str]:
        return iter(self._spans)

    def __getitem__(self, name: str) -> memoryview:
        start, length = self._spans[name]
        return self._body[start : start + length]

    def _map(self) -> memoryview:
        try:
            with open(self.path, "rb") as file:
                preamble = file.read(_PREAMBLE.size)
                if not preamble.startswith(_MAGIC):
                    raise self._unusable(f"this is not a rulec {self._kind.name}")
                if len(preamble) < _PREAMBLE.size:
                    raise self._unusable(f"the {self._kind.name} is truncated")
            return memoryview(shared_map(self.path))
        except OSError as error:
            remedy = f"Check the path, or make one with `{self._kind.command}`"
            raise StorageError(f"cannot read the {self._kind.name}: {error.strerror}", remedy, self.path) from error

    def _header(self, data: memoryview, length: int) -> dict[str, Any]:
        name = self._kind.name
        if len(data) < length:
            raise self._unusable(f"the {name} is truncated")
        try:
            header: dict[str, Any] = json.loads(bytes(data))
            found, version, _ = header["kind"], int(header["version"]), int(header["size"])
        except (ValueError, KeyError, TypeError):
            raise self._unusable(f"the {name} is corrupt: its header cannot be read") from None
        if found != name:
            raise self._unusable(f"this is a rulec {found}, not a {name}")
        if version > self._kind.version:
            raise StorageError(
                f"the {name} has format version {version}, newer than the {self._kind.version} that this rulec reads",
                f"Upgrade rulec, or make it again with `{self._kind.command}`",
                self.path,
            )
        return header

    def _unusable(self, problem: str) -> StorageError:
        return StorageError(problem, f"Make a new one with `{self._kind.command}`", self.path)
