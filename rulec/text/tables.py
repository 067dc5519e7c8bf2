"""Reading users' tables: delimited text or .xlsx. Every cell stays text, so 007 and 1.1000 survive."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from rulec.errors import InputError
from rulec.text.files import StrPath, is_zip, read_lines

DELIMITERS = {"tab": "\t", "comma": ",", "semicolon": ";"}
SAMPLE_ROWS = 50  # the delimiter and the header are looked for in this many rows
MAX_CELL_LINES = 1000


class Row(NamedTuple):
    line: int
    cells: list[str]


class Record(NamedTuple):
    line: int
    values: dict[str, str]  # every column that was asked for; empty where the table or the row lacks it


def read_table(
    path: StrPath,
    columns: Mapping[str, Sequence[str]],
    *,
    required: Collection[str],
    encoding: str | None = None,
    comments: bool = False,
) -> Iterator[Record]:
    """The rows of a table by column. `columns` gives each column's other header names.

    A table with no header is read in the order of `columns`. With `comments`, rows that start with # are left out.
    """
    rows = read_rows(path, encoding=encoding, comments=comments)
    top = list(islice(rows, SAMPLE_ROWS))
    at, found = find_header(top, columns, required)
    if at < 0:
        at, found = find_header(top[:1], columns, ())
        if len(found) > 1:
            missing = ", ".join(name for name in required if name not in found)
            raise InputError(f"the header lacks {missing}", "Add or rename the column", path, top[0].line)
        at, found = -1, {name: [place] for place, name in enumerate(columns)}
    for line, cells in chain(top[at + 1 :], rows):
        values = {name: cells[places[0]] for name, places in found.items() if places[0] < len(cells)}
        yield Record(line, dict.fromkeys(columns, "") | values)


def header_key(name: str) -> str:
    """Headers match whatever their case, width and punctuation: `Part of Speech` is `part_of_speech`."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def find_header(
    rows: Sequence[Row], columns: Mapping[str, Sequence[str]], required: Collection[str]
) -> tuple[int, dict[str, list[int]]]:
    """The index of the row that names most columns, or -1, and the places of each column, best name first."""
    keys = {name: dict.fromkeys(map(header_key, [*aliases, name])) for name, aliases in columns.items()}
    best: tuple[int, dict[str, list[int]]] = -1, {}
    for at, row in enumerate(rows):
        cells = [header_key(cell) for cell in row.cells]
        places = {name: [i for key in keys[name] for i, cell in enumerate(cells) if cell == key] for name in keys}
        found = {name: indexes for name, indexes in places.items() if indexes}
        # A title is narrower than the header. So a lone 単語 below a row as wide as its own is just a word.
        plausible = len(found) > 1 or all(_width(above) < _width(row) for above in rows[:at])
        if plausible and len(found) > len(best[1]) and all(name in found for name in required):
            best = at, found
    return best


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))


def read_rows(
    path: StrPath,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    comments: bool = False,
) -> Iterator[Row]:
    """The rows that are not blank, with their cells unquoted and stripped."""
    if is_zip(path):
        from rulec.text.xlsx import sheet_rows

        rows = sheet_rows(path, sheet)
        return (Row(n, cells) for n, cells in rows if any(cells) and not (comments and cells[0].startswith("#")))
    lines = enumerate(read_lines(path, encoding), 1)
    return _delimited_rows(lines, delimiter, comments, path)


def _delimited_rows(
    lines: Iterator[tuple[int, str]], delimiter: str | None, comments: bool, path: StrPath
) -> Iterator[Row]:
    top = list(islice(lines, 4 * SAMPLE_ROWS))
    if top and re.fullmatch("sep=.", top[0][1]):  # Excel's own way to name the delimiter
        delimiter = top.pop(0)[1][-1]
    if delimiter is None:
        delimiter = _detect_delimiter([line for _, line in top if line.strip() and not (comments and line[0] == "#")])
    delimiter = DELIMITERS.get(delimiter.lower(), delimiter.replace("\\t", "\t"))
    if len(delimiter) != 1:
        raise InputError(f"{delimiter!r} is not a delimiter", "Give tab, comma, semicolon or one character")
    lines = chain(top, lines)
    for number, line in lines:
        if comments and line.lstrip(' "').startswith("#"):
            continue
        cells = _split_quoted(line, delimiter, lines, path, number) if '"' in line else line.split(delimiter)
        cells = [cell.strip() for cell in cells]
        if any(cells):
            yield Row(number, cells)


def _detect_delimiter(lines: Iterable[str]) -> str:
    """The one that most rows hold equally often. A tab wins ties, and is the answer for a single column."""
    bare = re.sub(r'(?:^|(?<=[\t,;])) *"(?:[^"]|"")*+"', "_", "\n".join(lines), flags=re.MULTILINE).split("\n")

    def regularity(delimiter: str) -> tuple[int, int]:
        counts = Counter(line.count(delimiter) for line in bare if delimiter in line)
        if 2 * counts.total() < len(bare):
            return 0, 0
        count, rows = counts.most_common(1)[0]
        return counts.total(), rows * count if delimiter != "\t" else 1 << 60

    return max(DELIMITERS.values(), key=regularity)


def _split_quoted(line: str, delimiter: str, more: Iterator[tuple[int, str]], path: StrPath, number: int) -> list[str]:
    """Split a row with quotes in it, taking `more` lines while a quoted cell is open."""
    mark = re.escape(delimiter)
    cell = re.compile(rf' *"((?:[^"]|"")*+)(?:" *({mark}|\Z)|(\Z))|([^{mark}]*)({mark}|\Z)')
    cells, at, taken = [], 0, 0
    while found := cell.match(line, at):
        quoted, after_quoted, still_open, plain, after_plain = found.groups()
        if still_open is not None and (following := next(more, None)) and taken < MAX_CELL_LINES:
            line, taken = f"{line}\n{following[1]}", taken + 1
            continue
        if still_open is not None or (plain and "\n" in plain) or (plain and plain.lstrip()[:1] == '"' and taken):
            raise InputError("a quoted cell is never closed", 'Close it, or write a quote as """"', path, number)
        cells.append(plain if quoted is None else quoted.replace('""', '"'))
        if not (after_quoted or after_plain):
            break
        at = found.end()
    return cells
