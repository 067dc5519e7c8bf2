"""Texts that are one part of a record: a field of JSON Lines, or a column of a table."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from rulec.errors import InputError
from rulec.files.tables import TOP_ROWS, Row, header_key, read_rows
from rulec.files.text import StrPath, file_name, is_pipe, read_lines
from rulec.progress import Progress

_RENAME = "Name what is added with --into"
_ABSENT = object()


class JsonField:
    """Reads one field of JSON Lines, and counts the records that lack it. No record may have the field `vacant`."""

    def __init__(
        self, name: str, encoding: str | None, vacant: str | None, progress: Progress, *, going_on: bool = False
    ) -> None:
        self._name, self._encoding, self._vacant = name, encoding, vacant
        self._progress, self._going_on = progress, going_on
        self._decode = json.JSONDecoder(parse_int=float).decode  # `int` refuses a very long number.
        self._records = self._lacking = self._faults = 0
        self._first_lacking: tuple[str, int, str] | None = None
        self._first_fault: InputError | None = None

    def read(self, path: StrPath) -> Iterator[tuple[str, str, str]]:
        """Each record's text, the record just as it was written, and its fault. A null or absent field is no fault."""
        name = file_name(path)
        lines = (
            (number, line) for number, line in enumerate(map(str.strip, read_lines(path, self._encoding)), 1) if line
        )
        for at, (number, line) in enumerate(lines):
            self._records += 1
            record = None
            try:
                record = self._record(line)
                text = self._text(record, name, number)
            except InputError as error:
                fault = error.at(name, number)
                # A file that starts so is of another kind, and every line of it would be a fault.
                if not self._going_on or (record is None and at == 0 and not is_pipe(path)):
                    raise fault from None
                self._faults, self._first_fault = self._faults + 1, self._first_fault or fault
                # The answer is added to the record, which must therefore be an object with room for it.
                has_room = record is not None and "error" not in record
                yield "", line if has_room else json.dumps({"record": line}, ensure_ascii=False), str(fault)
            else:
                yield text, line, ""

    def report(self) -> None:
        """Say how many records lacked the field or were faulty. If all lacked it, its name must be wrong."""
        if self._first_lacking:
            path, line, fields = self._first_lacking
            if self._lacking == self._records:
                raise InputError(f"no record has a field {self._name!r}", f"The first has {fields}", path, line)
            counts = f"{self._lacking:,} of {self._records:,} records"
            self._progress.warn(
                f"{counts} had no field {self._name!r} and were taken as empty. The first is {path}:{line}."
            )
        if fault := self._first_fault:
            remedy = f"{fault.remedy}. In all, {self._faults:,} of {self._records:,} records could not be linked"
            raise InputError(fault.problem, remedy, fault.path, fault.line)

    def _record(self, line: str) -> dict[str, object]:
        try:
            record = self._decode(line)
        except ValueError:
            record = None
        except RecursionError:
            raise InputError("the record is nested too deeply", "Flatten it") from None
        if not isinstance(record, dict):
            remedy = "Write one whole {…} a line; `jq -c '.[]'` makes that of an array, and --column reads CSV"
            raise InputError("this line is not a JSON object", remedy)
        if self._vacant in record:
            raise InputError(f"the record already has a field {self._vacant!r}", _RENAME)
        return record

    def _text(self, record: dict[str, object], file: str, line: int) -> str:
        if (text := _value(record, self._name)) is _ABSENT:
            self._lacking += 1
            self._first_lacking = self._first_lacking or (file, line, _some(record))
            return ""
        if not isinstance(text, str | None):
            raise InputError(f"the field {self._name!r} is not text", "Name a field that holds a string")
        return text or ""


def _value(record: dict[str, object], name: str) -> object:
    """post.body is a field of that very name, or else body in post."""
    value: object = record
    for key in [name] if name in record else name.split("."):
        if value is not None:
            value = value.get(key, _ABSENT) if isinstance(value, dict) else _ABSENT
    return value


class Column:
    """Iterates over each row's text and cells. `expected` is the header of the files before this one."""

    def __init__(
        self,
        path: StrPath,
        name: str,
        *,
        sheet: str | None,
        encoding: str | None,
        vacant: str | None,
        expected: Sequence[str] | None,
    ) -> None:
        self._path = file_name(path)
        rows = read_rows(path, columns={name: [name]}, sheet=sheet, encoding=encoding, strip=False)
        top = list(islice(rows, TOP_ROWS))
        at, self._place = self._find(top, name)
        line, self.header = top[at]
        if expected is not None and list(map(str.strip, expected)) != list(map(str.strip, self.header)):
            raise InputError("the columns differ from the first file's", "Run it on each file", self._path, line)
        if taken := [cell for cell in self.header if vacant and (cell + "_").startswith(vacant + "_")]:
            raise InputError(f"the table already has a column {taken[0]!r}", _RENAME, self._path, line)
        self._rows = chain(top[at + 1 :], rows)

    def __iter__(self) -> Iterator[tuple[str, list[str]]]:
        width = len(self.header)
        for line, cells in self._rows:
            if any(map(str.strip, cells[width:])):
                problem = f"the row has {len(cells)} cells, but the header has {width}"
                raise InputError(problem, "Quote the cells that hold the delimiter", self._path, line)
            filled = cells[:width] + [""] * (width - len(cells))
            yield filled[self._place], filled

    def _find(self, top: Sequence[Row], name: str) -> tuple[int, int]:
        """The header's index and the column's place in it. Any rows above the header are a title."""
        named = [(at, places) for at, row in enumerate(top) if (places := _places(row.cells, name))]
        for (at, places), following in zip_longest(named, named[1:]):
            if following and _is_title(top[at].cells, top[following[0]].cells):
                continue
            if len(places) > 1:
                raise InputError(f"several columns are called {name!r}", "Rename all but one", self._path, top[at].line)
            return at, places[0]
        widest = max((row.cells for row in top), key=lambda cells: sum(map(bool, cells)), default=None)
        remedy = f"Its header seems to be {_some(widest)}" if widest else "The file is empty"
        raise InputError(f"the table has no column {name!r}", remedy, self._path)


def _places(cells: Sequence[str], name: str) -> list[int]:
    exact = [place for place, cell in enumerate(cells) if cell.strip() == name]
    return exact or [place for place, cell in enumerate(cells) if header_key(cell) == header_key(name)]


def _is_title(cells: Sequence[str], header: Sequence[str]) -> bool:
    """A title can be the same word as a column's name, but it starts at the left and leaves most cells empty."""
    filled, columns = (sum(bool(cell.strip()) for cell in row) for row in (cells, header))
    return bool(cells[0].strip()) and 2 * filled <= columns


def _some(names: Iterable[str]) -> str:
    return ", ".join(repr(name[:30]) for name in islice(names, 12)) or "none"
