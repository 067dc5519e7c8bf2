"""The sentences of a line, and copies of them that link as they did in their document."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import cast

from rulec.files.documents.marked import BREAK, MarkedLine, shown_text
from rulec.reports.linked import Lines

Stretch = tuple[str, int, int]
"""A line, with a start and an end in the text that it shows."""

# Many authors put no 。 at the end of a quotation.
_SENTENCE_END = re.compile("[。！？!?]+[」』）)]*|」(?=「)")
SPEAKER_DASHES = "-‐－"  # In a subtitle, one starts the words of each speaker.
_NEW_SPEAKER = re.compile(rf"\s*[{SPEAKER_DASHES}(（\[［【]").match
_LONGEST_CUE = 4  # lines


def sentence_ends(line: str) -> list[int]:
    """In the text that the line shows. The last is the end of that text."""
    shown = shown_text(line)
    return [*(found.end() for found in _SENTENCE_END.finditer(shown)), len(shown)]


def with_cues_joined(documents: Iterable[Lines] | str) -> Iterator[Lines]:
    """A subtitle often breaks its sentence in the middle, so what one speaker says in a cue becomes one line.

    An item may be a line, or the lines of a document.
    """
    held: list[str] = []
    for item in [documents] if isinstance(documents, str) else documents:
        goes_on = getattr(item, "continues_cue", False) and not _NEW_SPEAKER(shown_text(cast("str", item)))
        if held and not (goes_on and len(held) < _LONGEST_CUE):
            yield _joined(held)
            held = []
        if isinstance(item, str) or not isinstance(item, Iterable):
            held.append(item)
        else:
            yield cast("Iterator[str]", with_cues_joined(item))
    if held:
        yield _joined(held)


def _joined(lines: Sequence[str]) -> str:
    if len(lines) == 1:
        return lines[0]
    joined = spliced([(line, 0, len(shown_text(line).rstrip())) for line in lines])
    joined.whole = getattr(lines[0], "whole", None)  # Its document may still need the first pass.
    return joined


def spliced(stretches: Sequence[Stretch]) -> MarkedLine:
    """One line without markup, which has their ruby and styles and the time of the first.

    It knows the names that were found in their document, but does not keep the document in memory.
    """
    shown, linked, styles, rubies, size = [], [], [], [], 0
    for line, start, end in stretches:
        shown.append(shown_text(line)[start:end])
        linked.append(line.text[start:end] if isinstance(line, MarkedLine) else shown[-1])
        if isinstance(line, MarkedLine):
            shift = size - start
            styles += [(a + shift, b + shift, own) for a, b, own in line.runs(start, end) if own]
            rubies += [(a + shift, b + shift, own) for a, b, own in line.rubies if start <= a and b <= end]
        size += end - start + 1
    first, result = stretches[0][0], MarkedLine(BREAK.join(shown))
    result.shown, result.text = str(result), BREAK.join(linked)
    result.starts, result.ends = range(size - 1), range(1, size)
    result.styles, result.rubies = tuple(styles), tuple(rubies)
    result.historical, result.whole = getattr(first, "historical", False), copy(getattr(first, "whole", None))
    vars(result)["time"] = getattr(first, "time", "")
    return result
