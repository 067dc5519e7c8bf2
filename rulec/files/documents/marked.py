"""A line that remembers which of its characters are readable text."""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence

BREAK = "\n"
"""Stands in the readable text for markup that no word may span, such as the edge of a table cell."""

# A path may be in Japanese, but hiragana after a slash is the sentence going on: https://example.com/を見る.
_URL = re.compile(r"(?:https?://|ftp://|www\.)(?:[!-~]|(?<=[/#=])[^\Wぁ-ゖ!-~]\w*)+")
_MIN_OBSOLETE, _OBSOLETE_EVERY = 3, 2000  # times in a document, and once in so many characters


class MarkedLine(str):
    """A line exactly as given. `text[i]` is readable, and was written as `line[starts[i]:ends[i]]`."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    rubies: tuple[tuple[int, int, str], ...]  # start and end in `text`, and the reading as the author wrote it
    historical = False  # whether the document as a whole is in historical kana


class LineBuilder:
    """Collects the readable text of one line, from left to right."""

    def __init__(self, line: str) -> None:
        self._line = line
        self._starts, self._ends = array("I"), array("I")
        self._parts: list[str] = []  # none is empty
        self.rubies: list[tuple[int, int, str]] = []

    def __len__(self) -> int:
        return len(self._starts)

    def tail(self, length: int) -> str:
        """The last characters of the text so far."""
        return "".join(self._parts[-length:])[-length:] if length else ""

    def keep(self, start: int, end: int) -> None:
        if start < end:
            self._parts.append(self._line[start:end])
        self._starts.extend(range(start, end))
        self._ends.extend(range(start + 1, end + 1))

    def put(self, char: str, start: int, end: int) -> None:
        """Add one character that the line writes in another way, as `&amp;` writes &."""
        self._parts.append(char)
        self._starts.append(start)
        self._ends.append(end)

    def separate(self) -> None:
        if self._parts and self._parts[-1] != BREAK:
            self.put(BREAK, self._ends[-1], self._ends[-1])

    def finished(self, *, historical: bool = False) -> str:
        """A `MarkedLine`, or the line itself if all of it is readable."""
        text = _URL.sub(lambda url: BREAK * len(url[0]), "".join(self._parts)).rstrip(BREAK)
        if text == self._line and not self.rubies and not historical:
            return self._line
        line = MarkedLine(self._line)
        line.text, line.starts, line.ends = text, self._starts[: len(text)], self._ends[: len(text)]
        line.rubies, line.historical = tuple(self.rubies), historical
        return line


def is_historical(lines: Sequence[str]) -> bool:
    """Whether a document has ゐ and ゑ as often as historical kana does. A short line of it may show no sign."""
    obsolete = sum(line.count("ゐ") + line.count("ゑ") for line in lines)
    return obsolete >= max(_MIN_OBSOLETE, sum(map(len, lines)) // _OBSOLETE_EVERY)


def unreadable(line: str) -> str:
    return LineBuilder(line).finished()
