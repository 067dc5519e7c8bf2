"""Links as rows of numbers, for the reports that count them. `compiled/columns.pxi` has a twin of `PlainColumns`."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING, NamedTuple, cast

from rulec.link.links import Link, Loop
from rulec.link.matches import MatchMaker
from rulec.link.preparing import Piece
from rulec.link.records import Finding, Selection

if TYPE_CHECKING:
    from rulec.link.worker import Batch

COLUMNS = ("line", "start", "end", "form_end", "kind", "confidence", "sense_confidence")
"""`form_end` is after its endings. The confidences are those of its best entry in percent, or 0 if it has none."""


class LinkRows(NamedTuple):
    rows: bytes  # A C int for each of `COLUMNS`, for each link in order.
    kinds: list[Finding]  # The next batch has the same list with more in it, unless the worker has started afresh.


class LinkKinds:
    """Links are of one kind if they differ only in place, confidences and endings. One finding stands for them all."""

    def __init__(self, maker: MatchMaker) -> None:
        self._maker, self._findings = maker, list[Finding]()
        self._new: list[tuple[str, Piece, Link, int]] = []

    def __len__(self) -> int:
        return len(self._findings) + len(self._new)

    def add(self, line: str, piece: Piece, link: Link, part: int) -> None:
        self._new.append((line, piece, link, part))

    def findings(self) -> list[Finding]:
        """They are made together, since the loop would push the code and data for that out of the processor's cache."""
        for line, piece, link, part in self._new:
            self._findings.append(cast("Finding", self._maker.match(line, piece, link, is_sure=True)))
            if part:
                self._findings[-1].part = part
        self._new.clear()
        return self._findings

    def endings_length(self, link: Link) -> int:
        return self._maker.endings_length(link)


class PlainColumns:
    def __init__(self, loop: Loop, kinds: LinkKinds) -> None:
        self._loop, self._kinds = loop, kinds
        self._numbers: dict[tuple[object, ...], int] = {}

    def rows(self, batch: Batch, selection: Selection) -> bytes:
        rows = array("i")
        for at, piece, numbers in batch.by_piece():
            line, first, part = batch.lines[at], -1, 0
            for link in self._loop.link(numbers, selection):
                first, part = link.first, part + 1 if link.first == first else 0
                start, end = piece.in_line(link.start, link.end)
                pick = link.picks[0] if link.picks else None
                option = pick and (pick.listing, pick.meaning, pick.ground, pick.flags)
                key = link.kind, link.words, option, part, piece.text[link.start : link.end], line[start:end]
                if key not in self._numbers:
                    self._numbers[key] = len(self._numbers)
                    self._kinds.add(line, piece, link, part)
                form_end = piece.in_line(link.start, link.end + self._kinds.endings_length(link))[1]
                sure = (pick.confidence, pick.sense_confidence) if pick else (0, 0)
                rows.extend((at, start, end, form_end, self._numbers[key], *sure))
        return rows.tobytes()
