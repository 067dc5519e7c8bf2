# cython: language_level=3, infer_types=True, initializedcheck=False, cdivision=True, auto_pickle=False
"""The twin of plain/loop.py."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_FindChar, PyUnicode_KIND
from libc.math cimport exp
from libc.string cimport memcpy

from array import array

from rulec.errors import SetupError
from rulec.files.json_text import dumps
from rulec.link import links as records
from rulec.link.records import EVERY_WORD, Furigana
from rulec.link.rulebook import NAME_CHOICES
from rulec.ranking import features
from rulec.ranking.keys import AGREEMENT_KEYS
from rulec.table import hashing, layout
from rulec.table.blocks import encode_block
from rulec.table.words import WORD_FIELDS

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <immintrin.h>
    #define lowest_bit _tzcnt_u64
    #define prefetch(address) _mm_prefetch((const char*)(address), _MM_HINT_T0)
    #else
    #define lowest_bit __builtin_ctzll
    /* Without the asm, GCC drops a function that only prefetches. */
    #define prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    #endif
    """
    int lowest_bit(unsigned long long bits) noexcept
    void prefetch(const void* address) noexcept

include "memory.pxi"
include "records.pxi"
include "spans.pxi"
include "attributes.pxi"
include "scoring.pxi"
include "senses.pxi"
include "writing.pxi"
include "furigana.pxi"
include "columns.pxi"

cdef object new_tuple = tuple.__new__
cdef object PickRecord = records.Pick, LinkRecord = records.Link, EndingsRecord = records.Endings

cdef struct Link:
    int start, end, first, stop, kind, place
    int first_pick, pick_count
    int endings_stop  # 0 if it has no endings
    bint is_derived
    int inner_count  # so many links after it are its words

cdef struct Best:  # the way through the rest of the piece from a word
    double worth
    Span span  # the run that starts it, unless its `stop` is 0


@cython.final
cdef class CompiledLoop:
    cdef object vocabulary
    cdef SpanFinder spans
    cdef Scorer scorer
    cdef SensePicker senses
    cdef Cache rows
    cdef dict writers
    cdef FuriganaWriter furigana_writer
    cdef bint finds_names, unlinked, inner
    cdef Buffer best_room, link_room, pick_room
    cdef Link* links  # of the latest piece
    cdef Pick* picks
    cdef int link_count, pick_count

    def __init__(self, vocabulary):
        weights = vocabulary.rulebook.weights
        columns = features.columns_of(weights.features)
        loader = Loader(weights, columns)
        self.vocabulary, self.spans, self.scorer = vocabulary, SpanFinder(vocabulary, loader), Scorer(loader, columns)
        self.senses, self.rows, self.writers = SensePicker(self.scorer), Cache(), {}
        self.best_room, self.link_room, self.pick_room = Buffer(), Buffer(), Buffer()

    def number(self, list outputs):
        cdef Buffer room = Buffer()
        cdef int* numbers = <int*>room.room(sizeof(int))
        cdef Py_ssize_t start, end, count = 1
        cdef str output
        numbers[0] = BOUNDARY
        for output in outputs:
            numbers, start = <int*>room.room((count + len(output) + 1) * sizeof(int)), 0
            while (end := PyUnicode_FindChar(output, "\n", start, len(output), 1)) >= 0:
                numbers[count] = self.row_number(output, start, end)
                start, count = end + 1, count + 1
            numbers[count] = BOUNDARY
            count += 1
        return array("i", room.data[: count * sizeof(int)])

    cdef inline int row_number(self, str output, Py_ssize_t start, Py_ssize_t end) except -1:
        """A row that was met before is known by a hash of its bytes, so it need not become a string."""
        cdef u64 width = PyUnicode_KIND(output), chunk, key = stirred(width, end - start)
        cdef char* at = <char*>PyUnicode_DATA(output) + start * width
        cdef char* stop = at + (end - start) * width
        while at + 8 <= stop:
            memcpy(&chunk, at, 8)
            key, at = stirred(key, chunk), at + 8
        while at < stop:
            key, at = stirred(key, at[0]), at + 1
        cdef void* number = self.rows.get(key)
        return <size_t>(number or self.rows.put(key, <void*><size_t>self.vocabulary.of_code(output[start:end])))

    def scan(self, const int[::1] numbers, str text):
        cdef bytearray letters = bytearray(len(numbers))
        cdef list misfits = []
        cdef Py_ssize_t at, start, end = 0
        ends = array("i", [0]) * len(numbers)
        cdef int[::1] own_ends = ends
        for at in range(len(numbers)):
            word, start = self.spans.word(numbers[at]), end
            while <int>text[start] != word.initial:
                start += 1
            if start > end or word.flags & SYMBOLS:
                misfits.append(at)
            own_ends[at] = end = start + word.length
            letters[at] = <unsigned char>word.letter
        return records.Scan(letters.decode("ascii"), ends, misfits)

    def link(self, const int[::1] numbers, selection):
        cdef list links = []
        cdef int at = 0
        self.select(selection)
        self.find_links(&numbers[0], len(numbers))
        while at < self.link_count:
            links.append(self.record(&self.links[at]))
            at += 1 + self.links[at].inner_count
        return links

    def json(self, batch, selection, templates, reader=None, ready=None):
        """For each line, the JSON of its matches without their reasons or inner words.

        With a `reader`, each is paired with that of its furigana. `ready` has the items of those for some pieces.
        """
        if selection not in self.writers:
            self.writers[selection] = JsonWriter(self, templates)
        self.select(selection)
        return (<JsonWriter>self.writers[selection]).lines(batch, self.writer_for(reader) if reader else None, ready)

    def furigana(self, reader, piece, const int[::1] numbers):
        """For a piece that has no ruby or known names."""
        self.select(EVERY_WORD)
        self.find_links(&numbers[0], len(numbers))
        return self.writer_for(reader).records(piece)

    def columns(self, kinds):
        return ColumnWriter(self, kinds)

    cdef FuriganaWriter writer_for(self, reader):
        if self.furigana_writer is None:
            self.furigana_writer = FuriganaWriter(self, reader)
        return self.furigana_writer

    cdef select(self, selection):
        self.unlinked, self.inner = selection.unlinked, selection.inner
        self.scorer.in_context = selection.in_context
        self.finds_names = self.vocabulary.rulebook.table.ranked and selection.in_context
        self.senses.top = min(selection.top or MAX_MEANINGS, MAX_MEANINGS)
        self.senses.least_percent = selection.least_percent

    cdef object record(self, Link* link):
        cdef list picks = []
        cdef Pick pick
        cdef Option* option
        cdef tuple own, fields, inner
        for at in range(link.first_pick, link.first_pick + link.pick_count):
            pick, option = self.picks[at], self.picks[at].option
            own = (
                pick.listing, pick.meaning, pick.confidence, pick.sense_confidence, pick.runner_up,
                pick.place, option.ground, option.spelling, option.flags,
            )
            picks.append(new_tuple(PickRecord, own))
        endings = None
        if link.endings_stop:
            stem, following = self.spans.passage.words[link.stop - 1].fields.stem, link.endings_stop
            endings = new_tuple(EndingsRecord, (stem, link.is_derived, self.spans.numbers(link.stop, following)))
        inner = tuple([self.record(link + 1 + at) for at in range(link.inner_count)]) if link.inner_count else ()
        words = self.spans.numbers(link.first, link.stop)
        fields = link.start, link.end, link.first, words, link.kind, link.place, tuple(picks), endings, inner
        return new_tuple(LinkRecord, fields)

    cdef inline u64 endings_key(self, u64 key, Link* link) noexcept:
        """`key` with all that decides the link's inflection."""
        cdef Word** words = self.spans.passage.words
        key = stirred(key, <u64>words[link.stop - 1].fields.stem << 1 | link.is_derived)
        for at in range(link.stop, link.endings_stop):
            key = stirred(key, words[at].number)
        return key

    cdef Py_ssize_t find_next_links(self, const int[::1] numbers, Py_ssize_t first) except -1:
        """For the piece that starts at this boundary. It returns the place of the next."""
        cdef Py_ssize_t last = first + 1
        while numbers[last] != BOUNDARY:
            last += 1
        self.find_links(&numbers[first], last + 1 - first)
        return last

    cdef find_links(self, const int* numbers, int size):
        self.spans.enter(numbers, size)
        self.link_count = self.pick_count = 0
        cdef Best* best = self.best_runs()
        cdef int at = 1
        while at < size - 1:
            self.spans.expect_word(at + 3)
            if not best[at].span.stop:
                self.add_word(at)
            elif best[at].span.kind == MERGE_SPAN:
                self.add_merge(&best[at].span)
            elif self.unlinked:
                self.add_name(&best[at].span)
            at = best[at].span.stop or at + 1

    cdef Best* best_runs(self) except NULL:
        cdef Passage* passage = &self.spans.passage
        cdef Best* best = <Best*>self.best_room.room(passage.size * sizeof(Best))
        cdef Span* span
        cdef double linked, worth
        cdef int first, flags
        cdef bint is_first
        best[passage.size - 1].worth = 0
        for first in range(passage.size - 2, 0, -1):
            best[first].worth, best[first].span.stop, self.spans.found_count = best[first + 1].worth, 0, 0
            self.spans.expect_merges(first - 4)
            if passage.words[first].may_start_merge:
                self.spans.merges(first)
            if self.finds_names and passage.flags[first] & STARTS_NAME:
                self.spans.names(first)
            for at in range(self.spans.found_count):
                span = &self.spans.found[at]
                if (linked := self.scorer.judge(passage, span)) > 0.5:
                    flags = self.scorer.winner().flags
                    linked = 1000 if flags & VIA_BITS == VIA_OVERRIDE else linked / 2 if flags & IS_UNKNOWN else linked
                    worth = linked * (2 * (span.stop - first) - 1) + best[span.stop].worth
                    is_first = flags & TERM != 0 or span.evidence != 0
                    worth += 0.5 * is_first + 0.1 * (span.kind == MERGE_SPAN and span.detail < INFLECTED)
                    if worth > best[first].worth:
                        best[first] = Best(worth, span[0])
        return best

    cdef int add_merge(self, Span* span) except -1:
        cdef Passage* passage = &self.spans.passage
        cdef int at, flags = 0, own = self.link_count
        cdef bint is_several = span.stop > span.first + 1
        self.scorer.judge(passage, span)  # The scorer holds one judgement, and `best_runs` has made others since.
        cdef int picks = self.senses.pick()
        for at in range(span.first, span.stop):
            flags |= passage.flags[at]
        if not picks and not (is_several and flags & PHRASAL):
            return self.add_words(span)
        if picks or self.unlinked:
            self.add(span, passage.starts[span.first], passage.starts[span.stop], picks, span.detail != FROZEN)
            if self.inner and is_several:
                self.add_words(span)
                self.links[own].inner_count = self.link_count - own - 1

    cdef int add_words(self, Span* span) except -1:
        for at in range(span.first, span.stop):
            self.add_word(at)

    cdef int add_word(self, int at) except -1:
        cdef Passage* passage = &self.spans.passage
        cdef int place, end, picks, start = passage.starts[at], length = passage.starts[at + 1] - start
        cdef int before = self.link_count
        cdef Span span = Span(WORD_SPAN, at, at + 1, 0, 0, NULL, 0, 0)
        if passage.flags[at] & GAP:
            return 0
        cdef Block block = passage.words[at].block
        for place in range(block.count):
            span.place, span.detail, span.choice = place, min(place, 2), &block.choices[place]
            end = min(span.choice.end or length, length)
            if span.choice.start < end and self.scorer.judge(passage, &span) > 0.5 and (picks := self.senses.pick()):
                self.add(&span, start + span.choice.start, start + end, picks, end == length)
        if self.link_count == before and (self.unlinked or passage.flags[at] & MIMETIC):
            span.place = 0
            self.add(&span, start, start + length, 0, False)

    cdef int add_name(self, Span* span) except -1:
        cdef Passage* passage = &self.spans.passage
        cdef int earlier = self.link_count - 1, nearest = span.first - (passage.flags[span.first - 1] & JOINER != 0)
        self.scorer.judge(passage, span)
        cdef Span name = span[0]
        name.kind = NAME_SPAN if self.scorer.winner().flags & IS_NAME else UNKNOWN_SPAN
        if earlier >= 0 and self.links[earlier].first == nearest:  # the joiner's own link
            earlier -= 1
        if earlier >= 0 and self.links[earlier].stop == nearest and name.kind == self.links[earlier].kind == NAME_SPAN:
            name.first, self.link_count = self.links[earlier].first, earlier
        self.add(&name, passage.starts[name.first], passage.starts[name.stop], 0, False)

    cdef int add(self, Span* span, int start, int end, int pick_count, bint ends_word) except -1:
        """A link with so many of the latest picks."""
        cdef int* flags = self.spans.passage.flags
        cdef int option = self.senses.tallies[0].pick.option.flags if pick_count else 0
        link = Link(start, end, span.first, span.stop, span.kind, span.place, self.pick_count, pick_count, 0, False, 0)
        if option & AFTER_PREFIX and start + 1 < end:
            link.start += 1
        if ends_word and flags[span.stop - 1] & STEM_WORD and option & CONJUGATES:
            link.is_derived = option & OF_DERIVED != 0 or (span.kind == MERGE_SPAN and span.detail == DERIVED)
            link.endings_stop = span.stop
            while link.endings_stop < span.stop + MAX_ENDINGS and flags[link.endings_stop] & ENDING:
                link.endings_stop += 1
        self.picks = <Pick*>self.pick_room.room((self.pick_count + pick_count) * sizeof(Pick))
        for at in range(pick_count):
            self.picks[self.pick_count + at] = self.senses.tallies[at].pick
        self.links = <Link*>self.link_room.room((self.link_count + 1) * sizeof(Link))
        self.links[self.link_count] = link
        self.link_count, self.pick_count = self.link_count + 1, self.pick_count + pick_count
