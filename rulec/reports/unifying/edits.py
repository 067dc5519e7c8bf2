"""Changes to a line, which keeps its markup."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from rulec.files.documents.marked import MarkedLine
from rulec.files.documents.whole import DocumentLine
from rulec.japanese.edits import Replacement, applied, growth


def edited(line: str, edits: Sequence[Replacement]) -> str:
    """The edits are in order, do not overlap, and have no markup in them."""
    if not isinstance(line, DocumentLine):
        return applied(line, edits)
    new = type(line)(applied(line, edits))
    vars(new).update(vars(line))
    if isinstance(line, MarkedLine) and isinstance(new, MarkedLine):
        _move_marks(line, edits, new)
    return new


def _move_marks(line: MarkedLine, edits: Sequence[Replacement], new: MarkedLine) -> None:
    spans = [Replacement(line.start_of(start), line.end_of(end), text) for start, end, text in edits]
    old = np.array([line.starts, line.ends], np.int64)
    pieces = []
    done = shift = 0
    for edit, (first, stop, text) in zip(edits, spans, strict=True):
        own = edit.start + shift + np.arange(len(text))
        pieces += [old[:, done:first] + shift, np.array([own, own + 1])]
        done, shift = stop, shift + len(text) - (stop - first)
    new.text, new.shown = applied(line.text, spans), applied(line.shown, spans)
    offsets = np.hstack([*pieces, old[:, done:] + shift]).astype(np.uintc)
    new.starts, new.ends = (array("I", each.tobytes()) for each in offsets)

    def moved(at: int) -> int:
        return at + sum(growth(span) for span in spans if span.start < at)

    new.rubies = tuple((moved(start), moved(end), reading) for start, end, reading in line.rubies)
    new.styles = tuple((moved(start), moved(end), styles) for start, end, styles in line.styles)
    new.blocks = tuple(block._replace(start=moved(block.start)) for block in line.blocks)
    new.repeated = frozenset(map(moved, line.repeated))


def new_spans(edits: Sequence[Replacement]) -> Iterator[tuple[int, int]]:
    """Where the text of each edit is in the edited line."""
    shift = 0
    for edit in edits:
        yield edit.start + shift, edit.start + shift + len(edit.text)
        shift += growth(edit)


def in_original(start: int, end: int, earlier: Sequence[Replacement]) -> tuple[int, int] | None:
    """A span of the edited line as a span of the original. None if it touches an edit."""
    shift = 0
    for edit, (first, stop) in zip(earlier, new_spans(earlier), strict=True):
        if end <= first:
            break
        if start < stop:
            return None
        shift = stop - edit.end
    return start - shift, end - shift
