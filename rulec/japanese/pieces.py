"""Cutting a text into pieces that every analyzer can take."""

from __future__ import annotations

import re
from collections.abc import Iterator

MAX_PIECE = 1000
"""Characters. MeCab is quadratic on long runs and crashes on long lines; Sudachi refuses over 49,149 bytes."""

# MeCab stops at NUL, external programs work by the line, and a lone surrogate cannot be encoded.
UNREADABLE = "\x00-\x1f\x7f\x85\u2028\u2029\ud800-\udfff"
_READABLE = re.compile(f"[^{UNREADABLE}]+")
_BREAKS = ("。！？!?", "、，,　 ")


def pieces(text: str) -> Iterator[tuple[int, str]]:
    """Yield (offset, piece). Control characters, tabs among them, separate pieces and belong to none."""
    for run in _READABLE.finditer(text):
        start, stop = run.span()
        while stop - start > MAX_PIECE:
            end = _last_break(text, start, start + MAX_PIECE)
            yield start, text[start:end]
            start = end
        yield start, text[start:stop]


def _last_break(text: str, start: int, limit: int) -> int:
    """Just after the last sentence end, else the last comma or space, else at the cap."""
    for marks in _BREAKS:
        found = max(text.rfind(mark, start, limit) for mark in marks)
        if found > start:
            return found + 1
    return limit
