"""The loop's integers as `Match` records, or straight as JSON. Like the loop, this file is compiled if it can be."""

from array import array
from collections.abc import Iterator
from typing import Any

import cython

from rulec.link.records import Finding, Inflection, Match, MatchedEntry
from rulec.table import hashing
from rulec.table.layout import *  # the build writes these numbers in, since Python globals are slow in C

if cython.compiled:
    from cython.cimports.libc.string import memcpy

MULTIPLIER = cython.declare(cython.ulonglong, hashing.MULTIPLIER)
WIDE = cython.declare(cython.ulonglong, hashing.WIDE)
RECENT_SLOTS = cython.declare(cython.int, 1 << 14)
MAX_ENDINGS = cython.declare(cython.int, 8)
MAX_ANSWERS = cython.declare(cython.int, 100_000)

_new = cython.declare(object, tuple.__new__)
_CONFIDENCES = cython.declare(list, [b"%r" % (percent / 100) for percent in range(101)])
_VIAS = cython.declare(list, [b'", "via": "%s", "entries": [' % via.encode() for via in VIAS])
_LABELS = cython.declare(list, [b"]" + (b', "label": "%s"' % label.encode() if label else b"") for label in LABELS])


@cython.final
@cython.cclass
class Buffer:
    """Bytes that are written one after another. Compiled, it makes no Python object for any of them."""

    data: bytearray
    size: cython.Py_ssize_t

    def __init__(self) -> None:
        self.data, self.size = bytearray(), 0

    @cython.cfunc
    def take(self) -> bytes:
        """What was written since the last call."""
        size, self.size = self.size, 0
        return cython.cast(cython.p_char, self.data)[:size] if cython.compiled else bytes(self.data[:size])

    @cython.cfunc
    @cython.inline
    def put(self, part: bytes) -> cython.void:
        if cython.compiled:
            memcpy(self._room(len(part)), cython.cast(cython.p_char, part), len(part))
        else:
            self.data[self.size : self.size + len(part)] = part
        self.size += len(part)

    @cython.cfunc
    def put_number(self, number: cython.uint) -> cython.void:
        if not cython.compiled:
            self.put(b"%d" % number)
            return
        if number >= 10:
            self.put_number(number // 10)
        self._room(1)[0] = ord("0") + number % 10
        self.size += 1

    @cython.cfunc
    def put_japanese(self, text: str, start: cython.int, end: cython.int) -> cython.bint:
        """Writes `text[start:end]` if it is all of characters that take three bytes and need no escape in JSON."""
        if not cython.compiled:
            return False
        room: cython.p_char = self._room(3 * (end - start))
        at: cython.int
        for at in range(end - start):
            code: cython.int = ord(text[start + at])
            if not 0x3000 <= code < 0xD800:
                return False
            room[3 * at] = 0xE0 | code >> 12
            room[3 * at + 1] = 0x80 | code >> 6 & 0x3F
            room[3 * at + 2] = 0x80 | code & 0x3F
        self.size += 3 * (end - start)
        return True

    @cython.cfunc
    @cython.inline
    def _room(self, size: cython.Py_ssize_t) -> cython.p_char:
        if self.size + size > len(self.data):
            self.data += bytes(self.size + size)
        return cython.cast(cython.p_char, self.data) + self.size


@cython.final
@cython.cclass
class Answers:
    """A bounded dict with numbers as keys. A small direct-mapped cache in front of it touches less memory."""

    known: dict[int, Any]
    recent_keys: cython.longlong[::1]
    recent: list[Any]

    def __init__(self) -> None:
        self.known, self.recent_keys, self.recent = {}, array("q", [-1]) * RECENT_SLOTS, [None] * RECENT_SLOTS

    @cython.cfunc
    def get(self, key: cython.longlong) -> Any:
        slot: cython.int = _slot(key)
        if self.recent_keys[slot] != key:
            self.recent_keys[slot], self.recent[slot] = key, self.known.get(key)
        return self.recent[slot]

    @cython.cfunc
    def put(self, key: cython.longlong, answer: Any) -> Any:
        if len(self.known) >= MAX_ANSWERS:
            self.known.clear()
        self.known[key] = answer
        return self.put_recent(key, answer)

    @cython.cfunc
    def put_recent(self, key: cython.longlong, answer: Any) -> Any:
        self.recent_keys[_slot(key)], self.recent[_slot(key)] = key, answer
        return answer


@cython.final
@cython.cclass
class Output:
    """`details` says what a listing, a ground or a run of words is. Its answers are remembered here."""

    vocabulary: Any
    details: Any
    findings: cython.bint
    why: cython.bint
    entries: Answers
    fragments: Answers
    facts: Answers
    inflections: Answers
    surfaces: dict[str, bytes]
    buffer: Buffer

    # The batch, and the piece that is being read.
    heap: cython.int[::1]
    words: cython.int[::1]
    starts: cython.int[::1]
    results: cython.int[::1]
    batch: Any
    owners: Any
    pieces_read: cython.int
    first: cython.int  # of the piece's results
    stop: cython.int
    line: str
    text: str  # what the analyzer saw of it
    line_starts: Any  # of each character of that text, if it is mapped
    line_ends: Any
    mapped: cython.bint
    origin: cython.int  # of the piece, in the batch's text
    offset: cython.int  # of the piece, in its line

    def __init__(self, vocabulary: Any, details: Any, selection: Any) -> None:
        self.vocabulary, self.details = vocabulary, details
        self.findings, self.why = selection.findings, selection.why
        self.entries, self.fragments, self.facts, self.inflections = Answers(), Answers(), Answers(), Answers()
        self.surfaces, self.buffer = {}, Buffer()

    def matches(self, batch: Any) -> Iterator[list[Match]]:
        """The matches of each line."""
        self._open(batch)
        for line in range(len(batch.lines)):
            found: list[Match] = []
            while self._enter_piece(line):
                self._add_matches(found)
            yield found

    def json(self, batch: Any) -> list[bytes]:
        """For each line, the same bytes as `dumps([match.to_dict() for match in matches])`."""
        self._open(batch)
        lines: list[bytes] = []
        at: cython.int
        for line in range(len(batch.lines)):
            self.buffer.put(b"[")
            while self._enter_piece(line):
                at = self.first
                while at < self.stop:
                    if self.buffer.size > 1:
                        self.buffer.put(b", ")
                    self._write(at)
                    at = self._next(at)
            self.buffer.put(b"]")
            lines.append(self.buffer.take())
        return lines

    @cython.cfunc
    def _add_matches(self, found: list[Match]) -> cython.void:
        at: cython.int = self.first
        while at < self.stop:
            after: cython.int = self._next(at)
            inner: tuple[Match, ...] = ()
            while after < self.stop and self.results[after + MATCH_KIND] & INNER:
                inner += (self._match(after, ()),)
                after = self._next(after)
            found.append(self._match(at, inner))
            at = after

    @cython.cfunc
    def _open(self, batch: Any) -> cython.void:
        self.heap, self.words, self.starts = self.vocabulary.heap, batch.words, batch.starts
        self.batch, self.results, self.text, self.origin = batch, batch.results, "", 0
        self.owners, self.pieces_read, self.stop = batch.owners, 0, 0
        if len(self.surfaces) > MAX_ANSWERS:
            self.surfaces.clear()

    @cython.cfunc
    def _enter_piece(self, line: cython.int) -> cython.bint:
        """Moves on to the next piece, unless the line has no more."""
        if self.pieces_read == len(self.owners) or self.owners[self.pieces_read] != line:
            return False
        self.origin += len(self.text) + 1
        text, self.offset, self.line_starts, self.line_ends, _ = self.batch.pieces[self.pieces_read]
        self.text, self.line, self.mapped = _plain(text), _plain(self.batch.lines[line]), self.line_starts is not None
        self.first, self.stop = self.stop, self.batch.stops[self.pieces_read]
        self.pieces_read += 1
        return True

    @cython.cfunc
    def _next(self, at: cython.int) -> cython.int:
        return at + ENTRIES + ENTRY_SIZE * self.results[at + ENTRY_COUNT]

    @cython.cfunc
    def _start(self, at: cython.int) -> cython.int:
        place: cython.int = self.results[at + MATCH_START] - self.origin
        return self.line_starts[place] if self.mapped else place + self.offset

    @cython.cfunc
    def _end(self, at: cython.int, beyond: cython.int) -> cython.int:
        place: cython.int = self.results[at + MATCH_END] + beyond - self.origin
        return self.line_ends[place - 1] if self.mapped else place + self.offset

    @cython.cfunc
    def _is_folded(self, at: cython.int, start: cython.int, end: cython.int) -> cython.bint:
        """Whether the analyzer saw other characters than the line has from `start` to `end`."""
        if not self.mapped:
            return False
        seen = self.text[self.results[at + MATCH_START] - self.origin : self.results[at + MATCH_END] - self.origin]
        return seen != self.line[start:end]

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
        folded: cython.bint = self._is_folded(at, start, end)
        word, base, pos, repair, respelled = self._facts(at)
        via = None
        entries: list[Any] = []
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
        fields = (start, end, surface, via, tuple(entries), base, pos, LABELS[self._label(at)], repair, inner)
        match: Any = _new(Finding if self.findings else Match, fields)
        if self.findings:
            match.word, match.part = word, self.results[at + MATCH_PART]
        inflection = self._inflection(at)
        if inflection:
            match.inflection = _new(Inflection, (self._end(at, inflection[0]), inflection[1]))
        return match

    @cython.cfunc
    def _facts(self, at: cython.int) -> Any:
        first: cython.int = self.results[at + FIRST_WORD]
        stop: cython.int = self.results[at + STOP_WORD]
        kind: cython.int = self.results[at + MATCH_KIND] & KIND_BITS
        has_listing: cython.bint = kind == MERGE_SPAN and self.results[at + ENTRY_COUNT] > 0
        listing: cython.int = self.results[at + ENTRIES + ENTRY_LISTING] if has_listing else -1
        key: cython.longlong = self._hashed(4 * cython.cast(cython.longlong, listing + 1) + kind, first, stop)
        facts = self.facts.get(key)
        if facts is None:
            facts = self.facts.put(key, self.details.facts(self._morphemes(first, stop), kind, listing))
        return facts

    @cython.cfunc
    def _entry(self, row: cython.int, folded: cython.bint) -> Any:
        """An entry is remembered with one confidence, and is copied if the context gives it another."""
        ground: cython.longlong = self.heap[self.results[row + ENTRY_OPTION] + GROUND]
        confidence: cython.double = self.results[row + ENTRY_CONFIDENCE] / 100
        key: cython.longlong = ground << 40 | self._meaning_key(row) << 1 | folded
        entry = self.entries.get(key)
        if entry is None:
            listing, meaning = self.results[row + ENTRY_LISTING], self.results[row + ENTRY_MEANING]
            return self.entries.put(key, self.details.entry(listing, meaning, ground, confidence, folded))
        if cython.cast(cython.double, cython.cast(tuple, entry)[6]) == confidence:
            return entry
        entry_id, headword, reading, pos, classes, names, _, reasons, glosses = cython.cast(tuple, entry)
        other = _new(MatchedEntry, (entry_id, headword, reading, pos, classes, names, confidence, reasons, glosses))
        other.__dict__ = entry.__dict__
        return self.entries.put_recent(key, other)

    @cython.cfunc
    def _meaning_key(self, row: cython.int) -> cython.longlong:
        listing: cython.longlong = self.results[row + ENTRY_LISTING]
        return listing << 8 | self.results[row + ENTRY_MEANING] + 1

    @cython.cfunc
    def _inflection(self, at: cython.int) -> Any:
        """How far the match's endings go, their names, and those names as JSON. Empty if it has no endings."""
        kind: cython.int = self.results[at + MATCH_KIND]
        stop: cython.int = self.results[at + STOP_WORD]
        stem: cython.int = self.words[stop - 1]
        if not (kind & ENDS_WORD and self.heap[stem + WORD_FLAGS] & STEM_WORD and self.results[at + ENTRY_COUNT]):
            return ()
        flags: cython.int = self.heap[self.results[at + ENTRIES + ENTRY_OPTION] + OPTION_FLAGS]
        if not flags & CONJUGATES:
            return ()
        derived: cython.bint = bool(flags & OF_DERIVED or kind & ENDS_DERIVED)
        end: cython.int = stop
        while end < stop + MAX_ENDINGS and self.heap[self.words[end] + WORD_FLAGS] & ENDING:
            end += 1
        key: cython.longlong = self._hashed(
            2 * cython.cast(cython.longlong, self.heap[stem + STEM]) + derived, stop, end
        )
        found = self.inflections.get(key)
        if found is None:
            found = self.inflections.put(key, self.details.inflection(self._morphemes(stop - 1, end), derived) or ())
        return found

    @cython.cfunc
    def _hashed(self, seed: cython.ulonglong, first: cython.int, stop: cython.int) -> cython.longlong:
        """A key for some of the batch's words."""
        at: cython.int
        for at in range(first, stop):
            seed = ((seed ^ seed >> 31) + 1) * MULTIPLIER + self.words[at] & WIDE
        return seed

    @cython.cfunc
    def _morphemes(self, first: cython.int, stop: cython.int) -> list[Any]:
        return [self.vocabulary.morpheme(self.words[at]) for at in range(first, stop)]

    @cython.cfunc
    def _write(self, at: cython.int) -> cython.void:
        buffer: Buffer = self.buffer
        start: cython.int = self._start(at)
        end: cython.int = self._end(at, 0)
        unusual: cython.bint = self._is_folded(at, start, end)
        word: cython.int
        for word in range(self.results[at + FIRST_WORD], self.results[at + STOP_WORD]):
            unusual |= self.heap[self.words[word] + WORD_FLAGS] & REPAIRED
        if unusual:
            buffer.put(self.details.dumps(self._match(at, ()).to_dict()))
            return
        buffer.put(b'{"start": ')
        buffer.put_number(start)
        buffer.put(b', "end": ')
        buffer.put_number(end)
        buffer.put(b', "surface": "')
        if not buffer.put_japanese(self.line, start, end):
            surface: str = self.line[start:end]
            if surface not in self.surfaces:
                self.surfaces[surface] = self.details.dumps(surface)[1:].removesuffix(b'"')
            buffer.put(self.surfaces[surface])
        buffer.put(_VIAS[self._via(at)] if self.results[at + ENTRY_COUNT] else b'", "via": null, "entries": [')
        row: cython.int = at + ENTRIES
        while row < self._next(at):
            if row > at + ENTRIES:
                buffer.put(b", ")
            before, after = self._fragments(row)
            buffer.put(before)
            buffer.put(_CONFIDENCES[self.results[row + ENTRY_CONFIDENCE]])
            buffer.put(after)
            row += ENTRY_SIZE
        buffer.put(_LABELS[self._label(at)])
        inflection = self._inflection(at)
        if not inflection:
            buffer.put(b"}")
        else:
            buffer.put(b', "inflection": {"end": ')
            buffer.put_number(self._end(at, inflection[0]))
            buffer.put(inflection[2])

    @cython.cfunc
    def _fragments(self, row: cython.int) -> Any:
        key: cython.longlong = self._meaning_key(row)
        fragments = self.fragments.get(key)
        if fragments is None:
            listing, meaning = self.results[row + ENTRY_LISTING], self.results[row + ENTRY_MEANING]
            fragments = self.fragments.put(key, self.details.fragments(listing, meaning))
        return fragments


@cython.cfunc
@cython.inline
def _slot(key: cython.ulonglong) -> cython.int:
    return key * MULTIPLIER >> 40 & RECENT_SLOTS - 1


@cython.cfunc
def _plain(text: Any) -> str:
    """Compiled code takes no subclass for a `str`."""
    return text if type(text) is str else text[:] + ""
