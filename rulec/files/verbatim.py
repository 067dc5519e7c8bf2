"""Changing some lines of a user's file, and nothing else in it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from rulec.errors import InputError
from rulec.files.encodings import declared, likeliest
from rulec.files.text import GZIP, _codec, read_bytes

_LINE_END = re.compile("(\r\n|\r|\n)")


def with_lines(path: str, old: Sequence[str], new: Sequence[str], encoding: str | None) -> str:
    """The text of a file whose lines were read as `old`, with `new` in their place and its own line ends.

    A pipe cannot be read again, so its lines end in LF.
    """
    if not _is_file(path):
        return "".join([line + "\n" for line in new])
    data = b"".join(read_bytes(path))
    return _replaced(path, data.decode(_codec_of(data, encoding), "replace"), old, new)


def resaved(path: str, old: Sequence[str], new: Sequence[str], encoding: str | None) -> bytes:
    """The same as bytes that can take the file's place, in its own encoding."""
    remedy = "Leave out --in-place, and redirect the output to a new file"
    if not _is_file(path) or (data := Path(path).read_bytes()).startswith(GZIP):
        raise InputError("only an uncompressed file can be changed in place", remedy, path)
    codec = _codec_of(data, encoding)
    try:
        return _replaced(path, data.decode(codec), old, new).encode(codec)
    except UnicodeError:
        raise InputError(f"the changed text cannot be saved in {codec}", remedy, path) from None


def _is_file(path: str) -> bool:
    return path != "-" and Path(path).is_file()


def _codec_of(data: bytes, encoding: str | None) -> str:
    named = _codec(encoding)
    if named == "utf-16":
        return declared(data) or "utf-16-le"
    return named or declared(data) or likeliest(data)[0]


def _replaced(path: str, text: str, old: Sequence[str], new: Sequence[str]) -> str:
    pieces = _LINE_END.split(text)
    lines = [piece.lstrip("\ufeff") for piece in pieces[::2]]
    if lines[: len(old)] != list(old) or any(lines[len(old) :]):
        raise InputError("the file read differently the second time", "Run it again, with --encoding if need be", path)
    for at, (before, after) in enumerate(zip(old, new, strict=True)):
        pieces[2 * at] = pieces[2 * at].removesuffix(before) + after
    return "".join(pieces)
