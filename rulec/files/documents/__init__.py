"""Documents as people download them, read line by line so that only their readable text is linked."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from importlib import import_module
from itertools import chain

from rulec.errors import InputError
from rulec.files.text import StrPath, read_line_batches

FORMATS = ("aozora", "html", "markdown", "subtitles")
MAX_DOCUMENT = 20_000_000  # characters, since a marked-up document is parsed as a whole

_EXTENSIONS = {
    **dict.fromkeys([".html", ".htm", ".xhtml"], "html"),
    **dict.fromkeys([".md", ".markdown"], "markdown"),
    **dict.fromkeys([".srt", ".vtt", ".ass", ".ssa"], "subtitles"),
}
_BATCH = 1000  # lines
_SIGNATURES = re.compile(
    r"\s*(?:(?P<html>(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*){0,9}(?i:<!doctype\s+html|<html[\s>]))"
    r"|(?P<subtitles>WEBVTT(?:\s|$)|\[Script Info\]|\d+[ \t]*\n\d+:\d\d:\d\d[,.]\d+ *--> *\d))"
)
_AOZORA_LINES = ("【テキスト中に現れる記号について】", "［表記について］", "青空文庫作成ファイル：")


def read_document(path: StrPath, format: str | None = None, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file, or of standard input for `-`, ready for `Linker.link`.

    Each is the line exactly as given, and remembers which of its characters are markup. `format` is aozora, html,
    markdown, subtitles or text. Without it, the format is recognised where the file makes it plain.
    """
    return chain.from_iterable(read_document_batches(path, format, encoding))


def read_document_batches(path: StrPath, format: str | None = None, encoding: str | None = None) -> Iterator[list[str]]:
    """The same lines in batches. A batch of plain text never waits for input that has not yet arrived."""
    if format not in (None, "text", *FORMATS):
        raise InputError(f"there is no document format {format}", f"Use text, {', '.join(FORMATS)}")
    batches = read_line_batches(path, encoding)
    if not (first := next(batches, None)):
        return
    format = format or document_format(path, "\n".join(first))
    if format in (None, "text"):
        yield first
        yield from batches
        return
    lines: list[str] = []
    size = 0
    for batch in chain([first], batches):
        lines += batch
        size += sum(map(len, batch)) + len(batch)
        if size > MAX_DOCUMENT:
            problem = f"the {format} document is longer than {MAX_DOCUMENT:,} characters"
            raise InputError(problem, "Split it, or read it as plain text with --input-format text", path)
    try:
        marked = import_module(f"{__name__}.{format}").read(lines)
    except InputError as error:
        raise InputError(error.problem, error.remedy, path, error.line) from None
    for start in range(0, len(marked), _BATCH):
        yield marked[start : start + _BATCH]


def document_format(path: StrPath, head: str) -> str | None:
    """The format that a file's name or its first lines make plain, or None for plain text."""
    if found := _SIGNATURES.match(head):
        return found.lastgroup
    extension = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]  # noqa: PTH122
    if extension in _EXTENSIONS:
        return _EXTENSIONS[extension]
    return "aozora" if any(f"\n{line}" in head for line in _AOZORA_LINES) else None
