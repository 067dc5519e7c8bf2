"""Furigana for a linked batch, from the analyzer's readings, the chosen entries and the author's ruby."""

from __future__ import annotations

from rulec.link.records import Furigana, Selection
from rulec.link.worker import Batch, Worker
from rulec.readings.line import LinkedSpelling, read_kanji


def read_batch(worker: Worker, batch: Batch, selection: Selection) -> list[list[Furigana]]:
    lines: list[list[Furigana]] = [[] for _ in batch.lines]
    rulebook = worker.rulebook
    for line, piece, numbers in batch.by_piece():
        chosen = []
        for link in (each for outer in worker.loop.link(numbers, selection) for each in (outer, *outer.inner)):
            if link.picks:
                listing, confidence = rulebook.overrides.listing(link.picks[0].listing), link.picks[0].confidence / 100
                chosen.append(LinkedSpelling(link.start, link.end, listing.headword, listing.reading, confidence))
        runs = read_kanji(piece.text, worker.tokens(numbers), chosen, piece.rubies, rulebook.table.index.furigana)
        lines[line] += [Furigana(*piece.in_line(start, end), reading) for start, end, reading in runs]
    return lines
