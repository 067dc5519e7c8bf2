"""The user's cache of what every compile would otherwise work out again. It can be deleted at any time."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import xxhash

from rulec.errors import StorageError
from rulec.files.sections import FileKind, SectionFile, write_sections
from rulec.files.strings import Sections
from rulec.parallel.processes import forked

Maker = Callable[[], Mapping[str, bytes]]
_KIND = FileKind("cache", 1, "rulec compile")


@contextmanager
def cached_sections(makers: Mapping[str, Maker], workers: int) -> Iterator[Iterator[tuple[str, bytes | memoryview]]]:
    """The sections of each named maker: from the cache if this very code has made them, or else made meanwhile."""
    folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rulec", "compile")
    paths = {folder / xxhash.xxh3_64_hexdigest(name.encode()): make for name, make in makers.items()}
    found = {path: _read(path) for path in paths}
    with forked([make for path, make in paths.items() if not found[path]], workers) as made:
        # Workers may be killed at any moment, so they leave the writing to this process.
        parts = (found[path] or _kept(path, next(made)) for path in paths)
        yield ((name, part[name]) for part in parts for name in part)


def _read(path: Path) -> Sections | None:
    with suppress(StorageError):
        file = SectionFile(path, _KIND)
        if file.meta["code"] == _code_checksum():
            return file
    return None


def _kept(path: Path, sections: Mapping[str, bytes]) -> Sections:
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
