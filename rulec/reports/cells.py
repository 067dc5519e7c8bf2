"""Users' text as a cell of a table: in a terminal, or in a file that a spreadsheet may open."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

_FORMULA_STARTS = tuple("=+-@＝＋－＠\t\r")


def inert(cell: object) -> str:
    """Text that a spreadsheet will not run: a leading ' keeps =SUM(…) from being a formula."""
    return "'" + cell if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else str(cell)


def tsv_row(cells: Iterable[object]) -> str:
    """Quoted as in CSV, where a cell needs it."""
    texts = map(inert, cells)
    return (
        "\t".join('"{}"'.format(t.replace('"', '""')) if not set(t).isdisjoint('"\t\r\n') else t for t in texts) + "\n"
    )


def padded(text: str, width: int) -> str:
    """`text` and at least one space, filling `width` columns of a terminal."""
    taken = sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)
    return text + " " * max(1, width - taken)
