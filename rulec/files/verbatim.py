"""Changing some words of a user's file, and no other byte of it."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest

from rapidfuzz.distance import Postfix, Prefix

from rulec.errors import InputError
from rulec.files.encodings import declared, label, likeliest, named, of_page
from rulec.files.rewriting import FileChange, changed_meanwhile
from rulec.files.text import StrPath, is_book, is_pipe, read_bytes
from rulec.japanese.edits import Replacement, applied

LineEdit = tuple[int, int, int, str]
"""The index of a line, the start and end in it, and the text to put there."""

_LINE = re.compile("\ufeff*([^\r\n]*)(?:\r\n|\r|\n|\\Z)")


def with_edits(path: StrPath, lines: Sequence[str], edits: Iterable[LineEdit], encoding: str | None) -> str:
    """The text of a file that was read as `lines`, with the edits and its own line ends. The edits are in order.

    A pipe cannot be read again, and an EPUB has no line ends of its own, so their lines end in LF.
    """
    if is_pipe(path) or is_book(path):
        text = "".join([line + "\n" for line in lines])
    else:
        data = b"".join(read_bytes(path))
        text = _decoded(path, data, _codec_of(data, encoding))
    return applied(text, _in_text(path, text, lines, edits))


def file_change(path: StrPath, lines: Sequence[str], edits: Iterable[LineEdit], encoding: str | None) -> FileChange:
    """The same in bytes. The rest is never encoded again, since some characters have two codes, as 髙 has in cp932."""
    old = b"".join(read_bytes(path))
    codec = _codec_of(old, encoding)
    text = _decoded(path, old, codec)
    replacements = _in_text(path, text, lines, edits)
    changed = applied(text, replacements)
    with suppress(UnicodeError):
        is_shifting = codec.startswith("iso2022")
        new = b"".join(_by_lines(old, codec, text, changed) if is_shifting else _spliced(old, codec, replacements))
        if new.decode(codec) == changed:
            return FileChange(path, old, new)
    remedy = "Save the file as UTF-8, or choose a spelling that its encoding has"
    raise InputError(f"the changed text cannot be saved in {label(codec)}", remedy, path)


def _codec_of(data: bytes, encoding: str | None) -> str:
    codec = None if encoding is None else named(encoding)
    if codec in ("utf-16", "utf-32"):
        return declared(data) or f"{codec}-le"
    return codec or declared(data) or of_page(data, data) or likeliest(data)[0]


def _decoded(path: StrPath, data: bytes, codec: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeError:
        raise changed_meanwhile(path) from None


def _in_text(path: StrPath, text: str, lines: Sequence[str], edits: Iterable[LineEdit]) -> list[Replacement]:
    """The edits in the offsets of the whole text, without the letters that they keep at either end."""
    found = list(_LINE.finditer(text))
    if [each[1] for each in found[: len(lines)]] != list(lines) or any(each[1] for each in found[len(lines) :]):
        raise changed_meanwhile(path)
    replacements = []
    for at, start, end, new in edits:
        old, offset = lines[at][start:end], found[at].start(1)
        head = Prefix.similarity(old, new)
        tail = Postfix.similarity(old[head:], new[head:])
        replacements.append(Replacement(offset + start + head, offset + end - tail, new[head : len(new) - tail]))
    return replacements


def _spliced(data: bytes, codec: str, replacements: Sequence[Replacement]) -> Iterator[bytes]:
    offsets = _byte_offsets(data, codec, [offset for each in replacements for offset in each[:2]])
    done = 0
    for each in replacements:
        yield from (data[done : next(offsets)], each.text.encode(codec))
        done = next(offsets)
    yield data[done:]


def _by_lines(data: bytes, codec: str, old: str, new: str) -> Iterator[bytes]:
    """In ISO-2022-JP, a byte's meaning depends on those before it in its line. So a changed line is encoded whole."""
    versions = (each.splitlines(keepends=True) for each in (data, old.encode(codec), new.encode(codec)))
    return (kept if before == after else after for kept, before, after in zip_longest(*versions, fillvalue=b""))


def _byte_offsets(data: bytes, codec: str, offsets: Iterable[int]) -> Iterator[int]:
    """No character is shorter than a byte, so reading as many bytes as characters are missing never goes too far."""
    decoder = codecs.getincrementaldecoder(codec)()
    at = characters = 0
    for offset in offsets:
        while characters < offset:
            chunk = data[at : at + offset - characters]
            at, characters = at + len(chunk), characters + len(decoder.decode(chunk))
        yield at
