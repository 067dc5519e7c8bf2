# Words and options as structs. Each record is checked once, as it is loaded, and is then read without any check.

# These are the numbers of the same names in Python, where their comments are. A test holds them equal.
cpdef enum:
    FROZEN = 1, INFLECTED = 2, DERIVED = 3, LABEL_SHIFT = 20, LABEL_BITS = 7
    CONTENT = 1, FULL_STOP = 2, JOINER = 4, GAP = 8, FOREIGN_START = 16, FOREIGN_END = 32, NUMERAL = 64
    NAME_PART = 1 << 7, KATAKANA = 1 << 8, PERSON = 1 << 9, HONORIFIC = 1 << 10, STEM_WORD = 1 << 11, ENDING = 1 << 12
    REPAIRED = 1 << 13, SYMBOLS = 1 << 14, PHRASAL = 1 << 15, MIMETIC = 1 << 16, RUBY = 1 << 17, TE_STEM = 1 << 18
    NEEDS_HOST = 1 << 19, POS_BITS = 31, SCRIPT_BITS = 63, FAMILIARITY_SHIFT = 6, NAME_SHIFT = 8
    EVIDENCE_SHIFT = 23, EVIDENCE_BITS = 7, ENDS_NAME = 1 << 26, FORCED_NAME = 1 << 27
    STARTS_NAME = NAME_PART | 7 << 23
    VIA_SPLIT = 2, VIA_OVERRIDE = 4, VIA_BITS = 7, FIXED = 8, OWN_SENSES = 16, CONJUGATES = 32, JOINED = 64
    TERM = 1 << 7, AFTER_PREFIX = 1 << 8, OF_DERIVED = 1 << 9, ALWAYS_SHOWN = 1 << 10, IS_NAME = 1 << 11
    IS_UNKNOWN = 1 << 12, FOR_TE_STEM = 1 << 13, BY_CONTEXT = 1 << 14, FOR_NUMBERS = 1 << 15, PROPER = 1 << 16
    KEYS_PER_SENSE = 3, SOUND_BITS = 0xFFFFFF, ATTRIBUTE_BITS = 0xFFFFFF, MAX_OPTIONS = 64, MAX_MEANINGS = 250
    PROBES = 4, ZERO = 128, BOUNDARY = 0, WORD_SPAN = 0, MERGE_SPAN = 1, NAME_SPAN = 2, UNKNOWN_SPAN = 3
    MAX_NEARBY = 8, NEARBY_REACH = 10, ABSENT = 1 << 24, MAX_COLUMNS = 64, MAX_TERMS = 4
    AT_EDGE = 0, AT_FULL_STOP = 1, AT_HONORIFIC = 2, AT_NUMERAL = 3, AT_WORD = 4, EDGE_KINDS = 5
    NAME_WORDS = 4, NAME_CHARACTERS = 6, HAS_SPLIT = 32, ENDS_IN_WORD = 64, MAX_ENDINGS = 8
    HAS_KANJI = 1, IS_NUMERAL = 2, IS_POINT = 4, REPEATS = 8, MAX_UNITS = 100_000
    DECISIVE_LEAD = 80, HOPELESS_LAG = 96, NEGLIGIBLE = 400, BARRED = -(1 << 20)

cdef struct Region:  # the weights of one key
    const unsigned* cells
    u64 columns  # a bit for each that it has weights for
    unsigned mask

cdef struct Keys:  # of an option, a sense or an output; those without weights are left out
    Region* regions
    int count
    int in_context  # so many of them, which come first, have weights for the context
    int alone  # the score without context, for the words that the choice was last scored for

cdef struct Output:
    int listing, entry, meaning
    Keys keys
    const int* affinities

cdef struct Option:
    int score, ground, spelling, flags, sound, barred, sense_count, output_count
    Keys keys
    Keys* senses
    u64 senses_scored_for
    Output* outputs

cdef struct Choice:
    int start, end, count
    Option* options
    u64 scored_for  # a hash of the words that its options' `alone` scores hold for

cdef struct Block:
    int count
    Choice* choices

cdef struct Form:  # A key that ends in it is the key so far times `factor`, plus `term`.
    u64 factor, term
    int kind, sound, length

cdef struct Fields:  # the first of `Word._fields`; features reach any later ones by their index
    int flags, length, initial, final, letter, surface, base, word_class, shape, stem, lexeme

cdef struct Word:  # It has its own copy of the fields that every word is asked for, to spare the processor's cache.
    Fields* fields
    Form* forms
    Form* loose
    Block block
    int number, flags, length, initial
    unsigned char letter, form_count, may_start_merge

cdef struct Reader:
    const int* at
    const int* stop


cdef Reader reader_of(const int[::1] record) except *:
    """The record must outlive it."""
    return Reader(&record[0], &record[0] + len(record))


cdef inline const int* read(Reader* reader, Py_ssize_t count) except NULL:
    if not 0 <= count <= reader.stop - reader.at:
        raise IndexError("a field lies past the end of its record")
    reader.at += count
    return reader.at - count


cdef inline int within(int value, int least, int most) except -1:
    if not least <= value <= most:
        raise IndexError("a count is out of range")
    return value


cdef inline u64 rolled(u64 so_far, Form* form) noexcept:
    return so_far * form.factor + form.term & WIDE


@cython.final
cdef class Loader:
    cdef Arena arena
    cdef HashedMap directory
    cdef const unsigned[::1] regions
    cdef u64 columns_of_bit[32]
    cdef u64 context_columns
    cdef int field_count

    def __init__(self, weights, columns):
        self.arena, self.field_count = Arena(), len(WORD_FIELDS)
        self.directory, self.regions = HashedMap(hashing.integers(weights.directory)), weights.regions
        for at, column in enumerate(columns):
            self.columns_of_bit[column.feature.bit] |= <u64>1 << <int>at
            self.context_columns |= <u64>column.is_context << <int>at

    cdef Word word(self, int number, record, block) except *:
        """The twin of `decode_word`."""
        cdef Reader reader = reader_of(record)
        cdef Word word
        cdef const int* fields = read(&reader, self.field_count + 3) + 1
        word.number, word.fields = number, <Fields*>self.arena.copy(fields, self.field_count * sizeof(int))
        word.flags, word.length = word.fields.flags, within(word.fields.length, 1, 1 << 30)
        word.initial, word.letter = word.fields.initial, word.fields.letter
        word.form_count = within(fields[self.field_count + 1], 1, 8)
        cdef bint has_loose = fields[self.field_count] != self.field_count + 3
        word.forms = <Form*>self.arena.take((word.form_count + has_loose) * sizeof(Form))
        word.loose = &word.forms[word.form_count * has_loose]
        for place in range(word.form_count + has_loose):
            fields = read(&reader, 3)
            word.forms[place] = Form(1, 0, fields[0], fields[1], fields[2])
            for code in read(&reader, fields[2])[: fields[2]]:
                word.forms[place].factor *= MULTIPLIER
                word.forms[place].term = (word.forms[place].term + code + 1) * MULTIPLIER
        word.block = self.block(block)
        return word

    cdef Block block(self, record) except *:
        """The twin of `decode_block`."""
        cdef Reader reader = reader_of(record)
        cdef Block block
        cdef const int* fields
        cdef Choice* choice
        block.count = within(read(&reader, 2)[1], 0, len(record))
        block.choices = <Choice*>self.arena.take(block.count * sizeof(Choice))
        for place in range(block.count):
            choice, fields = &block.choices[place], read(&reader, 4)
            choice.start, choice.end = within(fields[1], 0, 1 << 30), fields[2]
            choice.count = within(fields[3], 1, MAX_OPTIONS)
            choice.options = <Option*>self.arena.take(choice.count * sizeof(Option))
            for at in range(choice.count):
                self.fill_option(&choice.options[at], &reader)
        return block

    cdef fill_option(self, Option* option, Reader* reader):
        cdef const int* fields = read(reader, 10)
        cdef Output* output
        option.score, option.ground, option.spelling, option.flags = fields[1], fields[2], fields[3], fields[4]
        option.sound, option.barred, option.sense_count = fields[5], fields[6], within(fields[8], 0, MAX_MEANINGS)
        option.output_count = within(fields[9], 0, MAX_MEANINGS)
        option.keys = self.keys(read(reader, fields[7]), fields[7])
        option.senses = <Keys*>self.arena.take(option.sense_count * sizeof(Keys))
        for at in range(option.sense_count):
            option.senses[at] = self.keys(read(reader, KEYS_PER_SENSE), KEYS_PER_SENSE)
        option.outputs = <Output*>self.arena.take(option.output_count * sizeof(Output))
        for at in range(option.output_count):
            output, fields = &option.outputs[at], read(reader, 2)
            output.listing, output.entry = fields[0], fields[1]
            if not option.flags & OWN_SENSES:
                size = max(option.sense_count, 1)
                fields = read(reader, 3 + size)
                output.meaning, output.keys = min(fields[0], MAX_MEANINGS), self.keys(fields + 1, 2)
                output.affinities = <int*>self.arena.copy(fields + 3, size * sizeof(int))

    cdef Keys keys(self, const int* keys, int count) except *:
        cdef Region found[64]
        cdef Keys kept = Keys(NULL, 0, 0, 0)
        for key in keys[: within(count, 0, 64)]:
            found[kept.count] = self.region(key)
            if found[kept.count].columns & self.context_columns:
                found[kept.in_context], found[kept.count] = found[kept.count], found[kept.in_context]
                kept.in_context += 1
            kept.count += found[kept.count].columns != 0
        kept.regions = <Region*>self.arena.copy(found, kept.count * sizeof(Region))
        return kept

    cdef Region region(self, int key) except *:
        cdef Py_ssize_t at = self.directory.find((<u64>key + 1) * MULTIPLIER & WIDE)
        cdef Region region = Region(NULL, 0, 0)
        cdef u64 bits
        if at:
            region.mask, bits, region.cells = self.regions[at], self.regions[at + 1], &self.regions[at + 2]
            if at + 2 + <Py_ssize_t>region.mask >= len(self.regions):
                raise IndexError("a key's weights run past the end of their section")
            while bits:
                region.columns |= self.columns_of_bit[lowest_bit(bits)]
                bits &= bits - 1
        return region
