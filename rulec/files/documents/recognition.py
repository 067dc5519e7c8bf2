"""Telling a document's format from its name or its start, however that arrives."""

from __future__ import annotations

import re
import select
import sys
from collections.abc import Sequence

from rulec.files.folders import DOCUMENT_SUFFIXES, suffix_of
from rulec.files.text import StrPath

_WINDOW = 100_000  # characters at the start of a text that are looked at
_SIGNATURES = re.compile(
    r"\s*+(?:(?P<html>(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*){0,9}(?i:<!doctype\s+html|<html[\s>]))"
    r"|(?P<subtitles>WEBVTT(?:\s|$)|\[Script Info\]|\d++[ \t]*\n\d+:\d\d:\d\d[,.]\d+ *--> *\d))"
)
_AOZORA_SIGN = re.compile("\n(?:【テキスト中に現れる記号について】|［表記について］|青空文庫作成ファイル：)")

# What may stand above the first sign of a format: a title and its author, the number of a cue, an XML declaration.
_OPENING_LINES = 12
_OPENING_LINE = re.compile(r"[^。！？]{0,60}|<.*").fullmatch
_PAUSE = 2  # seconds


def document_format(path: StrPath, head: str, searched: int = 0) -> str | None:
    """The format that a file's name or its first lines make plain, or None for plain text.

    Aozora's signs are known not to start in the first `searched` characters.
    """
    if found := _SIGNATURES.match(head, 0, _WINDOW):
        return found.lastgroup
    if by_name := DOCUMENT_SUFFIXES.get(suffix_of(path)):
        return by_name
    return "aozora" if _AOZORA_SIGN.search(head, searched, _WINDOW) else None


class Head:
    """The start of a text, as it grows."""

    def __init__(self, path: StrPath) -> None:
        self._path, self._text = path, ""
        self.lines: list[str] = []
        self.format: str | None = None

    @property
    def is_settled(self) -> bool:
        return bool(self.format) or len(self._text) >= _WINDOW

    def add(self, lines: Sequence[str]) -> None:
        searched = max(0, len(self._text) - 1)  # A sign starts with the line break before it.
        self.lines += lines
        self._text += "\n".join([*lines, ""])
        self.format = document_format(self._path, self._text, searched)

    def is_worth_waiting_for(self) -> bool:
        """Whether the lines so far may open a document, and more of standard input comes soon.

        A program that waits for each answer sends no more, so the wait must end.
        """
        if self._path != "-" or len(self.lines) > _OPENING_LINES or not all(map(_OPENING_LINE, self.lines)):
            return False
        try:
            return not sys.stdin.isatty() and bool(select.select([sys.stdin], [], [], _PAUSE)[0])
        except OSError:  # Windows cannot ask this of a pipe.
            return False
