"""Reading style files of either kind."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from rulec.errors import InputError
from rulec.files.tables import TOP_ROWS, Row, find_header, read_rows
from rulec.files.text import StrPath, each_path, file_name, read_text
from rulec.reports.unifying.style.plain import plain_rules
from rulec.reports.unifying.style.rules import StyleRule

MAX_SIZE = 1_000_000  # characters

StylePaths = Iterable[StrPath] | StrPath
Style = list[list[StyleRule]]
"""The rules of each file. Later files win."""

_PRH_KEY = re.compile(r"^(?:rules|imports):", re.MULTILINE)
# Which column is which cannot be guessed, so a table must say.
_COLUMNS = {
    "wrong": ["wrong", "incorrect", "誤", "誤表記", "修正前", "NG"],
    "preferred": ["preferred", "correct", "正", "正表記", "修正後", "OK"],
}
# NFC on the whole text would also replace compatibility kanji, which a rule may be about.
_DECOMPOSED = re.compile(".[\u0300-\u036f\u3099\u309a]+")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\x1a]")


def read_styles(paths: StylePaths) -> Style:
    return [_rules(path) for path in each_path(paths)]


def is_prh(path: StrPath, text: str) -> bool:
    return file_name(path).lower().endswith((".yml", ".yaml")) or bool(_PRH_KEY.search(text))


def is_table(text: str) -> bool:
    rows = [Row(0, re.split("[\t,;]", line)) for line in text.split("\n")[:TOP_ROWS] if not line.startswith("#")]
    return len(find_header(rows, _COLUMNS)[1]) == len(_COLUMNS)


def style_text(path: StrPath) -> str:
    text = ""
    for piece in read_text(path):
        text += piece
        if len(text) > MAX_SIZE:
            raise InputError(f"a style file may have {MAX_SIZE:,} characters", "Split it", file_name(path))
    return _DECOMPOSED.sub(lambda found: unicodedata.normalize("NFC", found[0]), _INVISIBLE.sub("", text))


def _rules(path: StrPath) -> list[StyleRule]:
    text, file = style_text(path), file_name(path)
    if is_prh(path, text):
        from rulec.reports.unifying.style.prh import prh_rules

        return prh_rules(text, file, style_text)
    return list(plain_rules(_rows_as_lines(text, path) if is_table(text) else enumerate(text.split("\n"), 1), file))


def _rows_as_lines(text: str, path: StrPath) -> Iterator[tuple[int, str]]:
    rows = list(read_rows(path, lines=text.split("\n"), columns=_COLUMNS, comments=True))
    at, places = find_header(rows[:TOP_ROWS], _COLUMNS)
    for number, cells in rows[at + 1 :]:
        wrong, preferred = (dict(enumerate(cells)).get(places.get(name, -1), "") for name in _COLUMNS)
        yield number, f"{wrong} → {preferred}" if wrong else preferred
