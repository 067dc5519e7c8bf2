# The twin of plain/attributes.py.

# These have the fields of their namesakes in ranking/features.py, in the same order, and each is an int.
cdef struct SpanFacts:
    int bases, pos, classes, script, pieces, size, detail, is_listed, evidence

cdef struct SettingFacts:
    int edges, scripts

cdef enum:  # `features.PLACES`
    SPAN, FIRST, LAST, SETTING, BEFORE, AFTER, SECOND_BEFORE, SECOND_AFTER, NEARBY, PLACE_COUNT = NEARBY + MAX_NEARBY

cdef struct FeatureColumn:
    int seed, term_count, place_bits
    int places[MAX_TERMS]
    int fields[MAX_TERMS]


@cython.final
cdef class Attributes:
    """Those of one span. Each is worked out when it is first asked for."""

    cdef FeatureColumn columns[MAX_COLUMNS]
    cdef const int* places[PLACE_COUNT]  # the fields of each, or NULL where it is empty
    cdef SpanFacts facts
    cdef SettingFacts setting
    cdef unsigned values[MAX_COLUMNS]
    cdef Passage* passage
    cdef Span span
    cdef bint has_setting
    cdef u64 known  # a bit for each column
    cdef int places_found

    def __init__(self, columns):
        sizes = len(features.SpanFacts._fields), len(features.SettingFacts._fields)
        if sizes != (sizeof(SpanFacts) // sizeof(int), sizeof(SettingFacts) // sizeof(int)):
            remedy = "Give attributes.pxi the same, and compile it again with `python hatch_build.py`"
            raise SetupError("the compiled loop has other facts than features.py", remedy)
        for at, (feature, terms, _) in enumerate(columns):
            self.columns[at].seed, self.columns[at].term_count = feature.seed, len(terms)
            for term, (place, field) in enumerate(terms):
                self.columns[at].places[term], self.columns[at].fields[term] = place, field
                self.columns[at].place_bits |= 1 << min(place, NEARBY)

    cdef inline void enter(self, Passage* passage, Span* span, bint has_setting) noexcept:
        self.passage, self.span, self.has_setting = passage, span[0], has_setting
        self.known = self.places_found = 0

    cdef inline const unsigned* of_columns(self, u64 wanted) noexcept:
        wanted &= ~self.known
        self.known |= wanted
        while wanted:
            at = lowest_bit(wanted)
            if self.columns[at].place_bits & ~self.places_found:
                self.find_places(self.columns[at].place_bits & ~self.places_found)
            self.values[at] = self.attribute(&self.columns[at])
            wanted &= wanted - 1
        return self.values

    cdef void find_places(self, int bits) noexcept:
        cdef int first = self.span.first, stop = self.span.stop
        if bits & 1 << SPAN:
            self.span_facts()
        if bits & 1 << SETTING:
            self.setting_facts()
        if bits & 1 << NEARBY:
            for at in range(self.add_nearby(self.add_nearby(NEARBY, first - 1, -1), stop, 1), PLACE_COUNT):
                self.places[at] = NULL
        if not self.places_found:
            self.places[FIRST], self.places[LAST] = self.fields(first), self.fields(stop - 1)
            self.places[BEFORE], self.places[SECOND_BEFORE] = self.fields(first - 1), self.fields(max(first - 2, 0))
            self.places[AFTER] = self.fields(stop)
            self.places[SECOND_AFTER] = self.fields(min(stop + 1, self.passage.size - 1))
        self.places_found |= bits | ~(1 << SPAN | 1 << SETTING | 1 << NEARBY)

    cdef void span_facts(self) noexcept:
        cdef int at, first = self.span.first, stop = self.span.stop, scripts = 0, shortest = 4, familiarity = 3
        cdef Fields* word
        self.facts.bases = self.facts.classes = 0
        for at in range(first, stop):
            word = self.passage.words[at].fields
            self.facts.bases = mix(self.facts.bases, word.base)
            if at == first or at >= stop - 3:
                self.facts.classes = mix(self.facts.classes, word.word_class)
            scripts |= word.shape & SCRIPT_BITS
            shortest, familiarity = min(shortest, word.length), min(familiarity, word.shape >> FAMILIARITY_SHIFT & 3)
        cdef int length = self.passage.starts[stop] - self.passage.starts[first]
        self.facts.pos = self.passage.words[stop - 1].fields.word_class & POS_BITS
        self.facts.script = scripts << 8 | min(length, 8) << 4 | min(stop - first, 4)
        self.facts.pieces = scripts << 8 | shortest << 4 | familiarity
        self.facts.size, self.facts.detail = min(stop - first, 3), self.span.detail
        self.facts.is_listed, self.facts.evidence = self.span.is_listed, self.span.evidence
        self.places[SPAN] = <int*>&self.facts

    cdef inline void setting_facts(self) noexcept:
        self.setting.edges = EDGE_KINDS * self.edge(self.span.first - 1) + self.edge(self.span.stop)
        self.setting.scripts = self.scripts(self.span.first - 1) << 8 | self.scripts(self.span.stop)
        self.places[SETTING] = <int*>&self.setting if self.has_setting else NULL

    cdef inline int add_nearby(self, int place, int at, int step) noexcept:
        """Fills the places from `place` on with the content words on one side, and returns the next free one."""
        cdef int most = place + MAX_NEARBY // 2
        for _ in range(NEARBY_REACH):
            if self.passage.flags[at] & FULL_STOP or place == most:
                break
            self.places[place] = self.fields(at)
            place += self.passage.flags[at] & CONTENT
            at += step
        return place

    cdef inline int scripts(self, int at) noexcept:
        return self.passage.words[at].fields.shape & SCRIPT_BITS | (self.passage.words[at].length == 1) << 7

    cdef inline int edge(self, int at) noexcept:
        cdef int flags = self.passage.flags[at]
        if at == 0 or at == self.passage.size - 1:
            return AT_EDGE
        if flags & FULL_STOP:
            return AT_FULL_STOP
        return AT_HONORIFIC if flags & HONORIFIC else AT_NUMERAL if flags & NUMERAL else AT_WORD

    cdef inline const int* fields(self, int at) noexcept:
        return <int*>self.passage.words[at].fields

    cdef inline unsigned attribute(self, FeatureColumn* column) noexcept:
        cdef int value = 0
        cdef const int* fields
        for term in range(column.term_count):
            fields = self.places[column.places[term]]
            if not fields:
                return ABSENT
            value = mix(value, fields[column.fields[term]]) if term else fields[column.fields[term]]
        return mix(column.seed, value) & ATTRIBUTE_BITS or 1
