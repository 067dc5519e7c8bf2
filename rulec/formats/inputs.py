"""The texts that a command works on: lines, documents, analyzed sentences, fields of JSON Lines or columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import chain, count, groupby, tee
from typing import TYPE_CHECKING, NamedTuple

from rulec.errors import InputError
from rulec.files.documents import FORMATS as DOCUMENTS
from rulec.files.documents import NOVEL, in_one_document, read_document_batches
from rulec.files.folders import JSON_SUFFIXES, TABLE_SUFFIXES, TEXT_SUFFIXES, text_files
from rulec.files.text import StrPath, file_name, read_lines
from rulec.lexicon import Token
from rulec.progress import SILENT, Progress

if TYPE_CHECKING:
    from rulec.files.records import JsonFields, TextColumns

ANALYZED = ("mecab", "chasen", "juman", "sudachi", "conllu")
FORMATS = ("text", *DOCUMENTS, "words", *ANALYZED)


class Line(NamedTuple):
    number: int  # counts the texts from 1, through all the files
    text: str
    tokens: Sequence[Token] | None = None  # if the text came analyzed
    record: Sequence[str] = ()  # what it came in: one line of JSON, the cells of a row, or lines of CoNLL-U
    file: str = ""  # as the user named it, or "standard input"
    file_line: int = 0  # counts from 1 in that file: lines, or else records, rows or sentences
    fault: str = ""  # why a record has no text, for a command that goes on past it
    column: str = ""  # or field, if it came from one. A record gives a line for each that is read.
    group: str = ""  # its record's value in the column or field `by`


class Inputs:
    """Reads `files` once, with the texts of any folder or archive among them.

    `vacant` is a name that their records must not have, because the output adds it. Without a `format`, a marked-up
    document is recognised where the file makes it plain. With `whole`, any other file is one document too. With
    None, a file of plain text is, up to a novel's size. `field` and `column` may name several, and `by` names the
    one that sorts the records into groups.
    """

    def __init__(
        self,
        files: Iterable[StrPath] | StrPath,
        *,
        format: str | None = None,
        field: Sequence[str] | str | None = None,
        column: Sequence[str] | str | None = None,
        by: str | None = None,
        sheet: str | None = None,
        encoding: str | None = None,
        whole: bool | None = False,
        vacant: str | None = None,
        progress: Progress = SILENT,
    ) -> None:
        if format not in (None, *FORMATS):
            raise InputError(f"there is no input format {format}", f"Use {', '.join(FORMATS)}")
        fields, columns = _names(field), _names(column)
        if bool(fields) + bool(columns) + (format in DOCUMENTS + ANALYZED) > 1:
            remedy = "Give only one of --field (JSON Lines), --column (CSV) and --input-format"
            raise InputError("the input cannot be of two kinds", remedy)
        if sheet is not None and not columns:
            raise InputError("--sheet needs --column", "Name the column that holds the text")
        if by is not None and not (fields or columns):
            raise InputError("--by needs --column or --field", "Name the column or the field that holds the text")
        if whole and format in ("words", *ANALYZED):
            raise InputError("text that is already cut cannot be read as one document", "Leave out --whole")
        analyzed = (".txt", f".{format}") if format in ANALYZED else TEXT_SUFFIXES
        suffixes = JSON_SUFFIXES if fields else TABLE_SUFFIXES if columns else analyzed
        self.files = text_files(files, suffixes)
        self._sheet, self._progress, self._whole = sheet, progress, whole
        self._format, self._encoding, self._vacant = format, encoding, vacant
        self._fields, self._columns, self._by = fields, columns, by
        self.text_names = fields or columns  # empty unless the input is records

    @property
    def header(self) -> Sequence[str]:
        """The names of the cells of each record."""
        if self._columns and self.files:
            return self._first_table.header
        return ("record",) if self._fields else ()

    def by_file(self) -> list[Inputs]:
        """A source for each file. Their tables need not have the same columns."""
        sources = [copy(self) for _ in self.files]
        for source, file in zip(sources, self.files, strict=True):
            source.files = [file]
        return sources

    def texts(self) -> Iterator[str]:
        return (line.text for line in self.lines())

    def documents(self) -> Iterator[Iterable[str]]:
        """The texts of each record, or else of each file."""
        if self.text_names:
            return ([line.text for line in lines] for lines in self.records())
        return (source.texts() for source in self.by_file())

    def records(self) -> Iterator[list[Line]]:
        """The lines of each record. In other input, each line is alone."""
        return (list(lines) for _, lines in groupby(self.lines(), lambda line: (line.file, line.file_line)))

    def other_cells(self, line: Line) -> dict[str, str]:
        """What the line's record has beside its texts, by name."""
        if not self.text_names:
            return {}
        return (self._first_table if self._columns else self._json()).other_cells(line.record)

    def lines(self) -> Iterator[Line]:
        return chain.from_iterable(self.batches())

    def batches(self, *, prompt: bool = False, going_on: bool = False) -> Iterator[list[Line]]:
        """With `prompt`, a batch does not wait for input that has not yet arrived.

        With `going_on`, a bad record of JSON Lines is a line with a `fault`, and the error is raised at the end.
        """
        numbers = count(1)
        field = self._json(going_on) if self._fields else None
        is_plain = not self.text_names and self._format not in ("words", *ANALYZED)
        for at, path in enumerate(self.files):
            batches = self._of_file(at, numbers, field, prompt and path == "-" and not self._whole)
            if self._whole or (self._whole is None and is_plain):
                lines, copies = tee(chain.from_iterable(batches))
                texts = in_one_document((line.text for line in copies), file_name(path), None if self._whole else NOVEL)
                batches = ([line._replace(text=text)] for text, line in zip(texts, lines, strict=True))
            yield from batches
        if field:
            field.report()

    def _of_file(self, at: int, numbers: Iterator[int], field: JsonFields | None, prompt: bool) -> Iterator[list[Line]]:
        path = self.files[at]
        name, own = file_name(path), count(1)
        if self.text_names:
            records = field.read(path) if field else self._table(path) if at else self._first_table
            for number, (parts, record, group, fault) in enumerate(records, 1):
                yield [
                    Line(next(numbers), text, None, record, name, number, fault, column, group)
                    for column, text in parts.items()
                ]
        elif self._format in ANALYZED:
            for sentence in self._sentences(path, self._format):
                yield [Line(next(numbers), *sentence, name, next(own))]
        else:
            format = "text" if self._format == "words" else self._format
            for texts in read_document_batches(path, format, self._encoding, prompt=prompt):
                yield [Line(next(numbers), text, None, (), name, next(own)) for text in texts]

    def _json(self, going_on: bool = False) -> JsonFields:
        from rulec.files.records import JsonFields

        return JsonFields(self._fields, self._encoding, self._vacant, self._progress, by=self._by, going_on=going_on)

    @cached_property
    def _first_table(self) -> TextColumns:
        return self._table(self.files[0], first=True)

    def _table(self, path: StrPath, *, first: bool = False) -> TextColumns:
        from rulec.files.records import TextColumns

        return TextColumns(
            path,
            self._columns,
            by=self._by,
            sheet=self._sheet,
            encoding=self._encoding,
            vacant=self._vacant,
            expected=None if first else self.header,
        )

    def _sentences(self, path: StrPath, format: str) -> Iterator[tuple[str, list[Token], Sequence[str]]]:
        from rulec.analyzers.analyzed import read_analyzed

        block: list[str] = []

        def remembered() -> Iterator[str]:
            for line in read_lines(path, self._encoding):
                if format == "conllu" and line.strip():
                    block.append(line)
                yield line

        for text, tokens in read_analyzed(remembered(), format, path):
            yield text, tokens, tuple(block)
            block.clear()


def _names(given: Sequence[str] | str | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(dict.fromkeys(given or ()))
