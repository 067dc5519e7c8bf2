"""`rulec lookup`: texts in, matches out. Each output format is imported only when it is used."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

from rulec.errors import InputError
from rulec.files.text import StrPath, each_path
from rulec.formats.inputs import Inputs, Line
from rulec.formats.jobs import linking_job, printing_job
from rulec.formats.style import Linked, Style, is_utf16
from rulec.link.engine import Engine
from rulec.link.linker import Linker, engine_of, showing
from rulec.parallel import BATCH_SIZE, map_batches
from rulec.progress import SILENT, Progress

if TYPE_CHECKING:
    from rulec.link.known_words import KnownWords

FORMATS = ("text", "jsonl", "tsv", "csv", "conllu", "html", "epub")
_TO_READ = ("html", "epub")  # These always have furigana, and take a text as one document.
_LARGE_BATCH = 60_000  # characters; each stage stays longer in the processor's cache


def lookup(
    linker: Linker,
    files: Iterable[StrPath] | StrPath,
    *,
    format: str | None = None,
    input_format: str | None = None,
    field: Sequence[str] | str | None = None,
    column: Sequence[str] | str | None = None,
    sheet: str | None = None,
    whole: bool | None = None,
    into: str = "matches",
    reasons: bool = False,
    inner: bool = False,
    furigana: bool = False,
    offsets: str = "codepoints",
    colour: bool = False,
    encoding: str | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Progress = SILENT,
    known: Iterable[StrPath] | StrPath = (),
) -> Generator[bytes, None, None]:
    """What `rulec lookup` prints, some whole records at a time in UTF-8, or the bytes of an EPUB.

    The keywords are its options. Among the `known` words, a `Path` is a file of words. They imply
    `furigana`, and get none.
    """
    known = each_path(known)
    furigana = furigana or bool(known)
    format = format or default_format(field, column)
    if format not in FORMATS:
        raise InputError(f"there is no output format {format}", f"Use one of: {', '.join(FORMATS)}")
    if not into or (into == "text" and field is None and column is None):
        raise InputError(f"the matches cannot go into {into!r}", "Give --into another name")
    if furigana and format not in ("text", "jsonl", *_TO_READ):
        raise InputError(f"the {format} format has no place for furigana", "Use --format jsonl, text, html or epub")
    source = Inputs(
        files,
        format=input_format,
        field=field,
        column=column,
        sheet=sheet,
        encoding=encoding,
        whole=whole if format in _TO_READ else bool(whole),
        vacant=into if format in ("jsonl", "csv") else None,
        progress=progress,
    )
    if len(source.text_names) > 1 and format in ("jsonl", "tsv", "csv"):
        problem = f"the {format} format has a place for the matches of one column or field, and not of several"
        raise InputError(problem, "Run lookup on its own output for each, with another name after --into")
    selection = engine_of(linker).settings.selection
    style = Style(
        format,
        reasons=reasons,
        inner=inner,
        glosses=selection.glosses,
        furigana=furigana or format in _TO_READ,
        every_entry=selection.top is not None,
        colour=colour,
        utf16=is_utf16(offsets) and format in ("jsonl", "tsv", "csv"),  # the others print no offsets
        several_files=len(source.files) > 1,
        into=into,
        header=tuple(source.header),
        from_json=field is not None,
        known=_known_words(linker, known) if known else None,
    )
    if style.several_files and into in style.source_names:
        raise InputError(f"the matches cannot go into {into!r}, which names their file", "Give --into another name")
    if format in ("tsv", "csv"):
        from rulec.formats.tabular import header_row

        yield header_row(style)
    job = (_selecting(linker, style), style, input_format == "words")
    # Whoever writes to our standard input may be waiting for each answer.
    alone = workers == 1 and scheduler is None
    eager = alone and "-" in source.files and not (whole or _stdin_is_file())
    size = 1 if eager else _LARGE_BATCH if alone else BATCH_SIZE
    spread = partial(map_batches, workers=workers, scheduler=scheduler, size=_size, batch_size=size)
    informed = partial(_informed, engine_of(linker))
    if format == "html":
        from rulec.formats.page import reading_page, within_limit

        with closing(spread(partial(linking_job, *job), informed(within_limit(source.batches())))) as linked:
            notices, thesaurus = linker.info["notices"], linker.info["thesaurus"]["name"]
            yield reading_page(chain.from_iterable(linked), notices, input_format, thesaurus)
    elif format == "epub":
        from rulec.formats.epub import packed, source_book

        book = source_book(source.files)
        with closing(spread(partial(linking_job, *job), informed(source.batches()))) as linked:
            yield from packed(_book_members(book, chain.from_iterable(linked), linker, input_format))
    else:
        with closing(
            spread(partial(printing_job, *job), informed(source.batches(prompt=eager, going_on=True)))
        ) as outputs:
            yield from outputs


def default_format(field: object, column: object) -> str:
    return "jsonl" if field is not None else "csv" if column is not None else "text"


def _book_members(
    book: StrPath | None, linked: Iterable[Linked], linker: Linker, input_format: str | None
) -> Iterable[tuple[str, bytes]]:
    if book is None:
        from rulec.formats.epub.plain import plain_book

        return plain_book(linked, input_format)
    from rulec.formats.epub.annotated import annotated_book

    return annotated_book(book, linked, engine_of(linker).table.index.furigana)


def _known_words(linker: Linker, known: Iterable[StrPath]) -> KnownWords:
    from rulec.link.known_words import KnownWords

    words = KnownWords(linker, known)
    words.warn_of_misfits(())  # The text is a stream, so only an empty list shows.
    return words


def _selecting(linker: Linker, style: Style) -> Linker:
    """The linker that gives what the format needs."""
    if style.format == "conllu":
        linker = showing(linker, unlinked=True, findings=True)
    elif style.format == "text":
        linker = showing(linker, glosses=True, known_names=style.reasons)
    elif style.format == "html":
        from rulec.formats.page.cards import PLAUSIBLE

        # A card shows no less likely entry, and reading the definitions of those would take a tenth of the time.
        least = max(PLAUSIBLE, engine_of(linker).settings.selection.min_confidence)
        linker = showing(linker, glosses=True, min_confidence=least)
    return showing(linker, why=True) if style.reasons else linker


def _informed(engine: Engine, batches: Iterable[list[Line]]) -> Iterator[list[Line]]:
    """The lines of a batch are all of one file."""
    for lines in batches:
        if lines:
            engine.informed(lines[0].text)
        yield lines


def _stdin_is_file() -> bool:
    try:
        return stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def _size(lines: list[Line]) -> int:
    cells = sum([len(cell) for line in lines for cell in line.record]) if lines and lines[0].record else 0
    return len(lines) + sum([len(line.text) for line in lines]) + cells
