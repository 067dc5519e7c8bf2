"""A line that remembers which of its characters a reader sees, and which of those are prose to be linked."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import NamedTuple

from rulec.files.documents.addresses import addresses
from rulec.files.documents.whole import DocumentLine

BREAK = "\n"
"""In the linked text it stands for whatever no word may span. In the shown text it breaks the line."""
UNSEEN = "\uffff"
"""A noncharacter. In the shown text it holds the place of a break that takes no room."""

STRUCK, ASIDE = "del", "small"
"""Styles are named as HTML shows them. An aside is no part of its sentence: a list's number, a speaker's label."""

_MIN_OBSOLETE, _OBSOLETE_EVERY = 3, 2000  # times in a document, and once in so many characters


class Manner(NamedTuple):
    """How a stretch of text is treated."""

    linked: bool = True
    styles: tuple[str, ...] = ()


PROSE, UNLINKED = Manner(), Manner(linked=False)
StyledRun = tuple[int, int, tuple[str, ...]]


class LineBlock(NamedTuple):
    """What a line is from `start` on: a heading, or a paragraph that may be in a list or a quotation."""

    start: int
    heading: int = 0  # its level, from 1 to 6
    containers: tuple[str, ...] = ()  # ul, ol or blockquote, from the outermost in
    marker: str = ""  # the bullet or the number that it starts with, if it starts an item
    is_continued: bool = False  # whether it goes on with a heading of an earlier line


class MarkedLine(DocumentLine):
    """A line exactly as given, with two texts of one length: `shown` for a reader, and `text` for the linker.

    `text` has a `BREAK` for each character that is not prose. Character `i` of both is `line[starts[i]:ends[i]]`.
    """

    shown: str
    text: str
    starts: Sequence[int]
    ends: Sequence[int]
    styles: tuple[StyledRun, ...]  # in order, and not overlapping
    rubies: tuple[tuple[int, int, str], ...]  # start and end in `text`, and the reading as the author wrote it
    repeated: frozenset[int] = frozenset()  # the starts of the rubies that the author wrote only at an earlier use
    historical = False  # whether the document as a whole is in historical kana
    blocks: tuple[LineBlock, ...] = ()  # in order; any text before the first is a plain paragraph

    def block_spans(self) -> Iterator[tuple[LineBlock, int]]:
        """The blocks that make up all of `shown`, each with its end."""
        ends = [*(block.start for block in self.blocks), len(self.shown)]
        return (each for each in zip((LineBlock(0), *self.blocks), ends, strict=True) if each[0].start < each[1])

    def start_of(self, offset: int) -> int:
        """Where a span that starts at this offset of the line starts in the two texts."""
        return bisect_right(self.ends, offset)

    def end_of(self, offset: int) -> int:
        return bisect_left(self.ends, offset) + 1

    def runs(self, start: int, end: int) -> list[StyledRun]:
        """`shown[start:end]`, cut where its style changes."""
        runs: list[StyledRun] = []
        first, stop = bisect_right(self.styles, start, key=itemgetter(1)), bisect_left(self.styles, (end,))
        for left, right, styles in self.styles[first:stop]:
            runs += (start, left, ()), (max(start, left), min(end, right), styles)
            start = right
        return [run for run in (*runs, (start, end, ())) if run[0] < run[1]]

    def plain(self, start: int, end: int, *, asides: bool = True) -> str:
        """`shown[start:end]` for a place with no styles. Text that is struck out stands between ~~ and ~~."""
        parts: list[str] = []
        for left, right, styles in self.runs(start, min(end, len(self.shown))):
            if asides or ASIDE not in styles:
                parts += self._strike(left - 1, styles), self.shown[left:right], self._strike(right, styles)
        return "".join(parts).replace(UNSEEN, "").replace(BREAK, " ")

    def _strike(self, beside: int, styles: tuple[str, ...]) -> str:
        """The mark for an edge of struck text, unless the character beside it is struck too."""
        return "~~" * (STRUCK in styles and not any(STRUCK in other for *_, other in self.runs(beside, beside + 1)))


class LineBuilder:
    """Collects the two texts of one line, from left to right."""

    def __init__(self, line: str) -> None:
        self._line = line
        self._starts, self._ends = array("I"), array("I")
        self._shown: list[str] = []  # none is empty
        self._linked: list[str] = []
        self._styles: list[StyledRun] = []
        self.rubies: list[tuple[int, int, str]] = []
        self.repeated: set[int] = set()
        self.blocks: list[LineBlock] = []

    def __len__(self) -> int:
        return len(self._starts)

    def tail(self, length: int) -> str:
        """The last characters of the linked text so far."""
        return "".join(self._linked[-length:])[-length:] if length else ""

    def keep(self, start: int, end: int, manner: Manner = PROSE) -> None:
        self._add(self._line[start:end], manner)
        self._starts.extend(range(start, end))
        self._ends.extend(range(start + 1, end + 1))

    def put(self, text: str, start: int, end: int, manner: Manner = PROSE) -> None:
        """Add text that the line writes in another way, as `&amp;` writes &."""
        self._add(text, manner)
        self._starts.extend([start] * len(text))
        self._ends.extend([end] * len(text))

    def separate(self, shown: str) -> None:
        """Keep words from spanning this place. The start of the line needs nothing."""
        if self._shown:
            self.put(shown, self._ends[-1], self._ends[-1], UNLINKED)

    def finished(self, *, historical: bool = False) -> str:
        """A `MarkedLine`, or the line itself if all of it is plain prose."""
        text = "".join(self._linked)
        if found := addresses(text):
            characters = list(text)
            for start, end in found:
                characters[start:end] = BREAK * (end - start)
            text = "".join(characters)
        if text == self._line and not (self.rubies or self._styles or self.blocks or historical):
            return self._line
        line = MarkedLine(self._line)
        line.shown, line.text, line.starts, line.ends = "".join(self._shown), text, self._starts, self._ends
        line.styles, line.rubies, line.historical = tuple(self._styles), tuple(self.rubies), historical
        if self.repeated:
            line.repeated = frozenset(self.repeated)
        if self.blocks:
            line.blocks = tuple(self.blocks)
        return line

    def _add(self, text: str, manner: Manner) -> None:
        if not text:
            return
        self._shown.append(text)
        self._linked.append(text if manner.linked else BREAK * len(text))
        if manner.styles:
            start, end = len(self), len(self) + len(text)
            if self._styles and self._styles[-1][1:] == (start, manner.styles):
                start = self._styles.pop()[0]
            self._styles.append((start, end, manner.styles))


def linked_text(line: str) -> str:
    return line.text if isinstance(line, MarkedLine) else line


def all_prose(text: str) -> MarkedLine:
    """A line without markup, as a marked one."""
    line = MarkedLine(text)
    line.shown = line.text = str(text)
    line.starts, line.ends, line.styles, line.rubies = range(len(text)), range(1, len(text) + 1), (), ()
    return line


def shown_text(line: str) -> str:
    return line.shown if isinstance(line, MarkedLine) else line


def is_historical(lines: Sequence[str]) -> bool:
    """Whether a document has ゐ and ゑ as often as historical kana does. A short line of it may show no sign."""
    obsolete = sum(line.count("ゐ") + line.count("ゑ") for line in lines)
    return obsolete >= max(_MIN_OBSOLETE, sum(map(len, lines)) // _OBSOLETE_EVERY)


def unreadable(line: str) -> str:
    return LineBuilder(line).finished()
