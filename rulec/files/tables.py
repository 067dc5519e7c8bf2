"""Reading users' tables: delimited text or .xlsx. Every cell stays text, so 007 and 1.1000 survive."""

from __future__ import annotations

import csv
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.text import MAX_LINE, StrPath, is_zip, read_lines

DELIMITERS = {"tab": "\t", "comma": ",", "semicolon": ";"}
TOP_ROWS = 50  # the header is looked for in this many rows
MAX_CELL_LINES = 1000

_Line = tuple[int, str]

Columns = Mapping[str, Sequence[str]]
"""The headers that each column may have, best first."""


class Row(NamedTuple):
    line: int
    cells: list[str]


class Record(NamedTuple):
    line: int
    values: dict[str, str]  # every column that was asked for; empty where the table or the row lacks it


def read_table(
    path: StrPath, columns: Columns, *, required: Collection[str], encoding: str | None = None, comments: bool = False
) -> Iterator[Record]:
    """The rows of a table by column. `columns` gives each column's other headers.

    A table with no header is read in the order of `columns`. With `comments`, rows that start with # are left out.
    """
    columns = {name: [name, *aliases] for name, aliases in columns.items()}
    rows = read_rows(path, columns=columns, encoding=encoding, comments=comments)
    top = list(islice(rows, TOP_ROWS))
    at, found = find_header(top, columns)
    missing = [name for name in required if name not in found]
    if missing and len(found) > 1:
        raise InputError(f"the header lacks {', '.join(missing)}", "Add or rename the column", path, top[at].line)
    if missing or not found:
        at, found = -1, {name: place for place, name in enumerate(columns)}
    for line, cells in chain(top[at + 1 :], rows):
        values = {name: cells[place] for name, place in found.items() if place < len(cells)}
        yield Record(line, dict.fromkeys(columns, "") | values)


def header_key(name: str) -> str:
    """Headers match whatever their case, width and punctuation: `Part of Speech` is `part_of_speech`."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold()) or name


def find_header(rows: Sequence[Row], columns: Columns) -> tuple[int, dict[str, int]]:
    """The index of the row that names most columns, or -1, and the place of each column that it names."""
    keys = {name: [header_key(header) for header in headers] for name, headers in columns.items()}
    best: tuple[int, dict[str, int]] = -1, {}
    widest = 0
    for at, row in enumerate(rows):
        cells = [header_key(cell) for cell in row.cells]
        found = {name: cells.index(key) for name in keys for key in reversed(keys[name]) if key in cells}
        width = sum(bool(cell.strip()) for cell in cells)
        # A title is narrower than the header. So a lone 単語 below a row as wide as its own is just a word.
        if len(found) > len(best[1]) and (len(found) > 1 or width > widest):
            best = at, found
        widest = max(widest, width)
    return best


def read_rows(
    path: StrPath,
    *,
    columns: Columns | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
    comments: bool = False,
    strip: bool = True,
    lines: Iterable[str] | None = None,
) -> Iterator[Row]:
    """The rows that are not blank, unquoted. `columns` helps to find the delimiter or the sheet.

    `lines` is the file's text, if the caller has begun to read it.
    """
    if is_zip(path):
        rows = _sheet_rows(path, sheet, columns or {})
    else:
        rows = _delimited_rows(path, lines or read_lines(path, encoding), delimiter, comments, columns or {})
    for line, cells in rows:
        stripped = [cell.strip() for cell in cells]
        if any(stripped) and not (comments and stripped[0].startswith("#")):
            yield Row(line, stripped if strip else cells)


def _sheet_rows(path: StrPath, sheet: str | None, columns: Columns) -> Iterator[Row]:
    from rulec.files.xlsx import open_sheets

    with open_sheets(path, sheet) as sheets:
        rows = {name: map(Row._make, cells) for name, cells in sheets.items()}
        tops = {name: top for name in rows if (top := list(islice(rows[name], TOP_ROWS)))}
        enough = min(2, len(columns))
        names = [name for name in tops if len(find_header(tops[name], columns)[1]) >= enough] or list(tops)
        if len(names) > 1:
            remedy = "Name one with --sheet, or keep only one"
            raise InputError(f"several sheets could be the table: {', '.join(names)}", remedy, path)
        for name in names:
            yield from chain(tops[name], rows[name])


def _delimited_rows(
    path: StrPath, text: Iterable[str], delimiter: str | None, comments: bool, columns: Columns
) -> Iterator[Row]:
    lines = enumerate(text, 1)
    ahead = deque(islice(lines, 4 * TOP_ROWS))
    if ahead and re.fullmatch("sep=.", ahead[0][1]):  # Excel's own way to name the delimiter
        delimiter = ahead.popleft()[1][-1]
    if delimiter is None:
        sample = [line[:2000] for _, line in ahead if line.strip() and not (comments and line[0] == "#")]
        delimiter = _detect_delimiter(sample, columns)
    delimiter = DELIMITERS.get(delimiter.lower(), delimiter.replace("\\t", "\t"))
    if len(delimiter) != 1 or delimiter == '"':
        raise InputError(f"{delimiter!r} cannot be a delimiter", "Give tab, comma, semicolon or one character")

    width = 0
    while numbered := ahead.popleft() if ahead else next(lines, None):
        number, line = numbered
        if comments and line.startswith("#"):  # Its quotes must not open a cell.
            continue
        cells = line.split(delimiter)
        if '"' in line:
            cells = _quoted_row(numbered, ahead, lines, delimiter, width, path)
        width = len(cells) if line else width
        yield Row(number, cells)


def _detect_delimiter(lines: Sequence[str], columns: Columns) -> str:
    """The one that gives a header, else that most rows hold. A tab wins ties, and is the answer for one column."""
    unquoted = re.sub(r'(?m)(?:^|(?<=[\t,;])) *"(?:[^"]|"")*+"', "_", "\n".join(lines)).split("\n")

    def evidence(delimiter: str) -> tuple[int, int, bool, int]:
        _, found = find_header([Row(0, line.split(delimiter)) for line in lines[:TOP_ROWS]], columns)
        named = len(found) if len(found) > 1 else 0
        counts = Counter(line.count(delimiter) for line in unquoted if delimiter in line)
        if 2 * counts.total() < len(unquoted):
            return named, 0, False, 0
        count, rows = counts.most_common(1)[0]
        return named, counts.total(), delimiter == "\t", rows * count

    return max(DELIMITERS.values(), key=evidence)


def _quoted_row(
    first: _Line, ahead: deque[_Line], lines: Iterator[_Line], delimiter: str, width: int, path: StrPath
) -> list[str]:
    """The cells of a row with quotes in it, which may go on in later lines. `width` is that of the row before."""
    taken, mark = [first], re.escape(delimiter)
    padding = re.compile(rf'(?<![^{mark}])[ \u3000]+(?="[^"])|(?<=[^"]")[ \u3000]+(?![^{mark}])')

    def feed() -> Iterator[str]:
        while True:
            yield (taken[-1][1] if delimiter == " " else padding.sub("", taken[-1][1])) + "\n"
            if len(taken) > MAX_CELL_LINES or not (more := ahead.popleft() if ahead else next(lines, None)):
                return
            taken.append(more)

    csv.field_size_limit(max(MAX_LINE, csv.field_size_limit()))
    plain = first[1].split(delimiter)
    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, strict=True))
        # Most programs write tab-separated text with no quoting, so two stray quotes can enclose whole rows.
        widths = {line.count(delimiter) + 1 for _, line in taken if line}
        if delimiter != "\t" or len(taken) == 1 or widths != {width or len(cells)} or len(plain) == 1:
            return cells
    except csv.Error:
        if delimiter != "\t" and any(cell.count('"') % 2 for cell in plain):
            remedy = 'Close it, and write " inside it as ""'
            raise InputError("a quoted cell is never closed", remedy, path, first[0]) from None
    ahead.extendleft(reversed(taken[1:]))
    return [re.sub(r'\A"([^"]*)"\Z', r"\1", cell) for cell in plain]
