"""The text files of Aozora Bunko: a header, a body with ruby and the typist's notes, and a colophon."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from itertools import pairwise

from rulec.files.documents.marked import LineBuilder, unreadable
from rulec.japanese.kana import KANJI, is_hiragana, is_kanji, is_katakana

# A note may quote text that holds another note.
_NOTE = "［＃(?:[^［］]|［[^［］]*］)*］"
_MARKUP = re.compile(f"(?P<character>※{_NOTE})|{_NOTE}|《(?P<ruby>[^《》]*)》|(?P<bar>｜)")
_JIS_CODE = re.compile(r"(?<![\d-])([12])-(\d\d?)-(\d\d?)(?![\d-])")
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{4,6})")
_RULE = re.compile(r"-{10,}\s*").fullmatch
_COLOPHON = re.compile(r"(?:翻訳の)?底本(?:の親本)?[：:]|［＃本文終わり］|青空文庫作成ファイル：").match
_MISSING = "〓"  # the printer's mark for a character that is not available
_COMPOUND = re.compile(f"[{KANJI}{_MISSING}]{{2,}}")
_MAX_TITLE = 8  # lines for the title, subtitle, author and translator
_MAX_BASE = 50  # characters under one ruby


def read(lines: Sequence[str]) -> list[str]:
    """Works may follow one another in a file, as `cat` leaves them."""
    readable = [True] * len(lines)
    colophons = [at for at, line in enumerate(lines) if _COLOPHON(line)]
    rules = [at for at, line in enumerate(lines) if _RULE(line)]
    legends = {
        first: last
        for first, last in pairwise(rules)
        if any("記号について】" in line or "表記について" in line for line in lines[first + 1 : first + 3])
    }
    starts_colophon, in_colophon, at = set(colophons), False, 0
    while at < len(lines):
        if at in legends:
            first = max(0, at - _MAX_TITLE)
            title = first if first == 0 else at
            readable[title : legends[at] + 1] = [False] * (legends[at] + 1 - title)
            at, in_colophon = legends[at], False
        else:
            in_colophon |= at in starts_colophon
            readable[at] = not in_colophon
        at += 1
    if colophons and not legends:
        title = _title_length(lines)
        readable[:title] = [False] * title
    known: dict[str, str] = {}
    return [read_line(line, known) if kept else unreadable(line) for line, kept in zip(lines, readable, strict=True)]


def _title_length(lines: Sequence[str]) -> int:
    """Without a legend of the markup, the header ends at the first empty line."""
    for at, line in enumerate(lines[:_MAX_TITLE]):
        if not line.strip():
            return at
        if "。" in line:
            break
    return 0


def read_line(line: str, known: dict[str, str] | None = None) -> str:
    """One line of the body. `known` has the rubies of the lines before it, and gains this line's."""
    builder = LineBuilder(line)
    done, bar, last_ruby = 0, None, 0
    for found in _MARKUP.finditer(line):
        builder.keep(done, found.start())
        done, length = found.end(), len(builder.chars)
        if found["character"]:
            builder.put(_described_character(found[0]), *found.span())
        elif found["bar"]:
            bar = length
        elif found["ruby"] is not None:
            start = _base_start(builder.chars, max(last_ruby, length - _MAX_BASE)) if bar is None else bar
            if start < length:
                builder.rubies.append((start, length, found["ruby"]))
            bar, last_ruby = None, length
    builder.keep(done, len(line))
    if known is not None:
        _repeat_rubies(builder, known)
    return builder.finished()


def _repeat_rubies(builder: LineBuilder, known: dict[str, str]) -> None:
    """Books give the reading of a name or a hard compound only once. It holds unless they give another."""
    text = "".join(builder.chars)
    given = {(start, end): reading for start, end, reading in builder.rubies}
    covered = {at for start, end in given for at in range(start, end)}
    for run in _COMPOUND.finditer(text):
        if reading := given.get(run.span()):
            known[run[0]] = reading if known.get(run[0], reading) == reading else ""
        elif known.get(run[0]) and covered.isdisjoint(range(*run.span())):
            builder.rubies.append((*run.span(), known[run[0]]))
    builder.rubies.sort()


def _base_start(chars: Sequence[str], limit: int) -> int:
    """Without a bar, a ruby covers the run of one script before it."""
    start = len(chars)
    while start > limit and _script(chars[start - 1]) == _script(chars[-1]):
        start -= 1
    return start


def _script(char: str) -> str:
    if is_kanji(char) or char in f"ヶ{_MISSING}":
        return "kanji"
    if is_katakana(char) or char == "ー":
        return "katakana"
    return "hiragana" if is_hiragana(char) else "letter" if char.isalnum() else "symbol"


def _described_character(note: str) -> str:
    """The character that a note such as ※［＃「木＋解」、第3水準1-86-22］ stands for."""
    if found := _CODE_POINT.search(note):
        code = int(found[1], 16)
        return chr(code) if code <= sys.maxunicode and chr(code).isprintable() else _MISSING
    if found := _JIS_CODE.search(note):
        plane, row, cell = map(int, found.groups())
        if max(row, cell) <= 94:
            encoded = b"\x8f" * (plane - 1) + bytes([0xA0 + row, 0xA0 + cell])
            return encoded.decode("euc_jis_2004", "replace")[0].replace("\ufffd", _MISSING)
    return _MISSING
