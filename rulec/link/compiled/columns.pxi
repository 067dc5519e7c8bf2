# The twin of `PlainColumns` in link/columns.py.

cdef struct Row:  # `columns.COLUMNS`
    int line, start, end, form_end, kind, confidence, sense_confidence


@cython.final
cdef class ColumnWriter:
    cdef CompiledLoop loop
    cdef object kinds
    cdef Cache numbers, endings
    cdef Places places
    cdef ByteWriter out

    def __init__(self, CompiledLoop loop, kinds):
        self.loop, self.kinds = loop, kinds
        self.numbers, self.endings, self.places, self.out = Cache(), Cache(), Places(), ByteWriter()

    def rows(self, batch, selection):
        cdef const int[::1] numbers = batch.numbers
        cdef Py_ssize_t first = 0
        self.loop.select(selection)
        self.out.size = 0
        for owner, piece in zip(batch.owners, batch.pieces):
            first = self.loop.find_next_links(numbers, first)
            self.places.enter(batch.lines[owner], piece)
            self.write_piece(owner)
        return self.out.buffer.data[: self.out.size] if self.out.size else b""

    cdef write_piece(self, int line):
        cdef Link* link
        cdef Row row
        cdef int part = 0
        for at in range(self.loop.link_count):
            link = &self.loop.links[at]
            part = part + 1 if at and link.first == link[-1].first else 0
            row = Row(line, self.places.start(link.start), self.places.end(link.end), 0, 0, 0, 0)
            row.form_end = self.places.end(link.end + self.endings_length(link)) if link.endings_stop else row.end
            row.kind = self.kind(link, part, row.start, row.end)
            if link.pick_count:
                row.confidence = self.loop.picks[link.first_pick].confidence
                row.sense_confidence = self.loop.picks[link.first_pick].sense_confidence
            self.out.put(<char*>&row, sizeof(Row))

    cdef inline int kind(self, Link* link, int part, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef Passage* passage = &self.loop.spans.passage
        cdef Pick* pick = &self.loop.picks[link.first_pick]
        cdef u64 offset = link.start - passage.starts[link.first]
        cdef u64 key = stirred(link.kind | part << 2, offset << 32 | link.end - link.start)
        cdef Py_ssize_t at
        for at in range(link.first, link.stop):
            key = stirred(key, passage.words[at].number)
        if link.pick_count:
            key = stirred(key, <u64>pick.listing << 32 | <unsigned>pick.meaning)
            key = stirred(key, <u64>pick.option.ground << 32 | <unsigned>pick.option.flags)
        for at in range(start, end if self.places.is_folded(link, start, end) else start):
            key = stirred(key, <u64>self.places.line[at])
        cdef void* known = self.numbers.get(key)
        if not known:
            self.kinds.add(self.places.line, self.places.piece, self.loop.record(link), part)
            known = self.numbers.put(key, <void*><size_t>(self.numbers.count + 1))
        return <size_t>known - 1

    cdef inline int endings_length(self, Link* link) except -1:
        cdef u64 key = self.loop.endings_key(0, link)
        cdef void* known = self.endings.get(key)
        if not known:
            known = self.endings.put(key, <void*><size_t>(self.kinds.endings_length(self.loop.record(link)) + 1))
        return <size_t>known - 1
