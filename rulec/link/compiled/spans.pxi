# The twin of plain/spans.py.

cdef struct Passage:
    Word** words
    int* flags
    int* starts
    int size  # with both boundaries

cdef struct Span:
    int kind, first, stop, place, detail
    Choice* choice
    bint is_listed
    int evidence


@cython.final
cdef class SpanFinder:
    """`merges` and `names` add what they find to `found`."""

    cdef object vocabulary
    cdef Loader loader
    cdef HashedMap stored_merges, added_merges, known_names
    cdef bint merges_by_words
    cdef Choice* name_choices
    cdef Cache merge_blocks
    cdef Buffer word_room, found_room, passage_room
    cdef Word* words  # by number
    cdef Py_ssize_t word_count
    cdef Passage passage
    cdef Span* found
    cdef int found_count

    def __init__(self, vocabulary, Loader loader):
        rulebook = vocabulary.rulebook
        self.vocabulary, self.loader, self.merges_by_words = vocabulary, loader, rulebook.merges_by_words
        self.stored_merges, self.added_merges = [HashedMap(*keys) for keys in rulebook.merge_keys]
        self.known_names, self.merge_blocks = HashedMap(rulebook.names), Cache()
        self.name_choices = loader.block(array("i", encode_block(NAME_CHOICES))).choices
        self.word_room, self.found_room, self.passage_room = Buffer(), Buffer(), Buffer()

    cdef inline Word* word(self, int number) except NULL:
        """Loading a word may move all the others."""
        while not 0 <= number < self.word_count:
            self.load_word()
        return &self.words[number]

    cdef load_word(self):
        record, block = self.vocabulary.records(self.word_count)
        cdef Word word = self.loader.word(self.word_count, record, block)
        goes_on = self.may_continue(rolled(0, word.forms)) or self.may_continue(rolled(0, word.loose))
        word.may_start_merge = not word.flags & (JOINER | GAP) and (goes_on or word.forms.kind == FROZEN)
        self.words = <Word*>self.word_room.room((self.word_count + 1) * sizeof(Word))
        self.words[self.word_count] = word
        self.word_count += 1

    cdef enter(self, const int* numbers, int size):
        """Makes these words the passage. The boundaries stop every search, so they must be there."""
        cdef Passage* passage = &self.passage
        cdef int start = -1
        if size < 2 or numbers[0] != BOUNDARY or numbers[size - 1] != BOUNDARY:
            raise ValueError("a piece lacks its boundaries")
        passage.words = <Word**>self.passage_room.room(size * (sizeof(Word*) + 2 * sizeof(int)))
        passage.flags, passage.size = <int*>(passage.words + size), size
        passage.starts = passage.flags + size
        for at in range(size):
            self.word(numbers[at])
        for at in range(size):
            word = passage.words[at] = &self.words[numbers[at]]
            passage.flags[at], passage.starts[at] = word.flags, start
            start += word.length
            prefetch(word.fields)
            prefetch(word.forms)

    cdef inline void expect_merges(self, int first) noexcept:
        """Has the processor fetch what `merges` will soon read."""
        cdef Word** words = self.passage.words
        if first > 0 and words[first].may_start_merge:
            key = rolled(0, words[first].forms)
            for place in range(words[first + 1].form_count):
                self.stored_merges.expect(rolled(key, &words[first + 1].forms[place]))

    cdef inline void expect_word(self, int at) noexcept:
        if at < self.passage.size and self.passage.words[at].block.count:
            for line in range(5):
                prefetch(<char*>self.passage.words[at].block.choices + 64 * line)

    cdef inline int add(self, Span span) except -1:
        self.found = <Span*>self.found_room.room((self.found_count + 1) * sizeof(Span))
        self.found[self.found_count] = span
        self.found_count += 1

    cdef int merges(self, int first) except -1:
        cdef int* flags = self.passage.flags
        cdef u64 front = 0, loose = 0, key
        cdef int last, place
        cdef Word* word
        cdef Block* block
        if flags[first - 1] & flags[first] & NUMERAL:
            return 0
        for last in range(first, self.passage.size):
            if flags[last] & JOINER and not flags[last - 1] & JOINER:
                continue
            if flags[last] & (GAP | JOINER | FORCED_NAME):
                break
            word = self.passage.words[last]
            loose = rolled(loose, word.loose)
            for place in range(0 if flags[last] & flags[last + 1] & NUMERAL else word.form_count):
                if last > first or (word.forms[place].kind == FROZEN and word.forms[place].length > 1):
                    key = rolled(front, &word.forms[place])
                    block = self.merge_block(key, key if place else loose, first, last + 1, place)
                    if block and block.count:
                        self.add(Span(MERGE_SPAN, first, last + 1, place, word.forms[place].kind, block.choices, 0, 0))
            front = rolled(front, word.forms)
            if last > first and not (self.may_continue(front) or (loose != front and self.may_continue(loose))):
                break

    cdef int names(self, int first) except -1:
        cdef int* flags = self.passage.flags
        cdef int* starts = self.passage.starts
        cdef int stop = first + 1, known_stop = 0, grade = flags[first] >> EVIDENCE_SHIFT & EVIDENCE_BITS
        if grade:
            known_stop = stop
            while known_stop < self.passage.size - 1 and not flags[known_stop - 1] & ENDS_NAME:
                known_stop += 1
            self.add_name(first, known_stop, grade)
        if not flags[first] & KATAKANA:
            while flags[stop - 1] & (NAME_PART | KATAKANA) == NAME_PART:
                if stop - first > NAME_WORDS or starts[stop] - starts[first] > NAME_CHARACTERS:
                    break
                if stop != known_stop:
                    self.add_name(first, stop, 0)
                stop += 1
        elif not flags[first - 1] & KATAKANA:
            while flags[stop] & KATAKANA:
                stop += 1
            if stop != known_stop:
                self.add_name(first, stop, 0)

    cdef int add_name(self, int first, int stop, int evidence) except -1:
        cdef int* flags = self.passage.flags
        cdef int kinds = self.kinds_of_name(first, stop), tags = flags[stop] & HONORIFIC
        cdef Block block = self.passage.words[first].block
        for own in flags[first - 1 : stop]:
            tags |= own & PERSON
        if not (kinds or tags or evidence or flags[first] & KATAKANA):
            return 0
        cdef bint is_listed = False
        if stop == first + 1 and block.count:
            if block.choices.options.flags & TERM:
                return 0
            for at in range(block.choices.count):
                is_listed |= block.choices.options[at].flags & PROPER != 0
        cdef bint may_be_unknown = flags[first] & KATAKANA != 0 and stop > first + 1
        self.add(Span(NAME_SPAN, first, stop, 0, kinds, &self.name_choices[may_be_unknown], is_listed, evidence))

    cdef int kinds_of_name(self, int first, int stop) except? -1:
        cdef Word** words = self.passage.words
        cdef u64 key = 0
        cdef int at, kinds = words[first].fields.shape >> NAME_SHIFT
        if stop > first + 1:
            for at in range(first, stop):
                key = rolled(key, words[at].forms)
            kinds = self.known_names.find(key)
        for at in range(first, stop if self.passage.flags[first] & KATAKANA else first):
            block = words[at].block
            if block.count:
                kinds |= HAS_SPLIT * (block.choices.options.flags & VIA_BITS == VIA_SPLIT)
                kinds |= ENDS_IN_WORD * (at == stop - 1)
        return kinds

    cdef inline bint may_continue(self, u64 key) noexcept:
        return self.stored_merges.may_continue(key) or self.added_merges.may_continue(key)

    cdef Block* merge_block(self, u64 key, u64 loose, int first, int stop, int form) except? NULL:
        cdef int at, address = self.stored_merges.find(key)
        if not (address or self.added_merges.find(key) or (loose != key and self.stored_merges.find(loose))):
            return NULL
        key = stirred(key, stop == first + 1)
        for at in range(first, stop if self.merges_by_words else first):
            key = stirred(key, self.passage.words[at].number)
        cdef void* block = self.merge_blocks.get(key)
        if not block:
            record = self.vocabulary.merge_block(self.numbers(first, stop), form, address)
            loaded = self.loader.block(record)
            block = self.merge_blocks.put(key, self.loader.arena.copy(&loaded, sizeof(Block)))
        return <Block*>block

    cdef tuple numbers(self, int first, int stop):
        return tuple([self.passage.words[at].number for at in range(first, stop)])
