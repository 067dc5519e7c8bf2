"""The linking loop: from numbered words to chosen matches, all as integers that `table.layout` describes.

It holds no linguistic knowledge. For each word, each run of words that spells an entry and each run that could be a
name, it sums the weights of every option in that context and compares them with linking nothing. It then keeps the
best set of runs that do not overlap.

This is Cython's pure-Python mode: the file is compiled where there is a C compiler, and runs as it is elsewhere.
Indexing is always bounds-checked.
"""

import math
from array import array
from typing import Any

import cython

from rulec.table import hashing
from rulec.table.layout import *  # the build writes these numbers in, since Python globals are slow in C

MULTIPLIER = cython.declare(cython.ulonglong, hashing.MULTIPLIER)
WIDE = cython.declare(cython.ulonglong, hashing.WIDE)
NARROW = cython.declare(cython.ulonglong, hashing.NARROW)

OWN_SLOTS = cython.declare(cython.int, (1 << CLASS_BEFORE) - 1)
CONTEXT_SLOTS = cython.declare(cython.int, (2 << NEARBY) - (1 << CLASS_BEFORE))
REACH = cython.declare(cython.int, 10)  # words on either side in which nearby content words are sought
NAME_WORDS = cython.declare(cython.int, 4)  # the longest name that is not in katakana
NAME_CHARACTERS = cython.declare(cython.int, 6)
NEGLIGIBLE = cython.declare(cython.int, 400)  # a score this far below the best has no share
LEAST_SHARE = cython.declare(cython.double, 0.01)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def mix(first: cython.ulonglong, second: cython.ulonglong) -> cython.int:
    mixed: cython.ulonglong = first * 0x61C88647 + second + 1
    return (((mixed ^ (mixed >> 29)) & NARROW) * 0x2C1B3C6D >> 15) & NARROW


def zeros(size: int, kind: str = "i") -> Any:
    return array(kind, [0]) * size


@cython.final
@cython.cclass
class HashedMap:
    """What `hashing.pack_hashed` or `hashing.pack_keys` packed."""

    pairs: cython.const[cython.int][::1]
    prefixes: cython.const[cython.uchar][::1]
    mask: cython.ulonglong
    prefix_mask: cython.ulonglong

    def __init__(self, pairs: Any, prefixes: Any = b"\0") -> None:
        self.pairs, self.prefixes = hashing.integers(pairs), prefixes
        self.mask, self.prefix_mask = len(pairs) // 8 - 1, len(prefixes) * 8 - 1

    @cython.ccall
    def find(self, hashed: cython.ulonglong) -> cython.int:
        fingerprint: cython.int = hashed >> 3 & NARROW
        step: cython.ulonglong
        for step in range(self.mask + 1):
            slot: cython.Py_ssize_t = 2 * ((hashed >> 34) + step & self.mask)
            if self.pairs[slot + 1] == 0 or self.pairs[slot] == fingerprint:
                return self.pairs[slot + 1]
        return 0

    @cython.cfunc
    def may_continue(self, hashed: cython.ulonglong) -> cython.bint:
        bit: cython.Py_ssize_t = hashed >> 34 & self.prefix_mask
        return self.prefixes[bit >> 3] >> (bit & 7) & 1


@cython.final
@cython.cclass
class Span:
    """Words that are being judged together."""

    kind: cython.int
    first: cython.int
    stop: cython.int
    part: cython.int  # the address of its options
    detail: cython.int  # the form of a merge's last word, the kinds of a name, or the place of a part in a split
    sound: cython.int  # a hash of its words' readings, or 0 if one has none
    strict: cython.int  # JOINER if one stands between native words, as in 男・女, and RUBY if a word has it


@cython.final
@cython.cclass
class Loop:
    """It belongs to one thread. `vocabulary` owns the records, and builds those that are missing."""

    vocabulary: Any
    heap: cython.int[::1]
    notes: cython.int[::1]  # beside each key in the heap, where its weights are; beside each option, its latest score
    directory: HashedMap
    weights: cython.const[cython.uint][::1]
    merges: HashedMap
    added_merges: HashedMap
    names: HashedMap
    by_words: cython.bint  # a merge's block depends on its words, and not only on their key
    finds_names: cython.bint
    blocks: dict[int, int]
    agreement_keys: cython.int
    name_part: cython.int
    katakana_part: cython.int
    exponentials: cython.double[::1]
    bit_places: cython.int[::1]  # by a power of two modulo 37, at which they all differ

    # The options of a run.
    top: cython.int
    least: cython.int
    unlinked: cython.bint
    inner: cython.bint
    in_context: cython.bint
    asks_always: cython.bint
    trace: Any

    # The batch, and the piece that is being linked.
    words: cython.int[::1]
    starts: cython.int[::1]
    results: cython.int[::1]
    filled: cython.int
    begin: cython.int
    end: cython.int
    worth: cython.double[::1]  # of the best runs from each word on
    picks: cython.int[::1]  # the span that starts those, in six fields for each word
    last_name: cython.int

    # The span that is being judged.
    span: Span
    attributes: cython.int[::1]
    described: cython.int  # the slots of those that are up to date
    nearby: cython.int
    traced: cython.int
    asks_all: cython.bint  # no option is passed over as hopeless
    best: cython.int  # of the scores without context
    count: cython.int
    options: cython.int[::1]
    scores: cython.int[::1]
    shares: cython.double[::1]
    meaning_scores: cython.int[::1]
    sense_shares: cython.double[::1]
    output_shares: cython.double[::1]
    entry_count: cython.int
    entries: cython.int[::1]  # four fields each: the entry's hash, its listing, meaning and option
    entry_shares: cython.double[::1]  # two fields each: its whole share, and that of its best meaning

    def __init__(self, vocabulary: Any, rulebook: Any) -> None:
        self.vocabulary = vocabulary
        self.directory, self.weights = HashedMap(rulebook.weights.directory), rulebook.weights.regions
        self.merges, self.added_merges = (HashedMap(*keys) for keys in rulebook.merge_keys)
        self.names, self.finds_names = HashedMap(rulebook.names), rulebook.finds_names
        self.by_words, self.blocks = rulebook.merges_by_words, {}
        self.agreement_keys = vocabulary.install([4, *rulebook.agreement_keys]) + 1
        self.name_part, self.katakana_part = (vocabulary.install(block) + PARTS for block in rulebook.name_blocks)
        self.exponentials = array("d", [math.exp(-gap / SCORE_UNIT) for gap in range(NEGLIGIBLE)])
        places = {pow(2, place, 37): place for place in range(31)}
        self.bit_places = array("i", [places.get(remainder, 0) for remainder in range(37)])
        self.traced = self.nearby = 0
        self.span, self.attributes = Span(), zeros(NEARBY + MAX_NEARBY)
        self.options, self.scores, self.shares = zeros(MAX_OPTIONS), zeros(MAX_OPTIONS), zeros(MAX_OPTIONS, "d")
        self.meaning_scores = zeros(MAX_MEANINGS)
        self.sense_shares, self.output_shares = zeros(MAX_MEANINGS, "d"), zeros(MAX_MEANINGS, "d")
        self.entries, self.entry_shares = zeros(4 * MAX_MEANINGS), zeros(2 * MAX_MEANINGS, "d")

    def run(self, words: Any, starts: Any, selection: Any, inner: bool, trace: Any) -> tuple[Any, list[int]]:
        """The matches, and where those of each piece stop.

        `words` has the vocabulary's boundary before and after each piece. If `trace` is an array, every span that is
        judged is appended to it.
        """
        self.words, self.starts, self.trace, self.inner = words, starts, trace, inner
        self.top, self.unlinked = selection.top or MAX_MEANINGS, selection.unlinked
        self.least = math.ceil(100 * selection.min_confidence - 1e-9)
        self.in_context, self.asks_always = selection.in_context, selection.training
        self.heap, self.notes = self.vocabulary.heap, self.vocabulary.notes
        size: cython.int = len(words)
        self.worth, self.picks = zeros(size, "d"), zeros(6 * size)
        self.results, self.filled = zeros(12 * size), 0
        boundary: cython.int = words[0]
        stops = []
        at: cython.int
        self.begin = 1
        for at in range(1, size):
            if self.words[at] == boundary:
                self.end = at
                self._pick_runs()
                self._give_matches()
                stops.append(self.filled)
                self.begin = at + 1
        return self.results, stops

    # Finding the runs.

    @cython.cfunc
    def _pick_runs(self) -> cython.void:
        """Works from the last word back, so that each word knows the worth of the best runs after it."""
        first: cython.int
        for first in range(self.end - 1, self.begin - 1, -1):
            self.worth[first] = self.worth[first + 1]
            flags: cython.int = self._flags(first)
            if self._may_start_merge(first) and not flags & self._flags(first - 1) & NUMERAL:
                self._try_merges(first)
            if flags & NAME_PART and self.finds_names and self.in_context:
                self._try_names(first)

    @cython.cfunc
    def _may_start_merge(self, at: cython.int) -> cython.bint:
        """The answer is noted beside the word, as 1 or -1."""
        word: cython.int = self.words[at]
        if not self.notes[word]:
            may: cython.bint = (
                self.heap[word + FORMS + FORM_KIND] == FROZEN
                or self._may_continue(self._rolled(0, word + FORMS))
                or self._may_continue(self._rolled(0, word + self.heap[word + LOOSE_FORM]))
            )
            self.notes[word] = 1 if may and not self._flags(at) & (JOINER | GAP) else -1
        return self.notes[word] > 0

    @cython.cfunc
    def _try_merges(self, first: cython.int) -> cython.void:
        front: cython.ulonglong = 0
        loose: cython.ulonglong = 0  # the same, with loanwords spelled loosely
        sound: cython.int = 0
        all_read: cython.bint = True
        strict: cython.int = 0
        last: cython.int
        for last in range(first, self.end):
            flags: cython.int = self._flags(last)
            if flags & JOINER:
                if not (self._flags(last - 1) & FOREIGN_END or self._flags(last + 1) & FOREIGN_START):
                    strict |= JOINER
                if self._flags(last - 1) & JOINER:
                    return
                continue
            if flags & GAP:
                return
            word: cython.int = self.words[last]
            form: cython.int = word + FORMS
            strict |= flags & RUBY
            all_read &= self.heap[form + FORM_SOUND] != 0
            loose = self._rolled(loose, word + self.heap[word + LOOSE_FORM])
            cuts_number: cython.bint = flags & self._flags(last + 1) & NUMERAL
            place: cython.int
            for place in range(0 if cuts_number else self.heap[word + FORM_COUNT]):
                kind: cython.int = self.heap[form + FORM_KIND]
                # A single word is tried only as it stands, where that is not its base form: 遅れ, 早く.
                if last > first or (kind == FROZEN and self.heap[form + FORM_LENGTH] > 1):
                    key: cython.ulonglong = self._rolled(front, form)
                    block: cython.int = self._merge_block(key, key if place else loose, first, last, place)
                    if block:
                        whole: cython.int = sound + self.heap[form + FORM_SOUND] & SOUND_BITS if all_read else 0
                        self._set_span(MERGE_SPAN, first, last + 1, block + PARTS, kind, whole, strict)
                        self._offer()
                form += FORM_KEY + self.heap[form + FORM_LENGTH]
            front = self._rolled(front, word + FORMS)
            sound = sound + self.heap[word + FORMS + FORM_SOUND] & SOUND_BITS
            if last > first and not (self._may_continue(front) or (loose != front and self._may_continue(loose))):
                return

    @cython.cfunc
    def _may_continue(self, key: cython.ulonglong) -> cython.bint:
        return self.merges.may_continue(key) or self.added_merges.may_continue(key)

    @cython.cfunc
    def _merge_block(
        self, key: cython.ulonglong, loose: cython.ulonglong, first: cython.int, last: cython.int, form: cython.int
    ) -> cython.int:
        """The address of the block for a run with this key, or 0 if it spells nothing."""
        stored: cython.int = self.merges.find(key)
        if not (stored or self.added_merges.find(key) or (loose != key and self.merges.find(loose))):
            return 0
        at: cython.int
        if first == last:  # A single word has options of its own, which tables do not store.
            key, stored = key + 1, 0
        for at in range(first, last + 1 if self.by_words else first):
            key = (key + self.words[at]) * MULTIPLIER & WIDE
        block = self.blocks.get(key)
        if block is None:
            words = [self.words[at] for at in range(first, last + 1)]
            block = self.blocks[key] = self.vocabulary.merge_block(words, form, stored if stored != UNBUILT else 0)
            self.heap, self.notes = self.vocabulary.heap, self.vocabulary.notes
        return block

    @cython.cfunc
    def _try_names(self, first: cython.int) -> cython.void:
        flags: cython.int = self._flags(first)
        key: cython.ulonglong = 0
        last: cython.int = first
        if flags & KATAKANA:
            # Only a whole stretch of katakana is tried. It may be a name, or one unknown word.
            if not self._flags(first - 1) & KATAKANA:
                while self._flags(last) & KATAKANA:
                    key = self._rolled(key, self.words[last] + FORMS)
                    last += 1
                part: cython.int = self.katakana_part if last > first + 1 else self.name_part
                self._offer_name(first, last, part, self._kinds_of_name(first, last, key))
            return
        tagged: cython.int = self._flags(first - 1) & PERSON
        for last in range(first, min(first + NAME_WORDS, self.end)):
            flags = self._flags(last)
            if not flags & NAME_PART or flags & KATAKANA or self._length(first, last + 1) > NAME_CHARACTERS:
                return
            key = self._rolled(key, self.words[last] + FORMS)
            kinds: cython.int = self._kinds_of_name(first, last + 1, key)
            tagged |= flags & PERSON
            if kinds or tagged or self._flags(last + 1) & HONORIFIC:
                self._offer_name(first, last + 1, self.name_part, kinds)

    @cython.cfunc
    def _kinds_of_name(self, first: cython.int, stop: cython.int, key: cython.ulonglong) -> cython.int:
        """What the list of names says of the words, whether one is a compound, and whether the last is a word."""
        kinds: cython.int = (
            self.names.find(key) if stop > first + 1 else self.heap[self.words[first] + SHAPE] >> NAME_SHIFT
        )
        at: cython.int
        for at in range(first, stop):
            block: cython.int = self.heap[self.words[at] + BLOCK]
            if self.heap[block + PART_COUNT] and self._flags(at) & KATAKANA:
                is_split: cython.bint = self.heap[block + PARTS + OPTIONS + OPTION_FLAGS] & VIA_BITS == VIA_SPLIT
                kinds |= HAS_SPLIT * is_split | ENDS_IN_WORD * (at == stop - 1)
        return kinds

    @cython.cfunc
    def _offer_name(self, first: cython.int, stop: cython.int, part: cython.int, kinds: cython.int) -> cython.void:
        block: cython.int = self.heap[self.words[first] + BLOCK]
        if (
            stop == first + 1
            and self.heap[block + PART_COUNT]
            and self.heap[block + PARTS + OPTIONS + OPTION_FLAGS] & TERM
        ):
            return
        self._set_span(NAME_SPAN, first, stop, part, kinds, 0, 0)
        self._offer()

    @cython.cfunc
    def _offer(self) -> cython.void:
        """Judges the span, and picks it if it starts the best runs so far from its first word."""
        span: Span = self.span
        linked: cython.double = self._judge()
        if linked <= 0.5:
            return
        flags: cython.int = self.heap[self.options[self._best_option()] + OPTION_FLAGS]
        if flags & VIA_BITS == VIA_OVERRIDE:
            linked = 1000
        elif flags & IS_UNKNOWN:
            linked /= 2  # an entry for the same words is better than none
        # One sure run of four words is worth a little more than two runs of two.
        worth: cython.double = linked * (2 * (span.stop - span.first) - 1) + self.worth[span.stop]
        # Among runs of the same words, a thesaurus's own term comes first, then what is spelled as it stands.
        worth += 0.5 * (flags & TERM != 0) + 0.1 * (span.kind == MERGE_SPAN and span.detail < INFLECTED)
        if worth > self.worth[span.first]:
            self.worth[span.first] = worth
            at: cython.int = 6 * span.first
            self.picks[at], self.picks[at + 1], self.picks[at + 2] = span.stop, span.kind, span.part
            self.picks[at + 3], self.picks[at + 4], self.picks[at + 5] = span.detail, span.sound, span.strict

    # Scoring a span.

    @cython.cfunc
    def _set_span(
        self,
        kind: cython.int,
        first: cython.int,
        stop: cython.int,
        part: cython.int,
        detail: cython.int,
        sound: cython.int,
        strict: cython.int,
    ) -> cython.void:
        span: Span = self.span
        span.kind, span.first, span.stop, span.part = kind, first, stop, part
        span.detail, span.sound, span.strict = detail, sound, strict

    @cython.cfunc
    def _judge(self) -> cython.double:
        """Gives each eligible option its share, and returns the chance that the span is any of them."""
        self.described = 0
        if self._score_alone():
            self._add_context()
        best: cython.int = 0  # the score of linking nothing
        fixed: cython.bint = False
        at: cython.int
        for at in range(self.count):
            if self.heap[self.options[at] + OPTION_FLAGS] & FIXED:
                fixed = True
            else:
                best = max(best, self.scores[at])
        nothing: cython.double = self._exponential(best)
        total: cython.double = nothing
        for at in range(self.count):
            if not self.heap[self.options[at] + OPTION_FLAGS] & FIXED:
                self.shares[at] = self._exponential(best - self.scores[at])
                total += self.shares[at]
        for at in range(self.count):
            is_fixed: cython.bint = self.heap[self.options[at] + OPTION_FLAGS] & FIXED
            self.shares[at] = self.scores[at] / 100.0 if is_fixed else self.shares[at] / total
        if self.trace is not None and self.count:
            self._record()
        return 1.0 if fixed else 1.0 - nothing / total

    @cython.cfunc
    def _score_alone(self) -> cython.bint:
        """Scores the eligible options without their context, and says whether the context is worth asking.

        These scores depend on the span's words alone, so the latest are kept in the notes beside the options.
        """
        span: Span = self.span
        words: cython.int = span.detail + 256 * span.strict
        at: cython.int
        for at in range(span.first, span.stop):
            words = mix(words, self.words[at])
        is_noted: cython.bint = self.notes[span.part] == words | 1 << 30
        self.notes[span.part] = words | 1 << 30
        self.count = 0
        best: cython.int = 0
        second: cython.int = -(1 << 20)
        self.asks_all = self.asks_always or (span.first == self.begin and span.stop == self.end)
        by_context: cython.bint = self.asks_all
        option: cython.int = span.part + OPTIONS
        for _ in range(self.heap[span.part + OPTION_COUNT]):
            flags: cython.int = self.heap[option + OPTION_FLAGS]
            if not is_noted:
                self.notes[option] = self.heap[option + SCORE]
                if not flags & FIXED:
                    self._describe_words()
                    self.notes[option] += self._weigh_keys(option, OWN_SLOTS)
            if self._is_eligible(option, flags):
                score: cython.int = self.notes[option]
                self.options[self.count], self.scores[self.count] = option, score
                self.count += 1
                if not flags & FIXED:
                    best, second = max(best, score), max(second, min(best, score))
                    by_context |= flags & BY_CONTEXT
            option += self.heap[option + SIZE]
        self.best = best
        return by_context or best - second < (DECISIVE_LEAD if best else HOPELESS_LAG)

    @cython.cfunc
    def _add_context(self) -> cython.void:
        self._describe_context()
        at: cython.int
        for at in range(self.count):
            flags: cython.int = self.heap[self.options[at] + OPTION_FLAGS]
            is_hopeless: cython.bint = self.best - self.scores[at] >= HOPELESS_LAG and not flags & BY_CONTEXT
            if not flags & FIXED and (self.asks_all or not is_hopeless):
                if self.in_context:
                    self.scores[at] += self._weigh_keys(self.options[at], CONTEXT_SLOTS)
                else:  # A listed rule gains what the edges of its text give it, but loses nothing by them.
                    self.scores[at] += max(0, self._weigh_keys(self.options[at], CONTEXT_SLOTS & ~(1 << EDGES)))

    @cython.cfunc
    def _weigh_keys(self, option: cython.int, slots: cython.int) -> cython.int:
        total: cython.int = self._weigh(self._agreement_key(option), slots) if self.span.kind == MERGE_SPAN else 0
        key: cython.int
        for key in range(option + KEYS, option + KEYS + self.heap[option + KEY_COUNT]):
            total += self._weigh(key, slots)
        return total

    @cython.cfunc
    def _is_eligible(self, option: cython.int, flags: cython.int) -> cython.bint:
        span: Span = self.span
        if span.kind != MERGE_SPAN:
            own: cython.int = self._flags(span.first)
            if (
                own & NEEDS_HOST
                and self.in_context
                and span.stop < self.end
                and not self._flags(span.stop) & (CONTENT | NUMERAL | NAME_PART | STEM_WORD)
            ):
                return flags & FIXED
            if flags & FOR_NUMBERS:
                return self._flags(span.first - 1) & NUMERAL
            return not flags & FOR_TE_STEM or own & TE_STEM
        if flags & FIXED:
            return span.stop > span.first + 1
        if span.strict & RUBY and self._agreement_key(option) == self.agreement_keys + 2:
            return False
        return (flags & JOINED or not span.strict & JOINER) and (flags & CONJUGATES or span.detail < INFLECTED)

    @cython.cfunc
    def _agreement_key(self, option: cython.int) -> cython.int:
        """The address of the key for a reading that is unknown, the same as the option's, or different."""
        sound: cython.int = self.heap[option + SOUND]
        if not sound or not self.span.sound:
            return self.agreement_keys
        return self.agreement_keys + (1 if sound == self.span.sound else 2)

    @cython.cfunc
    def _describe_words(self) -> cython.void:
        """Works out the attributes of the span's own words, unless that is done."""
        if self.described & OWN_SLOTS:
            return
        self.described |= OWN_SLOTS
        span: Span = self.span
        size: cython.int = span.stop - span.first
        bases: cython.int = 0
        pattern: cython.int = 0
        scripts: cython.int = 0
        shortest: cython.int = 4
        familiarity: cython.int = 3
        at: cython.int
        word: cython.int
        for at in range(span.first, span.stop):
            word = self.words[at]
            bases = mix(bases, self.heap[word + BASE])
            if at == span.first or at >= span.stop - 3:
                pattern = mix(pattern, self.heap[word + CLASS])
            scripts |= self.heap[word + SHAPE] & SCRIPT_BITS
            shortest = min(shortest, self.heap[word + LENGTH])
            familiarity = min(familiarity, self.heap[word + SHAPE] >> FAMILIARITY_SHIFT & 3)
        last: cython.int = self.words[span.stop - 1]
        opening: cython.int = self.heap[self.words[span.first] + CLASS]
        closing: cython.int = self.heap[last + CLASS]
        self._note(BIAS, 0)
        self._note(WORDS, mix(bases, closing & 31))
        self._note(LAST_CHARACTER, self.heap[last + FINAL])
        self._note(PATTERN, pattern)
        self._note(SCRIPT, scripts << 8 | min(self._length(span.first, span.stop), 8) << 4 | min(size, 4))
        self._note(CLOSING, mix(closing, span.detail))
        self._note(OPENING, mix(opening, min(size, 3)))
        self._note(PIECES, mix(scripts << 8 | shortest << 4 | familiarity, span.detail))

    @cython.cfunc
    def _describe_context(self) -> cython.void:
        if self.described & CONTEXT_SLOTS:
            return
        self.described |= CONTEXT_SLOTS
        span: Span = self.span
        opening: cython.int = self.heap[self.words[span.first] + CLASS]
        closing: cython.int = self.heap[self.words[span.stop - 1] + CLASS]
        before: cython.int = self.words[span.first - 1]
        after: cython.int = self.words[span.stop]
        second_before: cython.int = self.heap[self.words[max(span.first - 2, self.begin - 1)] + BASE]
        second_after: cython.int = self.heap[self.words[min(span.stop + 1, self.end)] + BASE]
        self._note(CLASS_BEFORE, mix(self.heap[before + CLASS], opening))
        self._note(CLASS_AFTER, mix(closing, self.heap[after + CLASS]))
        self._note(BEFORE, self.heap[before + SURFACE])
        self._note(AFTER, self.heap[after + BASE])
        self._note(EDGES, EDGE_KINDS * self._edge(span.first - 1) + self._edge(span.stop))
        self._note(AROUND, mix(self.heap[before + SURFACE], self.heap[after + BASE]))
        self._note(SHAPE_BEFORE, mix(self.heap[before + CLASS], self.heap[before + SHAPE]))
        self._note(SHAPE_AFTER, mix(self.heap[after + CLASS], self.heap[after + SHAPE]))
        self._note(TWO_BEFORE, mix(second_before, self.heap[before + BASE]))
        self._note(TWO_AFTER, mix(self.heap[after + BASE], second_after))
        self._note(SECOND_BEFORE, second_before)
        self._note(SECOND_AFTER, second_after)
        self.nearby = 0
        self._note_nearby(span.first - 1, -1)
        self._note_nearby(span.stop, 1)

    @cython.cfunc
    def _note(self, slot: cython.int, value: cython.int) -> cython.void:
        self.attributes[slot] = mix(slot, value) & ATTRIBUTE_BITS or 1

    @cython.cfunc
    def _note_nearby(self, at: cython.int, step: cython.int) -> cython.void:
        most: cython.int = self.nearby + MAX_NEARBY // 2
        for _ in range(REACH):
            flags: cython.int = self._flags(at)
            if flags & FULL_STOP or self.nearby == most:
                return
            if flags & CONTENT:
                self.attributes[NEARBY + self.nearby] = (
                    mix(NEARBY, self.heap[self.words[at] + BASE]) & ATTRIBUTE_BITS or 1
                )
                self.nearby += 1
            at += step

    @cython.cfunc
    def _edge(self, at: cython.int) -> cython.int:
        if at < self.begin or at >= self.end:
            return AT_EDGE
        flags: cython.int = self._flags(at)
        if flags & FULL_STOP:
            return AT_FULL_STOP
        return AT_HONORIFIC if flags & HONORIFIC else AT_NUMERAL if flags & NUMERAL else AT_WORD

    @cython.cfunc
    def _weigh(self, key: cython.int, slots: cython.int) -> cython.int:
        """The sum of the weights that the key at this address has for the span's attributes in these slots."""
        note: cython.int = self.notes[key] or self._note_region(key)
        if note < 0 or not (note & 1 or slots & OWN_SLOTS):
            return 0
        # A region starts with its mask and the slots that it has weights for.
        region: cython.Py_ssize_t = note >> 1
        mask: cython.uint = self.weights[region]
        wanted: cython.uint = self.weights[region + 1] & slots
        if wanted >> NEARBY:
            wanted = wanted & (1 << NEARBY) - 1 | (1 << self.nearby) - 1 << NEARBY
        total: cython.int = 0
        step: cython.uint
        while wanted:
            rest: cython.uint = wanted & wanted - 1
            attribute: cython.uint = self.attributes[self.bit_places[(wanted ^ rest) % 37]]
            # No branch depends on a cell, so the processor can wait for many cells at once.
            for step in range(PROBES):
                cell: cython.uint = self.weights[region + 2 + (attribute + step & mask)]
                weight: cython.int = cell & 255  # not `cython.cast`, which is very slow uncompiled
                total += (cell >> 8 == attribute) * (weight - 128)
            wanted = rest
        return total

    @cython.cfunc
    def _note_region(self, key: cython.int) -> cython.int:
        """Twice the address of a key's region, plus 1 if it has weights for any context. -1 if it has no region."""
        hashed: cython.ulonglong = self.heap[key] + cython.cast(cython.ulonglong, 1)
        region: cython.int = self.directory.find(hashed * MULTIPLIER & WIDE)
        self.notes[key] = 2 * region + (self.weights[region + 1] & CONTEXT_SLOTS != 0) if region else -1
        return self.notes[key]

    @cython.cfunc
    def _record(self) -> cython.void:
        span: Span = self.span
        self._describe_words()
        self._describe_context()
        self.traced = len(self.trace)
        fields = [0, span.kind, span.first, span.stop, span.part, self.count, NEARBY + self.nearby]
        at: cython.int
        for at in range(self.count):
            option: cython.int = self.options[at]
            fields += option, self.heap[self._agreement_key(option)] if span.kind == MERGE_SPAN else 0
        for at in range(NEARBY + self.nearby):
            fields.append(self.attributes[at])
        fields[0] = len(fields)
        self.trace.extend(fields)

    # Choosing senses, and giving the matches.

    @cython.cfunc
    def _give_matches(self) -> cython.void:
        at: cython.int = self.begin
        word: cython.int
        self.last_name = -1
        while at < self.end:
            pick: cython.int = 6 * at
            stop: cython.int = self.picks[pick]
            if not stop:
                self._give_word(at, 0)
                at += 1
                continue
            kind: cython.int = self.picks[pick + 1]
            self._set_span(
                kind, at, stop, self.picks[pick + 2], self.picks[pick + 3], self.picks[pick + 4], self.picks[pick + 5]
            )
            if kind == NAME_SPAN:
                self._give_name()
            elif not self._give_merge():
                for word in range(at, stop):
                    self._give_word(word, 0)
            at = stop

    @cython.cfunc
    def _give_name(self) -> cython.void:
        if not self.unlinked:
            return
        first: cython.int = self.span.first
        stop: cython.int = self.span.stop
        self._judge()
        is_name: cython.bint = self.heap[self.options[self._best_option()] + OPTION_FLAGS] & IS_NAME
        earlier: cython.int = self.last_name
        if is_name and earlier >= 0:
            # A family name and a given name are one token, with or without a joiner between them.
            between: cython.int = first - self.results[earlier + STOP_WORD]
            if between == 0 or (between == 1 and self._flags(first - 1) & JOINER):
                self.results[earlier + MATCH_END], self.results[earlier + STOP_WORD] = self.starts[stop], stop
                self.filled = earlier + ENTRIES
                return
        self.last_name = self.filled if is_name else -1
        self.entry_count = 0
        self._give(self.starts[first], self.starts[stop], first, stop, NAME_SPAN if is_name else UNKNOWN_SPAN, 0)

    @cython.cfunc
    def _give_merge(self) -> cython.bint:
        """False if it is too doubtful and its words should be linked instead."""
        first: cython.int = self.span.first
        stop: cython.int = self.span.stop
        self._judge()
        self._gather_entries()
        at: cython.int
        if not self.entry_count:
            # The words of a doubtful compound are still right, but those of a doubtful phrase are as doubtful.
            flags: cython.int = 0
            for at in range(first, stop):
                flags |= self._flags(at)
            if not flags & PHRASAL or stop == first + 1:
                return False
            if not self.unlinked:
                return True
        kind: cython.int = MERGE_SPAN if stop > first + 1 else WORD_SPAN
        kind |= 0 if self.span.detail == FROZEN else ENDS_WORD | (ENDS_DERIVED if self.span.detail == DERIVED else 0)
        self._give(self.starts[first], self.starts[stop], first, stop, kind, 0)
        for at in range(first, stop if self.inner and stop > first + 1 else first):
            self._give_word(at, INNER)
        return True

    @cython.cfunc
    def _give_word(self, at: cython.int, kind: cython.int) -> cython.void:
        word: cython.int = self.words[at]
        if self.heap[word + WORD_FLAGS] & GAP:
            return
        start: cython.int = self.starts[at]
        length: cython.int = self.heap[word + LENGTH]
        block: cython.int = self.heap[word + BLOCK]
        part: cython.int = block + PARTS
        given: cython.int = 0
        place: cython.int
        for place in range(self.heap[block + PART_COUNT]):
            offset: cython.int = self.heap[part + PART_START]
            end: cython.int = min(self.heap[part + PART_END] or length, length)
            self._set_span(WORD_SPAN, at, at + 1, part, min(place, 2), 0, 0)
            if offset < end and self._judge() > 0.5:
                self._gather_entries()
                if self.entry_count:
                    self._give(start + offset, start + end, at, at + 1, kind | ENDS_WORD * (end == length), given)
                    given += 1
            part += self.heap[part + SIZE]
        # A mimetic is worth showing even without an entry.
        if not given and (self.unlinked or self.heap[word + WORD_FLAGS] & MIMETIC):
            self.entry_count = 0
            self._give(start, start + length, at, at + 1, kind, 0)

    @cython.cfunc
    def _gather_entries(self) -> cython.void:
        """Shares each option among its meanings, and lists the entries to show, best first."""
        self.entry_count = 0
        at: cython.int
        for at in range(self.count):
            if self.shares[at] >= LEAST_SHARE or self.heap[self.options[at] + OPTION_FLAGS] & FIXED:
                self._add_outputs(self.options[at], self.shares[at])
        for at in range(self.count if self.top > 1 or not self.entry_count else 0):
            if self.shares[at] < LEAST_SHARE and self.heap[self.options[at] + OPTION_FLAGS] & ALWAYS_SHOWN:
                self._add_outputs(self.options[at], 1e-6 * self.shares[at])
        for at in range(1, self.entry_count):
            while at and self.entry_shares[2 * at] > self.entry_shares[2 * at - 2]:
                self._swap_entries(at - 1, at)
                at -= 1
        self.entry_count = min(self.entry_count, self.top)
        while self.entry_count and self._confidence(self.entry_count - 1) < self.least:
            self.entry_count -= 1

    @cython.cfunc
    def _add_outputs(self, option: cython.int, share: cython.double) -> cython.void:
        senses: cython.int = self.heap[option + SENSE_COUNT]
        keys: cython.int = option + KEYS + self.heap[option + KEY_COUNT]
        output: cython.int = keys + KEYS_PER_SENSE * senses
        count: cython.int = self.heap[option + OUTPUT_COUNT]
        likeliest: cython.int = self._share_senses(option, keys, senses)
        if self.heap[option + OPTION_FLAGS] & OWN_SENSES:
            self._add_entry(output, likeliest, option, share)
            return
        columns: cython.int = max(senses, 1)
        stride: cython.int = AFFINITIES + columns
        best: cython.int = -(1 << 30)
        at: cython.int
        sense: cython.int
        for at in range(count if count > 1 else 0):
            row: cython.int = output + at * stride
            self.meaning_scores[at] = self._weigh_meaning(
                row + MEANING_KEY, 2, OWN_SLOTS | CONTEXT_SLOTS * self.in_context
            )
            best = max(best, self.meaning_scores[at])
        total: cython.double = 0
        for at in range(count):
            vote: cython.double = 1e-3
            for sense in range(columns):
                vote += self.sense_shares[sense] * self.heap[output + at * stride + AFFINITIES + sense]
            self.output_shares[at] = vote * self._exponential(best - self.meaning_scores[at]) if count > 1 else 1
            total += self.output_shares[at]
        for at in range(count):
            meaning: cython.int = self.heap[output + at * stride + MEANING]
            self._add_entry(output + at * stride, meaning, option, share * self.output_shares[at] / total)

    @cython.cfunc
    def _weigh_meaning(self, first_key: cython.int, keys: cython.int, slots: cython.int) -> cython.int:
        if slots & OWN_SLOTS:
            self._describe_words()
        if slots & CONTEXT_SLOTS:
            self._describe_context()
        total: cython.int = 0
        key: cython.int
        for key in range(first_key, first_key + keys):
            total += self._weigh(key, slots)
        return total

    @cython.cfunc
    def _share_senses(self, option: cython.int, keys: cython.int, senses: cython.int) -> cython.int:
        """Fills `sense_shares`, and returns the likeliest sense.

        A sense's last key has no weights for context, so the note beside it can keep the sense's score without context.
        """
        self.sense_shares[0] = 1
        is_noted: cython.bint = self.notes[option + SENSE_COUNT] == self.notes[self.span.part]
        self.notes[option + SENSE_COUNT] = self.notes[self.span.part]
        best: cython.int = -(1 << 20)
        at: cython.int
        key: cython.int
        for at in range(senses):
            key = keys + KEYS_PER_SENSE * at
            if not is_noted:
                self.notes[key + KEYS_PER_SENSE - 1] = 0
                is_barred: cython.bint = at < 31 and self.heap[option + BARRED] >> at & 1
                score: cython.int = -(1 << 20) if is_barred else self._weigh_meaning(key, KEYS_PER_SENSE, OWN_SLOTS)
                self.notes[key + KEYS_PER_SENSE - 1] = score
            self.meaning_scores[at] = self.notes[key + KEYS_PER_SENSE - 1]
            best = max(best, self.meaning_scores[at])
        rivals: cython.int = 0
        for at in range(senses):
            rivals += best - self.meaning_scores[at] < HOPELESS_LAG
        likeliest: cython.int = 0
        for at in range(senses):
            if best - self.meaning_scores[at] >= HOPELESS_LAG:
                self.meaning_scores[at] = -(1 << 20)
            elif rivals > 1 and self.in_context:
                key = keys + KEYS_PER_SENSE * at
                self.meaning_scores[at] += self._weigh_meaning(key, KEYS_PER_SENSE - 1, CONTEXT_SLOTS)
            if self.meaning_scores[at] > self.meaning_scores[likeliest]:
                likeliest = at
        total: cython.double = 0
        for at in range(senses):
            self.sense_shares[at] = self._exponential(self.meaning_scores[likeliest] - self.meaning_scores[at])
            total += self.sense_shares[at]
        for at in range(senses):
            self.sense_shares[at] /= total
        return likeliest

    @cython.cfunc
    def _add_entry(
        self, output: cython.int, meaning: cython.int, option: cython.int, share: cython.double
    ) -> cython.void:
        """An entry's share is the sum over its readings and meanings. It is shown with the likeliest of them."""
        at: cython.int = 0
        while at < self.entry_count and self.entries[4 * at] != self.heap[output + ENTRY]:
            at += 1
        if at == MAX_MEANINGS:
            return
        if at == self.entry_count:
            self.entry_count += 1
            self.entries[4 * at] = self.heap[output + ENTRY]
            self.entry_shares[2 * at], self.entry_shares[2 * at + 1] = 0, -1
        elif self.heap[self.entries[4 * at + 3] + OPTION_FLAGS] & FIXED:
            return
        self.entry_shares[2 * at] += share
        if share > self.entry_shares[2 * at + 1]:
            self.entry_shares[2 * at + 1] = share
            self.entries[4 * at + 1] = self.heap[output + LISTING]
            self.entries[4 * at + 2], self.entries[4 * at + 3] = meaning, option

    @cython.cfunc
    def _swap_entries(self, one: cython.int, other: cython.int) -> cython.void:
        at: cython.int
        for at in range(4):
            field: cython.int = self.entries[4 * one + at]
            self.entries[4 * one + at], self.entries[4 * other + at] = self.entries[4 * other + at], field
        share: cython.double = self.entry_shares[2 * one]
        self.entry_shares[2 * one], self.entry_shares[2 * other] = self.entry_shares[2 * other], share

    @cython.cfunc
    def _give(
        self,
        start: cython.int,
        end: cython.int,
        first: cython.int,
        stop: cython.int,
        kind: cython.int,
        part: cython.int,
    ) -> cython.void:
        at: cython.int = self.filled
        self.filled += ENTRIES + ENTRY_SIZE * self.entry_count
        if self.filled > len(self.results):
            larger = zeros(2 * self.filled)
            memoryview(larger)[:at] = memoryview(self.results)[:at]
            self.results = larger
        if self.entry_count and self.heap[self.entries[3] + OPTION_FLAGS] & AFTER_PREFIX and start + 1 < end:
            start += 1
        self.results[at + MATCH_START], self.results[at + MATCH_END] = start, end
        self.results[at + FIRST_WORD], self.results[at + STOP_WORD] = first, stop
        self.results[at + MATCH_KIND], self.results[at + MATCH_PART] = kind, part
        self.results[at + MATCH_TRACE], self.results[at + ENTRY_COUNT] = self.traced, self.entry_count
        entry: cython.int
        for entry in range(self.entry_count):
            row: cython.int = at + ENTRIES + ENTRY_SIZE * entry
            self.results[row + ENTRY_LISTING] = self.entries[4 * entry + 1]
            self.results[row + ENTRY_MEANING] = self.entries[4 * entry + 2]
            self.results[row + ENTRY_OPTION] = self.entries[4 * entry + 3]
            self.results[row + ENTRY_CONFIDENCE] = self._confidence(entry)

    # Small helpers.

    @cython.cfunc
    @cython.inline
    def _flags(self, at: cython.int) -> cython.int:
        return self.heap[self.words[at] + WORD_FLAGS]

    @cython.cfunc
    def _length(self, first: cython.int, stop: cython.int) -> cython.int:
        return self.starts[stop] - self.starts[first]

    @cython.cfunc
    def _rolled(self, hashed: cython.ulonglong, form: cython.int) -> cython.ulonglong:
        at: cython.int
        for at in range(form + FORM_KEY, form + FORM_KEY + self.heap[form + FORM_LENGTH]):
            hashed = (hashed + self.heap[at] + 1) * MULTIPLIER & WIDE
        return hashed

    @cython.cfunc
    def _exponential(self, gap: cython.int) -> cython.double:
        return self.exponentials[gap] if gap < NEGLIGIBLE else 0.0

    @cython.cfunc
    def _best_option(self) -> cython.int:
        best: cython.int = 0
        at: cython.int
        for at in range(1, self.count):
            if self.shares[at] > self.shares[best]:
                best = at
        return best

    @cython.cfunc
    def _confidence(self, entry: cython.int) -> cython.int:
        return min(100, cython.cast(cython.int, 100 * self.entry_shares[2 * entry] + 0.5))
