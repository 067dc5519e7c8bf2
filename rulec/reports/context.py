"""A span with the text around it, as a reader sees them: without a document's markup."""

from __future__ import annotations

import re
from bisect import bisect_left

from rulec.files.documents.marked import BREAK, MarkedLine

_BREAKS = re.compile(f"{BREAK}+")
_RUBY = re.compile("《[ぁ-ゖー]+》")  # Plain text may have it too.
_SENTENCE_END = re.compile("[。！？!?]+[」』）)]*")
_SENTENCE = 50  # characters on either side of a word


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
    if isinstance(line, MarkedLine):
        return _spaced(before), span, _spaced(after)
    return _RUBY.sub("", before), _RUBY.sub("", span), _RUBY.sub("", after)


def _spaced(text: str) -> str:
    """One space stands for each stretch that is left out, such as code or a URL."""
    return _BREAKS.sub(" ", text)


def in_sentence(line: str, start: int, end: int) -> tuple[str, str, str]:
    """The same, up to the ends of the sentence. An ellipsis stands for the rest of a very long one."""
    before, span, after = in_context(line, start, end, 2 * _SENTENCE)
    before = _SENTENCE_END.split(before)[-1]
    if stop := _SENTENCE_END.search(after):
        after = after[: stop.end()]
    before = "…" + before[-_SENTENCE:] if len(before) > _SENTENCE else before.lstrip()
    after = after[:_SENTENCE] + "…" if len(after) > _SENTENCE else after.rstrip()
    # A sentence may be the first or the last of a quotation.
    unclosed = sum(part.count("「") - part.count("」") for part in (before, after))
    if unclosed < 0 and after.endswith("」"):
        return before, span, after[:-1]
    return (before[1:] if unclosed > 0 and before.startswith("「") else before), span, after
