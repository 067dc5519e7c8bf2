"""Reading the loop's results in plain Python, for the uses that need more of them than a `Match` has."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rulec.link.details import reasons_of
from rulec.link.worker import Batch, Worker
from rulec.table import layout
from rulec.table.records import Target


class Result(NamedTuple):
    start: int  # in its piece
    end: int
    first: int  # places in the batch's words
    stop: int
    kind: int
    entries: Sequence[int]  # ENTRY_SIZE fields for each


class LinkedPiece(NamedTuple):
    origin: int  # of the piece, in the offsets of the batch's `starts`
    words: range  # places in the batch's words
    results: list[Result]


def linked_pieces(batch: Batch) -> Iterator[LinkedPiece]:
    results, at, origin, first = batch.results, 0, 1, 1
    for piece, stop in zip(batch.pieces, batch.stops, strict=True):
        found = []
        while at < stop:
            start, end, first_word, stop_word, kind, _, _, count = results[at : at + layout.ENTRIES]
            entries = results[at + layout.ENTRIES : (at := at + layout.ENTRIES + layout.ENTRY_SIZE * count)]
            found.append(Result(start - origin, end - origin, first_word, stop_word, kind, entries))
        last = batch.words.index(batch.words[0], first)
        yield LinkedPiece(origin, range(first, last), found)
        origin, first = origin + len(piece.text) + 1, last + 1


def targets(worker: Worker, result: Result) -> tuple[Target, ...]:
    heap, rulebook = worker.vocabulary.heap, worker.rulebook
    found = []
    for at in range(0, len(result.entries), layout.ENTRY_SIZE):
        listing, _, confidence, option = result.entries[at : at + layout.ENTRY_SIZE]
        ground, number = rulebook.grounds[heap[option + layout.GROUND]], heap[option + layout.SPELLING]
        spelling = rulebook.table.index.spelling(number).text if number >= 0 else ""
        found.append(Target(listing, spelling, ground[0], confidence / 100, reasons_of(ground)))
    return tuple(found)
