"""The words of linked documents as columns of numbers, a batch of lines at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rulec.files.documents.marked import MarkedLine
from rulec.link.linker import Linker
from rulec.link.records import Finding, MatchedEntry
from rulec.parallel import batched
from rulec.reports.linked import Lines, WordKey, linked_lines, with_pos, word_key
from rulec.reports.sentences import sentence_ends

Ints = NDArray[np.int64]
Documents = Iterable[Lines] | str
"""Each document is a text, or its lines."""

_BATCH = 100_000  # characters


class WordUse(NamedTuple):
    """A word in one spelling, part of speech and meaning. Its occurrences share this record."""

    key: WordKey
    pos: str  # as `with_pos` gives it
    entry: MatchedEntry | None
    written: str  # its dictionary form as the text spells it
    found: Finding  # one of them: its offsets, confidences, inflection and `inner` say nothing of the others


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
    uses: list[WordUse] = []
    numbers: dict[object, int] = {}
    for batch in batched(_numbered_lines(documents), lambda each: len(each[1]) + 1, _BATCH):
        lines, rows = [line for _, line in batch], []
        for at, (_, findings) in enumerate(linked_lines(linker, lines, glosses=glosses, unlinked=True)):
            for found, pos in with_pos(findings):
                entry = found.entries[0] if found.entries else None
                written = entry.headword if entry and found.via == "split" else found.base
                meaning = entry and (entry.reading, entry.sense, entry.class_, entry.reasons)
                key = word_key(found), pos, found.surface, found.via, found.morphemes, meaning
                if key not in numbers:
                    numbers[key] = len(uses)
                    uses.append(WordUse(key[0], pos, entry, written, found))
                sure = (round(100 * entry.confidence), round(100 * (entry.sense_confidence or 1))) if entry else (0, 0)
                form_end = found.inflection.end if found.inflection else found.end
                rows.append((at, found.start, found.end, form_end, numbers[key], *sure))
        columns = np.array(rows, np.int64).reshape(-1, 7).T
        yield LinkedWords(lines, np.array([number for number, _ in batch]), uses, *columns)


def _numbered_lines(documents: Documents) -> Iterator[tuple[int, str]]:
    for number, document in enumerate([documents] if isinstance(documents, str) else documents):
        lines = iter(document if isinstance(document, Iterable) and not isinstance(document, str) else [document])
        yield number, next(lines, "")
        yield from ((number, line) for line in lines)
