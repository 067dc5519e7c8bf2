"""The texts that a command works on: lines, analyzed sentences, a field of JSON Lines or a column of a table."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, count
from typing import TYPE_CHECKING, NamedTuple

from rulec.errors import InputError
from rulec.files.text import StrPath, each_path, read_bytes, read_line_batches, read_lines
from rulec.lexicon import Token
from rulec.progress import SILENT, Progress

if TYPE_CHECKING:
    from rulec.files.records import Column

ANALYZED = ("mecab", "chasen", "juman", "sudachi", "conllu")


class Line(NamedTuple):
    number: int  # counts the texts from 1, through all the files
    text: str
    tokens: Sequence[Token] | None = None  # if the text came analyzed
    record: Sequence[str] = ()  # what it came in: one line of JSON, the cells of a row, or lines of CoNLL-U


def paths(files: Iterable[StrPath] | StrPath) -> list[StrPath]:
    """As a list. A file that cannot be read is an error now, before there is any output."""
    listed = each_path(files)
    for path in listed:
        # Only then is it opened, since that would use up the start of a pipe.
        if path != "-" and (os.path.isdir(path) or not os.access(path, os.R_OK)):  # noqa: PTH112
            next(read_bytes(path), None)
    return listed


class Inputs:
    """Reads `files` once. `vacant` is a name that their records must not have, because the output adds it."""

    def __init__(
        self,
        files: Iterable[StrPath] | StrPath,
        *,
        format: str = "text",
        field: str | None = None,
        column: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        vacant: str | None = None,
        progress: Progress = SILENT,
    ) -> None:
        if format not in ("text", "words", *ANALYZED):
            raise InputError(f"there is no input format {format}", f"Use text, words, {', '.join(ANALYZED)}")
        if (field is not None) + (column is not None) + (format in ANALYZED) > 1:
            remedy = "Give only one of --field (JSON Lines), --column (CSV) and an analyzer's --input-format"
            raise InputError("the input cannot be of two kinds", remedy)
        if sheet is not None and column is None:
            raise InputError("--sheet needs --column", "Name the column that holds the text")
        self.files = paths(files)
        self._sheet, self._progress = sheet, progress
        self._format, self._field, self._column, self._encoding, self._vacant = format, field, column, encoding, vacant

    @property
    def header(self) -> Sequence[str]:
        """The names of the cells of each record."""
        if self._column is not None and self.files:
            return self._first_table.header
        return ("record",) if self._field is not None else ()

    def texts(self) -> Iterator[str]:
        return (line.text for line in self.lines())

    def lines(self) -> Iterator[Line]:
        return chain.from_iterable(self.batches())

    def batches(self) -> Iterator[list[Line]]:
        """A batch never waits for input that has not yet arrived."""
        numbers = count(1)
        if self._field is not None:
            from rulec.files.records import Field

            field = Field(self._field, self._encoding, self._vacant)
            for text, record in chain.from_iterable(map(field.read, self.files)):
                yield [Line(next(numbers), text, None, (record,))]
            field.report(self._progress)
            return
        for at, path in enumerate(self.files):
            if self._column is not None:
                for text, cells in self._table(path) if at else self._first_table:
                    yield [Line(next(numbers), text, None, cells)]
            elif self._format in ANALYZED:
                for sentence in self._sentences(path):
                    yield [Line(next(numbers), *sentence)]
            else:
                for texts in read_line_batches(path, self._encoding):
                    yield [Line(next(numbers), text) for text in texts]

    @cached_property
    def _first_table(self) -> Column:
        return self._table(self.files[0], first=True)

    def _table(self, path: StrPath, *, first: bool = False) -> Column:
        from rulec.files.records import Column

        expected = None if first else self.header
        return Column(
            path, self._column or "", sheet=self._sheet, encoding=self._encoding, vacant=self._vacant, expected=expected
        )

    def _sentences(self, path: StrPath) -> Iterator[tuple[str, list[Token], Sequence[str]]]:
        from rulec.analyzers.analyzed import read_analyzed

        block: list[str] = []

        def remembered() -> Iterator[str]:
            for line in read_lines(path, self._encoding):
                if self._format == "conllu" and line.strip():
                    block.append(line)
                yield line

        for text, tokens in read_analyzed(remembered(), self._format, path):
            yield text, tokens, tuple(block)
            block.clear()
