"""Users' text as a cell of a table: in a terminal, or in a file that a spreadsheet may open."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

_FORMULA = re.compile(r"(?![+-]\d+(\.\d+)?\Z)(\s*[=+\-@＝＋－＠]|[\t\r])")
# Where the list separator is a semicolon, a spreadsheet cuts a CSV there too.
_NEEDS_QUOTES = {"\t": re.compile('["\t\r\n]'), ",": re.compile('[",;\t\r\n]')}
_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f]")
# These can command a terminal, which a table reaches through `head` or `cat` too. White space and NUL cannot.
_COMMANDING = re.compile("[\x01-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")


def inert(cell: object) -> str:
    """Text that a spreadsheet will not run: a leading ' keeps =SUM(…) from being a formula. -5 stays a number."""
    return "'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else str(cell)


def tsv_row(cells: Iterable[object]) -> str:
    """Quoted as in CSV, where a cell needs it."""
    return _row(cells, "\t")


def csv_row(cells: Iterable[object]) -> str:
    return _row(cells, ",")


def _row(cells: Iterable[object], delimiter: str) -> str:
    special = _NEEDS_QUOTES[delimiter].search
    row = delimiter.join(['"' + t.replace('"', '""') + '"' if special(t) else t for t in map(inert, cells)])
    return _COMMANDING.sub(_picture, row) + "\n"


def visible(text: str) -> str:
    """With a picture for each control character (␀, ␛), so that the text cannot command a terminal."""
    return _CONTROL.sub(_picture, text)


def fit_for_xml(text: str) -> str:
    """Without the code points that are no characters. XML does not allow control characters either: see `visible`."""
    return re.sub("[\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def _picture(control: re.Match[str]) -> str:
    return chr(0x2400 + ord(control[0])) if control[0] < " " else "\ufffd"


def padded(text: str, width: int) -> str:
    """`text` and at least one space, filling `width` columns of a terminal."""
    taken = sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)
    return text + " " * max(1, width - taken)
