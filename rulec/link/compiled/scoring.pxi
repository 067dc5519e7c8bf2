# The twin of plain/scoring.py. In place of its cases, each choice keeps the scores for the words that it last had.

cdef double ODDS[NEGLIGIBLE]
for _lag in range(NEGLIGIBLE):
    ODDS[_lag] = exp(-<double>_lag / layout.SCORE_UNIT)

cdef struct Contender:
    Option* option
    Keys* agreement  # NULL unless the span is a merge
    int score
    double share

cdef struct Run:  # what a merge's words say of its options
    int sound
    bint is_list, has_ruby


cdef inline double odds(unsigned lag) noexcept:
    return ODDS[lag] if lag < NEGLIGIBLE else 0.0


cdef enum:
    MAX_PROBES = 256

cdef struct Probe:  # the search for one weight
    const unsigned* cells
    int* score
    unsigned mask, attribute


@cython.final
cdef class Scorer:
    """It holds the judgement of one span."""

    cdef Attributes attributes
    cdef u64 context_columns
    cdef Keys no_reading, same_reading, other_reading
    cdef bint in_context
    cdef Passage* passage
    cdef Span span
    cdef Contender contenders[MAX_OPTIONS]
    cdef int count
    cdef Probe probes[MAX_PROBES]
    cdef int probe_count

    def __init__(self, Loader loader, columns):
        cdef int[3] keys = AGREEMENT_KEYS
        self.attributes, self.context_columns = Attributes(columns), loader.context_columns
        self.no_reading, self.same_reading = loader.keys(&keys[0], 1), loader.keys(&keys[1], 1)
        self.other_reading = loader.keys(&keys[2], 1)

    cdef inline void ask(self, Keys* keys, bint of_context, int* score) noexcept:
        """Starts to fetch some weights, which `answer` adds to `score`. Waiting for each in turn is slower."""
        cdef u64 columns = self.context_columns if of_context else ~self.context_columns
        for at in range(0 if not keys else keys.in_context if of_context else keys.count):
            if self.probe_count + MAX_COLUMNS > MAX_PROBES:
                self.answer()
            region, probe = keys.regions[at], self.probes + self.probe_count
            wanted = region.columns & columns
            attributes = self.attributes.of_columns(wanted)
            while wanted:
                probe[0] = Probe(region.cells, score, region.mask, attributes[lowest_bit(wanted)])
                prefetch(region.cells + (probe.attribute & region.mask))
                probe, wanted = probe + 1, wanted & wanted - 1
            self.probe_count = probe - self.probes

    cdef inline void answer(self) noexcept:
        cdef int total
        cdef unsigned cell, step
        for at in range(self.probe_count):
            probe, total = self.probes[at], 0
            for step in range(<unsigned>PROBES):
                cell = probe.cells[probe.attribute + step & probe.mask]
                total += (cell >> 8 == probe.attribute) * (<int>(cell & 255) - <int>ZERO)
            probe.score[0] += total
        self.probe_count = 0

    cdef double judge(self, Passage* passage, Span* span) noexcept:
        """Gives each contender its share, and returns the chance that the span is any of them."""
        cdef int best = 0, second = BARRED, flags = 0
        cdef Contender* each
        self.passage, self.span = passage, span[0]
        self.attributes.enter(passage, span, self.in_context)
        self.find_contenders()
        for at in range(self.count):
            each = &self.contenders[at]
            if not each.option.flags & FIXED:
                best, second = max(best, each.score), max(second, min(best, each.score))
                flags |= each.option.flags
        cdef bint asks_all = span.stop - span.first == passage.size - 2
        if asks_all or flags & BY_CONTEXT or best - second < (DECISIVE_LEAD if best else HOPELESS_LAG):
            for at in range(self.count):
                each, flags = &self.contenders[at], self.contenders[at].option.flags
                if not flags & FIXED and (asks_all or best - each.score < HOPELESS_LAG or flags & BY_CONTEXT):
                    self.ask(&each.option.keys, True, &each.score)
                    self.ask(each.agreement, True, &each.score)
            self.answer()
            for at in range(0 if self.in_context else self.count):
                each = &self.contenders[at]
                each.score = max(each.score, each.option.keys.alone)
        return self.share_out()

    cdef inline Option* winner(self) noexcept:
        cdef int best = 0
        for at in range(1, self.count):
            if self.contenders[at].share > self.contenders[best].share:
                best = at
        return self.contenders[best].option

    cdef inline void find_contenders(self) noexcept:
        cdef Choice* choice = self.span.choice
        cdef Option* option
        cdef Keys* agreement = NULL
        cdef Run run = self.run() if self.span.kind == MERGE_SPAN else Run(0, False, False)
        cdef u64 words = stirred(self.span.detail, self.span.place)
        for at in range(self.span.first, self.span.stop):
            words = stirred(words, self.passage.words[at].number)
        self.count = 0
        for at in range(choice.count):
            option = &choice.options[at]
            if self.span.kind == MERGE_SPAN:
                agreement = &self.same_reading if run.sound == option.sound else &self.other_reading
                agreement = agreement if run.sound and option.sound else &self.no_reading
            if words != choice.scored_for:
                option.keys.alone = option.score
                if not option.flags & FIXED:
                    self.ask(&option.keys, False, &option.keys.alone)
                    self.ask(agreement, False, &option.keys.alone)
                    self.answer()
            if self.suits_merge(option.flags, run, agreement) if agreement else self.suits_word(option.flags):
                self.contenders[self.count] = Contender(option, agreement, option.keys.alone, 0)
                self.count += 1
        choice.scored_for = words

    cdef inline double share_out(self) noexcept:
        cdef int best = 0, flags = 0
        cdef Contender* each
        for at in range(self.count):
            each = &self.contenders[at]
            best, flags = best if each.option.flags & FIXED else max(best, each.score), flags | each.option.flags
        cdef double total = odds(best)
        for at in range(self.count):
            each = &self.contenders[at]
            each.share = 0 if each.option.flags & FIXED else odds(best - each.score)
            total += each.share
        for at in range(self.count):
            each = &self.contenders[at]
            each.share = each.score / 100.0 if each.option.flags & FIXED else each.share / total
        return 1.0 if flags & FIXED else 1.0 - odds(best) / total

    cdef inline bint suits_word(self, int option) noexcept:
        cdef const int* flags = self.passage.flags
        cdef int first = self.span.first, stop = self.span.stop
        if flags[first] & NEEDS_HOST and self.in_context and stop < self.passage.size - 1:
            if not flags[stop] & (CONTENT | NUMERAL | NAME_PART | STEM_WORD):
                return option & FIXED
        if option & FOR_NUMBERS:
            return flags[first - 1] & NUMERAL
        return flags[first] & TE_STEM or not option & FOR_TE_STEM

    cdef inline bint suits_merge(self, int option, Run run, Keys* agreement) noexcept:
        if option & FIXED:
            return self.span.stop > self.span.first + 1
        return (
            not (run.has_ruby and agreement == &self.other_reading)
            and not (run.is_list and not option & JOINED)
            and not (self.span.detail >= INFLECTED and not option & CONJUGATES)
        )

    cdef inline Run run(self) noexcept:
        cdef const int* flags = self.passage.flags
        cdef Run run = Run(0, False, False)
        cdef bint all_read = True
        cdef Form* forms
        for at in range(self.span.first, self.span.stop):
            forms = self.passage.words[at].forms
            if flags[at] & JOINER:
                run.is_list |= not (flags[at - 1] & FOREIGN_END or flags[at + 1] & FOREIGN_START)
            else:
                run.has_ruby |= flags[at] & RUBY != 0
                all_read &= forms.sound != 0
                run.sound = run.sound + forms[self.span.place if at == self.span.stop - 1 else 0].sound & SOUND_BITS
        run.sound *= all_read
        return run
