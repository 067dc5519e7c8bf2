"""Reading users' text files."""

from __future__ import annotations

import gzip
import os
import sys
from collections.abc import Iterator

from rulec.errors import InputError

StrPath = str | os.PathLike[str]


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """Stream the lines of a file, or of standard input for `-`, without their line ends."""
    try:
        opener = gzip.open if os.fspath(path).endswith(".gz") else open
        with opener(sys.stdin.fileno() if path == "-" else path, "rt", encoding=encoding or "utf-8-sig") as file:
            for line in file:
                yield line.rstrip("\n")
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}", "Check the path", path) from error


def is_zip(path: StrPath) -> bool:
    return False
