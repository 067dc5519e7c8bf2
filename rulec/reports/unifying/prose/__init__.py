"""Keeping from the linker whatever `unify` must not touch, so that it is neither counted nor changed.

A document's reader has already done so for its markup. But a file name or a link's label is still a word to look up,
and only respelling it would do harm.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from rulec.files.documents.marked import BREAK, MarkedLine, all_prose, shown_text
from rulec.japanese.edits import applied
from rulec.reports.unifying.prose.anchors import LinePart, anchors_in, headings, plain_headings
from rulec.reports.unifying.prose.names import names_in
from rulec.reports.unifying.prose.notation import Span, code_blocks, code_in_plain_text, notation_in
from rulec.reports.unifying.prose.switches import switched_off

_MASK = "\0"


class HeadingLine(MarkedLine):
    """A line of a heading that no anchor points to. It must not be respelled into one that an anchor does."""

    anchors: frozenset[str]


def prose_only(lines: Sequence[str]) -> list[str]:
    """The same lines, of any number of documents, with less of them to be linked."""
    documents = list(map(_JoinedLines, _documents(lines)))
    anchors = frozenset(anchor for document in documents for anchor in anchors_in(document.source))
    return [line for document in documents for line in document.prose(anchors)]


def _documents(lines: Sequence[str]) -> Iterator[Sequence[str]]:
    start, whole = 0, None
    for at, line in enumerate(lines):
        own = getattr(line, "whole", None)
        if at and (own is not whole or getattr(line, "starts_file", False)):
            yield lines[start:at]
            start = at
        whole = own
    yield lines[start:]


class _JoinedLines:
    """A document as one text, since a label, a template or a block of code may run over several lines."""

    def __init__(self, lines: Sequence[str]) -> None:
        # A caller's lines may have kept their ends, or be one whole text.
        self.source = "\n".join(line.removesuffix("\n").ljust(len(line)) for line in lines).replace("\r", " ")
        self._starts = _line_starts(lines)
        self._is_plain = not any(isinstance(line, MarkedLine) for line in lines)
        self._lines = list(map(_with_notes_read, lines)) if self._is_plain and "［＃" in self.source else lines

    def prose(self, anchors: frozenset[str]) -> list[str]:
        lines = list(self._lines)
        shown = list(map(shown_text, lines))
        code = code_in_plain_text(self.source) if self._is_plain else list(self._marked_code())
        # In code, {{ opens nothing and a comment turns nothing off, so a manual can explain them.
        masked = applied(self.source, [(start, end, _MASK * (end - start)) for start, end in _disjoint(code)])
        written = [*code_blocks(self.source), *notation_in(masked), *switched_off(self.source, masked)]
        written += code if self._is_plain else ()
        # By line, as offsets in the text that it shows.
        spans: dict[int, list[Span]] = defaultdict(list)
        for at, start, end in _by_line(names_in("\n".join(shown)), _line_starts(shown)):
            spans[at].append((start, end))
        for at, start, end in _by_line(written, self._starts):
            line = lines[at]
            if isinstance(line, MarkedLine):
                start, end = line.start_of(start), bisect_left(line.starts, end)
            spans[at].append((start, end))
        for anchor, parts in self._headings() if anchors else ():
            for at, start, end in parts:
                if anchor in anchors:
                    spans[at].append((start, end))
                else:
                    lines[at] = heading = _marked(lines[at], HeadingLine)
                    vars(heading).update(anchors=anchors)
        for at, own in spans.items():
            lines[at] = _unlinked(lines[at], own)
        return lines

    def _marked_code(self) -> Iterator[Span]:
        for line, offset in zip(self._lines, self._starts, strict=False):
            if isinstance(line, MarkedLine):
                runs = ((start, end) for start, end, styles in line.styles if "code" in styles)
                yield from ((offset + line.starts[start], offset + line.ends[end - 1]) for start, end in runs)

    def _headings(self) -> Iterator[tuple[str, list[LinePart]]]:
        if not self._is_plain:
            return headings(self._lines)
        return ((anchor, list(_by_line([span], self._starts))) for anchor, span in plain_headings(self.source))


def _with_notes_read(line: str) -> str:
    """The linker reads Aozora Bunko's notes in a plain line, but not once the line is a marked one."""
    from rulec.files.documents.aozora import read_line

    if "［＃" not in line or not isinstance(marked := read_line(line), MarkedLine):
        return line
    vars(marked).update(getattr(line, "__dict__", ()))
    return marked


def _line_starts(lines: Sequence[str]) -> list[int]:
    return list(accumulate((len(line) + 1 for line in lines), initial=0))


def _disjoint(spans: Iterable[Span]) -> Iterator[Span]:
    done = 0
    for start, end in sorted(spans):
        if end > done:
            yield max(start, done), end
            done = end


def _by_line(spans: Iterable[Span], starts: Sequence[int]) -> Iterator[LinePart]:
    """Spans of the joined lines, as the line, start and end of each part. No character comes twice."""
    for start, end in _disjoint(spans):
        at = bisect_right(starts, start) - 1
        while start < end:
            yield at, start - starts[at], min(end, starts[at + 1] - 1) - starts[at]
            at, start = at + 1, starts[at + 1]


def _unlinked(line: str, spans: Iterable[Span]) -> str:
    marked = _marked(line, HeadingLine if isinstance(line, HeadingLine) else MarkedLine)
    characters = list(marked.text)
    for start, end in spans:
        characters[start:end] = BREAK * (end - start)
    marked.text = "".join(characters)
    return marked


def _marked(line: str, kind: type[MarkedLine]) -> MarkedLine:
    """A copy, so that the caller's line links as it did."""
    copy = kind(line)
    if not isinstance(line, MarkedLine):
        vars(copy).update(vars(all_prose(line)))
    vars(copy).update(getattr(line, "__dict__", ()))
    return copy
