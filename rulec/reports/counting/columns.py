"""The words of linked documents as columns of numbers, a batch of lines at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.files.documents.marked import MarkedLine
from rulec.link.columns import COLUMNS, LinkRows
from rulec.link.linker import Linker, engine_of
from rulec.link.records import Finding, MatchedEntry
from rulec.parallel import batched
from rulec.reports.linked import Lines, WordKey, line_length, pos_of, word_key
from rulec.reports.sentences import sentence_ends

Ints = NDArray[np.int64]
Documents = Iterable[Lines] | str
"""Each document is a text, or its lines."""

_BATCH = 30_000  # characters
_LEFT_OUT, _UNMET = -1, -2


class WordUse(NamedTuple):
    """A word in one spelling, part of speech and meaning. Its occurrences share this record."""

    key: WordKey
    pos: str  # as `with_pos` gives it
    entry: MatchedEntry | None
    written: str  # its dictionary form as the text spells it
    found: Finding  # It stands for them all, so its offsets mean nothing, and it has no inflection.


@dataclass
class LinkedWords:
    """Whole lines, and their words in order: those that `with_pos` gives, with or without an entry."""

    lines: list[str]
    documents: Ints  # The number of each line's document, from 0. A document may go on in the next batch.
    uses: list[WordUse]  # This list is shared by all the batches, and only grows.
    # The rest have an item for each word.
    line: Ints  # its place in `lines`
    start: Ints
    end: Ints
    form_end: Ints  # after its endings
    use: Ints  # its place in `uses`
    confidence: Ints  # in percent
    sense_confidence: Ints

    @cached_property
    def document(self) -> Ints:
        """Of each word."""
        return self.documents[self.line]

    @cached_property
    def sentences(self) -> Sentences:
        origins = np.cumsum([0, *[len(line) + 1 for line in self.lines]])
        places, stops = [], []
        for at, (line, origin) in enumerate(zip(self.lines, origins.tolist(), strict=False)):
            ends = sentence_ends(line)
            places += [(at, start, end) for start, end in zip([0, *ends], ends, strict=False)]
            inner = [line.ends[end - 1] for end in ends[:-1]] if isinstance(line, MarkedLine) else ends[:-1]
            stops += [origin + stop for stop in [*inner, len(line) + 1]]
        return Sentences(places, np.searchsorted(stops, origins[self.line] + self.start, side="right"))


class Sentences(NamedTuple):
    places: list[tuple[int, int, int]]  # Each one's line, and its start and end in the text that the line shows.
    of_word: Ints


def linked_words(linker: Linker, documents: Documents, *, glosses: bool = False) -> Iterator[LinkedWords]:
    """An empty document is given an empty line, so that it is counted too."""
    reader = ColumnReader(linker, glosses=glosses)
    for batch in batched(_numbered_lines(documents), lambda each: line_length(each[1]), _BATCH):
        numbers, lines = zip(*batch, strict=True)
        yield reader.words(list(lines), numbers)


class ColumnReader:
    """With `every_token`, those that `with_pos` leaves out are words too, with an empty part of speech."""

    def __init__(self, linker: Linker, *, glosses: bool = False, every_token: bool = False) -> None:
        self._engine, self._every_token = engine_of(linker).showing(glosses=glosses), every_token
        self._uses: list[WordUse] = []
        self._kinds: list[Finding] = []
        self._of_kind = np.zeros(0, np.int64)  # the use of each kind as a word, and then as an ending
        self._earlier: dict[tuple[object, ...], int] = {}

    def words(self, lines: list[str], documents: Sequence[int]) -> LinkedWords:
        parts = [self._columns(np.array(places, np.int64), rows) for places, rows in self._engine.link_rows(lines)]
        columns = np.concatenate(parts or [np.zeros((len(COLUMNS), 0), np.int64)], axis=1)
        return LinkedWords(lines, np.array(documents, np.int64), self._uses, *columns)

    def _columns(self, places: Ints, links: LinkRows) -> Ints:
        columns = np.frombuffer(links.rows, np.intc).reshape(-1, len(COLUMNS)).T.astype(np.int64, order="C")
        line, start, end, form_end, kind, _, _ = columns
        origin = line << 32  # With this, offsets rise through all the lines.
        endings_stop = np.maximum.accumulate(origin + form_end * (form_end > end))
        is_ending = np.append(False, origin[1:] + start[1:] < endings_stop[:-1])
        line[:], kind[:] = places[line], self._numbers(2 * kind + is_ending, links.kinds)
        return columns[:, kind >= 0]

    def _numbers(self, codes: Ints, kinds: list[Finding]) -> Ints:
        if kinds is not self._kinds:  # The linker has forgotten its words, but they keep their numbers here.
            self._kinds, self._of_kind = kinds, self._of_kind[:0]
            self._earlier = {_identity(use): number for number, use in enumerate(self._uses)}
        self._of_kind = grown(self._of_kind, 2 * len(kinds), _UNMET)
        new, first = np.unique(codes[self._of_kind[codes] == _UNMET], return_index=True)
        new = new[np.argsort(first)]
        self._of_kind[new] = [self._number(kinds[code >> 1], bool(code & 1)) for code in new.tolist()]
        return self._of_kind[codes]

    def _number(self, found: Finding, is_ending: bool) -> int:
        if not ((pos := pos_of(found, is_ending)) or self._every_token):
            return _LEFT_OUT
        entry = found.entries[0] if found.entries else None
        written = entry.headword if entry and found.via == "split" else found.base
        use = tuple.__new__(WordUse, (word_key(found), pos, entry, written, found))
        if self._earlier and (number := self._earlier.get(_identity(use))) is not None:
            return number
        self._uses.append(use)
        return len(self._uses) - 1


def grown(values: NDArray[Any], size: int, fill: float = 0) -> NDArray[Any]:
    """With an item for each number below `size`."""
    return np.append(values, np.full(size - len(values), fill, values.dtype))


def _identity(use: WordUse) -> tuple[object, ...]:
    found, entry = use.found, use.entry
    return use.pos, found[2:], found.morphemes, found.part, entry and (entry.sense, entry.class_)


def _numbered_lines(documents: Documents) -> Iterator[tuple[int, str]]:
    for number, document in enumerate([documents] if isinstance(documents, str) else documents):
        lines = iter(document if isinstance(document, Iterable) and not isinstance(document, str) else [document])
        yield number, next(lines, "")
        yield from ((number, line) for line in lines)
