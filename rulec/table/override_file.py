"""Reading the file in which users overrule a table."""

import os
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from rulec.errors import InputError
from rulec.files.text import StrPath, read_lines
from rulec.japanese.kana import all_kana

_USAGE = {
    "link": ("link WORD TARGET", 2, 2),
    "spell": ("spell WORD TARGET", 2, 2),
    "forbid": ("forbid WORD [TARGET]", 1, 2),
    "word": ("word WORD [READING]", 1, 2),
    "name": ("name WORD [READING]", 1, 2),
}
MAX_WORD = 200


class Override(NamedTuple):
    action: str
    word: str
    target: str
    file: str
    line: int


def read_overrides(path: StrPath, encoding: str | None = None) -> Iterator[Override]:
    name = os.fspath(path)
    for number, line in enumerate(read_lines(path, encoding), 1):
        cells = _cells(line)
        if not cells:
            continue
        action, *arguments = cells
        action = unicodedata.normalize("NFKC", action).lower()
        if action not in _USAGE:
            remedy = f"Start the line with {', '.join(_USAGE)}, or # for a comment"
            raise InputError(f"unknown action {action[:40]!r}", remedy, name, number)
        usage, least, most = _USAGE[action]
        if not least <= len(arguments) <= most or max(map(len, arguments)) > MAX_WORD:
            remedy = f"Write `{usage}`, in words of up to {MAX_WORD} characters, with tabs if a word has a space in it"
            raise InputError(f"cannot understand this `{action}` line", remedy, name, number)
        if action == "name" and arguments[1:] and not all_kana("".join(arguments[1].split())):
            raise InputError(f"the reading {arguments[1]!r} is not kana", "Write it as in `name 清 きよ`", name, number)
        yield Override(action, arguments[0], "".join(arguments[1:]), name, number)


def _cells(line: str) -> list[str]:
    """The words before any comment. A spreadsheet may have saved them with commas, semicolons and quotes."""
    opening = line.strip().lstrip('"')
    after_action = opening.lstrip("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ").lstrip('" ')[:1]
    delimiter = "\t" if "\t" in opening else after_action if after_action in (",", ";") else None
    cells = [cell for raw in line.split(delimiter) if (cell := raw.strip().strip('"').strip())]
    if cells and delimiter == "\t" and cells[0].split()[0].lower() in _USAGE:
        cells[:1] = cells[0].split()
    comment = next((at for at, cell in enumerate(cells) if cell[0] in "#＃"), len(cells))
    return cells[:comment]
