"""The cells of an Excel workbook, as the text that Excel shows."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from rulec.errors import InputError, RulecError
from rulec.files.archives import open_zip
from rulec.files.text import StrPath

MAX_ROWS = 1 << 20  # Excel's own limit

Rows = Iterator[tuple[int, list[str]]]


@contextmanager
def open_sheets(path: StrPath, name: str | None = None) -> Iterator[dict[str, Rows]]:
    """The numbered rows that are not blank, of the named sheet or else of every visible one."""
    with open_zip(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("the zip is not an .xlsx workbook", "Unpack it, or save the table as .xlsx or CSV", path)
    with Path(path).open("rb") as file:
        with _reading(path), warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            sheets = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False).worksheets
        chosen = [s for s in sheets if (s.title == name if name else s.sheet_state == "visible")]
        if not chosen and name:
            raise InputError(f"there is no sheet {name!r}", f"It has {', '.join(s.title for s in sheets)}", path)
        yield {sheet.title: _rows(sheet, path) for sheet in chosen}


@contextmanager
def _reading(path: StrPath) -> Iterator[None]:
    try:
        yield
    except RulecError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        cause = str(error).partition("\n")[0]
        raise InputError(f"the workbook is damaged ({cause})", "Save it again, or as CSV", path) from None


def _rows(sheet: Any, path: StrPath) -> Rows:
    with _reading(path):
        sheet.reset_dimensions()  # some programs record a wrong size
        for number, row in enumerate(sheet.iter_rows(), 1):
            if number > MAX_ROWS:
                raise InputError(f"the sheet has more than {MAX_ROWS:,} rows", "Save it as CSV", path)
            if any(cells := [_shown(cell) for cell in row]):
                yield number, cells


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if type(value) not in (int, float):
        return unescape(str(value)).replace("\r\n", "\n")
    # Excel stores 007 and 1.1000 as numbers, and only the cell's format remembers the zeros.
    if digits := re.fullmatch(r"(0+)(?:\.(0+))?(?:_.)?(?:;.*)?", cell.number_format):
        whole, decimals = len(digits[1]), len(digits[2] or "")
        return f"{value:0{whole + decimals + bool(decimals)}.{decimals}f}"
    return str(value) if isinstance(value, int) else f"{value:.15g}"
