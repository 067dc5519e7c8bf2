"""Texts that are one part of a record: a field of JSON Lines, or a column of a table."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from rulec.errors import InputError
from rulec.files.tables import TOP_ROWS, Row, header_key, read_rows
from rulec.files.text import StrPath, read_lines

_RENAME = "Name what is added with --into"
_ABSENT = object()


def read_field(path: StrPath, name: str, encoding: str | None, vacant: str | None) -> Iterator[tuple[str, str]]:
    """Each record's text, and the record just as it was written. null is an empty text."""
    shown = _shown(path)
    decode = json.JSONDecoder(parse_int=float).decode  # int refuses a very long number
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not (line := line.strip().lstrip("\ufeff")):  # `cat a b` leaves b's BOM here
            continue
        try:
            record = decode(line)
        except ValueError:
            record = None
        except RecursionError:
            raise InputError("the record is nested too deeply", "Flatten it", shown, number) from None
        if not isinstance(record, dict):
            remedy = "Write one whole {…} a line; `jq -c '.[]'` makes that of an array, and --column reads CSV"
            raise InputError("this line is not a JSON object", remedy, shown, number)
        if (text := _value(record, name)) is _ABSENT:
            raise InputError(f"the record has no field {name!r}", f"It has {_some(record)}", shown, number)
        if not isinstance(text, str | None):
            raise InputError(f"the field {name!r} is not text", "Name a field that holds a string", shown, number)
        if vacant in record:
            raise InputError(f"the record already has a field {vacant!r}", _RENAME, shown, number)
        yield text or "", line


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
        self, path: StrPath, name: str, encoding: str | None, vacant: str | None, expected: Sequence[str] | None
    ) -> None:
        self._path = _shown(path)
        rows = read_rows(path, columns={name: [name]}, encoding=encoding, strip=False)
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
        """The header is the first row with such a cell; any rows above it are a title."""
        for at, (line, cells) in enumerate(top):
            places = [place for place, cell in enumerate(cells) if cell.strip() == name]
            places = places or [place for place, cell in enumerate(cells) if header_key(cell) == header_key(name)]
            if len(places) > 1:
                raise InputError(f"several columns are called {name!r}", "Rename all but one", self._path, line)
            if places:
                return at, places[0]
        widest = max((row.cells for row in top), key=lambda cells: sum(map(bool, cells)), default=None)
        remedy = f"Its header seems to be {_some(widest)}" if widest else "The file is empty"
        raise InputError(f"the table has no column {name!r}", remedy, self._path)


def _shown(path: StrPath) -> StrPath:
    return "standard input" if path == "-" else path


def _some(names: Iterable[str]) -> str:
    return ", ".join(repr(name[:30]) for name in islice(names, 12)) or "none"
