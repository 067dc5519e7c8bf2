"""Furigana for a linked batch, from the analyzer's readings, the chosen entries and the author's ruby."""

from __future__ import annotations

from rulec.lexicon import Token
from rulec.link.records import Furigana
from rulec.link.results import linked_pieces
from rulec.link.worker import Batch, Worker
from rulec.readings import Link, read_kanji
from rulec.table import layout


def read_batch(worker: Worker, batch: Batch) -> list[list[Furigana]]:
    lines: list[list[Furigana]] = [[] for _ in batch.lines]
    rulebook = worker.rulebook
    for piece, line, (origin, places, results) in zip(batch.pieces, batch.owners, linked_pieces(batch), strict=True):
        tokens = [
            Token(batch.starts[at] - origin, batch.starts[at + 1] - origin, worker.vocabulary.morpheme(batch.words[at]))
            for at in places
        ]
        links = []
        for start, end, _, _, _, entries in results:
            if entries:
                listing = rulebook.overrides.listing(entries[layout.ENTRY_LISTING])
                links.append(
                    Link(start, end, listing.headword, listing.reading, entries[layout.ENTRY_CONFIDENCE] / 100)
                )
        for start, end, reading in read_kanji(piece.text, tokens, links, piece.rubies, rulebook.table.index.furigana):
            if piece.starts is None or piece.ends is None:
                lines[line].append(Furigana(piece.offset + start, piece.offset + end, reading))
            else:
                lines[line].append(Furigana(piece.starts[start], piece.ends[end - 1], reading))
    return lines
