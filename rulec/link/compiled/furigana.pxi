# Furigana as JSON or records. It is the twin of `furigana` and `units` in link/furigana.py, whose `read` it remembers.

cdef struct RunText:
    int start, end
    int reading  # its place among the writer's
    Text json  # the reading, with the JSON around it

cdef struct UnitText:
    int count, before, after
    RunText* runs


@cython.final
cdef class FuriganaWriter:
    cdef CompiledLoop loop
    cdef object reader
    cdef bint lacks_compounds
    cdef Arena arena
    cdef Cache roles, units
    cdef ByteWriter out
    cdef list readings
    cdef Places places

    def __init__(self, CompiledLoop loop, reader):
        self.loop, self.reader, self.lacks_compounds = loop, reader, reader.lacks_compounds
        self.arena, self.roles, self.units, self.out = Arena(), Cache(), Cache(), ByteWriter()
        self.readings, self.places = [], Places()

    cdef list records(self, piece):
        cdef list found = []
        self.places.enter("", piece)
        self.write_piece(self.places, found)
        return found

    cdef write_piece(self, Places places, list found):
        """For the loop's latest links. It writes JSON unless there is a list to add records to."""
        cdef Link* links = self.loop.links
        cdef int first = 1, last = self.loop.spans.passage.size - 1, count = self.loop.link_count
        cdef int at, stop, own, earlier, has_any, done = self.next_linked(0)
        cdef bint is_joined, is_linked
        if self.units.count > MAX_UNITS:
            self.arena, self.units, self.readings = Arena(), Cache(), []
        while first < last:
            stop, own, has_any, is_joined = first, done, 0, True
            while is_joined:
                at, stop, earlier = stop, stop + 1, done
                while done < count and links[done].first == at:
                    stop, done = links[done].stop, self.next_linked(done + 1)
                for at in range(at, stop):
                    has_any |= self.role(at)
                is_linked = done > earlier or (done < count and links[done].first == stop)
                is_joined = stop < last and self.joins(self.role(stop - 1), self.role(stop), is_linked)
            if has_any & HAS_KANJI:
                self.write_unit(places, found, first, stop, own, done)
            first = stop

    cdef inline int next_linked(self, int at) noexcept:
        while at < self.loop.link_count and not self.loop.links[at].pick_count:
            at += 1
        return at

    cdef inline bint joins(self, int left, int right, bint is_linked) noexcept:
        if right & REPEATS:
            return True
        if left & IS_NUMERAL:
            return right or left & HAS_KANJI
        if left & IS_POINT:
            return right & IS_NUMERAL
        return left & right & HAS_KANJI and (self.lacks_compounds or not is_linked)

    cdef inline int role(self, int at) except -1:
        cdef int number = self.loop.spans.passage.words[at].number
        cdef u64 key = stirred(0, number)
        return <size_t>(self.roles.get(key) or self.roles.put(key, <void*><size_t>(self.reader.role(number) + 1))) - 1

    cdef int write_unit(self, Places places, list found, int first, int stop, int first_link, int stop_link) except -1:
        cdef int origin = self.loop.spans.passage.starts[first]
        cdef UnitText* unit = self.unit(first, first, stop, stop, first_link, stop_link)
        if unit.before or unit.after:
            last = min(stop + unit.after, self.loop.spans.passage.size)
            unit = self.unit(max(first - unit.before, 0), first, stop, last, first_link, stop_link)
        for run in unit.runs[: unit.count]:
            start, end = places.start(origin + run.start), places.end(origin + run.end)
            if found is not None:
                found.append(new_tuple(Furigana, (start, end, self.readings[run.reading])))
                continue
            self.out.put_item()
            self.out.put_number(Text('{"start": ', 10), start)
            self.out.put_number(Text(', "end": ', 9), end)
            self.out.put_text(run.json)

    cdef UnitText* unit(self, int before, int first, int stop, int after, int first_link, int stop_link) except NULL:
        cdef SpanFinder spans = self.loop.spans
        cdef int at, origin = spans.passage.starts[first]
        cdef u64 key = stirred(first - before, after - stop)
        cdef Link* link
        cdef Pick* pick
        for at in range(before, after):
            key = stirred(key, spans.passage.words[at].number)
        for at in range(first_link, stop_link):
            link = &self.loop.links[at]
            if link.pick_count:
                pick = &self.loop.picks[link.first_pick]
                key = stirred(key, <u64>(link.start - origin) << 32 | link.end - origin)
                key = stirred(key, <u64>pick.listing << 32 | <unsigned>pick.option.spelling)
        cdef void* known = self.units.get(key)
        if known:
            return <UnitText*>known
        cdef list chosen = []
        for at in range(first_link, stop_link):
            link = &self.loop.links[at]
            if link.pick_count:
                pick = &self.loop.picks[link.first_pick]
                chosen.append((link.start - origin, link.end - origin, pick.listing, pick.option.spelling))
        fields = spans.numbers(first, stop), tuple(chosen), spans.numbers(before, first), spans.numbers(stop, after)
        runs, wanted_before, wanted_after = self.reader.read(fields)
        return <UnitText*>self.units.put(key, self.load(runs, wanted_before, wanted_after))

    cdef UnitText* load(self, runs, int before, int after) except NULL:
        cdef UnitText* unit = <UnitText*>self.arena.take(sizeof(UnitText))
        cdef bytes text
        cdef char* json
        unit[0] = UnitText(len(runs), before, after, <RunText*>self.arena.take(len(runs) * sizeof(RunText)))
        for at, (start, end, reading) in enumerate(runs):
            text = b', "reading": %s}' % dumps(reading)
            json = <char*>self.arena.copy(<char*>text, len(text))
            unit.runs[at] = RunText(start, end, len(self.readings), Text(json, len(text)))
            self.readings.append(reading)
        return unit
