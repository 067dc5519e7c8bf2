"""The loop's integers as `Match` records, or straight as JSON. Like the loop, this file is compiled if it can be."""

from typing import Any

import cython

from rulec.link.records import Finding, Inflection, Match
from rulec.table.layout import *  # the build writes these numbers in, since Python globals are slow in C

MAX_ENDINGS = cython.declare(cython.int, 8)
_MAX_REMEMBERED = 60_000

_new = tuple.__new__
_NUMBERS: list[bytes] = [b"%d" % number for number in range(2048)]
_CONFIDENCES: list[bytes] = [b"%r" % (percent / 100) for percent in range(101)]
_VIAS: list[bytes] = [b', "via": "%s", "entries": [' % via.encode() for via in VIAS]
_LABELS: list[bytes] = [b"]" + (b', "label": "%s"' % label.encode() if label else b"") for label in LABELS]


@cython.final
@cython.cclass
class Output:
    """`details` says what a listing, a ground or a run of words is. Its answers are remembered here."""

    vocabulary: Any
    details: Any
    findings: cython.bint
    why: cython.bint
    entries: dict[int, Any]
    fragments: dict[int, tuple[bytes, bytes]]
    surfaces: dict[str, bytes]
    facts: dict[Any, Any]
    inflections: dict[int, Any]

    # The batch, and the piece that is being read.
    heap: cython.int[::1]
    words: cython.int[::1]
    starts: cython.int[::1]
    results: cython.int[::1]
    batch: Any
    line: str
    piece: Any
    mapped: cython.bint
    origin: cython.int  # of the piece, in the batch's text
    offset: cython.int  # of the piece, in its line

    def __init__(self, vocabulary: Any, details: Any, selection: Any) -> None:
        self.vocabulary, self.details = vocabulary, details
        self.findings, self.why = selection.findings, selection.why
        self.entries, self.fragments, self.surfaces, self.facts, self.inflections = {}, {}, {}, {}, {}

    def matches(self, batch: Any) -> list[list[Match]]:
        """The matches of each line."""
        self._open(batch)
        lines: list[list[Match]] = [[] for _ in batch.lines]
        at: cython.int = 0
        stop: cython.int
        for piece, line, stop in zip(batch.pieces, batch.owners, batch.stops, strict=True):
            self._enter(piece, batch.lines[line])
            found: list[Match] = lines[line]
            while at < stop:
                after: cython.int = self._next(at)
                inner = []
                while after < stop and self.results[after + MATCH_KIND] & INNER:
                    inner.append(self._match(after, ()))
                    after = self._next(after)
                found.append(self._match(at, tuple(inner)))
                at = after
        return lines

    def json(self, batch: Any) -> list[bytes]:
        """For each line, the same bytes as `dumps([match.to_dict() for match in matches])`."""
        self._open(batch)
        lines: list[list[bytes]] = [[] for _ in batch.lines]
        at: cython.int = 0
        stop: cython.int
        for piece, line, stop in zip(batch.pieces, batch.owners, batch.stops, strict=True):
            self._enter(piece, batch.lines[line])
            parts: list[bytes] = lines[line]
            while at < stop:
                parts.append(b", " if parts else b"[")
                self._write(at, parts)
                at = self._next(at)
        for parts in lines:
            parts.append(b"]" if parts else b"[]")
        return [b"".join(parts) for parts in lines]

    @cython.cfunc
    def _open(self, batch: Any) -> cython.void:
        self.heap, self.words, self.starts = self.vocabulary.heap, batch.words, batch.starts
        self.batch, self.results, self.piece, self.origin = batch, batch.results, None, 1
        for memo in (self.entries, self.fragments, self.surfaces, self.facts, self.inflections):
            if len(memo) > _MAX_REMEMBERED:
                memo.clear()

    @cython.cfunc
    def _enter(self, piece: Any, line: Any) -> cython.void:
        if self.piece is not None:
            self.origin += len(self.piece.text) + 1
        self.piece, self.line = piece, line if type(line) is str else line[:] + ""
        self.offset, self.mapped = piece.offset, piece.starts is not None

    @cython.cfunc
    def _next(self, at: cython.int) -> cython.int:
        return at + ENTRIES + ENTRY_SIZE * self.results[at + ENTRY_COUNT]

    @cython.cfunc
    def _start(self, at: cython.int) -> cython.int:
        place: cython.int = self.results[at + MATCH_START] - self.origin
        return self.piece.starts[place] if self.mapped else place + self.offset

    @cython.cfunc
    def _end(self, at: cython.int, beyond: cython.int) -> cython.int:
        place: cython.int = self.results[at + MATCH_END] + beyond - self.origin
        return self.piece.ends[place - 1] if self.mapped else place + self.offset

    @cython.cfunc
    def _is_folded(self, at: cython.int, surface: str) -> cython.bint:
        """Whether the analyzer saw other characters than the line has."""
        if not self.mapped:
            return False
        seen = self.piece.text[
            self.results[at + MATCH_START] - self.origin : self.results[at + MATCH_END] - self.origin
        ]
        return seen != surface

    @cython.cfunc
    def _via(self, at: cython.int) -> cython.int:
        via: cython.int = self.heap[self.results[at + ENTRIES + ENTRY_OPTION] + OPTION_FLAGS] & VIA_BITS
        is_word: cython.bint = self.results[at + MATCH_KIND] & KIND_BITS == WORD_SPAN
        return VIA_EXACT if via == VIA_MERGE and is_word else via

    @cython.cfunc
    def _label(self, at: cython.int) -> cython.int:
        kind: cython.int = self.results[at + MATCH_KIND] & KIND_BITS
        if kind == WORD_SPAN:
            return self.heap[self.words[self.results[at + FIRST_WORD]] + WORD_FLAGS] >> LABEL_SHIFT
        if kind != MERGE_SPAN:
            return LABELS.index("name" if kind == NAME_SPAN else "unknown")
        if not self.results[at + ENTRY_COUNT]:
            return 0
        return self.heap[self.results[at + ENTRIES + ENTRY_OPTION] + OPTION_FLAGS] >> LABEL_SHIFT

    @cython.cfunc
    def _match(self, at: cython.int, inner: tuple[Match, ...]) -> Any:
        start: cython.int = self._start(at)
        end: cython.int = self._end(at, 0)
        surface: str = self.line[start:end]
        folded: cython.bint = self._is_folded(at, surface)
        word, pos, respelled = self._facts(at)
        via = None
        entries = []
        row: cython.int
        for row in range(at + ENTRIES, self._next(at), ENTRY_SIZE):
            entries.append(self._entry(row, folded))
        if entries:
            number: cython.int = self._via(at)
            via = VIAS[VIA_SPELLING if folded and number == VIA_EXACT else number]
            if respelled and number != VIA_OVERRIDE:
                via = "informal"
            if self.why:
                entries[0] = self.details.explained(entries[0], self.batch, at)
        fields = (start, end, surface, via, tuple(entries), word[1], pos, LABELS[self._label(at)], word[10], inner)
        match: Any = _new(Finding if self.findings else Match, fields)
        if self.findings:
            match.word, match.part = word, self.results[at + MATCH_PART]
        inflection = self._inflection(at)
        if inflection is not None:
            match.inflection = _new(Inflection, (self._end(at, inflection[0]), inflection[1]))
        return match

    @cython.cfunc
    def _facts(self, at: cython.int) -> Any:
        """The match as one morpheme, the name of its POS, and whether a repair changed its spelling."""
        first: cython.int = self.results[at + FIRST_WORD]
        stop: cython.int = self.results[at + STOP_WORD]
        kind: cython.int = self.results[at + MATCH_KIND] & KIND_BITS
        listing: cython.int = self.results[at + ENTRIES + ENTRY_LISTING] if self.results[at + ENTRY_COUNT] else -1
        key: Any = self.words[first]
        if kind != WORD_SPAN:
            key = (kind, listing, *[self.words[word] for word in range(first, stop)])
        facts = self.facts.get(key)
        if facts is None:
            words = [self.vocabulary.morpheme(self.words[word]) for word in range(first, stop)]
            facts = self.facts[key] = self.details.facts(words, kind, listing)
        return facts

    @cython.cfunc
    def _entry(self, row: cython.int, folded: cython.bint) -> Any:
        ground: cython.longlong = self.heap[self.results[row + ENTRY_OPTION] + GROUND]
        confidence: cython.int = self.results[row + ENTRY_CONFIDENCE]
        key: cython.longlong = ground << 40 | self._meaning_key(row) << 8 | confidence << 1 | folded
        entry = self.entries.get(key)
        if entry is None:
            listing, meaning = self.results[row + ENTRY_LISTING], self.results[row + ENTRY_MEANING]
            entry = self.entries[key] = self.details.entry(listing, meaning, ground, confidence / 100, folded)
        return entry

    @cython.cfunc
    def _meaning_key(self, row: cython.int) -> cython.longlong:
        listing: cython.longlong = self.results[row + ENTRY_LISTING]
        return listing << 8 | self.results[row + ENTRY_MEANING] + 1

    @cython.cfunc
    def _inflection(self, at: cython.int) -> Any:
        """How far the match's endings go, their names, and those names as JSON. None if it has no endings."""
        kind: cython.int = self.results[at + MATCH_KIND]
        stop: cython.int = self.results[at + STOP_WORD]
        stem: cython.int = self.words[stop - 1]
        if not (kind & ENDS_WORD and self.heap[stem + WORD_FLAGS] & STEM_WORD and self.results[at + ENTRY_COUNT]):
            return None
        flags: cython.int = self.heap[self.results[at + ENTRIES + ENTRY_OPTION] + OPTION_FLAGS]
        if not flags & CONJUGATES:
            return None
        derived: cython.bint = bool(flags & OF_DERIVED or kind & ENDS_DERIVED)
        key: cython.longlong = 2 * cython.cast(cython.longlong, self.heap[stem + STEM]) + derived
        end: cython.int = stop
        while end < stop + MAX_ENDINGS and self.heap[self.words[end] + WORD_FLAGS] & ENDING:
            key = ((key & 0x7FFFFFFF) * 0x61C88647 + (key >> 31)) + self.words[end] * 0x2C1B
            end += 1
        found = self.inflections.get(key, self)
        if found is self:
            words = [self.vocabulary.morpheme(self.words[word]) for word in range(stop - 1, end)]
            found = self.inflections[key] = self.details.inflection(words, derived)
        return found

    @cython.cfunc
    def _write(self, at: cython.int, parts: list[bytes]) -> cython.void:
        start: cython.int = self._start(at)
        end: cython.int = self._end(at, 0)
        surface: str = self.line[start:end]
        unusual: cython.bint = self._is_folded(at, surface)
        word: cython.int
        for word in range(self.results[at + FIRST_WORD], self.results[at + STOP_WORD]):
            unusual |= self.heap[self.words[word] + WORD_FLAGS] & REPAIRED
        if unusual:
            parts.append(self.details.dumps(self._match(at, ()).to_dict()))
            return
        quoted = self.surfaces.get(surface)
        if quoted is None:
            quoted = self.surfaces[surface] = b', "surface": ' + self.details.dumps(surface)
        parts.append(b'{"start": ')
        parts.append(_number(start))
        parts.append(b', "end": ')
        parts.append(_number(end))
        parts.append(quoted)
        parts.append(_VIAS[self._via(at)] if self.results[at + ENTRY_COUNT] else b', "via": null, "entries": [')
        row: cython.int
        for row in range(at + ENTRIES, self._next(at), ENTRY_SIZE):
            key: cython.longlong = self._meaning_key(row)
            fragments = self.fragments.get(key)
            if fragments is None:
                listing, meaning = self.results[row + ENTRY_LISTING], self.results[row + ENTRY_MEANING]
                fragments = self.fragments[key] = self.details.fragments(listing, meaning)
            if row > at + ENTRIES:
                parts.append(b", ")
            parts.append(fragments[0])
            parts.append(_CONFIDENCES[self.results[row + ENTRY_CONFIDENCE]])
            parts.append(fragments[1])
        parts.append(_LABELS[self._label(at)])
        inflection = self._inflection(at)
        if inflection is None:
            parts.append(b"}")
        else:
            parts.append(b', "inflection": {"end": ')
            parts.append(_number(self._end(at, inflection[0])))
            parts.append(inflection[2])


@cython.cfunc
def _number(number: cython.int) -> bytes:
    return _NUMBERS[number] if number < 2048 else b"%d" % number
