"""The user's cache of what every compile would otherwise work out again. It can be deleted at any time."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path

import xxhash

from rulec.errors import StorageError
from rulec.files.sections import FileKind, SectionFile, write_sections
from rulec.files.strings import Sections

_KIND = FileKind("cache", 1, "rulec compile")


def cached_sections(name: str, make: Callable[[], Mapping[str, bytes]]) -> Sections:
    """The sections that `make` gives, from the cache if this very code has made them before."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rulec", "compile")
    path = folder / xxhash.xxh3_64_hexdigest(name.encode())
    with suppress(StorageError):
        file = SectionFile(path, _KIND)
        if file.meta["code"] == _code_checksum():
            return file
    sections = make()
    with suppress(StorageError):  # Without a cache, the next compile is only slower.
        write_sections(path, _KIND, {"code": _code_checksum()}, sections)
    return sections


@cache
def _code_checksum() -> str:
    digest = xxhash.xxh3_64()
    for path in sorted(Path(__file__).parents[1].rglob("*")):
        if path.suffix in (".py", ".tsv"):
            digest.update(path.read_bytes())
    return digest.hexdigest()
