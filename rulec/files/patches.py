"""A change to a file as a unified diff, in the file's own bytes, for `git apply` and `patch -p1`."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import groupby
from pathlib import Path

from rulec.files.rewriting import FileChange

_CONTEXT = 3  # lines
_NEEDS_QUOTES = re.compile(rb'["\\\0-\x1f\x7f]')


def unified_diff(change: FileChange) -> bytes:
    """The file is named from the working folder, or from the root if it lies outside. Neither tool follows a link."""
    path, here = Path(change.path).resolve(), Path.cwd()
    name = os.fsencode(path.relative_to(here if path.is_relative_to(here) else path.anchor).as_posix())
    # For both tools, only LF ends a line.
    old, new = BytesIO(change.old).readlines(), BytesIO(change.new).readlines()
    return b"".join([b"--- %b\n+++ %b\n" % (_named(b"a/" + name), _named(b"b/" + name)), *_hunks(old, new)])


def _named(name: bytes) -> bytes:
    if _NEEDS_QUOTES.search(name):
        return b'"%b"' % _NEEDS_QUOTES.sub(lambda found: b"\\%03o" % found[0][0], name)
    return name + b"\t" * (b" " in name)


def _hunks(old: Sequence[bytes], new: Sequence[bytes]) -> Iterator[bytes]:
    """Respelling keeps the lines in step, so difflib's search, which is slow on long texts, is not needed."""
    if len(old) != len(new):  # In UTF-16, the byte of LF is also half of 上.
        yield b"@@ -1,%d +1,%d @@\n" % (len(old), len(new))
        yield from (*(_line(b"-", line) for line in old), *(_line(b"+", line) for line in new))
        return
    groups: list[list[int]] = []
    for at in (at for at in range(len(old)) if old[at] != new[at]):
        if not groups or at - groups[-1][-1] > 2 * _CONTEXT + 1:
            groups.append([])
        groups[-1].append(at)
    for group in groups:
        shown = range(max(0, group[0] - _CONTEXT), min(len(old), group[-1] + _CONTEXT + 1))
        yield b"@@ -%d,%d +%d,%d @@\n" % ((shown.start + 1, len(shown)) * 2)
        for is_kept, run in groupby(shown, lambda at: old[at] == new[at]):
            numbers = list(run)
            for sign, lines in [(b" ", old)] if is_kept else [(b"-", old), (b"+", new)]:
                yield from (_line(sign, lines[at]) for at in numbers)


def _line(sign: bytes, line: bytes) -> bytes:
    return sign + line + b"\n\\ No newline at end of file\n" * (not line.endswith(b"\n"))
