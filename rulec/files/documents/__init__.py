"""Documents as people download them, read line by line so that only their prose is linked."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import chain, islice

from rulec.errors import InputError
from rulec.files.documents.marked import linked_text
from rulec.files.documents.recognition import Head, document_format
from rulec.files.documents.whole import DocumentLine, as_one_document
from rulec.files.folders import text_files
from rulec.files.text import StrPath, file_name, is_book, is_pipe, read_line_batches

__all__ = ["FORMATS", "book_heading", "document_format", "read_document", "read_document_batches"]

FORMATS = ("aozora", "html", "markdown", "mdx", "subtitles")
MAX_DOCUMENT = 20_000_000  # characters, since a marked-up document is parsed as a whole
NOVEL = 2_000_000  # characters; some commands read plain text up to this size as one document

_BATCH = 1000  # lines


def read_document(
    path: StrPath, format: str | None = None, encoding: str | None = None, *, whole: bool = False
) -> Iterator[str]:
    """The lines of a file, of the texts in a folder or an archive, or of standard input for `-`, for `Linker.link`.

    Each is the line exactly as given, and remembers which of its characters are markup. `format` is aozora, html,
    markdown, mdx, subtitles or text. Without it, the format is recognised where the file makes it plain.

    The lines of an EPUB are its paragraphs, without their tags.

    The lines of a marked-up document also share its names. With `whole`, so do those of plain text.
    """
    for file in text_files(path):
        lines = chain.from_iterable(read_document_batches(file, format, encoding, prompt=is_pipe(file) and not whole))
        lines = chain(map(_as_first, islice(lines, 1)), lines)
        yield from in_one_document(lines, file_name(file)) if whole else lines


def book_heading(line: str) -> tuple[str, str] | None:
    """The title and the authors of the EPUB that a line is from. Either may be empty."""
    return getattr(line, "book_heading", None)


def in_one_document(lines: Iterable[str], name: str, most: int | None = None) -> Iterator[str]:
    """The lines of a file as one document. If they have more than `most` characters, they stay apart."""
    rest, read, size = iter(lines), [], 0
    try:
        for line in rest:
            read.append(line)
            size += len(line) + 1
            if getattr(line, "whole", None) or size > (most or MAX_DOCUMENT):
                break
    except InputError:  # The lines before a fault are still answered.
        yield from as_one_document(read)
        raise
    if size > MAX_DOCUMENT and not most:
        problem = f"the text is longer than the {MAX_DOCUMENT:,} characters that can be read as one document"
        raise InputError(problem, "Split it, or leave out --whole", name)
    is_apart = size > (most or MAX_DOCUMENT) or (read and getattr(read[-1], "whole", None))
    yield from chain(read, rest) if is_apart else as_one_document(read)


def read_document_batches(
    path: StrPath, format: str | None = None, encoding: str | None = None, *, prompt: bool = False
) -> Iterator[list[str]]:
    """The lines of one file in batches. With `prompt`, plain text is passed on as it arrives."""
    if format not in (None, "text", *FORMATS):
        raise InputError(f"there is no document format {format}", f"Use text, {', '.join(FORMATS)}")
    if is_book(path):
        format = "text"  # Its lines come marked already.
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
        marked = as_one_document(_parsed(_whole(chain([head.lines], batches), format), format))
    except InputError as error:
        raise error.at(error.path or file_name(path)) from None
    if not any(linked_text(line).strip() for line in marked) and any(map(str.strip, marked)):
        remedy = "If it is plain text, add --input-format text"
        warnings.warn(f"{file_name(path)}: read as {format}, it has no prose to link. {remedy}.", stacklevel=1)
    for start in range(given, len(marked), _BATCH):
        yield marked[start : start + _BATCH]


def _as_first(line: str) -> str:
    first = line if isinstance(line, DocumentLine) else DocumentLine(line)
    first.starts_file = True
    return first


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
