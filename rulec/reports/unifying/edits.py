"""Changes to a line, which keeps its markup."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulec.files.documents.marked import MarkedLine
from rulec.japanese.edits import applied
from rulec.reports.unifying.choice import EntryInRole
from rulec.reports.unifying.spellings import WrittenForm


class UnifyingEdit(NamedTuple):
    """It replaces a span that has no markup in it."""

    start: int
    end: int
    text: str
    word: EntryInRole
    spelling: WrittenForm
    preferred: WrittenForm


def edited(line: str, edits: Sequence[UnifyingEdit]) -> str:
    """The edits are in order and do not overlap."""
    if not isinstance(line, MarkedLine):
        return applied(line, edits)
    spans = [(line.start_of(start), line.end_of(end), text) for start, end, text, *_ in edits]
    new = MarkedLine(applied(line, edits))
    starts: list[int] = []
    ends: list[int] = []
    done = shift = 0
    for edit, (first, stop, text) in zip(edits, spans, strict=True):
        at = edit.start + shift
        starts += [*(start + shift for start in line.starts[done:first]), *range(at, at + len(text))]
        ends += [*(end + shift for end in line.ends[done:first]), *range(at + 1, at + len(text) + 1)]
        done, shift = stop, shift + len(text) - (stop - first)
    new.text, new.shown, new.historical = applied(line.text, spans), applied(line.shown, spans), line.historical
    new.starts, new.ends = (
        starts + [at + shift for at in line.starts[done:]],
        ends + [at + shift for at in line.ends[done:]],
    )

    def moved(at: int) -> int:
        return at + sum(len(text) - (stop - first) for first, stop, text in spans if first < at)

    new.rubies = tuple((moved(start), moved(end), reading) for start, end, reading in line.rubies)
    new.styles = tuple((moved(start), moved(end), styles) for start, end, styles in line.styles)
    return new


def new_spans(edits: Sequence[UnifyingEdit]) -> Iterator[tuple[int, int]]:
    """Where the text of each edit is in the edited line."""
    shift = 0
    for start, end, text, *_ in edits:
        yield start + shift, start + shift + len(text)
        shift += len(text) - (end - start)


def in_original(later: UnifyingEdit, earlier: Sequence[UnifyingEdit]) -> UnifyingEdit | None:
    """An edit of the edited line as an edit of the original. None if it touches an earlier one."""
    shift = 0
    for edit, (start, end) in zip(earlier, new_spans(earlier), strict=True):
        if later.end <= start:
            break
        if later.start < end:
            return None
        shift = end - edit.end
    return later._replace(start=later.start - shift, end=later.end - shift)
