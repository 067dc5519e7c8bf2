"""The tables that `rulec words` and `rulec classes` print, each with its header first."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, tee
from typing import Any

from rulec.errors import InputError
from rulec.files.records import unused_name
from rulec.files.text import file_name
from rulec.formats.inputs import Inputs, Line
from rulec.reports.classes import ClassCount, KeyClass
from rulec.reports.concordance import ORDERS, Concordance, Occurrence
from rulec.reports.counting.spool import Spool
from rulec.reports.groups.comparison import GroupClass, GroupComparison
from rulec.reports.words import WordCount
from rulec.reports.words.per_document import DocumentWord

Rows = Iterator[Iterable[object]]
_Cells = dict[str, str]
_Part = tuple[_Cells, Sequence[Sequence[object]]]
"""The other cells of a record, and the rows that they are added to."""
_Counting = Callable[[Iterable[Iterable[str]]], Iterable[Sequence[Sequence[object]]]]

MAX_COLUMNS = 5000  # of the input, that are passed on

_COMPARISON = ("against_count", "log_likelihood", "log_ratio")


def word_rows(words: Iterable[WordCount], *, compared: bool) -> Rows:
    header = ["id", "word", "reading", "pos", "count", *_COMPARISON * compared, "sense", "meaning", "example"]
    header += ["written", "confidence", "rank", "example_furigana", "time", *_documents(compared)]
    yield header
    for word in words:
        cells: dict[str, object] = {
            "sense": word.sense or "",
            "rank": word.rank or "",
            "example": "".join(word.example),
        }
        cells["written"], cells["confidence"] = "|".join(word.written), word.confidence if word.id else ""
        yield [cells[name] if name in cells else getattr(word, name) for name in header]


def corpus_rows(classes: Iterable[ClassCount | KeyClass], *, compared: bool) -> Rows:
    later = _documents(compared)
    yield [*_of_class((KeyClass if compared else ClassCount)._fields), *later]
    yield from ([*row, *(getattr(row, name) for name in later)] for row in classes)


def _documents(compared: bool) -> list[str]:
    return ["documents", *["against_documents"] * compared]


def _of_class(fields: Sequence[str]) -> list[str]:
    """A record cannot have a field called `class`, so it has `id`."""
    return ["class", *fields[1:]]


def group_rows(comparison: GroupComparison[Any]) -> Rows:
    fields = comparison.row_type._fields
    return chain([_of_class(fields) if comparison.row_type is GroupClass else fields], comparison)


def document_class_rows(count: _Counting, sources: Sequence[Inputs], per_line: bool) -> Rows:
    return _document_rows(count, sources, per_line, _of_class(ClassCount._fields), ClassCount("", "", 0, 0, 0))


def document_word_rows(count: _Counting, sources: Sequence[Inputs], per_line: bool) -> Rows:
    return _document_rows(count, sources, per_line, DocumentWord._fields, DocumentWord("", "", "", "", 0))


def _document_rows(
    count: _Counting, sources: Sequence[Inputs], per_line: bool, header: Sequence[str], nothing: Sequence[object]
) -> Rows:
    """Each source is one file. A document that has no item gets a row of `nothing`, so that it is not lost."""
    described: Iterable[tuple[tuple[object, ...], _Cells, Iterable[str]]]
    if per_line:
        described = (
            ((lines[0].file, lines[0].file_line), source.other_cells(lines[0]), [line.text for line in lines])
            for source in sources
            for lines in source.records()
        )
    else:
        described = (((file_name(source.files[0]),), {}, source.texts()) for source in sources)
    described, to_count = tee(described)
    counts = count(texts for _, _, texts in to_count)
    parts = (
        (cells, [(*name, *row) for row in rows or [nothing]])
        for (name, cells, _), rows in zip(described, counts, strict=True)
    )
    return _with_other_cells(["document", *["line"] * per_line, *header], parts, sources)


def occurrence_rows(concordance: Concordance, sources: Sequence[Inputs], sort: str | None) -> Rows:
    names_column = any(len(source.text_names) > 1 for source in sources)

    def row(line: Line, found: Occurrence) -> Sequence[object]:
        return [line.file, line.file_line, *found[1:-1], "|".join(found.classes), *[line.column] * names_column]

    lines, to_search = tee((source, line) for source in sources for line in source.lines())
    by_line = zip(lines, concordance.by_line(line.text for _, line in to_search), strict=True)
    found = ((source.other_cells(line), line, own) for (source, line), own in by_line if own)
    if sort:
        singles = [(cells, line, [each]) for cells, line, own in found for each in own]
        found = (each for each in sorted(singles, key=lambda single: ORDERS[sort](single[2][0])))
    parts = ((cells, [row(line, each) for each in own]) for cells, line, own in found)
    return _with_other_cells(["document", *Occurrence._fields, *["column"] * names_column], parts, sources)


def _with_other_cells(header: Sequence[str], parts: Iterable[_Part], sources: Sequence[Inputs]) -> Rows:
    if not any(source.text_names for source in sources):
        yield from chain([header], (row for _, rows in parts for row in rows))
        return
    # Any record may bring a new field, so the rows wait in a file until the header is known.
    names, waiting = _Cells(), Spool[_Part]()
    for part in parts:
        waiting.append(part)
        names |= part[0]
        if len(names) > MAX_COLUMNS:
            raise InputError(f"the records have more than {MAX_COLUMNS:,} other fields", "Keep those that you need")
    taken = dict.fromkeys(header)
    for name in names:
        taken[unused_name(name, {*taken, *names} if name in taken else ())] = None
    yield list(taken)
    for cells, rows in waiting:
        others = [cells.get(name, "") for name in names]
        yield from ([*row, *others] for row in rows)
