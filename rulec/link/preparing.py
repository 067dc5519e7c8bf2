"""A line as the pieces that the analyzer sees, with the way back to the caller's own offsets."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from rulec.files.documents.marked import MarkedLine
from rulec.japanese.edits import Replacement, applied
from rulec.japanese.folds import CharacterFolds
from rulec.japanese.pieces import MAX_PIECE, UNREADABLE, pieces
from rulec.japanese.signs import SIGNS, Sign, SignSearch, sign_characters
from rulec.link.known_names import NameUse
from rulec.link.records import Furigana
from rulec.table.index import Index

if TYPE_CHECKING:
    from rulec.respelling.respeller import Respeller

_SPACES = " \u3000\u00a0\u2002-\u200a\u202f"
_NOTE = "［"  # the sign of a typist's note, which shows that a line was copied from Aozora Bunko
_RUBY, _HISTORICAL, _RESPELLING = sign_characters("ruby"), sign_characters("historical"), sign_characters(*SIGNS)


class Piece(NamedTuple):
    """`text[a:b]` was written as `line[starts[a]:ends[b - 1]]`. Without `starts`, it is the line's from `offset` on."""

    text: str
    offset: int
    starts: Sequence[int] | None = None
    ends: Sequence[int] | None = None
    rubies: tuple[Furigana, ...] = ()  # in offsets of `text`, and in order
    names: tuple[NameUse, ...] = ()  # the same

    def in_line(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]` was written."""
        _, offset, starts, ends, _, _ = self
        return (offset + start, offset + end) if starts is None or ends is None else (starts[start], ends[end - 1])


class Preparer:
    """Takes markup and ruby out of a line, and spells it as the analyzer's dictionary does. Threads may share it."""

    def __init__(self, index: Index, *, full: bool = True, ignore_spaces: bool = False) -> None:
        self._index, self._full = index, full
        # The published method folds nothing, but a file whose kana were saved decomposed is the same text.
        self._folder = index.folder if full else CharacterFolds({}, only_voicing=True)
        signs = [Sign(UNREADABLE), *self._folder.signs]
        self._spaces = None
        if ignore_spaces:
            signs.append(Sign(_SPACES))
            # Latin words and numbers keep the spaces between them.
            latin = "0-9A-Za-zÀ-ɏ０-９Ａ-Ｚａ-ｚ"
            self._spaces = re.compile(f"(?<![{latin}{_SPACES}])[{_SPACES}]+|(?<![{_SPACES}])[{_SPACES}]++(?![{latin}])")
        if full:
            signs += [sign for own in SIGNS.values() for sign in own]
        self._signs = SignSearch(signs)

    def pieces(self, line: str) -> list[Piece]:
        if isinstance(line, MarkedLine):
            signs = self._signs.find(line.text)
        elif not (signs := self._signs.find(line)):
            if len(line) <= MAX_PIECE:  # Most lines end here, and calling `Piece` would double their cost.
                return [tuple.__new__(Piece, (str(line), 0, None, None, (), ()))] if line else []
            return [Piece(text, offset) for offset, text in pieces(line)]
        if self._full and _NOTE in signs and not isinstance(line, MarkedLine):
            from rulec.files.documents.aozora import read_line

            whole = _readable(read_line(line))
            signs = self._signs.find(whole.text)
        else:
            whole = _readable(line)
        historical = isinstance(line, MarkedLine) and line.historical
        prepared = (
            self._prepared(
                _part(whole, offset, text), signs if text == whole.text else self._signs.find(text), historical
            )
            for offset, text in pieces(whole.text)
        )
        return [piece for piece in prepared if piece.text]

    def _prepared(self, piece: Piece, signs: list[str], historical: bool) -> Piece:
        """Each step is taken only if one of its own signs is there. A change may bring new signs."""
        written = piece.text
        if self._spaces:
            piece = _edited(piece, [Replacement(*found.span(), "") for found in self._spaces.finditer(piece.text)])
        if not _RESPELLING.issuperset(signs):
            piece = _folded(piece, self._folder)
        if not self._full:
            return piece._replace(rubies=())
        if piece.text != written:
            signs = self._signs.find(piece.text)
        if not _RUBY.isdisjoint(signs) and (found := self._respeller.rubies(piece.text)):
            rubies = tuple(sorted([*piece.rubies, *(Furigana(*ruby) for ruby, _ in found)]))
            piece = _edited(piece._replace(rubies=rubies), [edit for _, edits in found for edit in edits])
            signs = self._signs.find(piece.text)
        if historical:
            piece = _edited(piece, self._respeller.modernized(piece.text))
            signs = [sign for sign in signs if sign not in _HISTORICAL]
        for own, step in () if _RESPELLING.isdisjoint(signs) else self._respeller.steps:
            if not own.isdisjoint(signs) and (edits := step(piece.text)):
                piece = _edited(piece, edits)
                signs = self._signs.find(piece.text)
        if not piece.rubies:
            return piece
        read = (Furigana(*run) for ruby in piece.rubies for run in self._respeller.furigana(piece.text, *ruby))
        piece = piece._replace(rubies=tuple(read))
        return _edited(piece, self._respeller.stems(piece.text, piece.rubies))

    @cached_property
    def _respeller(self) -> Respeller:
        from rulec.respelling.respeller import Respeller

        return Respeller(self._index)


def _readable(line: str) -> Piece:
    if not isinstance(line, MarkedLine):
        return Piece(str(line), 0)
    if not line.rubies and line.starts == range(len(line.text)) and line.ends == range(1, len(line.text) + 1):
        return Piece(line.text, 0)  # Nothing has moved, and plain offsets are quicker.
    return Piece(line.text, 0, line.starts, line.ends, tuple(map(Furigana._make, line.rubies)))


def _part(whole: Piece, start: int, text: str) -> Piece:
    if whole.starts is None or whole.ends is None:
        return Piece(text, start)
    end = start + len(text)
    first, stop = (bisect_left(whole.rubies, (at,)) for at in (start, end))
    rubies = tuple(Furigana(a - start, b - start, reading) for a, b, reading in whole.rubies[first:stop] if b <= end)
    return Piece(text, whole.starts[start], whole.starts[start:end], whole.ends[start:end], rubies)


def _folded(piece: Piece, folder: CharacterFolds) -> Piece:
    """A mark that is folded away belongs to the character before it."""
    if not (folded := folder.fold(piece.text)):
        return piece
    starts, ends = _places(piece)
    if len(folded.text) == len(piece.text):
        return piece._replace(text=folded.text, starts=starts, ends=ends)
    kept = folded.starts
    rubies = _moved(piece.rubies, kept)
    return Piece(folded.text, piece.offset, [starts[at] for at in kept[:-1]], [ends[at - 1] for at in kept[1:]], rubies)


def _edited(piece: Piece, edits: Sequence[Replacement]) -> Piece:
    """The edits are in order and do not overlap."""
    if not edits:
        return piece
    text = applied(piece.text, edits, 0, len(piece.text))
    starts, ends = _places(piece)
    if all(len(edit.text) == edit.end - edit.start for edit in edits):
        return piece._replace(text=text, starts=starts, ends=ends)
    rubies = _moved(piece.rubies, _spliced(range(len(piece.text)), edits)) if piece.rubies else ()
    return Piece(text, piece.offset, _spliced(starts, edits), _spliced(ends, edits, last=True), rubies)


def _places(piece: Piece) -> tuple[Sequence[int], Sequence[int]]:
    start, end = piece.offset, piece.offset + len(piece.text)
    return piece.starts or range(start, end), piece.ends or range(start + 1, end + 1)


def _spliced(values: Sequence[int], edits: Iterable[Replacement], *, last: bool = False) -> list[int]:
    """For each character after the edits, the value of the first or the last one that it stands for."""
    spliced: list[int] = []
    done = 0
    for start, end, text in edits:
        spliced += values[done:start]
        for at in range(len(text)):  # the new characters share the old ones out evenly
            first, stop = (start + share * (end - start) // len(text) for share in (at, at + 1))
            spliced.append(values[max(first, stop - 1) if last else first])
        done = end
    spliced += values[done:]
    return spliced


def _moved(rubies: Iterable[Furigana], origins: Sequence[int]) -> tuple[Furigana, ...]:
    moved = (Furigana(bisect_left(origins, start), bisect_left(origins, end), text) for start, end, text in rubies)
    return tuple(ruby for ruby in moved if ruby.start < ruby.end)
