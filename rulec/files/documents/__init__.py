"""Documents as people download them, read line by line so that only their prose is linked."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import chain

from rulec.errors import InputError
from rulec.files.documents.marked import linked_text
from rulec.files.documents.recognition import Head, document_format
from rulec.files.folders import text_files
from rulec.files.text import StrPath, file_name, is_pipe, read_line_batches

__all__ = ["FORMATS", "document_format", "read_document", "read_document_batches"]

FORMATS = ("aozora", "html", "markdown", "mdx", "subtitles")
MAX_DOCUMENT = 20_000_000  # characters, since a marked-up document is parsed as a whole

_BATCH = 1000  # lines


def read_document(path: StrPath, format: str | None = None, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file, of the texts in a folder or an archive, or of standard input for `-`, for `Linker.link`.

    Each is the line exactly as given, and remembers which of its characters are markup. `format` is aozora, html,
    markdown, mdx, subtitles or text. Without it, the format is recognised where the file makes it plain.
    """
    for file in text_files(path):
        for batch in read_document_batches(file, format, encoding, prompt=is_pipe(file)):
            yield from batch


def read_document_batches(
    path: StrPath, format: str | None = None, encoding: str | None = None, *, prompt: bool = False
) -> Iterator[list[str]]:
    """The lines of one file in batches. With `prompt`, plain text is passed on as it arrives."""
    if format not in (None, "text", *FORMATS):
        raise InputError(f"there is no document format {format}", f"Use text, {', '.join(FORMATS)}")
    batches, head, given = read_line_batches(path, encoding), Head(path), 0
    try:
        for batch in () if format else batches:
            head.add(batch)
            if head.is_settled:
                break
            if prompt and (given or not head.is_worth_waiting_for()):
                yield head.lines[given:]
                given = len(head.lines)
    except InputError:  # The lines before a fault are still answered.
        yield from filter(None, [head.lines[given:]])
        raise
    format = format or head.format or document_format(path, "")
    if format in (None, "text"):
        yield from filter(None, chain([head.lines[given:]], batches))
        return
    try:
        marked = _parsed(_whole(chain([head.lines], batches), format), format)
    except InputError as error:
        raise error.at(error.path or file_name(path)) from None
    if not any(linked_text(line).strip() for line in marked) and any(map(str.strip, marked)):
        remedy = "If it is plain text, add --input-format text"
        warnings.warn(f"{file_name(path)}: read as {format}, it has no prose to link. {remedy}.", stacklevel=1)
    for start in range(given, len(marked), _BATCH):
        yield marked[start : start + _BATCH]


def _whole(batches: Iterable[list[str]], format: str) -> list[str]:
    lines: list[str] = []
    size = 0
    for batch in batches:
        lines += batch
        size += sum(map(len, batch)) + len(batch)
        if size > MAX_DOCUMENT:
            problem = f"the {format} document is longer than {MAX_DOCUMENT:,} characters"
            raise InputError(problem, "Split it, or read it as plain text with --input-format text")
    return lines


def _parsed(lines: list[str], format: str) -> list[str]:
    reader = import_module(f"{__name__}.{format}")
    if format == "subtitles" and not reader.has_cues(lines):
        problem = "these subtitles have no cue, which starts with times such as 00:00:01,000 --> 00:00:03,000"
        raise InputError(problem, "If the file is plain text, add --input-format text")
    return reader.read(lines) if lines else []
