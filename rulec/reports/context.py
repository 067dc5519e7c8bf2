"""A span with the text around it, as a reader sees them: without a document's markup."""

from __future__ import annotations

import re

from rulec.files.documents.marked import BREAK, MarkedLine

_RUBY = re.compile("《[ぁ-ゖー]+》")  # Plain text may have it too.
_SENTENCE_END = re.compile("[。！？!?]+[」』）)]*")
_SENTENCE = 50  # characters on either side of a word


def readable(line: str) -> str:
    """The prose of a line, with a space for each stretch that is not linked."""
    return " ".join(filter(None, line.text.split(BREAK))).strip() if isinstance(line, MarkedLine) else line


def readable_span(line: str, start: int, end: int) -> tuple[str, int, int]:
    """The linked text of a line, and the place of `line[start:end]` in it."""
    return (line.text, line.start_of(start), line.end_of(end)) if isinstance(line, MarkedLine) else (line, start, end)


def in_context(line: str, start: int, end: int, width: int) -> tuple[str, str, str]:
    """`width` characters before the span, the span, and as many after it."""
    _, start, end = readable_span(line, start, end)
    spans = (max(0, start - width), start), (start, end), (end, end + width)
    before, span, after = (
        line.plain(*each, asides=False) if isinstance(line, MarkedLine) else _RUBY.sub("", line[slice(*each)])
        for each in spans
    )
    return before, span, after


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
