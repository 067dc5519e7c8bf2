# Links straight to JSON, by filling the templates of link/templates.py.

cdef list CONFIDENCES = [b"%r" % (percent / 100) for percent in range(101)]

cdef struct Text:
    const char* data
    size_t size

cdef struct Template:
    int count
    int endings_length
    Text* parts  # what stands before, between and after its holes


@cython.final
cdef class ByteWriter:
    """Writes one JSON array at a time."""

    cdef Buffer buffer
    cdef size_t size

    def __init__(self):
        self.buffer = Buffer()

    cdef inline int put_item(self) except -1:
        return self.put(", " if self.size else "[", 2 if self.size else 1)

    cdef bytes finished(self):
        self.put("]" if self.size else "[]", 1 if self.size else 2)
        size, self.size = self.size, 0
        return self.buffer.data[:size]

    cdef inline int put(self, const char* data, size_t size) except -1:
        memcpy(<char*>self.buffer.room(self.size + size) + self.size, data, size)
        self.size += size

    cdef inline int put_text(self, Text text) except -1:
        return self.put(text.data, text.size)

    cdef inline int put_bytes(self, bytes data) except -1:
        return self.put(data, len(data))

    cdef inline int put_number(self, Text before, size_t number) except -1:
        cdef char digits[20]
        cdef int at = 20
        while number or at == 20:
            at -= 1
            digits[at], number = c"0" + number % 10, number // 10
        self.put_text(before)
        return self.put(digits + at, 20 - at)


@cython.final
cdef class Places:
    """The twin of `Piece.in_line`, for the piece that is being written."""

    cdef object piece, starts, ends
    cdef str line, text
    cdef Py_ssize_t offset

    cdef enter(self, line, piece):
        text, self.offset, self.starts, self.ends, _, _ = self.piece = piece
        self.line, self.text = <str>line, <str>text  # These may be of a subclass.

    cdef inline Py_ssize_t start(self, int start) except -1:
        return self.offset + start if self.starts is None else self.starts[start]

    cdef inline Py_ssize_t end(self, int end) except -1:
        return self.offset + end if self.ends is None else self.ends[end - 1]

    cdef inline bint is_folded(self, Link* link, Py_ssize_t start, Py_ssize_t end) except -1:
        if self.starts is None:
            return False
        if end - start != link.end - link.start:
            return True
        for at in range(end - start):
            if self.line[start + at] != self.text[link.start + at]:
                return True
        return False


@cython.final
cdef class JsonWriter:
    cdef CompiledLoop loop
    cdef object templates
    cdef Arena arena
    cdef Cache entries, shapes
    cdef ByteWriter out
    cdef Places places

    def __init__(self, CompiledLoop loop, templates):
        self.loop, self.templates, self.places = loop, templates, Places()
        self.arena, self.entries, self.shapes, self.out = Arena(), Cache(), Cache(), ByteWriter()

    cdef list lines(self, batch, FuriganaWriter furigana, dict ready):
        cdef const int[::1] numbers = batch.numbers
        cdef list written = [], owners = batch.owners, pieces = batch.pieces
        cdef Py_ssize_t number, first = 0, done = 0
        for number, line in enumerate(batch.lines):
            while done < len(owners) and owners[done] == number:
                first = self.loop.find_next_links(numbers, first)
                self.write_piece(line, pieces[done])
                if furigana is not None and done not in ready:
                    furigana.write_piece(self.places, None)
                elif furigana is not None and ready[done]:
                    furigana.out.put_item()
                    furigana.out.put_bytes(ready[done])
                done += 1
            written.append(self.out.finished() if furigana is None else (self.out.finished(), furigana.out.finished()))
        return written

    cdef write_piece(self, line, piece):
        self.places.enter(line, piece)
        for at in range(self.loop.link_count):
            self.out.put_item()
            before = self.out.size
            if not self.write_match(&self.loop.links[at]):
                self.out.size = before
                self.out.put_bytes(self.templates.whole(line, piece, self.loop.record(&self.loop.links[at])))

    cdef bint write_match(self, Link* link) except -1:
        """False if no template fits it."""
        cdef Py_ssize_t start = self.places.start(link.start), end = self.places.end(link.end)
        cdef Pick* pick
        cdef Template* entry
        for flags in self.loop.spans.passage.flags[link.first : link.stop]:
            if flags & REPAIRED:
                return False
        cdef Template* template = self.of_match(link, self.places.is_folded(link, start, end))
        self.out.put_number(template.parts[0], start)
        self.out.put_number(template.parts[1], end)
        self.out.put_text(template.parts[2])
        if not self.put_surface(start, end):
            return False
        self.out.put_text(template.parts[3])
        for at in range(link.pick_count):
            pick = &self.loop.picks[link.first_pick + at]
            entry = self.of_entry(pick)
            self.out.put(", ", 2 if at else 0)
            self.out.put_text(entry.parts[0])
            self.out.put_bytes(CONFIDENCES[pick.confidence])
            self.out.put_text(entry.parts[1])
            if entry.count > 2:
                self.out.put_bytes(CONFIDENCES[pick.sense_confidence])
                self.out.put_text(entry.parts[2])
        if template.count > 5:
            self.out.put_number(template.parts[4], self.places.end(link.end + template.endings_length))
        self.out.put_text(template.parts[template.count - 1])
        return True

    cdef inline Template* of_match(self, Link* link, bint is_folded) except NULL:
        """The key has all that `MatchMaker.match` reads for a match's `via`, `label` and inflection."""
        cdef Word** words = self.loop.spans.passage.words
        cdef int labels = LABEL_BITS << LABEL_SHIFT
        cdef bint is_one_word = link.stop == link.first + 1
        cdef int option = self.loop.picks[link.first_pick].option.flags if link.pick_count else -1
        cdef u64 key = stirred(link.kind | is_one_word << 2 | is_folded << 3, option & VIA_BITS)
        key = stirred(key, (words[link.first].fields.flags if is_one_word else option) & labels)
        if link.endings_stop:
            key = self.loop.endings_key(key, link)
        cdef void* known = self.shapes.get(key)
        if not known:
            parts, endings_length = self.templates.of_match(self.places.line, self.places.piece, self.loop.record(link))
            known = self.shapes.put(key, self.load(parts, 5, endings_length))
        return <Template*>known

    cdef inline Template* of_entry(self, Pick* pick) except NULL:
        cdef u64 key = stirred(pick.listing, pick.meaning)
        cdef void* known = self.entries.get(key)
        if not known:
            known = self.entries.put(key, self.load(self.templates.of_entry(pick.listing, pick.meaning), 2, 0))
        return <Template*>known

    cdef Template* load(self, list parts, int least, int endings_length) except NULL:
        cdef Template* template = <Template*>self.arena.take(sizeof(Template))
        cdef bytes part
        template.count, template.endings_length = within(len(parts), least, 6), endings_length
        template.parts = <Text*>self.arena.take(template.count * sizeof(Text))
        for at, part in enumerate(parts):
            template.parts[at] = Text(<char*>self.arena.copy(<char*>part, len(part)), len(part))
        return template

    cdef inline bint put_surface(self, Py_ssize_t start, Py_ssize_t end) except -1:
        """False unless each character takes one or three bytes and needs no escape."""
        cdef unsigned code
        cdef char* out = <char*>self.out.buffer.room(self.out.size + 3 * max(0, end - start)) + self.out.size
        for at in range(start, end):
            code = self.places.line[at]
            if 0x800 <= code < 0x10000 and not (0xD800 <= code < 0xE000 or code == 0x2028 or code == 0x2029):
                out[0], out[1], out[2] = 0xE0 | code >> 12, 0x80 | code >> 6 & 0x3F, 0x80 | code & 0x3F
                out += 3
            elif 0x20 <= code < 0x7F and code != c'"' and code != c"\\":
                out[0] = code
                out += 1
            else:
                return False
        self.out.size = out - self.out.buffer.data
        return True
