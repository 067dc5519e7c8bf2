"""Texts that are parts of a record: fields of JSON Lines, or columns of a table."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, count, islice, zip_longest
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.tables import TOP_ROWS, Row, header_key, read_rows
from rulec.files.text import StrPath, file_name, is_pipe, read_lines
from rulec.progress import Progress

_RENAME = "Name what is added with --into"
_ABSENT = object()
_LONGEST_INTEGER = 600  # digits; `int` may refuse more
_EXACT = 2**53  # A float is a whole number by accident above this.

_decode = json.JSONDecoder(parse_int=lambda text: int(text) if len(text) < _LONGEST_INTEGER else float(text)).decode


class RecordTexts(NamedTuple):
    texts: dict[str, str]  # by field or column
    record: Sequence[str]  # one line of JSON just as it was written, or the cells of a row
    group: str = ""  # the value of the field or column `by`
    fault: str = ""


def as_cell(value: object) -> str:
    """A value of JSON or of a data frame as text. Null and NaN are empty, and 20.0 is 20."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, float) and value.is_integer() and abs(value) < _EXACT:
        return str(int(value))
    return "" if str(value) in ("None", "nan", "NaT", "<NA>") else str(value)


class JsonFields:
    """Reads some fields of JSON Lines, and counts the records that lack them. No record may have the field `vacant`."""

    def __init__(
        self,
        names: Sequence[str],
        encoding: str | None,
        vacant: str | None,
        progress: Progress,
        *,
        by: str | None = None,
        going_on: bool = False,
    ) -> None:
        self._names, self._by, self._encoding, self._vacant = names, by, encoding, vacant
        self._progress, self._going_on = progress, going_on
        self._records = self._faults = 0
        self._lacking: Counter[str] = Counter()
        self._first_lacking: dict[str, tuple[str, int, str]] = {}
        self._first_fault: InputError | None = None

    def read(self, path: StrPath) -> Iterator[RecordTexts]:
        """A null or absent field is no fault."""
        name = file_name(path)
        lines = (
            (number, line) for number, line in enumerate(map(str.strip, read_lines(path, self._encoding)), 1) if line
        )
        for at, (number, line) in enumerate(lines):
            self._records += 1
            record = None
            try:
                record = self._record(line)
                texts = {field: self._text(record, field, name, number) for field in self._names}
                group = "" if self._by is None else self._group(record, self._by, name, number)
            except InputError as error:
                fault = error.at(name, number)
                # A file that starts so is of another kind, and every line of it would be a fault.
                if not self._going_on or (record is None and at == 0 and not is_pipe(path)):
                    raise fault from None
                self._faults, self._first_fault = self._faults + 1, self._first_fault or fault
                # The answer is added to the record, which must therefore be an object with room for it.
                has_room = record is not None and "error" not in record
                kept = line if has_room else json.dumps({"record": line}, ensure_ascii=False)
                yield RecordTexts({self._names[0]: ""}, (kept,), fault=str(fault))
            else:
                yield RecordTexts(texts, (line,), group)

    def other_cells(self, record: Sequence[str]) -> dict[str, str]:
        """The fields that are not read as text. Those of a nested object have names such as user.age."""
        return {name: as_cell(value) for name, value in _flattened(_decode(record[0])) if name not in self._names}

    def report(self) -> None:
        """Say how many records lacked a field or were faulty. If all lacked it, its name must be wrong."""
        for name, (path, line, fields) in self._first_lacking.items():
            if self._lacking[name] == self._records:
                raise InputError(f"no record has a field {name!r}", f"The first has {fields}", path, line)
            counts = f"{self._lacking[name]:,} of {self._records:,} records"
            self._progress.warn(f"{counts} had no field {name!r} and were taken as empty. The first is {path}:{line}.")
        if fault := self._first_fault:
            remedy = f"{fault.remedy}. In all, {self._faults:,} of {self._records:,} records could not be linked"
            raise InputError(fault.problem, remedy, fault.path, fault.line)

    def _record(self, line: str) -> dict[str, object]:
        try:
            record = _decode(line)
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

    def _text(self, record: dict[str, object], name: str, file: str, line: int) -> str:
        if not isinstance(text := self._field(record, name, file, line), str | None):
            raise InputError(f"the field {name!r} is not text", "Name a field that holds a string")
        return text or ""

    def _group(self, record: dict[str, object], name: str, file: str, line: int) -> str:
        if isinstance(value := self._field(record, name, file, line), list | dict):
            raise InputError(f"the field {name!r} has several values", "Give --by a field with one in each record")
        return as_cell(value)

    def _field(self, record: dict[str, object], name: str, file: str, line: int) -> object:
        if (value := _value(record, name)) is not _ABSENT:
            return value
        self._lacking[name] += 1
        if name not in self._first_lacking:
            self._first_lacking[name] = file, line, _some(record)
        return None


def _flattened(record: dict[str, object]) -> Iterator[tuple[str, object]]:
    waiting = list(reversed(record.items()))
    while waiting:
        name, value = waiting.pop()
        if isinstance(value, dict):
            waiting += [(f"{name}.{key}", inner) for key, inner in reversed(value.items())]
        else:
            yield name, value


def _value(record: dict[str, object], name: str) -> object:
    """post.body is a field of that very name, or else body in post."""
    value: object = record
    for key in [name] if name in record else name.split("."):
        if value is not None:
            value = value.get(key, _ABSENT) if isinstance(value, dict) else _ABSENT
    return value


class TextColumns:
    """Iterates over the rows of a table. `expected` is the header of the files before this one."""

    def __init__(
        self,
        path: StrPath,
        names: Sequence[str],
        *,
        by: str | None,
        sheet: str | None,
        encoding: str | None,
        vacant: str | None,
        expected: Sequence[str] | None,
    ) -> None:
        self._path = file_name(path)
        rows = read_rows(path, columns={name: [name] for name in names}, sheet=sheet, encoding=encoding, strip=False)
        top = list(islice(rows, TOP_ROWS))
        at = self._find_header(top, names[0])
        line, self.header = top[at]
        self._texts = {self._place(top[at], name): name for name in names}
        self._by = None if by is None else self._place(top[at], by)
        self._others: dict[str, int] = {}
        for place, cell in enumerate(self.header):
            if place not in self._texts:
                self._others[unused_name(cell.strip() or f"column_{place + 1}", self._others)] = place
        if expected is not None and list(map(str.strip, expected)) != list(map(str.strip, self.header)):
            raise InputError("the columns differ from the first file's", "Run it on each file", self._path, line)
        if taken := [cell for cell in self.header if vacant and (cell + "_").startswith(vacant + "_")]:
            raise InputError(f"the table already has a column {taken[0]!r}", _RENAME, self._path, line)
        self._rows = chain(top[at + 1 :], rows)

    def __iter__(self) -> Iterator[RecordTexts]:
        width = len(self.header)
        for line, cells in self._rows:
            if any(map(str.strip, cells[width:])):
                problem = f"the row has {len(cells)} cells, but the header has {width}"
                raise InputError(problem, "Quote the cells that hold the delimiter", self._path, line)
            filled = cells[:width] + [""] * (width - len(cells))
            texts = {name: filled[place] for place, name in self._texts.items()}
            yield RecordTexts(texts, filled, "" if self._by is None else filled[self._by])

    def other_cells(self, record: Sequence[str]) -> dict[str, str]:
        """Those that are not read as text. A spreadsheet often adds columns with no name and no value."""
        return {name: record[at] for name, at in self._others.items() if record[at] or self.header[at]}

    def _find_header(self, top: Sequence[Row], name: str) -> int:
        """Any rows above the header are a title."""
        named = [at for at, row in enumerate(top) if _places(row.cells, name)]
        for at, following in zip_longest(named, named[1:]):
            if not (following and _is_title(top[at].cells, top[following].cells)):
                return at
        widest = max((row.cells for row in top), key=lambda cells: sum(map(bool, cells)), default=None)
        remedy = f"Its header seems to be {_some(widest)}" if widest else "The file is empty"
        raise InputError(f"the table has no column {name!r}", remedy, self._path)

    def _place(self, header: Row, name: str) -> int:
        if not (places := _places(header.cells, name)):
            remedy = f"Its header is {_some(header.cells)}"
            raise InputError(f"the table has no column {name!r}", remedy, self._path, header.line)
        if len(places) > 1:
            raise InputError(f"several columns are called {name!r}", "Rename all but one", self._path, header.line)
        return places[0]


def unused_name(name: str, taken: Collection[str]) -> str:
    """For a column of the input that is passed on beside others."""
    numbered = (f"input_{name}_{number}" for number in count(2))
    return next(each for each in chain([name, f"input_{name}"], numbered) if each not in taken)


def _places(cells: Sequence[str], name: str) -> list[int]:
    exact = [place for place, cell in enumerate(cells) if cell.strip() == name]
    return exact or [place for place, cell in enumerate(cells) if header_key(cell) == header_key(name)]


def _is_title(cells: Sequence[str], header: Sequence[str]) -> bool:
    """A title can be the same word as a column's name, but it starts at the left and leaves most cells empty."""
    filled, columns = (sum(bool(cell.strip()) for cell in row) for row in (cells, header))
    return bool(cells[0].strip()) and 2 * filled <= columns


def _some(names: Iterable[str]) -> str:
    return ", ".join(repr(name[:30]) for name in islice(names, 12)) or "none"
