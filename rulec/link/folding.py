"""A text as the pieces that the analyzer sees, and the way back to the caller's own offsets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rulec.japanese.folds import CharacterFolds, Folded
from rulec.japanese.pieces import pieces
from rulec.link.findings import Finding, Span


class Piece(NamedTuple):
    text: str
    offset: int
    original: str
    folded: Folded | None

    def restored(self, spans: list[Span]) -> list[Span]:
        """Spans of `text`, as spans of what the caller wrote."""
        if self.folded is None:
            return spans
        return list(_unfolded(spans, self.folded, self.original, self.offset, -self.offset))


def folded_pieces(text: str, folder: CharacterFolds) -> list[Piece]:
    found = []
    for offset, piece in pieces(text):
        folded = folder.fold(piece)
        found.append(Piece(folded.text if folded else piece, offset, piece, folded))
    return found


def _unfolded(spans: Iterable[Span], folded: Folded, original: str, offset: int, base: int) -> Iterator[Span]:
    """Spans that start at `base` of the folded text, moved into the original, which starts at `offset`."""
    for start, end, found in spans:
        first, stop = folded.starts[base + start], folded.starts[base + end]
        if (surface := original[first:stop]) != found.surface:
            inner = tuple(_unfolded(found.inner, folded, original, -first, base + start))
            via = "spelling" if found.via == "exact" else found.via
            entries = tuple(entry._replace(reasons=("folded", *entry.reasons)) for entry in found.entries)
            found = Finding(surface, found.word, via, entries, found.part, inner)
        yield offset + first, offset + stop, found
