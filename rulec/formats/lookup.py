"""`rulec lookup`: texts in, matches out. Each output format is imported only when it is used."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NamedTuple

from rulec.errors import InputError
from rulec.files.text import StrPath
from rulec.formats.inputs import Inputs, Line
from rulec.lexicon import Token
from rulec.link.details import dumps
from rulec.link.linker import Linker, engine_of, showing
from rulec.link.records import Furigana, Match
from rulec.parallel import BATCH_SIZE, map_batches
from rulec.progress import SILENT, Progress

FORMATS = ("text", "jsonl", "tsv", "csv", "conllu")
_LARGE_BATCH = 60_000  # characters; each stage stays longer in the processor's cache


class Style(NamedTuple):
    format: str
    reasons: bool
    inner: bool
    glosses: bool
    every_entry: bool  # the formats that are short of room otherwise give only the best
    colour: bool
    into: str  # the name of what is added to a record
    header: tuple[str, ...]  # of the records, if the texts came in any
    from_json: bool
    furigana: bool


def lookup(
    linker: Linker,
    files: Iterable[StrPath] | StrPath,
    *,
    format: str | None = None,
    input_format: str = "text",
    field: str | None = None,
    column: str | None = None,
    sheet: str | None = None,
    into: str = "matches",
    reasons: bool = False,
    inner: bool = False,
    furigana: bool = False,
    colour: bool = False,
    encoding: str | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> Generator[bytes, None, None]:
    """What `rulec lookup` prints, in UTF-8, some whole records at a time. The keywords are its options."""
    format = format or default_format(field, column)
    if format not in FORMATS:
        raise InputError(f"there is no output format {format}", f"Use one of: {', '.join(FORMATS)}")
    if not into or (into == "text" and field is None and column is None):
        raise InputError(f"the matches cannot go into {into!r}", "Give --into another name")
    if furigana and format not in ("text", "jsonl"):
        raise InputError(f"the {format} format has no place for furigana", "Use --format jsonl or text")
    vacant = into if format in ("jsonl", "csv") else None
    source = Inputs(
        files,
        format=input_format,
        field=field,
        column=column,
        sheet=sheet,
        encoding=encoding,
        vacant=vacant,
        progress=progress,
    )
    top, _, glosses, *_ = engine_of(linker).settings.selection
    header = tuple(source.header)
    style = Style(format, reasons, inner, glosses, top is not None, colour, into, header, field is not None, furigana)
    if format in ("tsv", "csv"):
        from rulec.formats.tabular import header_row

        yield header_row(style)
    elif format == "conllu":
        linker = showing(linker, unlinked=True, findings=True)
    if reasons:
        linker = showing(linker, why=True)
    # Whoever writes to our standard input may be waiting for each answer.
    alone = workers == 1 and scheduler is None
    eager = alone and "-" in source.files and not _stdin_is_file()
    job = partial(_renderer, linker, style, input_format == "words")
    size = 1 if eager else _LARGE_BATCH if alone else BATCH_SIZE
    outputs = map_batches(job, source.batches(), workers=workers, scheduler=scheduler, size=_size, batch_size=size)
    with closing(outputs):
        yield from outputs


def default_format(field: str | None, column: str | None) -> str:
    return "jsonl" if field is not None else "csv" if column is not None else "text"


def _stdin_is_file() -> bool:
    try:
        return stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def _size(lines: list[Line]) -> int:
    return sum([1 + len(line.text) + sum(map(len, line.record)) for line in lines])


def _renderer(linker: Linker, style: Style, given_words: bool) -> Callable[[list[list[Line]]], bytes]:
    engine = engine_of(linker)
    write = _json_writer(style) if style.format == "jsonl" else _writer(style)
    straight_to_json = style.format == "jsonl" and not (style.reasons or style.inner)
    tokenizer = engine.analyzer.tokenizer() if given_words else None

    def tokens_of(line: Line) -> Sequence[Token]:
        if tokenizer:
            from rulec.segment.given import given_tokens

            return list(given_tokens(line.text, tokenizer))
        return line.tokens or ()

    def render(batches: list[list[Line]]) -> bytes:
        lines = [line for batch in batches for line in batch]
        texts = [line.text for line in lines]
        linked: Iterable[Any]
        furigana: Iterable[Sequence[Furigana]] = [()] * len(lines)
        if given_words or (lines and lines[0].tokens is not None):
            tokens = list(map(tokens_of, lines))
            linked = map(engine.link_tokens, texts, tokens)
            furigana = map(engine.furigana_of_tokens, texts, tokens) if style.furigana else furigana
        else:
            linked = engine.json_batch(texts) if straight_to_json else engine.link_batch(texts)
            furigana = engine.furigana_batch(texts) if style.furigana else furigana
        return b"".join(map(write, lines, linked, furigana))

    return render


def _writer(style: Style) -> Callable[[Line, Any, Sequence[Furigana]], bytes]:
    rows: Callable[[Line, list[Any], Sequence[Furigana]], Iterable[str]]
    if style.format == "text":
        from rulec.formats.text import Readable

        readable = Readable(style.reasons, style.inner, style.every_entry, style.colour)
        rows = lambda line, matches, furigana: readable.lines(line.text, matches, furigana)  # noqa: E731
    elif style.format == "conllu":
        from rulec.formats.conllu import Conllu

        conllu = Conllu(style)
        rows = lambda line, findings, _: conllu.sentence(line, findings)  # noqa: E731
    else:
        from rulec.formats.tabular import csv_rows, tsv_rows

        tabular = csv_rows if style.format == "csv" else tsv_rows
        rows = lambda line, matches, _: tabular(style, line, matches)  # noqa: E731
    return lambda *linked: "".join(rows(*linked)).encode(errors="backslashreplace")


def _json_writer(style: Style) -> Callable[[Line, Any, Sequence[Furigana]], bytes]:
    key = dumps(style.into)

    def opening(line: Line) -> bytes:
        """The record up to where the matches are added. JSON is copied as it came, so 1.10 stays 1.10."""
        if style.from_json:
            start = line.record[0][:-1]
            return b"{" if start.rstrip() == "{" else start.encode() + b", "
        if not style.header:
            return b'{"text": %s, ' % dumps(line.text)
        cells = zip(style.header, line.record, strict=True)
        return b"{" + b"".join([b"%s: %s, " % (dumps(name), dumps(cell)) for name, cell in cells])

    def write(line: Line, matches: bytes | list[Match], furigana: Sequence[Furigana]) -> bytes:
        array = matches if isinstance(matches, bytes) else matches_json(style, matches)
        read = b', "furigana": ' + dumps([run._asdict() for run in furigana]) if style.furigana else b""
        return b"%s%s: %s%s}\n" % (opening(line), key, array, read)

    return write


def matches_json(style: Style, matches: Iterable[Match]) -> bytes:
    return dumps([match.to_dict(reasons=style.reasons, inner=style.inner) for match in matches])
