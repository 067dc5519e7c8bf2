# Memory that lives as long as a loop does, and the hashes of table format 2.

ctypedef unsigned long long u64

cdef u64 MULTIPLIER = hashing.MULTIPLIER, WIDE = hashing.WIDE, NARROW = hashing.NARROW


cdef inline int mix(u64 first, u64 second) noexcept:
    cdef u64 mixed = first * 0x61C88647 + second + 1
    return (((mixed ^ mixed >> 29) & 0x7FFFFFFF) * 0x2C1B3C6D >> 15) & 0x7FFFFFFF


cdef inline u64 stirred(u64 hashed, u64 value) noexcept:
    """For the keys of a `Cache`, which are never stored."""
    hashed = (hashed + 1) * 0xD6E8FEB86659FD93ULL
    return (hashed ^ hashed >> 32 ^ value) * 0x9E3779B97F4A7C15ULL


@cython.final
cdef class Buffer:
    """Room that grows, and so may move."""

    cdef char* data
    cdef size_t capacity

    def __dealloc__(self):
        PyMem_Free(self.data)

    cdef inline void* room(self, size_t size) except NULL:
        cdef char* larger
        if size >= self.capacity:
            larger = <char*>PyMem_Realloc(self.data, 2 * size + 64)
            if not larger:
                raise MemoryError
            self.data, self.capacity = larger, 2 * size + 64
        return self.data


@cython.final
cdef class Arena:
    """Zeroed room that never moves. What is taken together lies together, which spares the processor's cache."""

    cdef list chunks
    cdef char* free
    cdef size_t left

    def __init__(self):
        self.chunks = []

    cdef void* take(self, size_t size) except NULL:
        size = size + 7 & ~7
        if size >= self.left:
            self.left = size + (4096 << min(len(self.chunks), 8))
            self.chunks.append(bytearray(self.left))
            self.free = <bytearray>self.chunks[-1]
        self.free, self.left = self.free + size, self.left - size
        return self.free - size

    cdef void* copy(self, const void* source, size_t size) except NULL:
        return memcpy(self.take(size), source, size)


cdef struct Slot:
    u64 key
    void* value


@cython.final
cdef class Cache:
    """From `stirred` keys to pointers, by open addressing."""

    cdef bytearray owner
    cdef Slot* slots
    cdef u64 mask, count

    def __init__(self):
        self.resize(256)

    cdef inline Slot* slot(self, u64 key) noexcept:
        cdef u64 at = key >> 32 & self.mask
        while self.slots[at].value and self.slots[at].key != key:
            at = at + 1 & self.mask
        return &self.slots[at]

    cdef inline void* get(self, u64 key) noexcept:
        return self.slot(key).value

    cdef void* put(self, u64 key, void* value) except NULL:
        self.count += 1
        if 2 * self.count > self.mask:
            self.resize(2 * (self.mask + 1))
        self.slot(key)[0] = Slot(key, value)
        return value

    cdef resize(self, u64 size):
        cdef bytearray old = self.owner or bytearray()
        cdef Slot* slots = self.slots
        self.owner = bytearray(size * sizeof(Slot))
        self.slots, self.mask = <Slot*><char*>self.owner, size - 1
        for at in range(len(old) // sizeof(Slot)):
            if slots[at].value:
                self.slot(slots[at].key)[0] = slots[at]


@cython.final
cdef class HashedMap:
    """What `hashing.pack_hashed` or `hashing.pack_keys` packed. Each index is masked, so it needs no other check."""

    cdef const int[::1] pairs
    cdef const unsigned char[::1] prefixes
    cdef u64 mask, prefix_mask

    def __init__(self, pairs, prefixes=b"\0"):
        if len(pairs) < 2 or not len(prefixes):
            raise IndexError("a map is empty")
        self.pairs, self.prefixes = pairs, prefixes
        self.mask, self.prefix_mask = len(pairs) // 2 - 1, len(prefixes) * 8 - 1

    cdef inline int find(self, u64 hashed) noexcept:
        cdef const int* pair
        cdef u64 step
        for step in range(self.mask + 1):
            with cython.boundscheck(False):
                pair = &self.pairs[2 * ((hashed >> 34) + step & self.mask)]
            if pair[1] == 0 or <u64>pair[0] == hashed >> 3 & NARROW:
                return pair[1]
        return 0

    cdef inline void expect(self, u64 hashed) noexcept:
        with cython.boundscheck(False):
            prefetch(&self.pairs[2 * (hashed >> 34 & self.mask)])
            prefetch(&self.prefixes[(hashed >> 34 & self.prefix_mask) >> 3])

    cdef inline bint may_continue(self, u64 hashed) noexcept:
        cdef u64 bit = hashed >> 34 & self.prefix_mask
        with cython.boundscheck(False):
            return self.prefixes[bit >> 3] >> (bit & 7) & 1
