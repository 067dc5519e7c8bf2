"""A span with the text around it, as a reader sees them: without a document's markup."""

from __future__ import annotations

import re
from bisect import bisect_left

from rulec.files.documents.marked import BREAK, MarkedLine

_BREAKS = re.compile(f"{BREAK}+")


def readable(line: str) -> str:
    """The text of a line without its markup."""
    return _spaced(line.text).strip() if isinstance(line, MarkedLine) else line


def readable_span(line: str, start: int, end: int) -> tuple[str, int, int]:
    """The readable text of a line, and the place of `line[start:end]` in it."""
    if not isinstance(line, MarkedLine):
        return line, start, end
    return line.text, bisect_left(line.starts, start), bisect_left(line.starts, end)


def in_context(line: str, start: int, end: int, width: int) -> tuple[str, str, str]:
    """`width` characters before the span, the span, and as many after it."""
    text, start, end = readable_span(line, start, end)
    before, span, after = text[max(0, start - width) : start], text[start:end], text[end : end + width]
    return (_spaced(before), span, _spaced(after)) if isinstance(line, MarkedLine) else (before, span, after)


def _spaced(text: str) -> str:
    """One space stands for each stretch that is left out, such as code or a URL."""
    return _BREAKS.sub(" ", text)
